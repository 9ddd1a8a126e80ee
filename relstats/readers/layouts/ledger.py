"""The account of every record: used, filtered, left out or bad. None vanishes in silence."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from relstats.data.log import Reading, RowRemark
from relstats.data.sample import Mask
from relstats.messages import InputError, Level, Message, Note, Place, counted, msg
from relstats.readers.cells import Indices
from relstats.readers.limits import LISTED_ROWS
from relstats.readers.options import ReadOptions
from relstats.readers.table import Column, Table

Reason = Message | Callable[[int], Message]
"""A sentence, or a function from a record's index to the sentence for that record."""

_SHOWN_ROWS = 5


@dataclass(frozen=True)
class _Entry:
    records: Indices
    reason: Reason
    column: Column | None = None

    def text(self, record: int) -> Message:
        return self.reason if isinstance(self.reason, Message) else self.reason(record)


class Ledger:
    def __init__(self, table: Table, options: ReadOptions) -> None:
        self.table, self.options = table, options
        self.active: Mask = np.ones(len(table), dtype=bool)
        """The records still in use."""
        self.notes: list[Note] = list(table.notes)
        self.merged = 0
        self._filtered = 0
        self._bad: list[_Entry] = []
        self._left_out: list[_Entry] = []
        self._flagged: list[_Entry] = []

    def note(self, code: str, level: Level, text: Message) -> None:
        if (note := Note(code, level, text)) not in self.notes:
            self.notes.append(note)

    def doubt(self, must_stop: bool, code: str, text: Message) -> None:
        """Stop where another reading is the likelier one, and warn where it is only possible."""
        if must_stop:
            raise InputError(text, self.table.place())
        self.note(code, "warning", text)

    def drop_role(self, role: str) -> None:
        """A column that was found for a role, and proves not to be needed."""
        self.table = replace(
            self.table, roles={r: c for r, c in self.table.roles.items() if r != role}
        )

    def keep_only(self, wanted: Mask) -> None:
        self._filtered += int((self.active & ~wanted).sum())
        self.active &= wanted

    def reject(self, mask: Mask, reason: Reason, column: Column | None = None) -> None:
        """Bad records. They stop the run at `settle`, unless the user lets them be skipped."""
        self._remove(self._bad, mask, reason, column)

    def leave_out(self, mask: Mask, reason: Reason) -> None:
        """Sound records that the rules of the layout have no use for."""
        self._remove(self._left_out, mask, reason, None)

    def flag(self, mask: Mask, reason: Reason) -> None:
        """Records that are used, but that the user should look at."""
        if (records := np.flatnonzero(mask & self.active)).size:
            self._flagged.append(_Entry(records, reason))

    def settle(self) -> None:
        """Stop the run if there are bad records that may not be skipped, or no good ones."""
        if self._bad and not (self.options.skip_bad_rows and self.active.any()):
            raise self._bad_rows_error()
        if not self.active.any():
            first = self._left_out[0] if self._left_out else None
            problem = msg(
                "no rows are left to analyse. Check --where, --from and --to. {reason}",
                reason=first.text(int(first.records[0])) if first else "",
            )
            raise InputError(problem, self.table.place())

    def reading(self) -> Reading:
        """The finished account. It adds its own notes, so it is asked for once."""
        table = self.table
        assert table.layout is not None
        self._flagged = [_Entry(e.records[self.active[e.records]], e.reason) for e in self._flagged]
        left_out = [*table.set_aside, *self._remarks(self._bad + self._left_out)]
        suspicious = self._remarks(self._flagged)
        self._note_counts()
        return Reading(
            table.sheet.file,
            table.sheet.name,
            table.layout,
            {role: _headers(column, table) for role, column in table.roles.items()},
            rows_used=self._count_rows(np.flatnonzero(self.active)),
            rows_merged=self.merged,
            left_out=tuple(sorted(left_out, key=lambda remark: remark.row)),
            suspicious=tuple(suspicious),
            rows_left_out=len(table.set_aside) + self._count(self._bad + self._left_out),
            rows_suspicious=self._count(self._flagged),
            rows_filtered=self._filtered,
        )

    def _remove(
        self, book: list[_Entry], mask: Mask, reason: Reason, column: Column | None
    ) -> None:
        if (records := np.flatnonzero(mask & self.active)).size:
            book.append(_Entry(records, reason, column))
            self.active[records] = False

    def _count_rows(self, records: Indices) -> int:
        return int(np.count_nonzero(np.bincount(self.table.rows[records])))

    def _count(self, entries: list[_Entry]) -> int:
        return self._count_rows(np.concatenate([e.records for e in entries])) if entries else 0

    def _remarks(self, entries: list[_Entry]) -> list[RowRemark]:
        remarks = []
        for record, entry in _in_order(entries, LISTED_ROWS):
            text = entry.text(record)
            if entry.column:
                text = msg("Column “{column}”: {problem}", column=entry.column.name, problem=text)
            remarks.append(self.table.remark(record, text))
        return remarks

    def _bad_rows_error(self) -> InputError:
        # The first rows of each kind of fault, so that a common one does not hide the others.
        share = max(_SHOWN_ROWS // len(self._bad), 1)
        firsts = [replace(entry, records=entry.records[:share]) for entry in self._bad]
        shown, count = _in_order(firsts, _SHOWN_ROWS), self._count(self._bad)
        if self.options.skip_bad_rows:
            advice = msg("No good rows are left.")
        else:
            advice = counted(
                "To leave out the {count} bad row instead, give --skip-bad-rows.",
                "To leave out the {count} bad rows instead, give --skip-bad-rows.",
                count,
            )
        if len(shown) == 1:
            record, entry = shown[0]
            problem = Message(
                "{problem} {advice}", {"problem": entry.text(record), "advice": advice}
            )
            return InputError(problem, self.table.place(record, entry.column))
        text = counted("{count} row cannot be used:", "{count} rows cannot be used:", count)
        for record, entry in shown:
            where = self.table.place(record, entry.column)
            line = Place(row=where.row, column=where.column).locate(entry.text(record))
            text = Message("{above}\n  {line}", {"above": text, "line": line})
        template = "{rows}\n  …\n{advice}" if count > len(shown) else "{rows}\n{advice}"
        return InputError(Message(template, {"rows": text, "advice": advice}), self.table.place())

    def _note_counts(self) -> None:
        if self._bad:
            ((record, entry),) = _in_order(self._bad, 1)
            text = counted(
                "{count} bad row is left out. Row {row}: {problem}",
                "{count} bad rows are left out. The first is row {row}: {problem}",
                self._count(self._bad),
                row=int(self.table.rows[record]),
                problem=entry.text(record),
            )
            self.note("bad_rows_skipped", "warning", text)
        for entry in self._left_out:
            text = counted(
                "{count} row is left out. Row {row}: {reason}",
                "{count} rows are left out for one reason. The first is row {row}: {reason}",
                self._count([entry]),
                row=int(self.table.rows[entry.records[0]]),
                reason=entry.text(int(entry.records[0])),
            )
            self.note("rows_left_out", "info", text)
        for entry in self._flagged:
            if entry.records.size:
                text = counted(
                    "{count} row is used, but should be checked. Row {row}: {reason}",
                    "{count} rows are used, but should be checked. The first is row {row}: "
                    "{reason}",
                    self._count([entry]),
                    row=int(self.table.rows[entry.records[0]]),
                    reason=entry.text(int(entry.records[0])),
                )
                self.note("suspicious_rows", "warning", text)


def _in_order(entries: list[_Entry], limit: int) -> list[tuple[int, _Entry]]:
    pairs = [(record, entry) for entry in entries for record in entry.records[:limit].tolist()]
    return list(islice(sorted(pairs, key=lambda pair: pair[0]), limit))


def _headers(column: Column, table: Table) -> str:
    if column.clock is None:
        return column.name
    date = next(other for other in table.columns if other.position == column.position)
    return f"{date.name} + {column.clock.name}"

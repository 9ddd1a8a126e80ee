"""Which rows under a header are records, and which are totals, headings or remarks."""

import math
import re
from dataclasses import dataclass, field
from itertools import compress, repeat
from operator import is_not

import numpy as np
from numpy.typing import NDArray

from relstats.messages import Message, msg
from relstats.readers.cells import Cell, Indices, Unreadable, cell_text
from relstats.readers.lives import read_life
from relstats.readers.status_words import status_meaning
from relstats.readers.table.column import Column
from relstats.readers.table.header import Heading, is_header_like
from relstats.readers.table.kinds import VALUES, cell_kind
from relstats.readers.table.totals import is_statistic, is_total_label, possible_labels
from relstats.readers.vocabulary import find_phrases, meanings_of, words_of

_KEY_ROLES = ("time", "suspensions", "lower", "upper", "interval", "age", "start", "failed")
_MOST_FOOTER_ROWS = 200
_COMMENT = re.compile(r"#(?!\d|[A-Z/0]+[!?A]$)|//")
_RULE = re.compile(r"[-=_`+:|─ ]{3,}")
_HEADING = re.compile(r"\d{0,4} ?[^\W\d_]{3}")
_SUMMING_FORMULA = re.compile(r"=\s*(?:SUM|SUBTOTAL|AVERAGE|COUNTA?|MEDIAN|STDEV\S*)\(", re.I)


@dataclass
class Body:
    """Positions in the sheet: of the records, of rows that are none, and of rows in doubt."""

    records: Indices
    set_aside: dict[int, Message] = field(default_factory=dict)
    doubtful: dict[int, Message] = field(default_factory=dict)
    guessed: list[int] = field(default_factory=list)
    """Rows set aside on weaker evidence than a label, which the user should look at."""


def find_body(heading: Heading, block: list[Column]) -> Body:
    return _Sorter(heading, block).sort()


class _Sorter:
    def __init__(self, heading: Heading, block: list[Column]) -> None:
        self._heading, self._sheet = heading, heading.sheet
        self._roles = heading.casting.roles
        self._keys = block or [self._roles[role] for role in _KEY_ROLES if role in self._roles]
        self._used = {column.position for column in (*self._roles.values(), *block)}
        self._filled = {
            column.position: _filled(self._sheet.columns[column.position])
            for column in heading.columns
        }
        self._cell_count = sum(self._filled.values(), np.zeros(self._sheet.height, dtype=np.int32))
        self._is_record = self._cell_count > 0
        self._is_record[: heading.body] = False
        self._body = Body(np.empty(0, np.intp))

    def sort(self) -> Body:
        if self._keys:
            self._drop_numbering()
            self._drop_labelled()
            self._drop_footer()
            self._drop_unnumbered_results()
            self._drop_bare_total()
            self._sort_rows_without_values()
            self._mark_second_table()
        self._body.records = np.flatnonzero(self._is_record)
        return self._body

    def _set_aside(self, position: int, reason: Message, is_guess: bool = False) -> None:
        self._is_record[position] = False
        self._body.set_aside[position] = reason
        if is_guess:
            self._body.guessed.append(position)

    def _cells(self, position: int) -> list[Cell]:
        return [cell for cell in self._sheet.row(position) if cell is not None]

    def _cell(self, role: str, position: int) -> Cell:
        column = self._roles.get(role)
        return None if column is None else self._sheet.columns[column.position][position]

    def _has_value(self, position: int) -> bool:
        kinds = (cell_kind(self._sheet.columns[key.position][position]) for key in self._keys)
        return any(kind in VALUES or kind == "unreadable" for kind in kinds)

    def _drop_numbering(self) -> None:
        """Forms number their columns 1, 2, 3 in a row under the header."""
        titled = [column for column in self._heading.columns if column.header]
        if not self._is_record.any() or len(titled) < 2:
            return
        first = int(np.argmax(self._is_record))
        texts = [cell_text(cell) for cell in self._cells(first)]
        has_words = any(column.kind in ("text", "date", "range") for column in titled)
        if texts == [str(n + 1) for n in range(len(titled))] and (has_words or len(titled) > 3):
            self._set_aside(first, msg("The row numbers the columns."), not has_words)

    def _drop_labelled(self) -> None:
        """Totals, ruled lines, repeats of the header and comments, wherever they stand."""
        header = [self._sheet.row(i) for i in range(self._heading.top, self._heading.body)]
        last_key = max(key.position for key in self._keys)
        for column in self._heading.columns:
            if column.position > last_key + 1:
                break
            cells = self._sheet.columns[column.position]
            labels = possible_labels(cells)
            labels |= {line[column.position] for line in header} - {None}
            for position in compress(range(len(cells)), map(labels.__contains__, cells)):
                if not self._is_record[position]:
                    continue
                if all(_RULE.fullmatch(cell_text(cell)) for cell in self._cells(position)):
                    self._is_record[position] = False
                elif self._sheet.row(position) in header:
                    self._set_aside(position, msg("The row repeats the header."))
                elif self._is_total(position, column):
                    is_guess = column.kind == "text" and is_statistic(cell_text(cells[position]))
                    self._set_aside(position, msg("The row sums up other rows."), is_guess)
                elif _COMMENT.match(cell_text(cells[position])) and not self._has_value(position):
                    self._set_aside(position, msg("The row is a remark."))

    def _is_total(self, position: int, column: Column) -> bool:
        label = self._sheet.columns[column.position][position]
        has_date = any(cell_kind(self._cell(r, position)) == "date" for r in ("start", "failed"))
        if has_date or status_meaning(self._cell("status", position)) in ("failed", "survived"):
            return False
        if isinstance(label, Unreadable):
            is_last = not self._is_record[position + 1 :].any()
            return is_last and _SUMMING_FORMULA.match(label.text) is not None
        if column.kind == "text" and is_statistic(cell_text(label)):
            # Among words, it takes a gap above or an empty cell beside to make a summary of it.
            is_sparse = any(not self._filled[used][position] for used in self._used)
            follows_gap = position > self._heading.body and not self._is_record[position - 1]
            is_own_value = column is self._roles.get("unit") or column.sample.count(label) > 1
            if is_own_value or not (is_sparse or follows_gap or column is self._roles.get("asset")):
                return False
        return is_total_label(cell_text(label))

    def _drop_footer(self) -> None:
        """Remarks and signatures below the last record."""
        tail = np.flatnonzero(self._is_record)[-_MOST_FOOTER_ROWS:].tolist()
        footer: list[int] = []
        while tail and (not self._has_value(tail[-1]) or self._is_signed(tail[-1])):
            footer.insert(0, tail.pop())
        for position in footer:
            text, *rest = map(cell_text, self._cells(position))
            is_prose = len(rest) <= 1 and (len(text.split()) > 2 or text.endswith(":"))
            stands_apart = position > self._heading.body and not self._is_record[position - 1]
            is_remark = (stands_apart or is_prose) and not self._is_broken_record(position)
            if is_remark or self._is_signed(position):
                # "The other 12 did not fail" is data, though it cannot be read.
                tells_of_survivors = status_meaning(text) == "survived"
                self._set_aside(position, msg("The row is a remark."), tells_of_survivors)

    def _is_signed(self, position: int) -> bool:
        """Whether a row begins as a footnote or a signature does."""
        text = cell_text(self._cells(position)[0])
        starts = [
            hit.phrase.meaning for hit in find_phrases("rows", words_of(text)) if not hit.start
        ]
        if not (text.startswith("*") or "note" in starts):
            return False
        if status_meaning(self._cell("status", position)) and self._has_value(position):
            return False
        # "Главный насос" begins like "Главный инженер", but stands among the records.
        is_apart = ":" in text or not self._is_record[position - 1]
        return is_apart or not self._has_value(position)

    def _is_broken_record(self, position: int) -> bool:
        """A row with no readable value that still looks like a record with a slip in it."""
        texts = (cell_text(self._sheet.columns[key.position][position]) for key in self._keys)
        if any(re.search(r"\d", text) and len(re.findall(r"[^\W\d]", text)) < 4 for text in texts):
            return True
        is_full = sum(self._filled[i][position] for i in self._used) >= max(len(self._used), 3)
        has_count = cell_kind(self._cell("count", position)) == "number"
        return is_full or has_count or status_meaning(self._cell("status", position)) is not None

    def _drop_unnumbered_results(self) -> None:
        """Last rows with a symbol in place of their row number: "σ", "T mean"."""
        first = self._heading.columns[0]
        if not first.is_row_number or first.kind != "number":
            return
        for position in np.flatnonzero(self._is_record)[::-1][:_MOST_FOOTER_ROWS].tolist():
            label = self._sheet.columns[first.position][position]
            is_symbol = cell_kind(label) == "text" and not re.search(r"\d", cell_text(label))
            if not is_symbol or self._cell_count[position] > 2 or not self._has_value(position):
                return
            self._set_aside(position, msg("The row sums up other rows."), is_guess=True)

    def _drop_bare_total(self) -> None:
        """A last row with no label, whose number is the sum of those above."""
        records = np.flatnonzero(self._is_record).tolist()
        if not 4 <= len(records) <= 5000 or self._cell("status", records[-1]) is not None:
            return
        previous, last = records[-2:]
        role = "time" if self._has_value(last) else "count"
        lives = [read_life(self._cell(role, position), "point") for position in records]
        if None in lives:
            return
        *parts, total = (life.lower for life in lives if life)
        stands_out = self._cell_count[last] < self._cell_count[previous] or last > previous + 1
        # Among a few small whole numbers, a sum can come about by chance.
        is_beyond_chance = len(parts) > 5 and total > 2.5 * max(parts)
        if total and math.isclose(sum(parts), total) and (stands_out or is_beyond_chance):
            self._set_aside(last, msg("The row sums up other rows."), is_guess=True)

    def _sort_rows_without_values(self) -> None:
        """Headings of sections, rows numbered in advance, and notes beside the table."""
        columns = self._heading.columns
        merged = {span.top for span in self._sheet.merged if span.right > span.left}
        is_lone = self._is_record & (self._cell_count == 1)
        for position in np.flatnonzero(is_lone & self._filled[columns[0].position]).tolist():
            cell = self._sheet.columns[columns[0].position][position]
            if len(columns) > 1 and cell_kind(cell) == "text" and _HEADING.match(cell_text(cell)):
                self._sort_heading(position, cell_text(cell), position in merged)
        inside = self._used | {c.position for c in columns if c.header and not c.is_row_number}
        has_content = np.logical_or.reduce([self._filled[position] for position in inside])
        for position in np.flatnonzero(self._is_record & ~has_content).tolist():
            if is_lone[position] and self._filled[columns[0].position][position]:
                self._is_record[position] = (
                    position in self._body.doubtful
                    or cell_kind(self._cells(position)[0]) != "number"
                )
            else:
                self._set_aside(position, msg("The row has nothing in the table's columns."))

    def _sort_heading(self, position: int, text: str, is_merged: bool) -> None:
        is_month = any(meanings_of("months", word) for word in words_of(text))
        if self._cell("asset", position) is not None and not (is_merged or is_month):
            return
        # Without these columns, a heading may be all that names the asset or the status.
        needed = (
            "asset" if self._heading.casting.layout in ("stoppages", "events_by_age") else "status"
        )
        if is_month or needed in self._roles or self._heading.casting.layout == "dated_lives":
            self._set_aside(position, msg("The row is a heading inside the table."), not is_month)
        else:
            self._body.doubtful[position] = msg(
                "“{text}” looks like a heading of the rows below. Put it in a column of its own, "
                "or delete the row.",
                text=text,
            )

    def _mark_second_table(self) -> None:
        """Another header after a gap: what follows it must not be read under the first."""
        after_gap = self._is_record[1:] & ~self._is_record[:-1] & (self._cell_count[1:] > 1)
        key = self._sheet.columns[self._keys[0].position]
        for position in (np.flatnonzero(after_gap) + 1).tolist():
            title = cell_text(key[position])
            if not title[:1].isalpha() or not self._is_record[:position].any():
                continue
            is_header = is_header_like(self._sheet.row(position))
            if is_header and not status_meaning(self._cell("status", position)):
                problem = msg(
                    "another table begins in row {row}. Move it to a sheet of its own.",
                    row=position + 1,
                )
                rest = np.flatnonzero(self._is_record[position:]) + position
                self._body.doubtful |= dict.fromkeys(rest.tolist(), problem)
                return


def _filled(cells: list[Cell]) -> NDArray[np.bool_]:
    return np.fromiter(map(is_not, cells, repeat(None)), bool, len(cells))

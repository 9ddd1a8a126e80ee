"""Which rows under a header are records, and which are totals, headings or remarks."""

import math
import re
from dataclasses import dataclass, field
from functools import cache

import numpy as np
from numpy.typing import NDArray

from relstats.messages import Message, msg
from relstats.readers.cells import Cell, Indices, Unreadable, cell_text
from relstats.readers.lives import read_life
from relstats.readers.status_words import status_meaning
from relstats.readers.table.column import Column
from relstats.readers.table.header import Heading, is_header_like
from relstats.readers.table.kinds import VALUES, cell_kind
from relstats.readers.vocabulary import find_phrases, meanings_of, phrases, words_of

_KEY_ROLES = ("time", "suspensions", "lower", "upper", "interval", "age", "start", "failed")
_MOST_FOOTER_ROWS = 200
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
        """Totals, repeats of the header and comment lines, wherever they stand."""
        last_key = max(key.position for key in self._keys)
        header = self._sheet.row(self._heading.body - 1) if self._heading.body else []
        top = self._sheet.row(self._heading.top) if self._heading.body else []
        for column in self._heading.columns:
            if column.position > last_key + 1:
                break
            cells = self._sheet.columns[column.position]
            labels = {cell for cell in set(cells) if _may_be_label(cell)}
            labels |= {line[column.position] for line in (header, top) if line} - {None}
            for position in [i for i, cell in enumerate(cells) if cell in labels]:
                if not self._is_record[position]:
                    continue
                if self._sheet.row(position) in (header, top):
                    self._set_aside(position, msg("The row repeats the header."))
                elif self._is_total(position, cells[position]):
                    self._set_aside(position, msg("The row sums up other rows."))
                elif re.match(
                    r"#(?![\dN])|//", cell_text(self._cells(position)[0])
                ) and not self._has_value(position):
                    self._set_aside(position, msg("The row is a remark."))

    def _is_total(self, position: int, label: Cell) -> bool:
        if status_meaning(self._cell("status", position)) in ("failed", "survived"):
            return False
        if any(cell_kind(self._cell(role, position)) == "date" for role in ("start", "failed")):
            return False
        if isinstance(label, Unreadable):
            return (
                label is self._cells(position)[0]
                and not self._is_record[position + 1 :].any()
                and self._cell("status", position) is None
                and _SUMMING_FORMULA.match(label.text) is not None
            )
        return _is_total_label(cell_text(label))

    def _drop_footer(self) -> None:
        """Remarks and signatures below the last record."""
        tail = [int(i) for i in np.flatnonzero(self._is_record)[-_MOST_FOOTER_ROWS:]]
        footer: list[int] = []
        while tail and (not self._has_value(tail[-1]) or self._is_signed(tail[-1])):
            footer.insert(0, tail.pop())
        has_begun = False
        for position in footer:
            follows_gap = not self._is_record[position - 1] and position > self._heading.body
            cells = self._cells(position)
            text = cell_text(cells[0])
            is_prose = len(cells) <= 2 and (
                len(text.split()) > 2 or text[0] in "*(" or text.endswith(":")
            )
            if self._is_broken_record(position):
                continue
            if has_begun or follows_gap or is_prose or self._is_signed(position):
                has_begun = True
                self._set_aside(position, msg("The row is a remark."))

    def _is_signed(self, position: int) -> bool:
        text = cell_text(self._cells(position)[0])
        hits = find_phrases("rows", words_of(text))
        is_remark = text.startswith("*") or any(
            hit.phrase.meaning == "note" and hit.start == 0 for hit in hits
        )
        is_name = (
            self._cell("asset", position) == text
            and self._sheet.columns[self._roles["asset"].position].count(text) > 1
        )
        return (
            is_remark
            and not is_name
            and not status_meaning(self._cell("status", position))
            and (
                not self._has_value(position)
                or self._cell("asset", position) != text
                or ":" in text
                or not self._is_record[position - 1]
            )
        )

    def _is_broken_record(self, position: int) -> bool:
        """A row with no readable value that still looks like a record with a slip in it."""
        if self._is_signed(position):
            return False
        texts = [cell_text(self._sheet.columns[key.position][position]) for key in self._keys]
        has_digits = any(
            re.search(r"\d", text)
            and len(text.split()) <= 2
            and len(re.findall(r"[^\W\d]", text)) < 4
            for text in texts
        )
        status = self._cell("status", position)
        is_full = sum(self._filled[i][position] for i in self._used) > max(len(self._used) - 2, 1)
        return (
            has_digits
            or (
                status is not None
                and status_meaning(status) is not None
                and len(self._cells(position)) > 0
            )
            or (is_full and len(self._used) > 2)
        )

    def _drop_bare_total(self) -> None:
        """A last row with no label, whose number is the sum of those above."""
        records = np.flatnonzero(self._is_record)
        if not 4 <= records.size <= 5000 or self._cell("status", int(records[-1])) is not None:
            return
        *above, last = (int(i) for i in records)
        is_sparse = self._cell_count[last] < self._cell_count[above[-1]] or last > above[-1] + 1
        for role in ("time", "count"):
            lives = [read_life(self._cell(role, i), "point") for i in (*above, last)]
            if None in lives or (role == "count" and self._has_value(last)):
                continue
            *parts, total = (life.lower for life in lives if life)
            if (
                math.isclose(sum(parts), total, rel_tol=1e-9)
                and total
                and (is_sparse or (len(parts) > 5 and total > 2.5 * max(parts)))
            ):
                self._set_aside(last, msg("The row sums up other rows."), is_guess=True)
                return

    def _sort_rows_without_values(self) -> None:
        """Rows numbered in advance, notes beside the table, and headings of its sections."""
        columns = self._heading.columns
        in_use = np.logical_or.reduce([self._filled[position] for position in self._used])
        titled = [c.position for c in columns if c.header and not c.is_row_number]
        has_content = np.logical_or.reduce([in_use, *(self._filled[i] for i in titled)])
        spans = {span.top for span in self._sheet.merged if span.right > span.left}
        lone = self._is_record & (self._cell_count == 1) & self._filled[columns[0].position]
        first_cells = self._sheet.columns[columns[0].position]
        for position in map(int, np.flatnonzero(lone)):
            cell = first_cells[position]
            if (
                isinstance(cell, str)
                and re.match(r"\d{0,4} ?[^\W\d_]{3}", cell)
                and cell_kind(cell) == "text"
                and len(columns) > 1
            ):
                self._sort_heading(position, cell, position in spans)
                has_content[position] = True
        for position in map(int, np.flatnonzero(self._is_record & ~has_content)):
            if (
                all(cell_kind(cell) == "number" for cell in self._cells(position))
                and self._cell_count[position] == 1
            ):
                self._is_record[position] = False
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
        is_blank = self._cell_count == 0
        after_gap = (
            self._is_record[1:]
            & (is_blank[:-1] | ~self._is_record[:-1])
            & (self._cell_count[1:] > 1)
        )
        first = int(np.argmax(self._is_record))
        key = self._sheet.columns[self._keys[0].position]
        for position in map(int, np.flatnonzero(after_gap) + 1):
            if position <= first or cell_text(key[position])[:1].isdigit():
                continue
            if (
                is_header_like(self._sheet.row(position))
                and not status_meaning(self._cell("status", position))
                and any(
                    find_phrases("headers", words_of(cell_text(cell)))
                    for cell in self._cells(position)
                )
                and key[position] is not None
            ):
                problem = msg(
                    "another table begins in row {row}. Move it to a sheet of its own.",
                    row=position + 1,
                )
                rest = np.flatnonzero(self._is_record[position:]) + position
                self._body.doubtful |= dict.fromkeys(map(int, rest), problem)
                return


def _filled(cells: list[Cell]) -> NDArray[np.bool_]:
    if None not in cells:
        return np.ones(len(cells), dtype=bool)
    return np.fromiter((cell is not None for cell in cells), bool, len(cells))


@cache
def _label_starts() -> frozenset[str]:
    return frozenset(phrase.words[0][:2] for phrase in phrases("rows") if phrase.meaning == "total")


def _may_be_label(cell: Cell) -> bool:
    if isinstance(cell, str):
        return cell[0] in "#/Σ∑" or cell[:2].lower() in _label_starts()
    return isinstance(cell, Unreadable)


def _is_total_label(text: str) -> bool:
    """ "Total", "Итого по цеху" and "Mean life, h" are. "Total loss of power" is not."""
    if text.strip(" :=") in ("Σ", "∑"):
        return True
    words = words_of(text)
    hits = find_phrases("rows", words)
    end = max(
        (hit.end for hit in hits if hit.start == 0 and hit.phrase.meaning == "total"), default=0
    )
    if not end:
        return False
    rest = words[end:]
    if not rest or ":" in text or "=" in text or "total_of" in meanings_of("rows", rest[0]):
        return True
    if len(rest) == 1 and rest[0].isdigit():
        # "MAX-7" and "SD 12" are machines.
        return " " in text and len(words[0]) > 3
    return any(
        hit.start == 0
        for section in ("headers", "units", "months")
        for hit in find_phrases(section, rest)
    )

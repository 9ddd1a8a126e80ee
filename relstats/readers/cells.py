"""A sheet of cells: what every kind of file becomes before anything is understood."""

import datetime as dt
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import count, islice, repeat, zip_longest
from typing import Any, Literal, cast

import numpy as np
from numpy.typing import NDArray

from relstats.data.progress import report_progress
from relstats.messages import ENGLISH, Message, Note, Place, msg
from relstats.readers.limits import check_extent

Decimal = Literal["point", "comma"]
Indices = NDArray[np.intp]

# Few enough that rows are gone before the garbage collector would look at them.
_ROWS_AT_ONCE = 500
_ROWS_BETWEEN_REPORTS = 20_000
_INVISIBLE = "\ufeff\u200b\u200c\u200d\u200e\u200f\u2060\0\x1a"
_PADDING = " \t\r\n\v\f\xa0\u2002\u2003\u2007\u2009\u202f\u3000" + _INVISIBLE


@dataclass(frozen=True)
class Unreadable:
    """An error value such as #N/A, or a formula whose result the file does not hold."""

    text: str

    @property
    def problem(self) -> Message:
        if self.text.startswith("="):
            return msg(
                "the formula “{formula}” has no stored value. Open the workbook in Excel or "
                "LibreOffice and save it again.",
                formula=self.text,
            )
        return msg("the cell holds the error {error}. Correct its formula.", error=self.text)


Cell = str | float | dt.datetime | dt.timedelta | Unreadable | None


@dataclass(frozen=True)
class Span:
    """Merged cells, by the positions of their first and last row and column, counted from 0."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass(frozen=True, eq=False)
class Sheet:
    """Cells column by column, all columns of one length. Position 0 is the user's row 1."""

    file: str | None
    name: str | None
    columns: list[list[Cell]]
    merged: Sequence[Span] = ()
    hidden_rows: int = 0
    separator: str | None = None
    uses_1904: bool = False
    is_transposed: bool = False
    notes: Sequence[Note] = field(default=())

    @property
    def height(self) -> int:
        return len(self.columns[0]) if self.columns else 0

    @property
    def decimal(self) -> Decimal | None:
        """The decimal mark that goes with the separator of a text file."""
        return "comma" if self.separator == ";" else None

    def row(self, position: int) -> list[Cell]:
        return [column[position] for column in self.columns]

    def rows(self) -> Iterator[tuple[int, list[Cell]]]:
        """Each row that is not empty, with its number as the user sees it."""
        for number, cells in enumerate(zip(*self.columns, strict=True), 1):
            if cells.count(None) < len(cells):
                yield number, list(cells)

    def place(self, row: int | None = None, column: str | None = None) -> Place:
        if self.is_transposed:
            letter = None if row is None else column_letter(row - 1)
            return Place(self.file, self.name, column=letter)
        return Place(self.file, self.name, row, column)


def cell_text(cell: Cell) -> str:
    if cell is None or isinstance(cell, str):
        return cell or ""
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() and abs(cell) < 1e18 else f"{cell:.15g}"
    if isinstance(cell, dt.datetime):
        return ENGLISH.date(cell)
    if isinstance(cell, dt.timedelta):
        minutes, seconds = divmod(round(abs(cell.total_seconds())), 60)
        sign = "-" if cell < dt.timedelta() else ""
        return f"{sign}{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return cell.text


def column_letter(position: int) -> str:
    before = column_letter(position // 26 - 1) if position >= 26 else ""
    return before + chr(ord("A") + position % 26)


def column_position(letters: str) -> int:
    number = 0
    for letter in letters:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1


def as_cell(value: object) -> Cell:
    """A value from any source as one of the few types that a cell has."""
    if isinstance(value, str):
        return value.strip(_PADDING) or None
    if isinstance(value, float):
        return None if value != value else float(value)
    if value is None or isinstance(value, dt.datetime | dt.timedelta | Unreadable):
        return value
    if isinstance(value, bool | np.bool_):
        return "TRUE" if value else "FALSE"
    if isinstance(value, int | np.integer):
        # A long serial number would lose its last digits as a float.
        return float(value) if abs(int(value)) < 2**53 else str(value)
    if isinstance(value, dt.date):
        return dt.datetime.combine(value, dt.time())
    if isinstance(value, dt.time):
        return dt.datetime.combine(dt.date.min, value.replace(tzinfo=None)) - dt.datetime.min
    return str(value)


def gather_columns(
    rows: Iterable[Sequence[Any]], place: Place, total: int | None = None
) -> list[list[Cell]]:
    """Turn rows into columns a part at a time, so that a big file is never held twice."""
    columns: list[list[Cell]] = []
    height = 0
    remaining = iter(rows)
    while part := list(islice(remaining, _ROWS_AT_ONCE)):
        width = max(len(columns), *map(len, part))
        check_extent(height + len(part), width, place)
        columns.extend([None] * height for _ in range(width - len(columns)))
        for column, values in zip_longest(columns, zip_longest(*part, fillvalue="")):
            column.extend(_as_cells(values) if values else [None] * len(part))
        height += len(part)
        if height % _ROWS_BETWEEN_REPORTS == 0:
            report_progress(msg("Reading rows"), height, total)
    while columns and columns[-1].count(None) == height:
        columns.pop()
    return columns


def _as_cells(values: Sequence[Any]) -> Iterable[Cell]:
    types = set(map(type, values))
    if types == {dt.datetime} or (types == {float} and not math.isnan(sum(values))):
        return values
    if types != {str}:
        return map(as_cell, values)
    texts = list(map(str.strip, values, repeat(_PADDING)))
    # Equal texts share one object: most columns of a log repeat a few words.
    shared: dict[str, str | None] = {"": None}
    return map(shared.setdefault, texts, texts)


def texts_among(cells: Iterable[Cell]) -> list[str]:
    """The cells that are text, picked out with no step of Python for each."""
    return cast(list[str], list(filter(str.__instancecheck__, cells)))


def distinct(cells: Sequence[Cell]) -> tuple[list[Cell], Indices]:
    """The different cells in order of appearance, and for each cell which of them it is."""
    first_seen: dict[Cell, int] = {}
    firsts = np.fromiter(map(first_seen.setdefault, cells, count()), np.intp, len(cells))
    is_first = firsts == np.arange(len(cells))
    return list(first_seen), (np.cumsum(is_first) - 1)[firsts]


def mostly_distinct(cells: Sequence[Cell]) -> tuple[list[Cell], Indices]:
    """Like `distinct`, but a column in which little repeats is not worth the search."""
    if len(cells) > _ROWS_BETWEEN_REPORTS and len(set(cells[:2000])) > 1000:
        return list(cells), np.arange(len(cells))
    return distinct(cells)

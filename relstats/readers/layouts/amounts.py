"""Columns of lives and of counts as arrays, in the numbers that their cells give."""

import re
from dataclasses import dataclass
from typing import cast

import numpy as np

from relstats.data.sample import Mask
from relstats.laws import Floats
from relstats.messages import Message, msg
from relstats.readers.cells import Cell, Decimal, Indices, cell_text, mostly_distinct, texts_among
from relstats.readers.layouts.decimals import settle_decimal
from relstats.readers.layouts.ledger import Ledger
from relstats.readers.lives import HOURS, Life, is_infinite, read_life
from relstats.readers.numbers import number_problem
from relstats.readers.table import Column
from relstats.readers.table.kinds import cell_kind, is_nothing
from relstats.readers.unit_words import Scale

_PLAIN_LINES = {
    "point": re.compile(r"(?:[0-9]{1,15}+(?:\.[0-9]++)?+\n)++"),
    "comma": re.compile(r"(?:[0-9]{1,15}+(?:,[0-9]++)?+\n)++"),
}
_MINUTES_FIRST = re.compile(r"(?<![:\w])(?:m+|min|м+|мин|хв):[sс]", re.IGNORECASE)
_CELLS_AT_ONCE = 1000


@dataclass
class Amounts:
    """For each record, the limits of a life as in a Sample. Both are NaN where there is none."""

    column: Column
    lower: Floats
    upper: Floats
    is_empty: Mask
    scales: list[Scale | None]
    scale_codes: Indices
    """Which of `scales` each cell names for itself. The first is None: it names none."""

    def reject_empty(self, ledger: Ledger, among: Mask | bool = True) -> None:
        column = self.column
        ledger.reject(self.is_empty & among, lambda i: number_problem(column.cells[i]), column)

    def reject_inexact(self, ledger: Ledger) -> None:
        column = self.column
        ledger.reject(self.lower < self.upper, lambda i: number_problem(column.cells[i]), column)


def read_amounts(column: Column, ledger: Ledger, allow_infinite: bool = False) -> Amounts:
    """Parse a column as it is written, and reject the records whose cell is no amount."""
    values, codes = mostly_distinct(column.cells)
    decimal = settle_decimal(column, values, ledger)
    lower = np.empty(len(values))
    for start in range(0, len(values), _CELLS_AT_ONCE):
        part = slice(start, start + _CELLS_AT_ONCE)
        lower[part] = _plain_numbers(values[part], decimal)
    lower[np.isinf(lower)] = np.nan
    upper, is_empty = lower.copy(), np.zeros(len(values), dtype=bool)
    scales: dict[Scale | None, int] = {None: 0}
    scale_codes = np.zeros(len(values), dtype=np.intp)
    for index in np.flatnonzero(np.isnan(lower)).tolist():
        cell = values[index]
        if life := read_life(cell, decimal, column.language):
            if isinstance(cell, str) and cell.count(":") == 1 and life.scale == HOURS:
                life = _two_part_clock(life, column, ledger)
            lower[index], upper[index] = life[:2]
            scale_codes[index] = scales.setdefault(life.scale, len(scales))
        else:
            is_empty[index] = is_nothing(cell) or (allow_infinite and is_infinite(cell))
    amounts = Amounts(
        column, lower[codes], upper[codes], is_empty[codes], list(scales), scale_codes[codes]
    )
    cells = column.cells
    ledger.reject(
        np.isnan(amounts.lower) & ~amounts.is_empty, lambda i: _no_amount(cells[i]), column
    )
    ledger.reject(
        amounts.lower < 0,
        lambda i: msg("“{value}” is below zero. Correct it.", value=cell_text(cells[i])),
        column,
    )
    ledger.reject(
        amounts.upper < amounts.lower,
        lambda i: msg(
            "the interval “{value}” ends before it starts. Correct it.", value=cell_text(cells[i])
        ),
        column,
    )
    return amounts


def read_counts(column: Column | None, ledger: Ledger, needed: Mask | bool = True) -> Floats:
    """Whole numbers: 1 where there is no such column, and 0 for an empty cell not `needed`."""
    if column is None:
        return np.ones(len(ledger.table))
    amounts = read_amounts(column, ledger)
    is_dash = (
        np.array([cell in ("-", "–", "—") for cell in column.cells])
        if amounts.is_empty.any()
        else amounts.is_empty
    )
    amounts.reject_empty(ledger, needed & ~is_dash)
    counts = np.where(amounts.is_empty, 0.0, amounts.lower)
    is_whole = (counts == np.floor(counts)) & (counts < 2**53) & ~(amounts.lower < amounts.upper)
    ledger.reject(
        ~is_whole | (amounts.scale_codes > 0),
        lambda i: msg(
            "“{value}” is not a count. A count is a whole number.", value=cell_text(column.cells[i])
        ),
        column,
    )
    return counts


def _plain_numbers(cells: list[Cell], decimal: Decimal) -> list[float]:
    """Each cell's number if it is plain digits, or else NaN. Cells of one type go in one step."""
    types, is_plain = set(map(type, cells)), _PLAIN_LINES[decimal].fullmatch
    if types == {float}:
        return cast(list[float], cells)
    if types == {str} and is_plain(lines := "\n".join(texts_among(cells)) + "\n"):
        numbers = lines.replace(",", ".").split()
        if len(numbers) == len(cells):
            return list(map(float, numbers))
    return [
        float(cell.replace(",", "."))
        if isinstance(cell, str) and "\n" not in cell and is_plain(cell + "\n")
        else (cell if isinstance(cell, float) else np.nan)
        for cell in cells
    ]


def _two_part_clock(life: Life, column: Column, ledger: Ledger) -> Life:
    """10:30 has the hours first, unless the header says mm:ss."""
    if _MINUTES_FIRST.search(column.header):
        return life._replace(scale=Scale("min"))
    if column.scale.unit in ("min", "s"):
        warning = msg(
            "Under “{header}”, times such as 10:30 are read as hours and minutes. If they are "
            "minutes and seconds, put mm:ss in the header.",
            header=column.name,
        )
        ledger.note("clock_assumed", "warning", warning)
    return life


def _no_amount(cell: Cell) -> Message:
    if cell_kind(cell) == "date":
        return msg(
            "“{value}” is a date, but a number is needed. Excel makes dates of entries like 1.5 "
            "or 1-2: type it again.",
            value=cell_text(cell),
        )
    return number_problem(cell)

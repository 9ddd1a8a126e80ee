"""Turning the keys in a formula into the addresses of cells."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from xlsxwriter.utility import quote_sheetname, xl_rowcol_to_cell

_REFERENCE = re.compile(r"\[([^\]:]+)(?::(\w+))?\]")


@dataclass(frozen=True)
class Area:
    """Cells of one column. Rows and columns count from 0."""

    sheet: str
    column: int
    first_row: int
    last_row: int


@dataclass(frozen=True)
class Position:
    """Where a formula stands, and the keyed columns of its table."""

    sheet: str
    row: int
    columns: Mapping[str, Area] = field(default_factory=dict)


class References:
    def __init__(self) -> None:
        self._areas: dict[str, Area] = {}

    def define(self, key: str, area: Area) -> None:
        if key in self._areas:
            raise ValueError(f"two cells have the key {key!r}")
        self._areas[key] = area

    def resolve(self, formula: str, position: Position) -> str:
        return "=" + _REFERENCE.sub(lambda found: self._address(found, position), formula)

    def _address(self, found: re.Match[str], position: Position) -> str:
        key, part = found.groups()
        if key in position.columns:
            return _in_table(position.columns[key], part, position.row)
        area = self._areas[key]
        sheet = "" if area.sheet == position.sheet else f"{quote_sheetname(area.sheet)}!"
        first, last = _fixed(area.first_row, area), _fixed(area.last_row, area)
        return sheet + (first if first == last else f"{first}:{last}")


def _in_table(area: Area, part: str | None, row: int) -> str:
    """Addresses that are relative where a person would leave them so, to fill a column down."""
    first, last = _fixed(area.first_row, area), _fixed(area.last_row, area)
    shift = {"previous": -1, "next": 1}.get(part or "", 0)
    if not area.first_row <= row + shift <= area.last_row:
        raise ValueError(f"a formula refers to a {part} row that its table lacks")
    here: str = xl_rowcol_to_cell(row + shift, area.column)
    spans = {"all": f"{first}:{last}", "so_far": f"{first}:{here}", "onward": f"{here}:{last}"}
    return here if part is None or shift else spans[part]


def _fixed(row: int, area: Area) -> str:
    return str(xl_rowcol_to_cell(row, area.column, row_abs=True, col_abs=True))

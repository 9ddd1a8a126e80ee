"""What the sheets of one workbook share: names, formats, keys, and the writing of a cell."""

import datetime as dt
import io
import math
import re
from collections.abc import Mapping
from typing import Any

import xlsxwriter

from relstats.messages import Text
from relstats.report.digits import Rounding
from relstats.report.document import Cell, Formula, Input, Number
from relstats.report.language import Language
from relstats.report.tables import cell_text, is_empty
from relstats.report.writers.typesetting import maker, page_label
from relstats.report.writers.xlsx.references import Area, Position, References

Look = Mapping[str, object]
"""The properties of an XlsxWriter format."""

_BASE: Look = {
    "font_name": "Calibri",
    "font_size": 11,
    "font_color": "#222B33",
    "valign": "vcenter",
}
_INPUT: Look = {"bg_color": "#FFF9DB", "font_color": "#0033CC", "border": 1, "locked": False}
_LONGEST_NAME = 31
_FIRST_EXCEL_YEAR = 1901
_A4 = 9


class Book:
    def __init__(self, content: io.BytesIO, language: Language, footer: str) -> None:
        options = {"in_memory": True, "remove_timezone": True, "use_future_functions": True}
        self.workbook = xlsxwriter.Workbook(content, options)
        self.language = language
        self.references = References()
        self._footer = footer
        self._formats: dict[frozenset[tuple[str, object]], Any] = {}
        self._formulas: list[tuple[Any, int, Position, Formula, Any]] = []
        # Excel keeps this name for itself.
        self._names = {"history"}

    def add_sheet(self, title: Text) -> Any:
        sheet = self.workbook.add_worksheet(self._legal_name(self.language.say(title)))
        sheet.set_paper(_A4)
        sheet.set_margins(0.7, 0.5, 0.6, 0.8)
        sheet.fit_to_pages(1, 0)
        left = f"{self._footer[:80]} · {maker()}".replace("&", "&&")
        sheet.set_footer(f"&L&8 {left}&R&8 {page_label(self.language, '&P', '&N')}")
        return sheet

    def format(self, look: Look) -> Any:
        key = frozenset(look.items())
        if key not in self._formats:
            self._formats[key] = self.workbook.add_format({**_BASE, **look})
        return self._formats[key]

    def write_text(self, sheet: Any, row: int, column: int, text: str, look: Look) -> None:
        """Text stays text, whatever it looks like."""
        if not text:
            sheet.write_blank(row, column, None, self.format(look))
            return
        if text.startswith("<r>"):
            # XlsxWriter would take this for ready-made XML.
            text += " "
        if text[0] in "=+-@":
            look = {**look, "quote_prefix": True}
        sheet.write_string(row, column, text, self.format(look))

    def write_cell(
        self,
        sheet: Any,
        position: Position,
        column: int,
        cell: Cell,
        rounding: Rounding | None,
        look: Look,
    ) -> None:
        row = position.row
        if isinstance(cell, Number) and cell.key:
            self.references.define(cell.key, Area(sheet.name, column, row, row))
        if isinstance(cell, dt.date) and cell.year >= _FIRST_EXCEL_YEAR:
            pattern = "yyyy-mm-dd" if self.language.code == "en" else "dd\\.mm\\.yyyy"
            if isinstance(cell, dt.datetime) and cell.time() != dt.time():
                pattern += " hh:mm"
            sheet.write_datetime(row, column, cell, self.format({**look, "num_format": pattern}))
        elif rounding is None or math.isinf(rounding.value):
            text = "" if is_empty(cell) else cell_text(cell, rounding, self.language)
            self.write_text(sheet, row, column, text, {**look, "text_wrap": True})
        elif isinstance(cell, Input):
            self._write_input(sheet, row, column, cell, look)
        else:
            shown = self.format({"num_format": number_format(rounding), **look})
            if isinstance(cell, Formula):
                # Its references may be to cells that are not yet placed.
                self._formulas.append((sheet, column, position, cell, shown))
            else:
                sheet.write_number(row, column, rounding.value, shown)

    def close(self) -> None:
        for sheet, column, position, formula, shown in self._formulas:
            text = self.references.resolve(formula.text, position)
            sheet.write_formula(position.row, column, text, shown, float(formula.value or 0))
        self.workbook.close()

    def _write_input(self, sheet: Any, row: int, column: int, cell: Input, look: Look) -> None:
        pattern = "0.0##%" if cell.style == "percent" else "General"
        shown = self.format({**look, **_INPUT, "num_format": pattern})
        sheet.write_number(row, column, cell.value, shown)
        rule: Look = {"criteria": "between", "minimum": cell.low, "maximum": cell.high}
        if cell.high is None:
            rule = {"criteria": ">=", "value": cell.low}
        sheet.data_validation(row, column, row, column, {"validate": "decimal", **rule})

    def _legal_name(self, title: str) -> str:
        stem = " ".join(re.sub(r"[\[\]:*?/\\]", " ", title).split())
        name, copies = _cut(stem, _LONGEST_NAME) or "_", 1
        while name.casefold() in self._names:
            copies += 1
            name = f"{_cut(stem, _LONGEST_NAME - len(f' ({copies})'))} ({copies})"
        self._names.add(name.casefold())
        return name


def number_format(rounding: Rounding) -> str:
    decimals = "." + "0" * rounding.decimals if rounding.decimals else ""
    if rounding.scientific:
        return f"0{decimals}E+00"
    if rounding.percent:
        return f"0{decimals}%"
    # Spaces, since Excel's own separator may be a comma: 2,329 reads as 2.329 in Russian.
    digits = len(f"{abs(rounding.value):.0f}")
    groups = (digits - 1) // 3 if digits > 4 else 0
    return ("#" + "\\ ###" * (groups - 1) + "\\ ##0" if groups else "0") + decimals


def _cut(name: str, length: int) -> str:
    """Excel counts UTF-16 units, and allows no apostrophe at either end."""
    return name.encode("utf-16-le")[: 2 * length].decode("utf-16-le", "ignore").strip("' ")

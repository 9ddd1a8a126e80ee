"""OpenDocument spreadsheets. Calamine reads them too, but loses merged cells and error values."""

import datetime as dt
import re
from collections.abc import Callable
from typing import IO
from xml.etree.ElementTree import Element

from relstats.messages import Place
from relstats.readers.cells import Cell, Span, Unreadable, as_cell
from relstats.readers.formats.archive import attributes, local_name, xml_events
from relstats.readers.formats.source import SheetBuilder, SheetSource, loaded

_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")


def ods_sheets(open_content: Callable[[], IO[bytes]], file: str) -> list[SheetSource]:
    sheets: list[SheetSource] = []
    hidden_styles: set[str | None] = set()
    uses_1904 = False
    table = _Table(file, "")
    for event, element in xml_events(open_content, Place(file)):
        tag = local_name(element.tag)
        if event == "start":
            table = _Table(file, attributes(element).get("name", "")) if tag == "table" else table
        elif tag == "table-row":
            table.add(element)
            element.clear()
        elif tag == "style" and any(attributes(part).get("display") == "false" for part in element):
            hidden_styles.add(attributes(element).get("name"))
        elif tag == "null-date":
            uses_1904 = attributes(element).get("date-value", "").startswith("1904")
        elif tag == "table":
            is_hidden = attributes(element).get("style-name") in hidden_styles
            sheets.append(loaded(table.sheet(uses_1904), is_hidden))
            element.clear()
    return sheets


class _Table(SheetBuilder):
    def __init__(self, file: str, name: str) -> None:
        super().__init__(file, name)
        self._row = 0

    def add(self, row: Element) -> None:
        given = attributes(row)
        height = int(given.get("number-rows-repeated", 1))
        is_hidden = given.get("visibility", "visible") != "visible"
        top, left = self._row, 0
        for element in row:
            given = attributes(element)
            width = int(given.get("number-columns-repeated", 1))
            cell = _value(element, given) if local_name(element.tag) == "table-cell" else None
            self._grid.put(top, left, cell, height, width)
            down = int(given.get("number-rows-spanned", 1)) - 1
            across = int(given.get("number-columns-spanned", 1)) - 1
            if down or across:
                self._merged.append(Span(top, left, top + down, left + across))
            if is_hidden and cell is not None:
                self._hidden_rows += height
                is_hidden = False
            left += width
        self._row += height


def _value(element: Element, given: dict[str, str]) -> Cell:
    if "value" in given and given.get("value-type") not in ("string", "error"):
        return as_cell(float(given["value"]))
    if "boolean-value" in given:
        return as_cell(given["boolean-value"] == "true")
    if "date-value" in given:
        try:
            return dt.datetime.fromisoformat(given["date-value"])
        except ValueError:
            return given["date-value"]
    if match := _DURATION.fullmatch(given.get("time-value", "")):
        days, hours, minutes, seconds = (float(part or 0) for part in match.groups()[1:])
        length = dt.timedelta(days, seconds, minutes=minutes, hours=hours)
        return -length if match[1] else length
    paragraphs = [_text(part) for part in element if local_name(part.tag) == "p"]
    text = "\n".join(paragraphs)
    if "formula" in given:
        if not paragraphs and "value-type" not in given:
            return Unreadable("=" + given["formula"].partition("=")[2])
        if text.startswith(("#", "Err:")):
            return Unreadable(text)
    return as_cell(text or given.get("string-value"))


def _text(element: Element) -> str:
    own = " " if local_name(element.tag) in ("s", "tab", "line-break") else element.text or ""
    return own + "".join(_text(part) + (part.tail or "") for part in element)

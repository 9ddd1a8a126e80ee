"""Excel 2003 XML, which many plant systems export under an .xls name."""

import datetime as dt
import io
from xml.etree.ElementTree import Element

from relstats.messages import Place
from relstats.readers.cells import Cell, Span, Unreadable, as_cell
from relstats.readers.formats.archive import attributes, local_name, xml_events
from relstats.readers.formats.source import SheetBuilder, SheetSource, loaded


def excel_xml_sheets(utf8: bytes, file: str) -> list[SheetSource]:
    sheets = []
    uses_1904 = False
    table = _Table(file, "")
    for event, element in xml_events(lambda: io.BytesIO(utf8), Place(file)):
        tag = local_name(element.tag)
        if event == "start":
            if tag == "Worksheet":
                table = _Table(file, attributes(element).get("Name", ""))
        elif tag == "Row":
            table.add(element)
            element.clear()
        elif tag == "Date1904":
            uses_1904 = True
        elif tag == "Worksheet":
            is_hidden = any(local_name(part.tag) == "Visible" for part in element.iter())
            sheets.append(loaded(table.sheet(uses_1904), is_hidden))
            element.clear()
    return sheets


class _Table(SheetBuilder):
    def __init__(self, file: str, name: str) -> None:
        super().__init__(file, name)
        self._next_row = 0

    def add(self, row: Element) -> None:
        given = attributes(row)
        top, left = int(given.get("Index", self._next_row + 1)) - 1, 0
        self._next_row = top + 1 + int(given.get("Span", 0))
        self._hidden_rows += given.get("Hidden") == "1"
        for element in row:
            given = attributes(element)
            left = int(given.get("Index", left + 1)) - 1
            self._grid.put(top, left, _value(element, given.get("Formula")))
            down, across = int(given.get("MergeDown", 0)), int(given.get("MergeAcross", 0))
            if down or across:
                self._merged.append(Span(top, left, top + down, left + across))
            left += 1 + across


def _value(cell: Element, formula: str | None) -> Cell:
    data = next((part for part in cell if local_name(part.tag) == "Data"), None)
    if data is None:
        return Unreadable("=" + formula.partition("=")[2]) if formula else None
    text, kind = "".join(data.itertext()).strip(), attributes(data).get("Type")
    if kind == "Error":
        return Unreadable(text or "#N/A")
    if kind == "Boolean":
        return as_cell(text == "1")
    try:
        if kind == "Number":
            return as_cell(float(text))
        if kind == "DateTime":
            return dt.datetime.fromisoformat(text)
    except ValueError:
        pass
    return as_cell(text)

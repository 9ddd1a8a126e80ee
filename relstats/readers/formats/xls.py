"""Excel 97-2003 workbooks, by xlrd: unlike calamine, it tells an error value from an empty cell."""

import datetime as dt
import io
import re
from typing import Any

import xlrd

from relstats.messages import InputError, Place, msg
from relstats.readers.cells import Sheet, Span, Unreadable, gather_columns
from relstats.readers.formats.source import SheetSource, loaded

_LAST_SERIAL = 2_900_000
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")
_ELAPSED = re.compile(r"\[(?:h+|m+|s+)\]", re.IGNORECASE)


def xls_sheets(content: bytes, file: str) -> list[SheetSource]:
    locked = InputError(
        msg("the workbook is protected by a password. Save a copy without one."), Place(file)
    )
    if _ENCRYPTED in content:
        raise locked
    try:
        book = xlrd.open_workbook(
            file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
    except xlrd.XLRDError as error:
        if "encrypted" in str(error):
            raise locked from None
        raise
    return [loaded(_sheet(book, sheet, file), sheet.visibility != 0) for sheet in book.sheets()]


def _sheet(book: Any, sheet: Any, file: str) -> Sheet:
    rows = ([_value(book, cell) for cell in row] for row in sheet.get_rows())
    return Sheet(
        file,
        sheet.name,
        gather_columns(rows, Place(file, sheet.name), sheet.nrows),
        [Span(top, left, low - 1, right - 1) for top, low, left, right in sheet.merged_cells],
        sum(bool(row.hidden) for number, row in sheet.rowinfo_map.items() if number < sheet.nrows),
        uses_1904=book.datemode == 1,
    )


def _value(book: Any, cell: Any) -> object:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return Unreadable(xlrd.error_text_from_code.get(cell.value, "#N/A"))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    if cell.ctype != xlrd.XL_CELL_DATE or abs(cell.value) > _LAST_SERIAL:
        return cell.value
    style = book.format_map[book.xf_list[cell.xf_index].format_key].format_str or ""
    if cell.value < 1 or _ELAPSED.search(style):
        return dt.timedelta(milliseconds=round(cell.value * 86_400_000))
    return xlrd.xldate_as_datetime(cell.value, book.datemode)

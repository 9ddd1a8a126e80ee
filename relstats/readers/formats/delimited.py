"""CSV, TSV and plain text."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import chain, islice

from relstats.messages import InputError, Note, Place, msg
from relstats.readers.cells import Cell, Decimal, Sheet, gather_columns
from relstats.readers.encoding import Encoding
from relstats.readers.formats.separators import NONE, Splitter, find_splitter, stated_splitter

_SAMPLE_LINES = 2000
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[;,\t]*', re.IGNORECASE)


def text_sheet(
    content: bytes, encoding: Encoding, file: str, separator: str | None, decimal: Decimal | None
) -> Sheet:
    place = Place(file)
    # Decoded as it is read: the whole text of a big file would take up to four times its size.
    stream = io.TextIOWrapper(io.BytesIO(content), encoding.name, newline=None)
    head = list(islice(stream, _SAMPLE_LINES)) or [""]
    head[0] = head[0].lstrip("\ufeff")
    if declared := _SEPARATOR_LINE.fullmatch(head[0].strip("\n ")):
        head[0], separator = "\n", separator or declared[1]
    if separator:
        splitter = stated_splitter(separator, head)
    else:
        splitter = find_splitter(head, len(head) < _SAMPLE_LINES, decimal, place)
    rows = _checked(splitter, chain(head, stream), place)
    columns = gather_columns(rows, place, content.count(b"\n") or None)
    if splitter.separator == NONE and not separator:
        columns = _unwrapped(columns, decimal, place)
    if b'="' in content or b"'" in content:
        columns = [_without_text_guards(column) for column in columns]
    notes = [splitter.note] if splitter.note else []
    if encoding.doubt:
        text = msg(
            "The text is read as {encoding}. If its words look wrong, give --encoding.",
            encoding=encoding.name,
        )
        notes.append(Note("encoding_assumed", encoding.doubt, text))
    return Sheet(file, None, columns, separator=splitter.separator, notes=notes)


def _checked(splitter: Splitter, lines: Iterator[str], place: Place) -> Iterator[list[str]]:
    """Rows, unless a stray quote has swallowed some of them into one cell."""
    rows = splitter.rows(lines)
    number = line = 0
    try:
        for number, row in enumerate(rows, 1):
            previous, line = line, getattr(rows, "line_num", number)
            if line - previous > 1 and _holds_records(row, splitter.separator):
                raise _open_quote(Place(place.file, row=number))
            yield row
    except csv.Error:
        raise _open_quote(Place(place.file, row=number + 1)) from None


def _holds_records(row: list[str], separator: str) -> bool:
    """Whether the later lines of some cell look like rows of the table, not like prose."""
    for cell in row:
        later = [line for line in cell.split("\n")[1:] if line]
        records = [
            line
            for line in later
            if line.count(separator) >= max(len(row) - 1, 1)
            and any(part.strip()[:1].isdigit() for part in line.split(separator))
        ]
        if later and len(records) > len(later) / 2:
            return True
    return False


def _open_quote(place: Place) -> InputError:
    return InputError(
        msg("a quotation mark is opened and swallows the rows below. Close or remove it."), place
    )


def _unwrapped(
    columns: list[list[Cell]], decimal: Decimal | None, place: Place
) -> list[list[Cell]]:
    """Excel quotes whole lines when it saves a CSV that it had opened as one column."""
    if len(columns) != 1:
        return columns
    lines = [f"{cell or ''}\n" for cell in columns[0][:_SAMPLE_LINES]]
    if not re.search("[,;\t]", "".join(lines)):
        return columns
    try:
        splitter = find_splitter(lines, False, decimal, place)
    except InputError:
        return columns
    if len(splitter.separator) > 1:
        return columns
    return gather_columns(splitter.rows(f"{cell or ''}\n" for cell in columns[0]), place)


def _without_text_guards(column: list[Cell]) -> list[Cell]:
    """Exports write ="0017" or '0017 to keep a spreadsheet from making a number of it."""
    guard = re.compile(r"""="(.*)"|'([-+]?\d[^']*)""")
    bare: dict[Cell, Cell] = {
        cell: (match[1] or match[2] or None)
        for cell in set(column)
        if isinstance(cell, str) and cell[0] in "='" and (match := guard.fullmatch(cell))
    }
    return [bare.get(cell, cell) for cell in column] if bare else column

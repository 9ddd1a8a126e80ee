"""xlsx and xlsm workbooks: values by calamine, and a scan for what it does not tell.

Calamine gives an error value, or a formula with no stored value, as an empty cell. An empty
failure date means "still running", so those cells have to be found.
"""

import html
import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property, partial
from operator import itemgetter
from typing import IO

from python_calamine import CalamineWorkbook

from relstats.data.progress import report_progress
from relstats.messages import Place, msg
from relstats.readers.cells import Sheet, Span, Unreadable, column_position, gather_columns
from relstats.readers.formats.archive import attributes, local_name, xml_events
from relstats.readers.formats.source import SheetSource, SparseGrid, refusing_damage
from relstats.readers.limits import check_extent

_BLOCK_BYTES = 2**20
_POSITION = re.compile(rb"""\sr=["']([A-Z]+)(\d+)""")
_TYPE = re.compile(rb"""\st=["'](\w+)""")
_TRUE = ("1", "true")
_FILLED_CELL = rb"""<%sc %s[^>]*?\br=["']([A-Z]+)(\d+)[^>]*+(?<!/)>"""
# Up to Z999999 a sheet is within the limits, so nearly every file is spared the measuring.
_NOT_NEAR = rb"""(?!r="[A-Z]\d{1,6}")"""


def xlsx_sheets(content: bytes, archive: zipfile.ZipFile, file: str) -> list[SheetSource]:
    workbook = _Workbook(content, archive, file)
    return [
        SheetSource(name, partial(workbook.load, name, part), is_hidden)
        for name, part, is_hidden in workbook.parts()
    ]


class _Workbook:
    def __init__(self, content: bytes, archive: zipfile.ZipFile, file: str) -> None:
        self._content, self._archive, self._file = content, archive, file
        self._members = {name.replace("\\", "/").lower(): name for name in archive.namelist()}
        self._elements = self._outline("xl/workbook.xml")

    def parts(self) -> Iterator[tuple[str, str, bool]]:
        targets = {
            link["Id"]: posixpath.normpath(posixpath.join("/xl", link["Target"])).lstrip("/")
            for tag, link in self._outline("xl/_rels/workbook.xml.rels")
            if tag == "Relationship" and link["Type"].endswith("/worksheet")
        }
        for tag, sheet in self._elements:
            if tag == "sheet" and sheet.get("id") in targets:
                is_hidden = sheet.get("state", "visible") != "visible"
                yield sheet["name"], targets[sheet["id"]], is_hidden

    def load(self, name: str, part: str) -> Sheet:
        place = Place(self._file, name)
        report_progress(msg("Opening the workbook"))
        with refusing_damage(place):
            next(xml_events(partial(self._open, part), place))
            with self._open(part) as stream:
                scan = _scan(stream)
            if scan.has_far_cells:
                with self._open(part) as stream:
                    _check_rectangle(stream, place)
            sheet = self._values.get_sheet_by_name(name)
            # Rows come from the top of the sheet, but columns only from the first one in use.
            rows = sheet.iter_rows() if sheet.start else ()
            columns = gather_columns(rows, place, sheet.end[0] + 1 if sheet.end else None)
            if columns and sheet.start:
                columns[:0] = ([None] * len(columns[0]) for _ in range(sheet.start[1]))
            grid = SparseGrid(place, columns)
            # Programs that cannot calculate store 0 for every formula, and ask for recalculation.
            is_uncalculated = self._says("calcPr", "fullCalcOnLoad") and not scan.has_results
            for row, column, text in scan.unreadable + (scan.zeros if is_uncalculated else []):
                grid.put(row, column, Unreadable(text))
            return Sheet(
                self._file,
                name,
                grid.columns(),
                [Span(*first, *last) for first, last in sheet.merged_cell_ranges or ()],
                scan.hidden_rows,
                uses_1904=self._says("workbookPr", "date1904"),
            )

    @cached_property
    def _values(self) -> CalamineWorkbook:
        if "xl/sharedstrings.xml" in self._members:
            next(xml_events(partial(self._open, "xl/sharedStrings.xml"), Place(self._file)))
        return CalamineWorkbook.from_filelike(io.BytesIO(self._content))

    def _open(self, part: str) -> IO[bytes]:
        return self._archive.open(self._members[part.lower()])

    def _outline(self, part: str) -> list[tuple[str, dict[str, str]]]:
        events = xml_events(partial(self._open, part), Place(self._file))
        return [
            (local_name(node.tag), attributes(node)) for event, node in events if event == "end"
        ]

    def _says(self, element: str, flag: str) -> bool:
        return any(tag == element and given.get(flag) in _TRUE for tag, given in self._elements)


@dataclass
class _Scan:
    has_far_cells: bool = False
    hidden_rows: int = 0
    has_results: bool = False
    unreadable: list[tuple[int, int, str]] = field(default_factory=list)
    zeros: list[tuple[int, int, str]] = field(default_factory=list)


def _scan(stream: IO[bytes]) -> _Scan:
    """Patterns over the raw XML: parsing it would take ten times as long as reading the values."""
    scan = _Scan()
    for prefix, block in _whole_rows(stream):
        if not scan.has_far_cells and re.search(_FILLED_CELL % (prefix, _NOT_NEAR), block):
            scan.has_far_cells = True
        if b"hidden=" in block:
            hidden = rb"""<%srow [^>]*\bhidden=["'](?:1|true)[^>]*+(?<!/)>""" % prefix
            scan.hidden_rows += len(re.findall(hidden, block))
        # Each error value begins with #, and one rare byte is quickly looked for.
        has_errors = b"#" in block and (b't="e"' in block or b"t='e'" in block)
        if has_errors or re.search(rb"<%sf[ >]" % prefix, block):
            _scan_formulas(scan, prefix, block)
    return scan


def _check_rectangle(stream: IO[bytes], place: Place) -> None:
    """Calamine would allocate the whole rectangle around one stray cell."""
    height = width = 0
    for prefix, block in _whole_rows(stream):
        if filled := re.findall(_FILLED_CELL % (prefix, b""), block):
            height = max(height, *map(int, set(map(itemgetter(1), filled))))
            letters = set(map(itemgetter(0), filled))
            width = max(width, *(column_position(name.decode()) + 1 for name in letters))
            check_extent(height, width, place)


def _whole_rows(stream: IO[bytes]) -> Iterator[tuple[bytes, bytes]]:
    """Blocks that end where a row ends, each with the prefix that the file gives its tags."""
    block = stream.read(_BLOCK_BYTES)
    root = re.search(rb"<(\w+:)worksheet", block)
    prefix = root[1] if root else b""
    while more := stream.read(_BLOCK_BYTES):
        cut = block.rfind(b"</%srow>" % prefix)
        cut = cut if cut > 0 else len(block)
        yield prefix, block[:cut]
        block = block[cut:] + more
    yield prefix, block


def _scan_formulas(scan: _Scan, prefix: bytes, block: bytes) -> None:
    pattern = (
        rb"""<@c( [^>]*+)(?<!/)>\s*"""
        rb"""(?:(<@f(?: [^>]*?)?)(?:/>|>([^<]*)</@f>)\s*(?:<@v(?: [^>]*)?>([^<]*))?"""
        rb"""|<@v>(#[^<]*))"""
    ).replace(b"@", prefix)
    for head, _, formula, value, error in re.findall(pattern, block):
        position, typed = _POSITION.search(head), _TYPE.search(head)
        kind = typed[1] if typed else b"n"
        if position is None:
            continue
        where = int(position[2]) - 1, column_position(position[1].decode())
        text = "=" + (html.unescape(formula.decode()) or "…")
        if kind == b"e":
            scan.unreadable.append((*where, (value or error).decode() or "#N/A"))
        elif value == b"0":
            scan.zeros.append((*where, text))
        elif value or kind in (b"str", b"inlineStr"):
            scan.has_results = True
        else:
            scan.unreadable.append((*where, text))

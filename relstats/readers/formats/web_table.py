"""Tables in HTML, which web systems export under an .xls name. Each table is a sheet."""

from html.parser import HTMLParser

from relstats.readers.cells import Span, as_cell
from relstats.readers.formats.source import SheetBuilder, SheetSource, loaded

# The largest spans that the HTML standard allows.
_WIDEST, _TALLEST = 1000, 65534


def html_sheets(text: str, file: str) -> list[SheetSource]:
    parser = _Tables(file)
    parser.feed(text)
    parser.close()
    for table in parser.tables:
        table.end_cell()
    return [loaded(table.sheet()) for table in parser.tables]


class _Table(SheetBuilder):
    def __init__(self, file: str, name: str) -> None:
        super().__init__(file, name)
        self._taken_until: dict[int, int] = {}
        self._row, self._column = -1, 0
        self._open: Span | None = None
        self.pieces: list[str] = []

    def start_row(self) -> None:
        self.end_cell()
        self._row, self._column = self._row + 1, 0

    def start_cell(self, height: int, width: int) -> None:
        self.end_cell()
        self._row = max(self._row, 0)
        while self._taken_until.get(self._column, -1) >= self._row:
            self._column += 1
        span = Span(self._row, self._column, self._row + height - 1, self._column + width - 1)
        if height > 1 or width > 1:
            self._merged.append(span)
            self._taken_until |= dict.fromkeys(range(span.left, span.right + 1), span.bottom)
        self._open, self._column = span, span.right + 1

    def end_cell(self) -> None:
        if self._open:
            text = " ".join("".join(self.pieces).split())
            self._grid.put(self._open.top, self._open.left, as_cell(text))
        self._open, self.pieces = None, []


class _Tables(HTMLParser):
    def __init__(self, file: str) -> None:
        super().__init__()
        self._file = file
        self._open: list[_Table] = []
        self.tables: list[_Table] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "table":
            self.tables.append(_Table(self._file, str(len(self.tables) + 1)))
            self._open.append(self.tables[-1])
        elif self._open and tag == "tr":
            self._open[-1].start_row()
        elif self._open and tag in ("td", "th"):
            given = dict(attrs)
            height, width = given.get("rowspan"), given.get("colspan")
            self._open[-1].start_cell(_span(height, _TALLEST), _span(width, _WIDEST))
        elif tag in ("br", "p", "div"):
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if self._open and tag in ("td", "th", "table"):
            (self._open.pop() if tag == "table" else self._open[-1]).end_cell()

    def handle_data(self, data: str) -> None:
        if self._open:
            self._open[-1].pieces.append(data)


def _span(text: str | None, most: int) -> int:
    return min(max(int(text[:9]), 1), most) if text and text.isdecimal() else 1

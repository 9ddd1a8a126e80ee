"""A document as finished text and pictures: what the HTML, Word and PDF writers all set."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import relstats
from relstats.data.progress import report_progress
from relstats.messages import Message, Text, counted, msg
from relstats.report.document import (
    Block,
    Column,
    Document,
    Fields,
    Figures,
    Heading,
    Paragraph,
    Signatures,
    Table,
)
from relstats.report.language import NO_BREAK_SPACE, Language
from relstats.report.plots import Plot
from relstats.report.tables import figures_blocks, header_text, is_numeric, lone_text, text_rows

if TYPE_CHECKING:
    from relstats.report.plots.pictures import ImageFormat

_PAGE_CHARACTERS = 106
_CELL_PADDING = 2.2
_TOLERATED = 1.04
_LAST_ROWS = 10


@dataclass(frozen=True)
class Medium:
    image_format: "ImageFormat"
    on_paper: bool
    most_rows: int


@dataclass(frozen=True)
class Words:
    """`kind` is "heading" or the role of a paragraph."""

    kind: str
    text: str


@dataclass(frozen=True)
class Grid:
    """`kind` is "table", "fields" or "signatures". `widths` are shares of the page's width."""

    kind: str
    caption: str
    headers: Sequence[str]
    rows: Sequence[Sequence[str]]
    numeric: Sequence[bool]
    widths: Sequence[float]
    stressed: Sequence[int] = ()


@dataclass(frozen=True)
class Illustration:
    caption: str
    content: bytes
    width: float
    height: float
    kind: str = "picture"


Item = Words | Grid | Illustration


@dataclass(frozen=True)
class Chapter:
    title: str
    items: Sequence[Item]
    appendix: bool


@dataclass(frozen=True)
class Manuscript:
    language: str
    title: str
    subtitle: str
    footer: str
    maker: str
    page_label: str
    """With "{page}" and "{pages}" where the numbers go."""
    chapters: Sequence[Chapter]


def manuscript_of(document: Document, language: Language, medium: Medium) -> Manuscript:
    sections = [part for part in document.sections if part.blocks and not part.workbook_only]
    setter = Setter(language, medium)
    chapters = []
    for number, section in enumerate(sections):
        report_progress(msg("Writing the report"), number, len(sections))
        title = f"{number + 1}. {language.say(section.title)}"
        chapters.append(Chapter(title, setter.items(section.blocks), section.appendix))
    return Manuscript(
        language.code,
        language.say(document.title),
        language.say(document.subtitle or ""),
        language.say(document.footer or document.title),
        maker(),
        page_label(language, "{page}", "{pages}"),
        chapters,
    )


def maker() -> str:
    return f"relstats {relstats.__version__}"


def page_label(language: Language, page: str, pages: str) -> str:
    return language.say(msg("Page {page} of {pages}", page=page, pages=pages))


def signature_headers() -> list[Text]:
    return ["", msg("Full name"), msg("Signature"), msg("Date")]


class Setter:
    """Sets blocks one after another, numbering the tables and figures that have titles."""

    def __init__(self, language: Language, medium: Medium, *, numbered: bool = True) -> None:
        self.language = language
        self.medium = medium
        self.numbered = numbered
        self.tables = self.figures = 0

    def items(self, blocks: Sequence[Block]) -> list[Item]:
        items: list[Item] = []
        for item in (item for block in blocks for item in self._set(block)):
            last = items[-1] if items else None
            if isinstance(item, Words) and isinstance(last, Words) and _is_one_box(last, item):
                items[-1] = replace(last, text=f"{last.text}\n{item.text}")
            else:
                items.append(item)
        return items

    def _set(self, block: Block) -> Iterator[Item]:
        say = self.language.say
        if isinstance(block, Heading):
            yield Words("heading", say(block.text))
        elif isinstance(block, Paragraph):
            yield Words(block.role, say(block.text))
        elif isinstance(block, Signatures):
            rows = [[say(role), say(name or ""), "", ""] for role, name in block.signers]
            headers = [say(header) for header in signature_headers()]
            yield Grid("signatures", "", headers, rows, [False] * 4, [0.3, 0.3, 0.24, 0.16])
        elif isinstance(block, Plot):
            yield self._picture(block)
        elif block.rows and isinstance(block, Fields):
            rows = [[say(label), lone_text(value, self.language)] for label, value in block.rows]
            share = min(max(len(row[0]) for row in rows) / _PAGE_CHARACTERS + 0.08, 0.56)
            yield Grid("fields", say(block.title or ""), [], rows, [False] * 2, [share, 1 - share])
        elif block.rows and isinstance(block, Figures):
            yield from self.items(figures_blocks(block))
        elif block.rows and isinstance(block, Table):
            yield from self._table(block)

    def _picture(self, plot: Plot) -> Item:
        from relstats.report.plots.pictures import picture_of

        medium = self.medium
        picture = picture_of(plot, self.language, medium.image_format, on_paper=medium.on_paper)
        if isinstance(picture, Message):
            return Words("remark", self.language.say(picture))
        self.figures += 1
        caption = msg("Figure {number}. {title}", number=self.figures, title=plot.title)
        text = self.language.say(caption if self.numbered else plot.title)
        return Illustration(text, picture.content, picture.width, picture.height)

    def _header(self, column: Column) -> str:
        """A unit stays with the last word, unless that is the only word and room may be short."""
        header = header_text(column, self.language)
        if header.count(" ") < 2:
            return header
        return f",{NO_BREAK_SPACE}".join(header.rsplit(", ", 1)) if column.unit else header

    def _table(self, table: Table) -> Iterator[Item]:
        say = self.language.say
        shown = list(range(len(table.rows)))
        hidden = len(shown) - self.medium.most_rows
        gap = self.medium.most_rows - _LAST_ROWS
        if hidden > _LAST_ROWS:
            shown = shown[:gap] + shown[-_LAST_ROWS:]
        rows = text_rows(table.columns, [table.rows[at] for at in shown], self.language)
        if hidden > _LAST_ROWS:
            rows.insert(gap, ["…"] * len(table.columns))
            shown.insert(gap, -1)
        caption = ""
        if table.title:
            self.tables += 1
            numbered = msg("Table {number}. {title}", number=self.tables, title=table.title)
            caption = say(numbered if self.numbered else table.title)
        grid = Grid(
            "table",
            caption,
            [self._header(column) for column in table.columns],
            rows,
            [is_numeric(column) for column in table.columns],
            [],
            [at for at, row in enumerate(shown) if row in table.stressed_rows],
        )
        parts = _page_wide_parts(grid) if self.medium.on_paper else [grid]
        for number, part in enumerate(parts):
            sized = replace(part, widths=_widths(part))
            yield replace(sized, caption=say(msg("Table continued"))) if number else sized
        if hidden > _LAST_ROWS:
            remark = counted(
                "{count} row is left out at “…”. The Excel report has it.",
                "{count} rows are left out at “…”. The Excel report has them.",
                hidden,
            )
            yield Words("remark", say(remark))


def _is_one_box(first: Words, second: Words) -> bool:
    return first.kind == second.kind == "conclusion"


def _measure(grid: Grid, column: int, length: Callable[[str], float]) -> float:
    header_word = max(map(len, re.split("[ –-]", grid.headers[column]))) * 1.12
    padding = _CELL_PADDING + (column > 0 and grid.numeric[column - 1] and not grid.numeric[column])
    return max(min(header_word, 24), *(length(row[column]) for row in grid.rows)) + padding


def _least_width(grid: Grid, column: int) -> float:
    """In characters, with text wrapped as far as is decent."""
    if grid.numeric[column]:
        return _measure(grid, column, lambda text: min(len(text), 20))
    return _measure(grid, column, lambda text: min(len(text) * 1.08, 17))


def _page_wide_parts(grid: Grid) -> list[Grid]:
    """Split a table that is too wide. Each part repeats the first column."""
    groups = [[0]]
    for column in range(1, len(grid.headers)):
        width = sum(_least_width(grid, at) for at in (*groups[-1], column))
        if width > _TOLERATED * _PAGE_CHARACTERS and len(groups[-1]) > 1:
            groups.append([0])
        groups[-1].append(column)
    return [
        replace(
            grid,
            headers=[grid.headers[at] for at in group],
            rows=[[row[at] for at in group] for row in grid.rows],
            numeric=[grid.numeric[at] for at in group],
        )
        for group in groups
    ]


def _widths(grid: Grid) -> list[float]:
    """Spare room goes first to cells that would wrap, and then to headers."""
    columns = range(len(grid.headers))
    widths = [_least_width(grid, at) for at in columns]
    for wanted in (
        [_measure(grid, at, lambda text: min(len(text) * 1.08, 70)) for at in columns],
        [len(header) * 0.6 + _CELL_PADDING for header in grid.headers],
        [min(len(header) * 1.1, 24) + _CELL_PADDING for header in grid.headers],
    ):
        wishes = [max(wish - width, 0) for wish, width in zip(wanted, widths, strict=True)]
        granted = min(max(_PAGE_CHARACTERS - sum(widths), 0) / (sum(wishes) or 1), 1)
        widths = [width + granted * wish for width, wish in zip(widths, wishes, strict=True)]
    share = 1.0 if sum(widths) > 0.62 * _PAGE_CHARACTERS else 1.2 * sum(widths) / _PAGE_CHARACTERS
    return [share * width / sum(widths) for width in widths]

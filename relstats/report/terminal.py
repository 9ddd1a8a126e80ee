"""The one screen that a command prints."""

import sys
import unicodedata
from collections.abc import Sequence
from typing import TextIO

from rich import box
from rich.console import Console, RenderableType
from rich.table import Table as Grid
from rich.text import Text as Styled

from relstats.data.result import Result
from relstats.messages import Wording, counted, msg
from relstats.report.document import Block, Fields, Figures, Heading, Paragraph, Table
from relstats.report.documents import summary_of
from relstats.report.language import Language, wording_for
from relstats.report.tables import figures_table, header_text, is_numeric, lone_text, text_rows

_WIDEST = 100
_MOST_ROWS = 24
_STYLES = {"conclusion": "bold", "warning": "yellow"}
_SPELLED_OUT = {
    **dict.fromkeys("“”„«»", '"'),
    **dict.fromkeys("‘’ʼ", "'"),
    **dict.fromkeys("—–−•", "-"),
    **dict(zip("іІїЇґҐ·×", "iIiIгГ*x", strict=True)),
    **{"≤": "<=", "≥": ">=", "≈": "~", "→": "->", "∞": "inf", "±": "+/-", "√": "sqrt"},
    **{"λ": "lambda", "²": "^2", "№": "No."},
}


def print_summary(result: Result, wording: Wording) -> None:
    language = wording if isinstance(wording, Language) else wording_for("en")
    print_blocks(summary_of(result), language, sys.stdout)


def print_blocks(blocks: Sequence[Block], language: Language, stream: TextIO) -> None:
    """Print the blocks that are words and numbers. Charts and signatures need a page."""
    console = Console(file=stream, highlight=False, markup=False, emoji=False)
    console.width = min(console.width, _WIDEST) if console.is_terminal else _WIDEST
    screen = _Screen(language, console.encoding, console.width)
    previous: Block | None = None
    for block in blocks:
        parts = screen.parts(block)
        if not parts:
            continue
        runs_on = isinstance(previous, Heading) or (
            isinstance(previous, Paragraph) and isinstance(block, Paragraph)
        )
        if previous is not None and not runs_on:
            console.print()
        for part in parts:
            console.print(part)
        previous = block


def encodable(text: str, encoding: str) -> str:
    """Spell out what a console with a legacy code page cannot show: λ becomes lambda."""
    return "".join(sign if _fits(sign, encoding) else _stand_in(sign, encoding) for sign in text)


def _fits(text: str, encoding: str) -> bool:
    try:
        text.encode(encoding)
    except UnicodeEncodeError:
        return False
    return True


def _stand_in(sign: str, encoding: str) -> str:
    name = unicodedata.name(sign, "")
    if sign in _SPELLED_OUT:
        spelled = _SPELLED_OUT[sign]
    elif name.startswith("GREEK"):
        spelled = name.split()[-1].lower()
    else:
        parts = unicodedata.normalize("NFKD", sign)
        spelled = "".join(part for part in parts if not unicodedata.combining(part))
    return spelled if _fits(spelled, encoding) else "?"


def _column_widths(headers: Sequence[str], cells: Sequence[int], room: int) -> list[int]:
    """Where room is short, the headers that gain most from it wrap first."""
    least = [
        max(cell, *map(len, header.split(" "))) for header, cell in zip(headers, cells, strict=True)
    ]
    widths = [max(len(header), cell) for header, cell in zip(headers, cells, strict=True)]
    while sum(widths) + 2 * len(widths) > room and widths != least:
        spare = [width - low for width, low in zip(widths, least, strict=True)]
        widths[spare.index(max(spare))] -= 1
    return widths


class _Screen:
    def __init__(self, language: Language, encoding: str, width: int) -> None:
        self.language = language
        self.encoding = encoding
        self.width = width

    def styled(self, text: object, style: str = "") -> Styled:
        return Styled(encodable(self.language.say(text), self.encoding), style)

    def parts(self, block: Block) -> list[RenderableType]:
        if isinstance(block, Heading):
            return [self.styled(block.text, "bold underline")]
        if isinstance(block, Paragraph):
            return [self.paragraph(block)]
        if isinstance(block, Figures):
            block = figures_table(block, with_methods=False)
        if not isinstance(block, Table | Fields) or not block.rows:
            return []
        body: list[RenderableType]
        body = self.table(block) if isinstance(block, Table) else [self.fields(block)]
        return [self.styled(block.title, "bold"), *body] if block.title else body

    def paragraph(self, paragraph: Paragraph) -> Styled:
        text = self.language.say(paragraph.text)
        if paragraph.role == "warning":
            text = self.language.say(msg("Warning: {text}", text=text))
        elif paragraph.role == "item":
            text = f"- {text}"
        return self.styled(text, _STYLES.get(paragraph.role, ""))

    def fields(self, fields: Fields) -> Grid:
        grid = Grid.grid(padding=(0, 2))
        grid.add_column(overflow="fold")
        grid.add_column(overflow="fold")
        for label, value in fields.rows:
            grid.add_row(self.styled(label), self.styled(lone_text(value, self.language)))
        return grid

    def table(self, table: Table) -> list[RenderableType]:
        grid = Grid(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
        rows = text_rows(table.columns, table.rows[:_MOST_ROWS], self.language)
        headers = [self.styled(header_text(column, self.language)) for column in table.columns]
        cells = [max(self.styled(row[at]).cell_len for row in rows) for at in range(len(headers))]
        widths = _column_widths([header.plain for header in headers], cells, self.width)
        for column, header, width in zip(table.columns, headers, widths, strict=True):
            if is_numeric(column):
                # A number is neither cut nor folded.
                grid.add_column(header, justify="right", overflow="fold", width=width)
            else:
                grid.add_column(header, overflow="fold")
        for position, row in enumerate(rows):
            style = "bold" if position in table.stressed_rows else None
            grid.add_row(*map(self.styled, row), style=style)
        hidden = len(table.rows) - len(rows)
        if not hidden:
            return [grid]
        more = counted(
            "{count} more row is in the report (-o FILE).",
            "{count} more rows are in the report (-o FILE).",
            hidden,
        )
        return [grid, self.styled(more)]

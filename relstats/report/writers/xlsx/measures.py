"""How wide a sheet's columns must be, and how tall its wrapped text. Widths are in characters."""

import textwrap
from collections.abc import Sequence

from relstats.report.document import Block, Fields, Table
from relstats.report.language import Language
from relstats.report.tables import header_text, is_numeric, text_rows

LINE_POINTS = 15.0
PAGE_WIDTH = 96.0

_NARROWEST = 11.0
_WIDEST_TEXT = 44.0
_SPARE_COLUMN = 16.0
_ROWS_MEASURED = 300


def column_widths(blocks: Sequence[Block], language: Language) -> list[float]:
    """Wide enough for every table on the sheet, and together at least a page."""
    widths: list[float] = []
    unwrapped: dict[int, float] = {}
    for table in (block for block in blocks if isinstance(block, Table)):
        step = len(table.rows) // _ROWS_MEASURED + 1
        rows = text_rows(table.columns, [*table.rows[::step], *table.rows[-1:]], language)
        widths += [_NARROWEST] * (len(table.columns) - len(widths))
        for position, column in enumerate(table.columns):
            header = header_text(column, language)
            longest = max((len(row[position]) for row in rows), default=0)
            cells = longest + 3.0 if is_numeric(column) else longest * 1.05 + 2
            heading = max(max(map(len, header.split(" "))) * 1.15 + 2, len(header) / 2.4)
            widths[position] = max(widths[position], min(max(cells, heading), _WIDEST_TEXT))
            unwrapped[position] = max(unwrapped.get(position, 0), min(len(header) * 1.1 + 3, 26))
    # Whatever the page has to spare goes to headers that would wrap.
    wishes = [max(unwrapped[position] - width, 0) for position, width in enumerate(widths)]
    granted = min(max(PAGE_WIDTH - sum(widths), 0) / (sum(wishes) or 1), 1)
    widths = [width + granted * wish for width, wish in zip(widths, wishes, strict=True)]
    if not widths:
        labels = [row[0] for block in blocks if isinstance(block, Fields) for row in block.rows]
        longest = max((len(language.say(label)) for label in labels), default=0)
        widths = [min(max(longest * 1.05 + 2, _SPARE_COLUMN), 56.0)]
    while (lacking := PAGE_WIDTH - sum(widths)) > 4 or len(widths) < 4:
        widths.append(_SPARE_COLUMN if lacking > _NARROWEST else _NARROWEST)
    return widths


def line_count(text: str, width: float, font_size: float = 11) -> int:
    # Cyrillic letters are wider than the digit by which Excel measures.
    is_cyrillic = any("а" <= sign <= "я" for sign in text[:40])
    fitting = max(int((width - 1) * (0.98 if is_cyrillic else 1.08) * 11 / font_size), 1)
    if len(text) <= fitting and "\n" not in text:
        return 1
    return sum(max(len(textwrap.wrap(line, fitting)), 1) for line in text.split("\n"))


def pixels(width: float) -> int:
    return round(7 * width + 5)

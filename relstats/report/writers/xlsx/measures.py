"""How wide a sheet's columns must be, and how tall its wrapped text.

Widths are in Excel's own unit: one digit of Calibri 11, which is 7 pixels.
"""

from collections.abc import Sequence
from functools import lru_cache

from xlsxwriter.utility import CHAR_WIDTHS

from relstats.report.document import Block, Fields, Table
from relstats.report.language import Language
from relstats.report.tables import header_text, is_numeric, text_rows

LINE_POINTS = 15.0
BOLD = 1.05

_PAGE_WIDTH = 96.0
_NARROWEST = 10.0
_WIDEST_TEXT = 42.0
_SPARE_COLUMN = 16.0
_PADDING = 2.5
_ROWS_MEASURED = 300
_CYRILLIC_PIXELS = 7.7


def column_widths(blocks: Sequence[Block], language: Language) -> list[float]:
    """Wide enough for every table on the sheet, and together at least a page."""
    tables = [block for block in blocks if isinstance(block, Table) and block.rows]
    widths = [_NARROWEST] * max((len(table.columns) for table in tables), default=0)
    unwrapped = list(widths)
    last_texts = []
    for table in tables:
        for at, needed in enumerate(needed_widths(table, language)):
            if ends_in_text(table) and at == len(table.columns) - 1:
                last_texts.append((at, needed))
                continue
            header = BOLD * text_width(header_text(table.columns[at], language)) + _PADDING
            widths[at] = max(widths[at], needed)
            unwrapped[at] = max(unwrapped[at], min(header, 26))
    # A last column of text may run on over the columns that other tables have beyond it.
    if last_texts and any(len(t.columns) == len(widths) and not ends_in_text(t) for t in tables):
        overrun = max(needed - sum(widths[at:]) for at, needed in last_texts)
        widths, unwrapped = (each + [overrun] * (overrun > 0) for each in (widths, unwrapped))
    for at, needed in last_texts:
        widths[-1] += max(needed - sum(widths[at:]), 0)
    # Whatever the page has to spare goes to headers that would wrap.
    wishes = [max(wish - width, 0) for wish, width in zip(unwrapped, widths, strict=True)]
    granted = min(max(_PAGE_WIDTH - sum(widths), 0) / (sum(wishes) or 1), 1)
    widths = [width + granted * wish for width, wish in zip(widths, wishes, strict=True)]
    if not widths:
        labels = [row[0] for block in blocks if isinstance(block, Fields) for row in block.rows]
        longest = max((text_width(language.say(label)) for label in labels), default=0)
        widths = [min(max(longest + _PADDING, _SPARE_COLUMN), 56.0)]
    while (lacking := _PAGE_WIDTH - sum(widths)) > 4 or len(widths) < 4:
        widths.append(_SPARE_COLUMN if lacking > _NARROWEST else _NARROWEST)
    return widths


def needed_widths(table: Table, language: Language) -> list[float]:
    step = len(table.rows) // _ROWS_MEASURED + 1
    rows = text_rows(table.columns, [*table.rows[::step], *table.rows[-1:]], language)
    needed = []
    for at, column in enumerate(table.columns):
        header = header_text(column, language)
        heading = max(*map(text_width, header.split(" ")), text_width(header) / 2.3)
        # Excel writes a number in its own way, and shows #### if it does not fit.
        measure = (lambda text: len(text) + 1) if is_numeric(column) else text_width
        longest = max(heading, *(measure(row[at]) for row in rows))
        needed.append(min(BOLD * longest + _PADDING, _WIDEST_TEXT))
    return needed


def ends_in_text(table: Table) -> bool:
    return table.columns[-1].style == "text"


@lru_cache(maxsize=4096)
def text_width(text: str) -> float:
    return float(sum(CHAR_WIDTHS.get(sign, _CYRILLIC_PIXELS) for sign in text) / 7)


def line_count(text: str, width: float) -> int:
    """Errs towards one line too many, since a line too few would hide words."""
    room, lines = max(0.98 * width - 0.5, 1), 0
    for paragraph in text.split("\n"):
        lines, used = lines + 1, 0.0
        for word in map(text_width, paragraph.split(" ")):
            if used and used + word > room:
                lines, used = lines + 1, 0.0
            extra, rest = divmod(used + word, room)
            lines, used = lines + int(extra), rest + text_width(" ")
    return lines


def pixels(width: float) -> int:
    return round(7 * width + 5)

"""One section, laid out down one sheet."""

import io
from collections.abc import Sequence
from typing import Any

from relstats.messages import Message, Text
from relstats.report.digits import round_column
from relstats.report.document import (
    Block,
    Cell,
    Column,
    Drawing,
    Fields,
    Figures,
    Formula,
    Heading,
    Paragraph,
    Section,
    Signatures,
    Table,
)
from relstats.report.plots import Plot
from relstats.report.tables import cell_at, figures_blocks, header_text, is_empty, is_numeric
from relstats.report.writers.typesetting import signature_headers
from relstats.report.writers.xlsx.book import Book, Look
from relstats.report.writers.xlsx.charts import ChartMaker
from relstats.report.writers.xlsx.measures import (
    BOLD,
    LINE_POINTS,
    column_widths,
    ends_in_text,
    line_count,
    needed_widths,
    pixels,
    text_width,
)
from relstats.report.writers.xlsx.references import Area, Position

_ACCENT, _GREY, _PALE = "#1F4E79", "#56616B", "#EAF0F7"
_BOXED: Look = {"left": 5, "indent": 1, "valign": "vcenter"}
_LOOKS: dict[str, Look] = {
    "title": {"font_size": 16, "bold": True, "font_color": _ACCENT},
    "subtitle": {"font_color": _GREY},
    "heading": {"font_size": 13, "bold": True, "font_color": _ACCENT},
    "caption": {"bold": True},
    "conclusion": {**_BOXED, "font_size": 12, "bg_color": _PALE, "left_color": _ACCENT},
    "warning": {**_BOXED, "bg_color": "#FDF4E3", "left_color": "#B4531F"},
    "plain": {},
    "item": {},
    "remark": {"font_size": 10, "font_color": _GREY},
    "formula": {"indent": 2},
}
_RULED: Look = {"bottom": 1, "bottom_color": "#DDE1E5"}
_FOR_PEN: Look = {"bottom": 1, "bottom_color": "#222B33"}
_HEADER: Look = {
    "bold": True,
    "bg_color": _PALE,
    "bottom": 1,
    "bottom_color": _ACCENT,
    "left": 1,
    "left_color": "#FFFFFF",
    "text_wrap": True,
    "valign": "bottom",
}
# What a calculator will show is not known beforehand, so its format follows the value.
_ANY_VALUE = {
    "probability": "[>0.9999]0.000000000000;[<0.001]0.00E+00;0.00000",
    "number": "[>=1000]0;[>=0.1]0.000;0.00E+00",
}
# Not the default height, which a spreadsheet may refit and so move a chart across a page break.
_PLOT_ROW = 16.5
_TALLEST_ROW = 409.0
_WIDEST_UPRIGHT = 140.0
_TALLEST_FROZEN = 170.0
_ROWS_KEPT_TOGETHER = 14


class SheetWriter:
    def __init__(self, book: Book, sheet: Any, section: Section, charts: ChartMaker) -> None:
        self.book, self.sheet, self.section, self.charts = book, sheet, section, charts
        self.say = book.language.say
        self.blocks = [
            part
            for block in section.blocks
            for part in (figures_blocks(block) if isinstance(block, Figures) else [block])
        ]
        self.widths = column_widths(self.blocks, book.language)
        self.heights: list[float] = []
        self.unbroken: set[int] = set()
        """Rows that stay on one page with the row after them."""
        self.header_rows: list[int] = []

    @property
    def row(self) -> int:
        return len(self.heights)

    def write(self, title: Text, subtitle: Text | None) -> None:
        for column, width in enumerate(self.widths):
            self.sheet.set_column(column, column, width)
        self._words(title, "title")
        if subtitle:
            self._words(subtitle, "subtitle")
        previous: Block | None = None
        for block in self.blocks:
            if isinstance(block, Table | Fields) and not block.rows:
                continue
            runs_on = isinstance(block, Paragraph) and isinstance(previous, Paragraph)
            if not (runs_on or isinstance(previous, Heading)):
                self._end_row(9)
            self._block(block)
            previous = block
        self._set_up_view_and_pages()

    def _block(self, block: Block) -> None:
        if isinstance(block, Heading):
            self._words(block.text, "heading")
        elif isinstance(block, Paragraph):
            bullet = "• " if block.role == "item" else ""
            self._words(bullet + self.say(block.text), block.role)
        elif isinstance(block, Fields):
            self._fields(block)
        elif isinstance(block, Table):
            self._table(block)
        elif isinstance(block, Signatures):
            self._signatures(block)
        elif isinstance(block, Plot):
            self._plot(block)

    def _end_row(self, height: float, *, keep_with_next: bool = False) -> None:
        if keep_with_next:
            self.unbroken.add(self.row)
        self.heights.append(min(height, _TALLEST_ROW))
        if height != LINE_POINTS:
            self.sheet.set_row(self.row - 1, self.heights[-1])

    def _span(self, first: int, last: int, text: str, look: Look) -> float:
        """Write wrapped text across columns, and give the height that it needs."""
        look = {**look, "text_wrap": True}
        if last > first:
            self.sheet.merge_range(self.row, first, self.row, last, "", self.book.format(look))
        self.book.write_text(self.sheet, self.row, first, text, look)
        size = float(str(look.get("font_size", 11)))
        width = sum(self.widths[first : last + 1]) - 1.5 * ("indent" in look)
        width /= size / 11 * (BOLD if look.get("bold") else 1)
        return line_count(text, width) * LINE_POINTS * size / 11

    def _words(self, text: Text, role: str) -> None:
        height = self._span(0, len(self.widths) - 1, self.say(text), _LOOKS[role])
        padding = 9 if role in ("conclusion", "warning") else 3
        self._end_row(height + padding, keep_with_next=role in ("heading", "caption", "title"))

    def _fields(self, fields: Fields) -> None:
        if fields.title:
            self._words(fields.title, "caption")
        last = len(self.widths) - 1
        wanted = min(max(text_width(self.say(label)) for label, _ in fields.rows) + 1, 48)
        split = next((at for at in range(1, last) if sum(self.widths[:at]) >= wanted), last)
        for number, (label, value) in enumerate(fields.rows):
            height = self._span(0, split - 1, self.say(label), {**_RULED, "font_color": _GREY})
            look: Look = {**_RULED, "align": "left"}
            if isinstance(value, Text) or value is None:
                look = {**look, **_FOR_PEN} if value is None else look
                height = max(height, self._span(split, last, self.say(value or ""), look))
            else:
                # Merged, so that a long number or a date never shows as ####.
                self._span(split, min(split + 1, last), "", look)
                for column in range(split + 2, last + 1):
                    self.book.write_text(self.sheet, self.row, column, "", look)
                position = Position(self.sheet.name, self.row)
                look = self._look_of(value, "number", look)
                (rounding,) = round_column([value], "text")
                self.book.write_cell(self.sheet, position, split, value, rounding, look)
            self._end_row(height, keep_with_next=_is_held(number, len(fields.rows)))

    def _table(self, table: Table) -> None:
        if table.title:
            self._words(table.title, "caption")
        ends = self._last_columns(table)
        self._header(table, ends)
        areas = {
            column.key: Area(self.sheet.name, at, self.row, self.row + len(table.rows) - 1)
            for at, column in enumerate(table.columns)
            if column.key
        }
        for key, area in areas.items() if table.key else ():
            self.book.references.define(f"{table.key}.{key}", area)
        roundings = [
            round_column([cell_at(row, at) for row in table.rows], column.style)
            for at, column in enumerate(table.columns)
        ]
        looks = [{**_RULED, **_alignment(table, at)} for at in range(len(table.columns))]
        for number, row in enumerate(table.rows):
            position, height = Position(self.sheet.name, self.row, areas), LINE_POINTS
            for at, column in enumerate(table.columns):
                cell = _dash_for_missing(cell_at(row, at), column)
                look = self._look_of(cell, column.style, looks[at])
                if number in table.stressed_rows:
                    look = {**look, "bold": True}
                if isinstance(cell, Text) or ends[at] > at:
                    text = self.say(cell) if isinstance(cell, Text) else ""
                    height = max(height, self._span(at, ends[at], text, look))
                if not isinstance(cell, Text):
                    self.book.write_cell(
                        self.sheet, position, at, cell, roundings[at][number], look
                    )
            self._end_row(height, keep_with_next=_is_held(number, len(table.rows)))

    def _last_columns(self, table: Table) -> list[int]:
        """The sheet's column at which each of the table's ends. Only closing text takes several."""
        ends = list(range(len(table.columns)))
        if ends_in_text(table):
            start, needed = ends[-1], needed_widths(table, self.book.language)[-1]
            while sum(self.widths[start : ends[-1] + 1]) < needed - 0.01:
                ends[-1] += 1
        return ends

    def _header(self, table: Table, ends: Sequence[int]) -> None:
        self.header_rows.append(self.row)
        heights = [
            self._span(
                at,
                ends[at],
                header_text(column, self.book.language),
                {**_HEADER, **_alignment(table, at)},
            )
            for at, column in enumerate(table.columns)
        ]
        self._end_row(max(heights) + 3, keep_with_next=True)

    def _look_of(self, cell: Cell, style: str, look: Look) -> Look:
        if self.section.workbook_only and isinstance(cell, Formula):
            pattern = _ANY_VALUE.get(cell.style or style)
            return {**look, "num_format": pattern} if pattern else look
        return look

    def _signatures(self, signatures: Signatures) -> None:
        count = len(self.widths)
        self.unbroken.update((self.row - 2, self.row - 1))
        starts = [0]
        for remaining, share in ((3, 0.25), (2, 0.52), (1, 0.76)):
            later = range(starts[-1] + 1, count - remaining + 1)
            wanted = share * sum(self.widths)
            starts.append(min(later, key=lambda at: abs(sum(self.widths[:at]) - wanted)))
        rows = [
            signature_headers(),
            *([role, name or "", "", ""] for role, name in signatures.signers),
        ]
        for number, texts in enumerate(rows):
            heights = [28.0 if number else LINE_POINTS]
            for first, end, text in zip(starts, [*starts[1:], count], texts, strict=True):
                look = _LOOKS["remark"] if not number else _FOR_PEN if first else {}
                look = {**look, "valign": "bottom"}
                heights.append(self._span(first, end - 1, self.say(text), look))
            self._end_row(max(heights), keep_with_next=number < len(rows) - 1)

    def _plot(self, plot: Plot) -> None:
        options = {"description": self.say(plot.title), "object_position": 2, "y_offset": 4}
        if isinstance(plot, Drawing):
            from relstats.report.plots.pictures import picture_of

            self._words(plot.title, "caption")
            picture = picture_of(plot, self.book.language, "png", on_paper=False)
            if isinstance(picture, Message):
                self._words(picture, "remark")
                return
            image = {**options, "image_data": io.BytesIO(picture.content)}
            self.sheet.insert_image(self.row, 0, f"{plot.name}.png", image)
            points = picture.height
        else:
            chart, height = self.charts.chart_of(plot)
            width = min(sum(map(pixels, self.widths)) - 6, 820)
            chart.set_size({"width": width, "height": height})
            self.sheet.insert_chart(self.row, 0, chart, options)
            points = 0.75 * height + 3
        for _ in range(int(points / _PLOT_ROW)):
            self._end_row(_PLOT_ROW, keep_with_next=True)
        self._end_row(_PLOT_ROW)

    def _set_up_view_and_pages(self) -> None:
        sheet = self.sheet
        sheet.hide_gridlines(2)
        frozen, repeated = 1, 0.0
        if len(self.header_rows) == 1 and isinstance(self.blocks[-1], Table):
            (header,) = self.header_rows
            sheet.repeat_rows(header)
            repeated = self.heights[header]
            if sum(self.heights[: header + 1]) <= _TALLEST_FROZEN:
                frozen = header + 1
        sheet.freeze_panes(frozen, 0)
        # A4 less its margins, in points.
        across, down = 508.0, 740.0
        if sum(self.widths) > _WIDEST_UPRIGHT:
            sheet.set_landscape()
            across, down = 755.0, 494.0
        scale = min(across / (0.75 * sum(map(pixels, self.widths))), 1.0)
        sheet.set_h_pagebreaks(self._page_breaks(0.95 * down / scale - repeated))

    def _page_breaks(self, page_height: float) -> list[int]:
        """Break where no chart or short table is cut in two."""
        breaks, top, used = [], 0, 0.0
        for row, height in enumerate(self.heights):
            used += height
            if used > page_height:
                free = (at for at in range(row, top, -1) if at - 1 not in self.unbroken)
                top = next(free, row)
                breaks.append(top)
                used = sum(self.heights[top : row + 1])
        return breaks


def _is_held(number: int, count: int) -> bool:
    return number < count - 1 and (count <= _ROWS_KEPT_TOGETHER or number == 0)


def _dash_for_missing(cell: Cell, column: Column) -> Cell:
    """A column that formulas read keeps its empty cells empty."""
    is_unread = not column.key and not getattr(cell, "key", None)
    return "—" if is_empty(cell) and is_numeric(column) and is_unread else cell


def _alignment(table: Table, position: int) -> Look:
    if is_numeric(table.columns[position]):
        return {"align": "right"}
    follows_number = position > 0 and is_numeric(table.columns[position - 1])
    return {"align": "left", "indent": 1} if follows_number else {"align": "left"}

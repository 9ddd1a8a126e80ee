"""A Word document with true styles, so that it can be restyled or pasted into another."""

import datetime as dt
import io
import re
from itertools import zip_longest
from typing import Any

import docx
from docx.document import Document as WordDocument
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.table import WD_CELL_VERTICAL_ALIGNMENT
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Emu, Mm, Pt, RGBColor
from docx.table import _Cell

from relstats.report.document import Document
from relstats.report.language import Language
from relstats.report.writers.typesetting import (
    Grid,
    Illustration,
    Manuscript,
    Medium,
    manuscript_of,
)

_PAPER = Medium("png", on_paper=True, most_rows=60)
_TEXT_WIDTH = Mm(170)
_ACCENT, _GREY, _INK, _PALE, _RULE = "1F4E79", "56616B", "222B33", "EAF0F7", "C5CED6"
_LOCALES = {"en": "en-GB", "ru": "ru-RU", "uk": "uk-UA"}
_LED_INTO = ("picture", "table", "formula")
_UNDERSCORE_MM = 1.7
_ROWS_KEPT_TOGETHER = 12
_CELL_MARGIN_TWIPS = 70

# Name: size, colour, bold, space before and after.
_STYLES = {
    "Normal": (10.5, _INK, False, 0, 6),
    "Title": (20, _ACCENT, True, 0, 4),
    "Subtitle": (11, _GREY, False, 0, 6),
    "Heading 1": (14, _ACCENT, True, 16, 6),
    "Heading 2": (11.5, _ACCENT, True, 12, 4),
    "Caption": (9.5, _GREY, False, 2, 10),
    "Footer": (8, _GREY, False, 0, 0),
    "Conclusion": (11.5, _INK, False, 0, 8),
    "Warning": (10.5, _INK, False, 4, 8),
    "Remark": (9, _GREY, False, 0, 6),
    "Formula": (10.5, _INK, False, 0, 6),
    "Table Title": (9.5, _INK, True, 6, 3),
    "Table Text": (9, _INK, False, 1.5, 1.5),
    "Table End": (4, _INK, False, 0, 4),
}
_PARAGRAPH_STYLES = {"heading": "Heading 2", "plain": "Normal", "item": "List Bullet"}


def render(document: Document, language: Language) -> bytes:
    manuscript = manuscript_of(document, language, _PAPER)
    word = docx.Document()
    _define_styles(word, manuscript.language)
    _set_up_pages(word, manuscript)
    word.add_paragraph(manuscript.title, "Title")
    if manuscript.subtitle:
        word.add_paragraph(manuscript.subtitle, "Subtitle")
    for chapter in manuscript.chapters:
        word.add_paragraph(chapter.title, "Heading 1")
        for item, following in zip_longest(chapter.items, chapter.items[1:]):
            if isinstance(item, Grid):
                _add_table(word, item)
            elif isinstance(item, Illustration):
                _add_picture(word, item)
            else:
                style = _PARAGRAPH_STYLES.get(item.kind, item.kind.title())
                paragraph = word.add_paragraph(item.text, style)
                if item.kind == "plain" and following and following.kind in _LED_INTO:
                    paragraph.paragraph_format.keep_with_next = True
    content = io.BytesIO()
    word.save(content)
    return content.getvalue()


def _element(name: str, *children: Any, **attributes: object) -> Any:
    element = OxmlElement(f"w:{name}")
    for key, value in attributes.items():
        element.set(qn(f"w:{key}"), str(value))
    element.extend(children)
    return element


def _define_styles(word: WordDocument, language: str) -> None:
    # Word insists on the order of these elements, so they go in before the spacing does.
    for name, fill, edge in (("Conclusion", _PALE, _ACCENT), ("Warning", "FDF4E3", "B4531F")):
        properties = word.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).element.get_or_add_pPr()
        sides = [
            _element(side, val="single", sz=18, space=4, color=edge if side == "left" else fill)
            for side in ("top", "left", "bottom", "right")
        ]
        properties.extend([_element("pBdr", *sides), _element("shd", val="clear", fill=fill)])
        spacing = word.styles[name].paragraph_format
        spacing.left_indent = spacing.right_indent = Pt(6)
    for name, (size, colour, bold, before, after) in _STYLES.items():
        if name not in word.styles:
            word.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
        style = word.styles[name]
        for inherited in style.element.xpath("w:rPr"):
            style.element.remove(inherited)
        style.font.name, style.font.size, style.font.bold = "Calibri", Pt(size), bold
        style.font.color.rgb = RGBColor.from_string(colour)
        spacing = style.paragraph_format
        spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(before), Pt(after), 1
    word.styles["Formula"].paragraph_format.left_indent = Mm(10)
    word.styles["Table Title"].paragraph_format.keep_with_next = True
    word.styles["Caption"].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.CENTER
    for default in word.styles.element.xpath("w:docDefaults//w:lang"):
        default.set(qn("w:val"), _LOCALES[language])


def _set_up_pages(word: WordDocument, manuscript: Manuscript) -> None:
    about = word.core_properties
    about.title, about.comments = manuscript.title[:255], manuscript.maker
    about.author = about.last_modified_by = ""
    about.created = about.modified = dt.datetime.now(dt.UTC)
    section = word.sections[0]
    section.page_width, section.page_height = Mm(210), Mm(297)
    section.left_margin = section.right_margin = section.bottom_margin = Mm(20)
    section.top_margin, section.footer_distance = Mm(18), Mm(10)
    stops = word.styles["Footer"].paragraph_format.tab_stops
    stops.clear_all()
    stops.add_tab_stop(_TEXT_WIDTH, WD_TAB_ALIGNMENT.RIGHT)
    footer = section.footer.paragraphs[0]
    footer.add_run(f"{manuscript.footer} · {manuscript.maker}\t")
    fields = {"{page}": "PAGE", "{pages}": "NUMPAGES"}
    for part in re.split(r"(\{pages?\})", manuscript.page_label):
        run = footer.add_run("1" if part in fields else part)
        if part in fields:
            footer._p.append(_element("fldSimple", run._r, instr=fields[part]))


def _add_picture(word: WordDocument, picture: Illustration) -> None:
    paragraph = word.add_paragraph()
    paragraph.alignment = WD_ALIGN_PARAGRAPH.CENTER
    paragraph.paragraph_format.keep_with_next = True
    shape = paragraph.add_run().add_picture(io.BytesIO(picture.content), Pt(picture.width))
    shape._inline.docPr.set("descr", picture.caption)
    word.add_paragraph(picture.caption, "Caption")


def _add_table(word: WordDocument, grid: Grid) -> None:
    if grid.kind == "signatures":
        # Signatures alone on a page vouch for nothing.
        word.paragraphs[-1].paragraph_format.keep_with_next = True
    if grid.caption:
        word.add_paragraph(grid.caption, "Table Title")
    lines = [grid.headers, *grid.rows] if grid.headers else list(grid.rows)
    table = word.add_table(len(lines), len(grid.widths))
    table.autofit = False
    sides = (_element(side, w=_CELL_MARGIN_TWIPS, type="dxa") for side in ("left", "right"))
    table._tbl.tblPr.xpath("w:tblLook")[0].addprevious(_element("tblCellMar", *sides))
    widths = [Emu(round(share * _TEXT_WIDTH)) for share in grid.widths]
    for column, width in zip(table.columns, widths, strict=True):
        column.width = width
    style_id = word.styles["Table Text"].style_id
    for number, (row, texts) in enumerate(zip(table.rows, lines, strict=True)):
        is_header = bool(grid.headers) and number == 0
        marks = ("cantSplit", "tblHeader") if is_header else ("cantSplit",)
        row._tr.get_or_add_trPr().extend(map(_element, marks))
        if grid.kind == "signatures":
            row.height = Mm(9)
        is_short = len(lines) <= _ROWS_KEPT_TOGETHER
        for position, (cell, text) in enumerate(zip(row.cells, texts, strict=True)):
            cell.width = widths[position]
            _rule(cell, grid.kind, is_header, is_blank=not text)
            paragraph = cell.paragraphs[0]
            # Looking a style up by name for every cell would take most of the time.
            paragraph._p.style = style_id
            if number < len(lines) - 1 and (is_short or number < 2):
                paragraph.paragraph_format.keep_with_next = True
            if grid.numeric[position]:
                paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT
            elif position and grid.numeric[position - 1]:
                paragraph.paragraph_format.left_indent = Pt(4)
            is_to_sign = grid.kind == "signatures" and not (text or is_header)
            run = paragraph.add_run(_pen_line(widths[position]) if is_to_sign else text)
            if is_header or number - 1 in grid.stressed:
                run.bold = True
    word.add_paragraph(style="Table End")


def _pen_line(width: Emu) -> str:
    """Shorter than its cell, so that the lines for name, signature and date stand apart."""
    return "_" * round(float(width.mm - 6) / _UNDERSCORE_MM)


def _rule(cell: _Cell, kind: str, is_header: bool, is_blank: bool) -> None:
    properties = cell._tc.get_or_add_tcPr()
    is_for_pen = is_blank and kind != "table" and not is_header
    if kind != "signatures":
        colour = _INK if is_for_pen else _ACCENT if is_header else _RULE
        properties.append(
            _element("tcBorders", _element("bottom", val="single", sz=4, color=colour))
        )
    if is_header and kind == "table":
        properties.append(_element("shd", val="clear", fill=_PALE))
    if is_header or kind == "signatures":
        cell.vertical_alignment = WD_CELL_VERTICAL_ALIGNMENT.BOTTOM

import base64
import html
import io
import re
import subprocess
import zipfile
from functools import cache

import docx
import openpyxl
import pytest
from defusedxml import ElementTree

from relstats.report.document import Column, Document, Fields, Formula, Section, Table
from relstats.report.files import render
from tests.report.office import require
from tests.report.specimen import AWKWARD, specimen


@cache
def written(file_format):
    return render(specimen(rows=130), file_format)


def cells_of(book):
    return [cell for sheet in book for row in sheet.iter_rows() for cell in row]


def test_users_text_is_text_in_a_workbook():
    cells = cells_of(openpyxl.load_workbook(io.BytesIO(written("xlsx"))))
    texts = {cell.value.strip() for cell in cells if cell.data_type == "s"}
    assert set(AWKWARD) <= texts
    assert not any("1+1" in cell.value for cell in cells if cell.data_type == "f")


def test_users_text_is_no_reference_in_a_chart():
    with zipfile.ZipFile(io.BytesIO(written("xlsx"))) as archive:
        charts = [name for name in archive.namelist() if re.match(r"xl/charts/chart\d", name)]
        trees = [ElementTree.fromstring(archive.read(name)) for name in charts]
    references = [node.text for tree in trees for node in tree.findall(".//{*}f")]
    assert len(charts) == 3
    assert all(reference.startswith("'Chart data'!") for reference in references)


def test_sheet_names_are_legal_and_distinct():
    assert openpyxl.load_workbook(io.BytesIO(written("xlsx"))).sheetnames == [
        "Summary",
        "a b c and a very long name ind",
        "a b c and a very long name (2)",
        "History (2)",
        "Chart data",
    ]


def test_a_workbook_keeps_every_digit_and_shows_few():
    sheet = openpyxl.load_workbook(io.BytesIO(written("xlsx")))["Summary"]
    formats = {cell.value: cell.number_format for cell in cells_of([sheet])}
    assert formats[26296.8] == r"#\ ##0"
    assert formats[0.9999997] == "0.0000000"
    assert formats[2.3456e-5] == "0.0E+00"


def test_formulas_have_addresses_and_values():
    formulas, values = (
        openpyxl.load_workbook(io.BytesIO(written("xlsx")), data_only=flag).worksheets[1]
        for flag in (False, True)
    )
    assert [cell.value for cell in formulas[7][:3]] == [
        3,
        "=SUM($A$5:A7)",
        "=A7/'History (2)'!$B$4",
    ]
    assert [cell.value for cell in values[7][:3]] == pytest.approx([3, 6, 3 / 130])
    assert formulas.freeze_panes == "A5"


def test_a_formula_cannot_reach_outside_its_table():
    table = Table([Column("n", key="n")], [[Formula(1, "[n:previous]")]])
    with pytest.raises(ValueError, match="previous"):
        render(Document("", [Section("Sheet", [table])]), "xlsx")


def test_a_page_stands_alone_and_escapes_users_text():
    page = written("html").decode()
    assert not re.search(r"<script|<link|<b>|<i>|https?:", page)
    assert all(text in html.unescape(page) for text in AWKWARD)
    sources = re.findall(r'src="([^,"]*),([^"]*)"', page)
    assert [kind for kind, _ in sources] == ["data:image/svg+xml;base64"] * 6
    for _, picture in sources:
        assert not ElementTree.fromstring(base64.b64decode(picture)).findall(".//{*}script")
    assert "History" not in page


def test_word_holds_the_text_and_says_what_it_left_out():
    word = docx.Document(io.BytesIO(written("docx")))
    cells = {cell.text for table in word.tables for row in table.rows for cell in row.cells}
    assert {*AWKWARD, "26\u00a0000", "0.9999997", "130"} <= cells
    assert any(paragraph.text.startswith("70 rows are left out") for paragraph in word.paragraphs)
    assert len(word.inline_shapes) == 6
    assert "NUMPAGES" in word.sections[0].footer._element.xml


def test_a_pdf_holds_the_text_and_numbers_its_pages():
    command = [require("pdftotext"), "-enc", "UTF-8", "-", "-"]
    text = subprocess.run(command, input=written("pdf"), capture_output=True).stdout.decode()
    assert all(awkward in text for awkward in AWKWARD)
    pages = text.count("\f")
    assert f"Page {pages} of {pages}" in text


def test_a_checksum_copied_from_a_pdf_is_unchanged():
    checksum = "0123456789abcdef" * 4
    content = render(Document("", [Section("", [Fields([("SHA-256", checksum)])])]), "pdf")
    command = [require("pdftotext"), "-enc", "UTF-8", "-", "-"]
    assert checksum in subprocess.run(command, input=content, capture_output=True).stdout.decode()


def test_a_table_too_wide_for_paper_is_split_and_loses_nothing():
    table = Table([Column(f"state {n}") for n in range(30)], [[1000.5 + n for n in range(30)]])
    content = render(Document("Wide", [Section("States", [table])]), "docx")
    rows = [
        [cell.text for cell in part.rows[1].cells]
        for part in docx.Document(io.BytesIO(content)).tables
    ]
    assert len(rows) > 1
    assert {row[0] for row in rows} == {"1000.5"}
    assert [text for row in rows for text in row[1:]] == [f"{1000.5 + n}" for n in range(1, 30)]

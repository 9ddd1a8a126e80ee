"""Kinds of file, encodings, and the limits on what is opened."""

import datetime as dt
import subprocess
import sys
import zipfile
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter

from relstats.messages import InputError
from relstats.readers import ReadOptions, limits, read_log
from relstats.readers.book import is_workbook, open_book
from relstats.readers.yaml_file import read_yaml
from tests.readers.seen import codes, lives

SAMPLES = Path(__file__).parent / "samples"
EXCEL_XML = (
    '<?xml version="1.0"?>{}<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet" '
    'xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet"><Worksheet ss:Name="Log"><Table>'
    '<Row ss:Index="3"><Cell ss:Index="2"><Data ss:Type="String">{}</Data></Cell></Row>'
    '<Row><Cell ss:Index="2"><Data ss:Type="Number">1.5</Data></Cell></Row>'
    "</Table></Worksheet></Workbook>"
)


def save(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def problem(path, **options):
    with pytest.raises(InputError) as raised:
        read_log(path, ReadOptions(**options))
    return str(raised.value)


@pytest.mark.parametrize(
    "encoding",
    [
        "utf-8",
        "utf-8-sig",
        "utf-16",
        "utf-16-le",
        "utf-16-be",
        "utf-32",
        "cp1251",
        "cp866",
        "koi8-r",
    ],
)
@pytest.mark.parametrize("mode", ["износ", "ТРЕЩИНА ВАЛА"])
@pytest.mark.parametrize("header", ["Наработка;Причина", "time;mode"])
def test_cyrillic_encodings(read, encoding, mode, header):
    assert read(f"{header}¶10;{mode}", encoding).groups[0].sample.mode.tolist() == [mode]


@pytest.mark.parametrize("mode", ["Verschleiß", "corrosão", "usure prématurée", "µ-crack"])
def test_western_text(read, mode):
    assert read(f"time,mode¶10,{mode}", "cp1252").groups[0].sample.mode.tolist() == [mode]


def test_no_break_spaces_are_not_taken_for_letters(read):
    assert lives(read("time;status¶35\xa0353,25;F", "cp1252"))[0] == [35353.25]


def test_text_is_not_garbled_in_silence(tmp_path, read):
    (tmp_path / "a.csv").write_bytes("time,mode\n1,usure prématurée\n2,é".encode() + b"\xff")
    assert "line 3: the text is not valid utf-8" in problem(tmp_path / "a.csv")
    assert "encoding_assumed" in codes(read("time,mode¶1,轴承磨损¶2,密封泄漏", "gbk"), "warning")


def test_a_stated_encoding(read, refusal):
    assert (
        read("time,mode¶1,φθορά", "cp1253", encoding="cp1253").groups[0].sample.mode[0] == "φθορά"
    )
    assert "line 2: the text is not valid" in refusal("time¶ж", saved_as="cp1251", encoding="utf-8")
    assert "is not known" in refusal("time¶1", encoding="klingon")


@pytest.mark.parametrize("name", ["stoppages.xlsx", "stoppages.xls", "stoppages.ods"])
def test_one_log_as_libreoffice_saves_it_in_each_format(tmp_path, name):
    """A cover sheet, merged headers and assets, dates, times, a formula, and #N/A in row 7."""
    disguised = tmp_path / "log.csv"
    disguised.write_bytes((SAMPLES / name).read_bytes())
    assert is_workbook(disguised)
    assert "sheet “Журнал”, row 7" in problem(disguised)
    assert "#N/A" in problem(disguised)
    log = read_log(disguised, ReadOptions(skip_bad_rows=True))
    assert lives(log.groups[0].repairs) == ([1, 2.5, 26.5], [])
    assert lives(log) == ([36.5], [23.5, 71.5])
    assert log.groups[0].events.assets == ("0017", "17")


def test_markup_under_an_xls_name(tmp_path):
    path = tmp_path / "export.xls"
    path.write_text(EXCEL_XML.format("", "Наработка"), encoding="utf-16")
    assert read_log(path).groups[0].rows.tolist() == [4]
    path.write_text(
        "<html><meta charset=windows-1251><table><tr><th colspan=2>Отчёт<tr><th>Наработка<th>Статус"
        "<tr><td>1&nbsp;200,5<td rowspan=2>отказ<tr><td>30</table></html>",
        encoding="cp1251",
    )
    assert lives(read_log(path)) == ([30, 1200.5], [])


def test_excel_xml_with_merged_cells_dates_and_errors(tmp_path):
    def cell(value, kind="String", extra=""):
        return f'<Cell {extra}><Data ss:Type="{kind}">{value}</Data></Cell>'

    rows = [
        cell("Asset") + cell("Failure date"),
        cell("A", extra='ss:MergeDown="2"') + cell("2020-01-01T06:00:00.000", "DateTime"),
        cell("2020-01-02T00:00:00.000", "DateTime", 'ss:Index="2"'),
        cell("#REF!", "Error", 'ss:Index="2"'),
    ]
    table = "".join(f"<Row>{row}</Row>" for row in rows)
    head, tail = EXCEL_XML.format("", "").split("<Table>")[0], "</Table></Worksheet></Workbook>"
    (tmp_path / "a.xls").write_text(f"{head}<Table>{table}{tail}")
    assert "row 4, column “Failure date”: the cell holds the error #REF!" in problem(
        tmp_path / "a.xls"
    )
    assert lives(read_log(tmp_path / "a.xls", ReadOptions(skip_bad_rows=True))) == ([18], [])


def test_the_right_sheet(tmp_path):
    log, services = [["Life", "Status"], [10, "F"]], [["Date", "Hours"], ["2020-01-01", 5]]
    path = save(tmp_path / "a.xlsx", Cover=[["Life test", 2024]], Services=services, Log=log)
    assert read_log(path).reading.sheet == "Log"
    assert "sheet_chosen" in codes(read_log(path), "warning")
    path = save(tmp_path / "b.xlsx", North=log, South=[["Life", "Status"], [20, "F"]])
    assert "“North”, “South”. Choose one with --sheet" in problem(path)
    assert lives(read_log(path, ReadOptions(sheet="south"))) == ([20], [])
    assert "Did you mean “South”" in problem(path, sheet="Sout")


def test_a_table_far_from_the_corner_keeps_its_place(tmp_path):
    rows = [[]] * 4 + [[None] * 3 + row for row in (["time", "status"], [5, "F"], ["=1/0", "F"])]
    assert "row 7, column “time”: the formula “=1/0”" in problem(
        save(tmp_path / "a.xlsx", Log=rows)
    )


def test_formulas_with_no_stored_value(tmp_path):
    day = dt.date(2020, 1, 1)
    rows = [["Installed", "Failed"], [day, dt.date(2020, 1, 5)], [day, "=A3+9"]]
    assert "“=A3+9” has no stored value" in problem(save(tmp_path / "a.xlsx", Log=rows))
    rows = [["Life", "Cost"], [5, "=A2*2"], [7, "=A3*2"], ["=SUM(A2:A3)"]]
    assert lives(read_log(save(tmp_path / "b.xlsx", Log=rows))) == ([5, 7], [])
    with xlsxwriter.Workbook(tmp_path / "c.xlsx") as book:
        book.add_worksheet().write_column(0, 0, ["time", 5, "=A2*2", 7])
    assert "“=A2*2” has no stored value" in problem(tmp_path / "c.xlsx")


@pytest.mark.parametrize("uses_1904", [False, True])
def test_serial_numbers_and_durations_in_both_date_systems(tmp_path, uses_1904):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx", {"date_1904": uses_1904}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Failure date", "Downtime"])
        sheet.write(1, 0, 43832 - 1462 * uses_1904)
        sheet.write(1, 1, 26.5 / 24, book.add_format({"num_format": "h:mm"}))
    log = read_log(tmp_path / "a.xlsx", ReadOptions(since="2020-01-01"))
    assert (lives(log)[0], lives(log.groups[0].repairs)[0]) == ([24], [26.5])


def test_dates_that_excel_half_converted(tmp_path):
    dates = [dt.date(2021, month, 3) for month in (2, 5, 11)] + ["15/03/2021", "28/03/2021"]
    path = save(tmp_path / "a.xlsx", Log=[["Failure date"], *([date] for date in dates)])
    assert "swapped day and month" in problem(path)


def test_hidden_rows_are_read_and_mentioned(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_column(0, 0, ["time", 5, 7])
        sheet.set_row(1, options={"hidden": True})
    log = read_log(tmp_path / "a.xlsx")
    assert (lives(log)[0], codes(log, "warning")) == ([5, 7], {"hidden_rows"})


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "empty"),
        (b";;\n;;\n", "no rows of data"),
        (b"%PDF-1.7", "cannot be read"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\1\0", "neither text nor a workbook"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "damaged"),
        (EXCEL_XML.format('<!DOCTYPE a [<!ENTITY e "time">]>', "&e;").encode(), "entities"),
        (EXCEL_XML.format("", "time").encode()[:-30], "damaged"),
    ],
)
def test_files_that_hold_no_table(tmp_path, content, words):
    (tmp_path / "log.xlsx").write_bytes(content)
    assert words in problem(tmp_path / "log.xlsx")


def test_a_missing_file_and_a_folder(tmp_path):
    (tmp_path / "pumps.csv").write_text("time\n1\n")
    assert "Did you mean “pumps.csv”" in problem(tmp_path / "pump.csv")
    assert "folder" in problem(tmp_path)


@pytest.mark.parametrize(
    ("limit", "words"),
    [("FILE_BYTES", "larger than"), ("UNPACKED_BYTES", "unpacks"), ("ROWS", "rows")],
)
def test_limits(tmp_path, monkeypatch, limit, words):
    path = save(tmp_path / "a.xlsx", Log=[["time"]] + [[5]] * 20)
    monkeypatch.setattr(limits, limit, 10)
    assert words in problem(path)


def test_a_stray_cell_in_the_far_corner_is_refused_before_memory_is_taken(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_column(0, 0, ["time", 5])
        sheet.write("XFD1048576", 1)
    assert "stray cells" in problem(tmp_path / "a.xlsx")


def test_entities_inside_a_workbook_are_refused(tmp_path):
    clean = save(tmp_path / "a.xlsx", Log=[["time"], [5]])
    with zipfile.ZipFile(clean) as source, zipfile.ZipFile(tmp_path / "b.xlsx", "w") as target:
        for name in source.namelist():
            prologue = b'<!DOCTYPE a [<!ENTITY e "1">]>' * name.endswith("sheet1.xml")
            target.writestr(name, prologue + source.read(name))
    assert "entities" in problem(tmp_path / "b.xlsx")


def test_cells_keep_their_row_numbers(tmp_path):
    path = save(tmp_path / "a.xlsx", Plan=[[], [" units ", 20], [], [None, True]])
    assert list(open_book(path).sheet("plan").rows()) == [(2, ["units", 20]), (4, [None, "TRUE"])]


def test_a_csv_is_read_without_the_heavy_libraries(tmp_path):
    (tmp_path / "a.csv").write_text("time\n1\n")
    script = (
        "import sys; from relstats.readers import read_log; read_log(sys.argv[1]); "
        "sys.exit(bool({'pandas', 'openpyxl', 'python_calamine', 'ruamel'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", script, tmp_path / "a.csv"]).returncode == 0


def test_a_stray_byte_in_utf8_is_located_and_garbles_nothing(tmp_path):
    (tmp_path / "a.csv").write_bytes(
        "Наработка;Состояние\n10;отказ\n20;работает".encode() + b"\xc0"
    )
    assert "line 3: the text is not valid utf-8" in problem(tmp_path / "a.csv")


def test_long_columns_keep_their_odd_cells(read):
    rows = [f"SN{n},{n}.5" for n in range(1, 25_001)]
    rows[1500], rows[2500] = "SN1501,7+", 'SN2501,"1\n2"'
    log = read("¶".join(["Serial,Hours", *rows]), skip_bad_rows=True)
    failures, suspensions = lives(log)
    assert failures == [n + 0.5 for n in range(1, 25_001) if n not in (1501, 2501)]
    assert (suspensions, [remark.row for remark in log.reading.left_out]) == ([7], [2502])


def test_a_log_beyond_column_z(tmp_path):
    rows = [[*[None] * 30, cell] for cell in ("time", 5, 7)]
    assert lives(read_log(save(tmp_path / "a.xlsx", Log=rows))) == ([5, 7], [])


def test_a_stray_byte_after_a_byte_order_mark_is_placed_on_its_own_line(tmp_path):
    path = tmp_path / "test.yaml"
    path.write_bytes(b"\xef\xbb\xbfitem: a\n\xff: b\n")
    with pytest.raises(InputError, match=r"line 2.*Save the file again"):
        read_yaml(path)

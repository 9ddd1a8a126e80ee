import datetime as dt
import hashlib

import openpyxl
import pandas as pd
import pytest

from relstats.acceptance.judging import accept
from relstats.messages import InputError
from tests.acceptance.cases import codes, judged
from tests.acceptance.forms import filled_form

FORM = {
    "plan.type": "NRT",
    "plan.units": 20,
    "plan.duration": 1000,
    "requirement.mtbf": 2500,
    "requirement.confidence": 0.9,
}


def with_log(tmp_path, log, kind="NUT", more="", data="log.csv", encoding="utf-8"):
    (tmp_path / "log.csv").write_bytes(log.encode(encoding))
    (tmp_path / "test.yaml").write_text(
        f"plan: {{type: {kind}, units: 20, duration: 1000}}\n"
        f"requirement: {{mtbf: 2500, confidence: 0.9}}\ndata: {data}\n{more}",
        encoding="utf-8",
    )
    return accept(tmp_path / "test.yaml")


def times(result):
    return [(line.entry.time, line.standing) for line in result.log]


@pytest.mark.parametrize("lang", ["en", "ru", "uk"])
def test_the_blank_workbook_in_each_language(tmp_path, lang):
    log = [[120, "7", "Stuck"], [450, "7", None, "Bench"], [800, "7", "Burnt"]]
    result = accept(filled_form(tmp_path / "a.xlsx", FORM, log, lang=lang))
    assert times(result) == [(120, "counted"), (450, "not_relevant"), (800, "counted")]
    assert [line.entry.description for line in result.log] == ["Stuck", None, "Burnt"]
    assert [note.code for note in result.notes if note.level == "warning"] == [
        "failures_not_relevant"
    ]
    assert result.description.unit is None
    clean = accept(filled_form(tmp_path / "b.xlsx", FORM, lang=lang))
    assert (clean.failures, "sheets_not_read" in codes(clean)) == (0, False)
    sequential = {
        "plan.type": "sequential",
        "plan.units": 10,
        "elapsed": 300,
        "requirement.acceptable": 2000,
        "requirement.rejectable": 1000,
    }
    table = [[0, None, 2000], [1, 500, 3500], [2, 3500]]
    running = accept(filled_form(tmp_path / "c.xlsx", sequential, [[150]], table, lang))
    assert running.remaining.total_time == 500


def test_a_pass_fail_test_in_a_workbook(tmp_path):
    values = {"plan.type": "pass_fail", "plan.units": 60, "requirement.reliability": "90%"}
    assert accept(filled_form(tmp_path / "a.xlsx", {**values, "failures": 1})).failures == 1
    assert accept(filled_form(tmp_path / "b.xlsx", values, [[7], [31]])).failures == 2
    with pytest.raises(InputError, match="both here and in a log"):
        accept(filled_form(tmp_path / "c.xlsx", {**values, "failures": 1}, [[7], [31]]))


@pytest.mark.parametrize(
    ("values", "log", "words"),
    [
        (dict.fromkeys(FORM), [], "column “C”: “type” is missing"),
        ({"requirement.confidence": 90}, [], r"row \d+, column “C”.*write 0.9 for 90"),
        ({"version": 2}, [], "format 2"),
        ({}, [[120], [1450]], "sheet “Failure log”, row 3.*1450"),
        ({}, [[120], [None, "7", "Burnt"], [300]], "row 3"),
        ({}, [[120], [300], [None, "7", "Burnt"]], "row 4"),
        ({}, [[None, None, "Burnt"]], "row 2"),
        ({}, [[120, None, None, "yes"]], "row 2.*only with a reason"),
        ({}, [[dt.datetime(2025, 3, 8, 14, 30)]], "row 2.*is a date"),
        ({"withdrawals": "400, 900"}, [], r"row \d+, column “C”.*400, 900"),
    ],
)
def test_a_fault_in_a_workbook_names_its_cell(tmp_path, values, log, words):
    with pytest.raises(InputError, match=words):
        accept(filled_form(tmp_path / "test.xlsx", {**FORM, **values}, log))


@pytest.mark.parametrize("log", [[], [[120], [450]]])
def test_a_sheet_of_notes_is_not_taken_for_the_log(tmp_path, log):
    path = filled_form(tmp_path / "test.xlsx", {**FORM, "report.date": 45797}, log)
    book = openpyxl.load_workbook(path)
    notes = book.create_sheet("Notes", 0)
    for row in ["Chamber readings"], [40.2], [39.8], [40.1]:
        notes.append(row)
    (date,) = (row[2] for row in book["Test description"] if row[1].value == "report.date")
    date.number_format = "General"
    book.save(path)
    result = accept(path)
    assert result.failures == len(log)
    assert ("sheets_not_read" in codes(result)) == (not log)
    assert result.description.paperwork.date == dt.datetime(2025, 5, 20)


def test_failures_on_a_sheet_of_ones_own_are_read_once_it_is_named(tmp_path):
    path = filled_form(tmp_path / "test.xlsx", {**FORM, "data.sheet": "Mine"})
    book = openpyxl.load_workbook(path)
    mine = book.create_sheet("Mine")
    for time in (120, 300):
        mine.append([time])
    book.save(path)
    assert times(accept(path)) == [(120, "counted"), (300, "counted")]


@pytest.mark.parametrize("word", ["counted", "Relevant", "учтён", "учитывается", "враховано"])
def test_saying_that_a_failure_counts_is_no_reason_to_set_it_aside(tmp_path, word):
    assert with_log(tmp_path, f"Hours,Not relevant because\n120,{word}\n").failures == 1
    assert judged("NUN", [{"time": 120, "not_relevant": word}], units=1).failures == 1


def test_withdrawals_go_with_a_log_of_failures_alone(tmp_path):
    values = {**FORM, "plan.type": "NUT", "withdrawals": "400,5; 900"}
    result = accept(filled_form(tmp_path / "test.xlsx", values, [[120]]))
    assert (result.failures, result.total_time) == (1, 120 + 400.5 + 900 + 17 * 1000)
    with pytest.raises(InputError, match=r"line 4.*both here and in the log"):
        with_log(tmp_path, "time,status\n120,F\n900,S\n", more="withdrawals: [900]")


@pytest.mark.parametrize(("kind", "is_flagged"), [("NRT", True), ("NUT", False)])
def test_a_log_out_of_order_is_doubted_where_units_are_replaced(tmp_path, kind, is_flagged):
    result = with_log(tmp_path, "Hours\n120\n330\n95\n", kind)
    assert ("failures_sorted" in codes(result)) == is_flagged


def test_a_workbook_made_by_hand(tmp_path):
    book = openpyxl.Workbook()
    rows = [("Key", "Value"), ("Type", "NRT"), ("units", 20), ("duration", "1 000"), ("mtbf", 2500)]
    for row in [*rows, ("confidence", "0,9")]:
        book.active.append(row)
    log = book.create_sheet("Отказы")
    for row in ["Наработка, ч"], [120], [450], [800]:
        log.append(row)
    book.save(tmp_path / "test.xlsx")
    assert accept(tmp_path / "test.xlsx").mtbf.lower == pytest.approx(2993.6610418)
    book.active.append(("elapsd", 900))
    book.save(tmp_path / "test.xlsx")
    with pytest.raises(InputError, match=r"row 7.*Did you mean “elapsed”"):
        accept(tmp_path / "test.xlsx")


def test_inputs_are_recorded_with_their_checksums(tmp_path):
    result = with_log(tmp_path, "Hours\n120\n")
    digests = {
        name: hashlib.sha256((tmp_path / name).read_bytes()).hexdigest()
        for name in ("test.yaml", "log.csv")
    }
    assert {row["file"]: row["sha256"] for row in result.to_dict()["inputs"]} == digests


@pytest.mark.parametrize(
    "log",
    [
        "time\n120\n450\n800\n",
        "time,status,count\n120,F,1\n450,F,1\n800,F,1\n1000,S,17\n",
        "Hours,State\n120,failed\n450,failed\n800,failed\n" + "1003,running\n" * 17,
        "Date of failure,Hours,Serial\n2025-03-08,120,A\n2025-03-21,450,B\n2025-04-05,800,C\n",
        "Время от начала испытаний,Дата\n120,08.03.2025\n450,\n800,05.04.2025\n",
    ],
)
def test_logs_of_one_test(tmp_path, log):
    result = with_log(tmp_path, log)
    assert (result.verdict, result.failures, result.total_time) == ("accept", 3, 18370)


def test_a_russian_log_with_a_column_of_yes_and_no(tmp_path):
    log = (
        "Зав. №;Наработка, ч;Учитываемый отказ;Причина\n"
        "1;120,5;да;\n2;450;нет;ошибка оператора\n3;800;да;\n"
    )
    result = with_log(tmp_path, log, "NRT", encoding="cp1251")
    assert times(result) == [(120.5, "counted"), (450, "not_relevant"), (800, "counted")]
    assert result.log[1].entry.not_relevant == "ошибка оператора"
    assert result.description.unit == "h"


def test_columns_can_be_named(tmp_path):
    data = "{file: log.csv, column: {time: A}, not_relevant: Z}"
    result = with_log(tmp_path, "A,B,Z\n120,5,\n450,6,dropped\n", data=data)
    assert times(result) == [(120, "counted"), (450, "not_relevant")]


def test_a_log_in_another_unit_is_converted(tmp_path):
    assert times(with_log(tmp_path, "Days\n5\n", more="unit: h")) == [(120, "counted")]


def test_a_log_whose_survivors_stop_early_is_a_running_test(tmp_path):
    result = with_log(tmp_path, "time,status,count\n120,F,1\n600,S,19\n")
    assert (result.verdict, result.remaining.clock) == ("continue", 400)
    assert "taken_as_running" in codes(result)


def test_what_a_log_leaves_out_is_flagged(tmp_path):
    assert "units_not_listed" in codes(with_log(tmp_path, "time,status\n120,F\n1000,S\n"))
    data = "{file: log.csv, where: {Batch: A}}"
    chosen = with_log(tmp_path, "Hours,Batch\n120,A\n450,B\n", data=data)
    assert (chosen.failures, "rows_not_selected" in codes(chosen)) == (1, True)


def test_a_log_of_every_trial():
    results = ["failed" if trial in (7, 31) else "passed" for trial in range(1, 61)]
    log = pd.DataFrame({"Trial": range(1, 61), "Result": results})
    test = {"plan": {"type": "pass_fail", "units": 60}, "requirement": {"reliability": 0.9}}
    assert times(accept({**test, "data": log})) == [(7, "counted"), (31, "counted")]


def test_a_log_of_positions_by_their_meters(tmp_path):
    log = "Asset,Age,Status\nA,120,1\nA,450,1\nA,1000,0\nB,800,1\nB,900,0\n"
    result = with_log(tmp_path, log, "NRT")
    assert (result.failures, result.total_time) == (3, 19900)


def test_a_log_of_dates_needs_its_start(tmp_path):
    log = "Asset,Failed at\nA,2025-03-06 00:00\nB,2025-03-19 18:00\nA,2025-04-03 08:00\n"
    result = with_log(tmp_path, log, "NRT", data="{file: log.csv, from: 2025-03-01}")
    assert [line.entry.time for line in result.log] == pytest.approx([120, 450, 800])
    with pytest.raises(InputError, match=r"data\.from"):
        with_log(tmp_path, log, "NRT")


@pytest.mark.parametrize(
    ("log", "kind", "words"),
    [
        ("time,status\n120,F\n880,S\n1000,S\n", "NRT", "own life"),
        ("lower,upper,count\n0,100,2\n100,200,1\n", "NUT", "not from intervals"),
        ("time,status,count\n120,F,1\n1000,S,25\n", "NUT", "more units"),
        ("time\n120\n4S0\n", "NUT", "(?s)row 3.*options go under “data”"),
        ("Time between failures\n120\n330\n", "NRT", "time from its start"),
        ("Наработка между отказами\n120\n330\n", "NRT", "time from its start"),
        ("Час між відмовами\n120\n330\n", "NRT", "time from its start"),
    ],
)
def test_a_log_that_does_not_fit_the_plan(tmp_path, log, kind, words):
    with pytest.raises(InputError, match=words):
        with_log(tmp_path, log, kind)


def test_a_data_frame_from_python():
    test = {"plan": {"type": "NRT", "units": 20, "duration": 1000}, "requirement": {"mtbf": 2500}}
    frame = pd.DataFrame({"time": [120, 450, 800]})
    assert accept({**test, "data": frame}).failures == 3
    assert accept({**test, "failures": frame["time"]}).to_frame().loc["mtbf", "value"] == 20000 / 3


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("requirement: {mtbf: 2500, confidence: 0,9}", "line 3.*with a point"),
        ("requirement: {mtbf:2500}", "line 3.*space after the colon"),
        ("requirment: {mtbf: 2500}", "line 3.*Did you mean “requirement”"),
        ("requirement: 2500", "must hold keys"),
        ("", "“requirement” is missing"),
    ],
)
def test_a_fault_in_yaml_names_its_line(tmp_path, line, words):
    text = f"plan: {{type: NRT, units: 20, duration: 1000}}\nfailures: []\n{line}\n"
    (tmp_path / "test.yaml").write_text(text)
    with pytest.raises(InputError, match=words):
        accept(tmp_path / "test.yaml")


def test_a_decimal_comma_in_a_list_does_not_pass_in_silence(tmp_path):
    text = (
        "plan: {type: NRT, units: 2, duration: 900}\nfailures: [120,5, 450]\nrequirement: {mtbf: 9}"
    )
    (tmp_path / "test.yaml").write_text(text)
    assert "failures_sorted" in codes(accept(tmp_path / "test.yaml"))

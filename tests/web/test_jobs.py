"""Each job through a real server, against hand calculation and against its command line."""

import base64
import io
import json
import math
import os
import re
import shlex

import docx
import openpyxl
import pytest
from typer.testing import CliRunner

from relstats.cli.app import build_app
from tests.web.serving import LOG, text_of

MODEL = b"""\
parameters: {rate: 0.001}
components:
  pump: {life: {rate: rate}, costs: {weight: 2}}
  valve: {life: {rate: 0.002}, costs: {weight: 1}}
structure: series(pump, valve)
"""
TEST = b"""\
plan: {type: NRT, units: 10, duration: 1000}
requirement: {mtbf: 1000, confidence: 0.9}
data: log.csv
"""
BOUNDARIES = b"failures,reject_until,accept_from\n0,,4400\n1,,5790\n2,700,7180\n3,7180,\n"

RUNS = {
    "analyze": (
        {"мой журнал.csv": LOG},
        {"law": "exponential", "time": "50; 100", "confidence": "80%", "column": "time=Hours"},
        lambda result: result["groups"][0]["fits"]["exponential"]["mean_life"]["value"],
        400,
    ),
    "system": (
        {"model.yaml": MODEL},
        {"time": "100", "set": "rate = 0,003"},
        lambda result: result["points"][0]["reliability"]["value"],
        math.exp(-0.5),
    ),
    "allocate": (
        {"model.yaml": MODEL},
        {"time": "100", "limit": "weight = 4"},
        lambda result: result["units"],
        {"pump": 1, "valve": 2},
    ),
    "plan-mtbf": (
        {"table.csv": BOUNDARIES},
        {"acceptable": "2000", "rejectable": "1000", "unit": "h"},
        lambda result: result["total_time"],
        7180,
    ),
    "plan-reliability": (
        {},
        {"acceptable": "99%", "rejectable": "0,9", "size": "20", "accept-failures": "0"},
        lambda result: result["consumer_risk"],
        0.9**20,
    ),
    "plan-demonstration": ({}, {"reliability": "0.9"}, lambda result: result["size"], 22),
    # One-sided 90% bounds of a normal mean: the least n with t(n - 1) × 0.2 / √n ≤ 0.1.
    "plan-precision": (
        {},
        {"error": "10%", "law": "normal", "cv": "0.2"},
        lambda result: result["failures"],
        9,
    ),
    "accept": (
        {"test.yaml": TEST, "log.csv": b"Time\n120\n450\n"},
        {},
        lambda result: result["mtbf"]["value"],
        5000,
    ),
}


@pytest.mark.parametrize("task", RUNS)
def test_a_job_is_right_and_its_command_line_repeats_it(served, task, tmp_path, monkeypatch):
    files, fields, figure, expected = RUNS[task]
    reply = served.post(f"/run/{task}?lang=ru", files, fields)
    result = served.result(reply)
    assert figure(result) == pytest.approx(expected)

    monkeypatch.chdir(tmp_path)
    for name, content in files.items():
        (tmp_path / name).write_bytes(content)
    *words, option, _ = shlex.split(reply.command)
    assert (words[0], option) == ("relstats", "-o")
    repeated = CliRunner().invoke(build_app(), [*words[1:], "--json"], catch_exceptions=False)
    assert repeated.exit_code == 0, repeated.output
    assert json.loads(repeated.stdout) == result


def test_a_list_of_values_sweeps(served):
    reply = served.post("/run/system", {"m.yaml": MODEL}, {"time": "1", "set": "rate = 0.1; 0.2"})
    assert shlex.split(reply.command)[5:7] == ["--set", "rate=0.1,0.2"]
    figures = re.findall(r'"reliability": \{"value": ([\d.]+)', json.dumps(served.result(reply)))
    assert [float(each) for each in figures] == pytest.approx([math.exp(-0.102), math.exp(-0.202)])


def test_every_format_is_downloaded_in_the_language_of_the_run(served):
    reply = served.post("/run/plan-demonstration?lang=uk", fields={"reliability": "0,9"})
    got = {ending: served.get(reply.address(ending)) for ending in ("xlsx", "docx", "html", "pdf")}
    sheet = openpyxl.load_workbook(io.BytesIO(got["xlsx"].content)).worksheets[0]
    assert "випробувань" in str(list(sheet.values))
    paragraphs = docx.Document(io.BytesIO(got["docx"].content)).paragraphs
    assert "випробувань" in " ".join(paragraph.text for paragraph in paragraphs)
    assert "випробувань" in got["html"].content.decode()
    assert got["pdf"].content.startswith(b"%PDF")


def test_results_that_are_not_kept_say_so(served):
    reply = served.get("/reports/unknown/report.xlsx")
    assert reply.status == 404
    assert "Run the calculation again" in reply.problems[0][2]


def test_an_example_workbook_holds_its_own_log(served):
    example = served.get("/examples/model_workbook").last
    files = {each["name"]: base64.b64decode(each["content"]) for each in example["files"]}
    result = served.result(served.post("/run/system", files, example["fields"]))
    estimate = result["points"][0]["reliability"]
    assert result["points"][0]["time"] == float(dict(example["fields"])["time"])
    assert 0 < estimate["lower"] < estimate["value"] < estimate["upper"] < 1


@pytest.mark.parametrize(
    ("task", "files", "fields", "beside", "line", "words"),
    [
        ("analyze", {}, {}, "files", None, "Choose a file"),
        ("analyze", {"a.csv": b""}, {}, "files", None, "empty"),
        ("analyze", {"a.csv": LOG}, {"confidence": "90"}, "confidence", None, "90%"),
        ("analyze", {"a.csv": LOG}, {"significance": "0.0001"}, "resamples", None, "resamples"),
        ("system", {"m.yaml": MODEL.replace(b"valve)", b"valv)")}, {}, "files", 5, "valv"),
        ("accept", {"t.yaml": TEST}, {}, "files", 3, "not among the uploaded files"),
        ("plan-mtbf", {}, {"acceptable": "1", "rejectable": "2"}, "form", None, "wrong order"),
    ],
)
def test_an_error_is_put_beside_its_cause(served, task, files, fields, beside, line, words):
    ((*place, text),) = served.post(f"/run/{task}", files, fields).problems
    assert place == [beside, line]
    assert words in text
    assert os.fspath(served.folder) not in text


def test_the_table_marks_bad_rows_and_then_those_left_out(served):
    files = {"a.csv": LOG + b"oops,failed\n"}
    refused = served.post("/preview", files).html
    assert re.findall(r'<tr class="bad">\s*<th[^>]*>(\d+)', refused) == ["8"]
    assert 'data-do="visit" value="skip-bad-rows"' in refused
    skipped = served.post("/preview", files, {"skip-bad-rows": "on"}).html
    assert re.findall(r'<tr class="left-out">\s*<th[^>]*>(\d+)', skipped) == ["8"]
    assert "6 rows used · 5 failures · 1 suspension" in text_of(skipped)


def test_a_long_table_is_cut_but_all_of_it_is_counted(served):
    log = "Hours\n" + "".join(f"{100 + row * 37 % 900}\n" for row in range(500))
    text = text_of(served.post("/preview", {"a.csv": log.encode()}).html)
    assert "500 failures" in text
    assert "Rows shown: 200 of 500." in text


def test_a_choice_that_fits_no_column_can_still_be_taken_back(served):
    chosen = {"by": "Gone", "where": "Gone=1", "failure": "broken"}
    table = served.post("/preview", {"a.csv": LOG}, chosen).html
    for control in ('"Gone" selected', '"Gone=1" checked', '"broken" checked'):
        assert f"value={control}" in table


def test_a_model_in_a_windows_code_page_can_be_edited(served):
    text = "name: Насосная станция\ncomponents:\n  насос: {label: Основной насос}\n"
    assert served.post("/text", {"m.yaml": text.encode("cp1251")}).last == {"text": text}


@pytest.mark.parametrize(
    ("path", "accepted", "lang"),
    [("/", "de, uk-UA;q=0.8, en;q=0.5", "uk"), ("/?lang=ru", "uk", "ru"), ("/?lang=x", "de", "en")],
)
def test_the_page_speaks_the_language_asked_for(served, path, accepted, lang):
    page = served.get(path, {"Accept-Language": accepted}).content.decode()
    assert f'<html lang="{lang}">' in page
    assert "built-in method" not in page


def test_an_upload_that_was_not_read_is_named_above_the_results(served):
    files = {"test.yaml": TEST, "log.csv": b"Time\n120\n"}
    assert "not read" not in served.post("/run/accept", files).html
    said = text_of(served.post("/run/accept", {**files, "newer.yaml": TEST}).html)
    assert "These results are for “test.yaml”. These files were not read: “newer.yaml”." in said


def test_the_log_that_a_model_names_counts_as_read(served):
    model = b"components:\n  pump: {life: {data: a.csv, law: exponential}}\nstructure: pump\n"
    assert "not read" not in served.post("/run/system", {"model.yaml": model, "a.csv": LOG}).html

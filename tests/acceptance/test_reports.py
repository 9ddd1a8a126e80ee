import io
import json
import re
import shlex
import shutil
from pathlib import Path

import docx
import openpyxl
import pytest
from typer.testing import CliRunner

from relstats.acceptance.demonstration import plan_demonstration
from relstats.acceptance.judging import accept
from relstats.acceptance.planning import plan_mtbf, plan_reliability
from relstats.acceptance.precision import plan_precision
from relstats.cli.app import build_app
from relstats.examples.acceptance import EXAMPLES
from relstats.report.document import Chart, Fields, Paragraph, Signatures, Table
from relstats.report.documents import document_of, summary_of
from relstats.report.files import render, write_report
from relstats.report.language import wording_for
from tests.acceptance.cases import LEVELS, judged, mtbf

SAMPLES = Path(__file__).parent / "samples"
DATASETS = Path(__file__).parents[2] / "datasets"
HOUR_1000 = {"duration": 1000}
RELIABILITIES = {"acceptable": 0.95, "rejectable": 0.8}
RESULTS = {
    "fixed": lambda: plan_mtbf(2000, 1000, unit="h"),
    "sequential plan": lambda: plan_mtbf(3, 1, sequential=True),
    "trials plan": lambda: plan_reliability(0.99, 0.95, sequential=True, at=10),
    "success run": lambda: plan_demonstration(0.9),
    "weibull plan": lambda: plan_demonstration(0.9, lifetimes=2, shape=2, acceptable=0.99),
    "mtbf shown": lambda: plan_demonstration(mtbf=100),
    "precision": lambda: plan_precision(0.2, mean=100),
    "normal precision": lambda: plan_precision(0.2, law="normal", cv=0.3),
    "accepted": lambda: accept(SAMPLES / "format_1.yaml"),
    "no failures": lambda: judged("NRT", [], plan=HOUR_1000),
    "not begun": lambda: judged("NRT", [], plan=HOUR_1000, elapsed=0),
    "dead on arrival": lambda: judged("NUN", [0, 0], units=2),
    "worse": lambda: judged("NRr", requirement=mtbf(1e5), plan={"failures": 3}),
    "running": lambda: judged("NUr", plan={"failures": 5}, elapsed=801, requirement=mtbf(5000)),
    "levels": lambda: judged("NRT", range(50, 1000, 50), LEVELS, plan=HOUR_1000),
    "survivors": lambda: judged(
        "NUT", requirement=LEVELS, plan={**HOUR_1000, "accept_failures": 3}
    ),
    "shape": lambda: judged("NUT", requirement={"b10": 90, "shape": 2, "at": 50}, plan=HOUR_1000),
    "weibull mean": lambda: judged("NUT", requirement={"mtbf": 900, "shape": 2}, plan=HOUR_1000),
    "fitted": lambda: judged("NUr", requirement={"b10": 10}, plan={"failures": 3}),
    "unfitted": lambda: judged("NUT", [], {"mtbf": 10, "law": "weibull"}, plan=HOUR_1000),
    "pass": lambda: judged("pass_fail", 0, {"reliability": 0.8}),
    "all failed": lambda: judged("pass_fail", 20, RELIABILITIES),
    "no trials yet": lambda: judged("pass_fail", 0, {"reliability": 0.8}, elapsed=0),
    "crossed": lambda: judged("sequential", [1, 2, 3, 4, 5], LEVELS, elapsed=9),
    "trials crossed": lambda: judged("sequential_pass_fail", [9], RELIABILITIES, elapsed=40),
}


def blocks(result, kind):
    return [b for part in document_of(result).sections for b in part.blocks if isinstance(b, kind)]


def formulas(result, lang="en"):
    said = (wording_for(lang).say(b.text) for b in blocks(result, Paragraph) if b.role == "formula")
    return [re.sub(r"(?<=\d)\s(?=\d)", "", line) for line in said]


def invoke(*arguments):
    return CliRunner().invoke(build_app(), [str(argument) for argument in arguments])


@pytest.mark.parametrize("name", RESULTS)
def test_every_kind_of_result_has_its_json_summary_and_workbook(name):
    result = RESULTS[name]()
    assert json.loads(json.dumps(result.to_dict(), allow_nan=False))["schema"] == 1
    assert summary_of(result)[0].role == "conclusion"
    assert len(result.to_frame())
    document = document_of(result)
    book = openpyxl.load_workbook(io.BytesIO(render(document, "xlsx", "ru")))
    assert len(book.sheetnames) >= len(document.sections)


def test_the_calculation_can_be_redone_by_hand():
    result = judged("NUr", requirement=mtbf(4000), plan={"failures": 3})
    assert formulas(result) == [
        "S = Σ tᵢ + (N − m) · t = 120 + 450 + 800 + (20 − 3) · 800 = 14970",
        "θ = S / r = 14970 / 3 = 4990",
        "θ(lower) = 2S / χ²(0.9; 2r) = 2 · 14970 / 10.64464 = 2812.683",
        "θ(upper) = 2S / χ²(0.1; 2r) = 2 · 14970 / 2.204131 = 13583.59",
        "θ(lower) = 2812.683 < 4000",
        "θ(upper) = 13583.59 ≥ 4000",
    ]
    assert "χ²(0,9; 2r) = 2 · 14970 / 10,64464" in formulas(result, "ru")[2]


def test_the_binomial_bounds_can_be_redone_by_hand():
    lines = formulas(judged("pass_fail", 2, {"reliability": 0.9}, units=60))
    for line in lines[2], lines[4]:
        x, _, y, quantile, bound = map(float, re.findall(r"[\d.]+", line.split("= ", 2)[2]))
        assert x / (x + y * quantile) == pytest.approx(bound)


@pytest.mark.parametrize("lang", ["ru", "uk"])
@pytest.mark.parametrize("keys", [{"elapsed": 850}, {"requirement": mtbf(3500)}])
def test_a_time_with_no_unit_does_not_read_as_a_number_of_tests(lang, keys):
    wording = wording_for(lang)
    blocks = summary_of(judged("NRT", plan=HOUR_1000, **keys))
    said = " ".join(wording.say(block.text) for block in blocks if isinstance(block, Paragraph))
    assert re.search("время испытаний|времени испытаний|час(ом)? випробувань", said)
    assert not re.search(r"\d (испытаний|випробувань)", said)


def test_nothing_is_invented():
    result = judged("NRT", plan=HOUR_1000)
    assert {value for _, value in blocks(result, Fields)[0].rows} == {None}
    assert {name for _, name in blocks(result, Signatures)[0].signers} == {None}


def test_the_report_holds_the_paperwork_and_its_provenance(tmp_path):
    result = accept(SAMPLES / "format_1.yaml")
    write_report(result, tmp_path / "report.docx")
    text = "\n".join(
        "".join(paragraph.itertext("{*}t"))
        for paragraph in docx.Document(tmp_path / "report.docx").element.iter("{*}p")
    )
    expected = ["Type test No. 1.10", "Example customer", "0012, 0013, 1.10", "=1+1, output stuck"]
    expected += [
        "The bench supply surged",
        result.description.inputs[0].sha256,
        result.program_version,
    ]
    assert [words for words in expected if words not in text] == []


def test_a_long_log_is_printed_whole():
    result = judged("NRT", range(1, 251), plan=HOUR_1000)
    tables = [table for table in blocks(result, Table) if str(table.columns[0].header) == "No."]
    assert [len(table.rows) for table in tables] == [100, 100, 50]


def test_the_chart_ends_on_the_boundary_that_decided():
    plan = {"boundaries": SAMPLES / "boundaries.csv"}
    result = judged("sequential", [150], LEVELS, plan=plan, units=10, elapsed=550)
    path, acceptance, *_ = blocks(result, Chart)[0].series
    assert (path.x, path.y) == ([0, 1500, 4180], [0, 1, 1])
    assert {(4180, 0.5), (4180, 1.5)} <= set(zip(acceptance.x, acceptance.y, strict=True))


@pytest.mark.parametrize("lang", ["en", "ru", "uk"])
def test_the_workbook_of_a_plan_serves_as_its_table_of_boundaries(tmp_path, lang):
    plan = plan_mtbf(2000, 1000, sequential=True, unit="h")
    write_report(plan, tmp_path / "plan.xlsx", lang=lang)
    assert plan_mtbf(2000, 1000, boundaries=tmp_path / "plan.xlsx").boundaries == plan.boundaries


@pytest.mark.parametrize(
    ("name", "status"),
    [
        ("test_accepted", 0),
        ("test_rejected_ru", 3),
        ("test_sequential", 4),
        ("test_b_life", 0),
        ("test_pass_fail", 0),
    ],
)
def test_each_example_ends_with_its_exit_status(name, status):
    (example,) = (example for example in EXAMPLES if example.name == name)
    assert shlex.split(example.command)[2] == example.files[0]
    done = invoke("accept", DATASETS / example.files[0], "--json")
    assert done.exit_code == status
    assert len(json.loads(done.stdout)["inputs"]) == len(example.files)


@pytest.mark.parametrize(
    ("line", "key", "value"),
    [
        ("mtbf --acceptable 3000 --rejectable 1000 --confidence 0.8", "accept_failures", 4),
        ("mtbf --acceptable 2 --rejectable 1 --total-time 5 --accept-failures 3", "rule", "given"),
        ("reliability --acceptable 0.99 --rejectable 0.95 --seed 1", "size", 105),
        ("demonstration --reliability 0.99 --lifetimes 2 --shape 2", "size", 58),
        ("precision --error 0.1 --confidence 0.95 --law normal --cv 0.3", "size", 27),
    ],
)
def test_the_plan_commands(line, key, value):
    assert json.loads(invoke("plan", *line.split(), "--json").stdout)[key] == value


def test_bad_input_ends_with_status_2(tmp_path):
    done = invoke("accept", SAMPLES / "format_1.yaml", "--confidence", 90)
    assert (done.exit_code, "write 0.9 for 90" in done.stderr) == (2, True)
    copy = Path(shutil.copy(SAMPLES / "format_1.xlsx", tmp_path))
    assert invoke("accept", copy, "-o", copy).exit_code == 2
    assert copy.read_bytes() == (SAMPLES / "format_1.xlsx").read_bytes()


def test_a_confidence_from_the_command_line_is_recorded():
    done = invoke("accept", SAMPLES / "format_1.yaml", "--confidence", 0.99, "--json")
    assert done.exit_code == 3
    assert "confidence_overridden" in done.stdout


PLAN_JSON = (
    "schema instruction measure rule sequential unit at acceptable rejectable accept_failures "
    "producer_risk consumer_risk stated_risks expected_time schedule operating_characteristic notes"
)


@pytest.mark.parametrize(
    ("name", "keys"),
    [
        ("sequential plan", f"{PLAN_JSON} total_time boundaries"),
        ("weibull plan", f"{PLAN_JSON} size lifetimes shape likely_pass_level trades"),
        (
            "accepted",
            "schema verdict finding reason item unit failures total_time trials elapsed stopped_by "
            "mtbf reliability b_life remaining shortfall requirement plan fit constant_rate log "
            "program_version inputs notes",
        ),
    ],
)
def test_no_key_of_the_json_is_taken_away(name, keys):
    assert set(keys.split()) <= set(RESULTS[name]().to_dict())

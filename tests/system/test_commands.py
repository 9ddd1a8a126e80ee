"""The two commands and their reports, on the worked examples."""

import json
import shlex
import shutil
from pathlib import Path

import openpyxl
import pytest
from typer.testing import CliRunner

from relstats.cli.app import build_app
from relstats.examples.systems import EXAMPLES
from relstats.messages import ENGLISH
from relstats.report.document import Drawing
from relstats.report.documents import document_of
from relstats.report.files import render
from relstats.system.building import make_model
from relstats.system.solving import solve

DATASETS = Path(__file__).parents[2] / "datasets"
WORKED = [example for example in EXAMPLES if example.name != "blank_model"]


def run(line):
    return CliRunner().invoke(build_app(), shlex.split(line))


@pytest.fixture
def here(tmp_path, monkeypatch):
    shutil.copytree(DATASETS, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.mark.parametrize("example", WORKED, ids=lambda example: example.name)
def test_each_example_prints_one_screen_and_writes_a_workbook(example, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    if example.write:
        example.write(tmp_path / example.files[0], ENGLISH)
    else:
        for name in example.files:
            shutil.copy(DATASETS / name, tmp_path)
    done = run(example.command.removeprefix("relstats ").split(" -o ")[0] + " -o out.xlsx")
    assert done.exit_code == 0, done.output
    assert len(done.stdout.splitlines()) <= 40
    assert {"Summary", "Model", "Method"} <= set(openpyxl.load_workbook("out.xlsx").sheetnames)


def test_json_has_the_promised_keys(here):
    document = json.loads(
        run("system overfill_tree.yaml --time 8760 --set sensors=2 --json").stdout
    )
    promised = {"schema", "method", "error", "state_count", "notes", "points", "mttf", "steady"}
    assert promised | {"truncation", "cut_sets", "importance"} <= set(document)
    assert set(document["points"][0]["reliability"]) == {"value", "lower", "upper", "method"}
    assert document["cut_sets"]["count"] == 1 + 3 * 3
    assert document["importance_at"] == {"basis": "time", "time": 8760}


def test_bad_input_is_one_message_and_status_2(here):
    for line, word in (
        ("system bridge.yaml --set k=1", "parameter"),
        ("system overfill_tree.yaml --set sensors=two", "two"),
        ("system nothing.yaml", "nothing.yaml"),
        ("system generator_fans.csv", "not a model"),
        ("allocate bridge.yaml --time 1 --limit mass=1", "costs"),
    ):
        done = run(line)
        assert (done.exit_code, done.stdout) == (2, ""), line
        assert word in done.stderr


def test_a_report_is_not_written_over_a_log_of_the_model(here):
    (here / "m.yaml").write_text("components: {e: {life: {data: log.xlsx}}}\nstructure: e")
    book = openpyxl.Workbook()
    for value in ("time", 5, 9):
        book.active.append([value])
    book.save("log.xlsx")
    assert run("system m.yaml -o log.xlsx").exit_code == 2
    assert openpyxl.load_workbook("log.xlsx").active["A2"].value == 5


def drawing(**keys):
    components = {name: {"life": {"rate": 1}} for name in "abc"}
    document = document_of(solve(make_model(components=components, **keys)))
    blocks = [block for section in document.sections for block in section.blocks]
    return next(block for block in blocks if isinstance(block, Drawing))


def test_a_block_diagram_is_drawn_as_it_is_wired():
    found = drawing(structure="series(a, k_of_n(2, 2 * b, c))")
    label = {node.key: node.label for node in found.nodes}
    wires = sorted((label[edge.source], label[edge.target]) for edge in found.edges)
    into, out_of = [("", name) for name in "abbc"], [(name, "2/3") for name in "bbc"]
    assert wires == sorted([*into, *out_of, ("a", ""), ("2/3", "")])


def test_many_copies_are_folded_and_none_is_lost():
    labels = [
        node.label for node in drawing(structure="series(400 * a, 100 * parallel(b, c))").nodes
    ]
    assert [label for label in labels if label] == ["400 × a", "b", "c", "99 × parallel(b, c)"]


def test_a_fault_tree_has_its_gates():
    found = drawing(failure="or(a, and(b, c), at_least(2, a, b, c))")
    gates = [(node.shape, node.label) for node in found.nodes if node.shape in ("and", "or")]
    assert gates == [("or", ""), ("and", ""), ("or", "2/3")]


@pytest.mark.parametrize(
    ("component", "keys"),
    [
        ({"reliability": 1}, {"structure": "parallel(2 * <b>)"}),
        ({"reliability": 0}, {"failure": "or(<b>, not(<b>))"}),
        ({"life": {"rate": 0}}, {"structure": "<b>"}),
        (
            {"life": {"law": "weibull", "shape": 0.5, "scale": 9}},
            {"structure": "parallel(9 * <b>)"},
        ),
        ({"life": {"rate": 1}, "repair": {"rate": 9}}, {"structure": "parallel(2 * <b>)"}),
    ],
)
def test_degenerate_systems_still_get_a_report_in_which_names_stay_text(component, keys):
    result = solve(make_model(components={"<b>": component}, **keys), [0, 1])
    json.dumps(result.to_dict(), allow_nan=False)
    page = render(document_of(result), "html").decode()
    assert "&lt;b&gt;" in page
    assert ">nan<" not in page

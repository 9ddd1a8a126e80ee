"""The sections that a state graph adds to a report."""

from pathlib import Path

import pytest

from relstats.report.document import Chart, Drawing, Paragraph, Table
from relstats.report.documents import document_of, summary_of
from relstats.report.files import render
from relstats.system.solving import solve, sweep
from tests.dynamic.plants import close, solved, unit

DATASETS = Path(__file__).parents[2] / "datasets"


def blocks_of(result, kind):
    sections = document_of(result).sections
    return [block for one in sections for block in one.blocks if isinstance(block, kind)]


def chart(result, name):
    return next(one for one in blocks_of(result, Chart) if one.name == name)


def test_equations_and_drawing_of_a_small_graph():
    result = solved(components={"e": unit(0.5, 4)}, structure="standby(2 * e)", repair={"crews": 1})
    assert [str(one.text) for one in blocks_of(result, Paragraph) if one.role == "formula"] == [
        "dP₀/dt = 4·P₁ − 0.5·P₀",
        "dP₁/dt = 0.5·P₀ + 4·P₂ − 4.5·P₁",
        "dP₂/dt = 0.5·P₁ − 4·P₂",
    ]
    (drawing,) = [one for one in blocks_of(result, Drawing) if one.name == "state_graph"]
    assert [node.shaded for node in drawing.nodes] == [False, False, True]
    settled = [series.y[-1] for series in chart(result, "states").series]
    assert settled == close([64 / 73, 8 / 73, 1 / 73], 0.005)


def test_truncation_levels_are_charted_and_summarized():
    result = solve(DATASETS / "many_pairs.yaml", truncate=4)
    hopeful, wary = chart(result, "truncation").series
    assert (hopeful.y[0], wary.y[0]) == close((6.96 / 6.98, 3 / 6.98))
    (table,) = [block for block in summary_of(result) if isinstance(block, Table)]
    assert [row[0] for row in table.rows] == [2, 3, 4]
    assert str(summary_of(result)[0].text) == "No figure could be given: see the warnings."


def test_the_leading_cause_changes_along_the_sweep():
    result = sweep(DATASETS / "generator_transfer.yaml", {"k": [0, 1]}, 2000, tolerance=0.01)
    lines = {series.label: series.y for series in chart(result, "sweep_causes").series}
    # From 1e8 histories of an independent simulation.
    assert lines["switch"] == close([0.012766, 0.050581], 0.01)
    assert lines["consumer"] == close([0.028207, 0.027697], 0.01)
    texts = [str(one.text) for one in blocks_of(result, Paragraph)]
    assert "The likeliest cause is “switch” for k = 1." in texts


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [
        ("birth_death.yaml", {}, "Utilisation of the crews"),
        ("erlang_loss.yaml", {}, "all busy"),
        ("erlang_queue.yaml", {"method": "simulation", "tolerance": 0.05}, "Standard error"),
        ("cooling_loops.dft", {}, "LoopA uses SparePump"),
    ],
)
def test_examples_become_reports(name, options, words):
    document = document_of(solve(DATASETS / name, 1, **options))
    assert words in render(document, "html", "en").decode()

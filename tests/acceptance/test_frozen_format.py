"""Users' descriptions must open in every later release, and mean what they meant.

The files in `samples` are never edited or rebuilt. A new key gets a new file.
"""

import datetime as dt
import math
from pathlib import Path

import pytest
from scipy import stats

from relstats.acceptance.description import Signer
from relstats.acceptance.description_keys import PLAN_KEYS, REPORT_KEYS, TOP_KEYS
from relstats.acceptance.judging import accept
from relstats.acceptance.log_columns import NAMEABLE
from relstats.acceptance.plan_types import PLAN_TYPES
from relstats.acceptance.requirement_keys import REQUIREMENT_KEYS
from relstats.readers.options import OPTION_KEYS
from relstats.readers.yaml_file import read_yaml

SAMPLES = Path(__file__).parent / "samples"
KEYS = {
    None: "version item serial_numbers unit plan requirement failures withdrawals data elapsed "
    "report",
    "plan": "type units duration failures total_time accept_failures boundaries",
    "requirement": "mtbf reliability at b_life percent b10 confidence acceptable rejectable "
    "producer_risk consumer_risk law shape",
    "report": "title number date laboratory customer manufacturer standard departures conditions "
    "equipment failure_criteria started finished signers",
}
DATA_KEYS = (
    "serial date description not_relevant sheet column failure where from to dates decimal "
    "separator input_unit unit encoding skip_bad_rows"
)
TYPES = (
    "NUT NUr NUrT NUHS NUrHS NRT NRr NRrT NRHS NRrHS NUN pass_fail sequential sequential_pass_fail"
)


@pytest.mark.parametrize(
    ("section", "known"),
    list(zip(KEYS, (TOP_KEYS, PLAN_KEYS, REQUIREMENT_KEYS, REPORT_KEYS), strict=True)),
)
def test_every_key_is_kept_and_stands_in_a_frozen_file(section, known):
    files = [read_yaml(path).data for path in SAMPLES.glob("format_*.yaml")]
    used = {key for data in files for key in (data.get(section, ()) if section else data)}
    assert set(KEYS[section].split()) == set(known) == used


def test_the_types_of_plan_and_the_options_of_a_log_are_kept():
    assert set(TYPES.split()) <= set(PLAN_TYPES)
    assert set(DATA_KEYS.split()) <= {*NAMEABLE, *OPTION_KEYS}


def test_the_frozen_yaml_of_format_1():
    result = accept(SAMPLES / "format_1.yaml")
    total = 120 + 300.5 + 450 + 800 + 900 + 15 * 1000
    assert (result.verdict, result.failures, result.total_time) == ("accept", 3, total)
    assert result.mtbf.lower == pytest.approx(2 * total / stats.chi2.ppf(0.9, 8))
    paperwork = result.description.paperwork
    assert result.description.serial_numbers == "0012, 0013, 1.10"
    assert (paperwork.number, paperwork.conditions) == ("1.10", "40 °C\nRated load")
    assert (paperwork.date, paperwork.finished) == (dt.datetime(2025, 5, 20), "14.04.2025")
    assert paperwork.signers[1] == Signer("Head of the laboratory", None)


def test_the_frozen_workbook_of_format_1():
    result = accept(SAMPLES / "format_1.xlsx")
    assert (result.verdict, result.failures, result.total_time) == ("accept", 3, 17670.5)
    excused = result.log[1].entry
    assert (excused.serial, excused.not_relevant) == ("0013", "The bench supply surged")
    assert result.description.paperwork.number == "1.10"
    assert result.description.paperwork.signers == (Signer("Test engineer", "(name)"),)


def test_the_frozen_russian_workbook_of_a_sequential_test():
    result = accept(SAMPLES / "format_1_sequential_ru.xlsx")
    # Ten units for 300 h, but one left at 200 h. With one failure, the plan accepts at 3500 h.
    assert (result.verdict, result.failures, result.total_time) == ("continue", 1, 2900)
    assert (result.remaining.total_time, result.description.unit) == (600, "h")
    assert [(line.entry.time, line.standing) for line in result.log] == [
        (150.5, "counted"),
        (200, "withdrawn"),
        (260, "not_relevant"),
    ]
    first = result.log[0].entry
    assert (first.serial, first.date) == ("003", dt.datetime(2026, 1, 18))
    assert result.description.requirement.risks.consumer == 0.2


def test_the_frozen_sequential_test_with_its_log_and_boundaries():
    result = accept(SAMPLES / "format_1_sequential.yaml")
    assert (result.verdict, result.failures, result.total_time) == ("continue", 2, 4000)
    assert result.remaining.total_time == 5580 - 4000
    entries = [line.entry for line in result.log]
    assert [(each.time, each.serial, each.description, each.not_relevant) for each in entries] == [
        (120, "S-7", "Stuck", None),
        (240, "S-2", "Dark", "Mains surge"),
        (300, "S-4", "Drift", None),
    ]
    assert str(entries[0].date).startswith("2025-03-08")


def lower_mean(total, dof, confidence=0.9):
    return 2 * total / stats.chi2.ppf(confidence, dof)


@pytest.mark.parametrize(
    ("name", "verdict", "measure", "lower"),
    [
        ("total_time", "accept", "reliability", math.exp(-100 / lower_mean(8000, 6, 0.8))),
        ("b_life", "accept", "b_life", (-math.log(0.95) * lower_mean(800**2 + 11e6, 4)) ** 0.5),
        ("b10", "reject", "b_life", -math.log(0.9) * lower_mean(400 + 4 * 900, 4)),
        ("pass_fail", "accept", "reliability", stats.beta.ppf(0.1, 49, 2)),
    ],
)
def test_the_frozen_requirements(name, verdict, measure, lower):
    result = accept(SAMPLES / f"format_1_{name}.yaml").to_dict()
    assert (result["verdict"], result[measure]["lower"]) == (verdict, pytest.approx(lower))


def test_a_design_that_descriptions_rely_on_does_not_drift():
    levels = {"acceptable": 3000, "rejectable": 1000, "producer_risk": 0.1, "consumer_risk": 0.1}
    plan = {"type": "sequential", "units": 1}
    result = accept({"plan": plan, "requirement": levels, "failures": [], "elapsed": 0})
    table = result.outcome.path.boundaries
    assert table.accept_from == (3450, 5090, 6740, 8390, 10040, 11680, 12870, 12870)
    assert table.reject_until == (0, 0, 320, 1970, 3620, 5270, 6920, 8560)

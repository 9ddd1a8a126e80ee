"""State graphs that the model lists itself."""

import math

import pytest
from scipy import stats

from relstats.messages import InputError
from tests.dynamic.plants import close, codes, solved, values

TWO_STATES = {
    "states": {"working": "up", "failed": "down"},
    "transitions": [["working", "failed", 1], ["failed", "working", 3]],
}


def test_two_states_by_their_formulas():
    result = solved(0.5, **TWO_STATES)
    (point,) = result.points
    assert point.availability.value == close(0.75 + 0.25 * math.exp(-2))
    assert point.reliability.value == close(math.exp(-0.5))
    assert point.hazard.value == close(1)
    assert point.mission_availability.value == close(0.75 * math.exp(-0.5))
    assert point.states["failed"].value == close(0.25 - 0.25 * math.exp(-2))
    assert values(result.steady.states) == close({"working": 0.75, "failed": 0.25})
    assert result.steady.mean_down_time.value == close(1 / 3)
    assert result.mttf.value == close(1)


def test_simulation_of_a_given_graph():
    result = solved(0.5, method="simulation", tolerance=0.01, **TWO_STATES)
    errors = result.to_dict()["simulation"]["standard_errors"]
    assert abs(result.mttf.value - 1) < 4 * errors["mttf"] < 0.05
    assert abs(result.steady.availability.value - 0.75) < 4 * errors["steady.availability"] < 0.02


def test_a_safe_stop_makes_the_mean_infinite():
    result = solved(
        1e9,
        states={"running": "up", "safe": "up", "burst": "down"},
        transitions=[["running", "safe", 3], ["running", "burst", 1]],
    )
    assert result.mttf.value == math.inf
    assert result.points[0].unreliability.value == close(0.25)
    assert result.steady.unavailability.value == close(0.25)
    assert result.steady.mean_up_time is None
    assert {"infinite_mttf", "several_long_runs"} <= set(codes(result))


def test_a_graph_that_starts_down():
    result = solved(1, **TWO_STATES | {"states": {"failed": "down", "working": "up"}})
    assert (result.mttf.value, result.points[0].reliability.value) == (0, 0)
    assert result.points[0].availability.value == close(0.75 - 0.75 * math.exp(-4))
    assert "starts_down" in codes(result)


def test_an_unreachable_state_is_named():
    with pytest.raises(InputError, match=r"unreachable.*scrapped"):
        solved(**TWO_STATES | {"states": TWO_STATES["states"] | {"scrapped": "down"}})


def test_a_rate_of_zero_is_allowed_and_pointed_out():
    result = solved(1, **TWO_STATES | {"transitions": [["working", "failed", 0]]})
    assert values(result.points[0].states) == close({"working": 1, "failed": 0})
    assert result.mttf.value == math.inf
    assert "unreachable_states" in codes(result)


def test_repeated_transitions_add_up():
    result = solved(**TWO_STATES | {"transitions": TWO_STATES["transitions"] * 2})
    assert result.mttf.value == close(0.5)
    assert "transitions_added" in codes(result)


def test_truncation_is_refused():
    with pytest.raises(InputError, match="leave out --truncate"):
        solved(truncate=2, **TWO_STATES)


def test_bounds_of_a_fitted_rate_are_the_chi_square_bounds(tmp_path):
    lives = [12, 30, 41, 77, 95, 160, 210, 375]
    log = tmp_path / "lives.csv"
    log.write_text("\n".join(map(str, ["time", *lives])))
    result = solved(
        components={"drive": {"life": {"data": str(log), "law": "exponential"}}},
        states=TWO_STATES["states"],
        transitions=[["working", "failed", "drive.failure_rate"], ["failed", "working", 3]],
    )
    exact = 2 * sum(lives) / stats.chi2.ppf([0.95, 0.05], 2 * len(lives))
    assert [result.mttf.lower, result.mttf.upper] == close(exact, 0.02)

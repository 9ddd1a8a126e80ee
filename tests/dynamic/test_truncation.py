"""The truncated graph, and what happens at the limit on states."""

import pytest

from relstats.messages import InputError
from relstats.system.dynamic import methods
from relstats.system.dynamic.markov import Workshop
from tests.dynamic.plants import close, codes, solved, unit, weibull

PAIRS = {
    "components": {"e": unit(0.01, 1)},
    "structure": "series(100 * parallel(2 * e))",
    "repair": {"crews": 1, "priority": "lifo", "when_down": "stop"},
}
NINE = {
    "components": {f"e{i}": unit(0.0002 * (1 + i / 7), 0.5 + 0.03 * i) for i in range(9)},
    "structure": f"k_of_n(8, {', '.join(f'e{i}' for i in range(9))})",
}
ONE_CREW = {"repair": {"crews": 1, "priority": list(NINE["components"])}}


@pytest.fixture
def low_limit(monkeypatch):
    return lambda limit=400: monkeypatch.setattr(methods, "Workshop", lambda: Workshop(limit))


def test_the_first_level_on_paper():
    level = solved(truncate=2, **PAIRS).to_dict()["truncation"][0]
    # The states stand as 1 : 2 : 3.96 (two pairs halved) : 0.02 (one pair lost).
    assert level["level"] == 2
    assert level["availability"] == close({"optimistic": 6.96 / 6.98, "pessimistic": 3 / 6.98})
    assert level["mean_up_time"] == close({"optimistic": 348, "pessimistic": 3 / 3.98})


def test_a_graph_cut_too_early_gives_no_figure():
    result = solved(truncate=5, **PAIRS)
    assert result.to_dict()["truncation"][-1]["availability"]["optimistic"] > 0.98
    assert (result.steady, result.mttf) == (None, None)
    assert "not_converged" in codes(result)


def test_growth_stops_at_the_tolerance():
    keys = PAIRS | {"structure": "series(30 * parallel(2 * e))"}
    result = solved(truncate=200, tolerance=0.01, **keys)
    exact = solved(**keys).steady.unavailability.value
    assert result.steady.unavailability.value == close(exact, result.solution.error)
    assert result.solution.error <= 0.01
    assert result.to_dict()["truncation"][-1]["level"] < 20


def test_readings_that_agree_because_a_whole_level_is_down_do_not_stop_the_growth(low_limit):
    exact = solved(100, **NINE, **ONE_CREW)
    low_limit()
    result = solved(100, **NINE, **ONE_CREW)
    first = result.to_dict()["truncation"][0]["unavailability"]
    assert (
        first["optimistic"]
        == first["pessimistic"]
        != close(exact.steady.unavailability.value, 1e-3)
    )
    assert (result.method, "method_changed" in codes(result)) == ("truncation", True)
    assert result.steady.unavailability.value == close(exact.steady.unavailability.value, 1e-4)
    assert result.mttf.value == close(exact.mttf.value)


def test_markov_refuses_at_the_limit_with_the_reason(low_limit):
    low_limit()
    with pytest.raises(InputError, match="more than 400 states"):
        solved(method="markov", **NINE, **ONE_CREW)


def test_without_repair_the_limit_leads_to_simulation(low_limit):
    keys = {"components": {"e": unit(1)}, "structure": "standby(20 * e)", "tolerance": 0.01}
    low_limit(10)
    result = solved(**keys)
    assert result.method == "simulation"
    assert result.mttf.value == close(20, 4 * result.solution.error)


def test_phases_that_cannot_settle_give_no_figure(low_limit):
    low_limit(14)
    keys = {"components": {"e": weibull(2, 1000)}, "structure": "standby(2 * e)"}
    result = solved(4500, method="markov", **keys)
    assert result.points[0].reliability is None
    assert "not_converged" in codes(result)


def test_a_level_without_failure_is_refused():
    with pytest.raises(InputError, match="no state in which the system is down"):
        solved(truncate=1, **PAIRS)

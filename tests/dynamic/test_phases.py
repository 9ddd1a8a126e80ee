"""Laws that are not exponential."""

import math

import numpy as np
import pytest
from scipy import integrate, linalg, stats

from relstats.laws import Lognormal, Weibull
from relstats.system.dynamic.phases import Horizon, fit_phases
from tests.dynamic.plants import close, codes, solved, unit, weibull


def generator_of(phases):
    return np.diag(phases.onward[:-1], 1) - np.diag(phases.onward + phases.ending)


@pytest.mark.parametrize("law", [Weibull(1.2, 3000), Weibull(0.7, 3000), Lognormal(7.5, 0.8)])
def test_phases_follow_the_law_from_the_earliest_time(law):
    matrix = generator_of(fit_phases(law, 15, Horizon(200, 2000)))
    times = [200, 700, 2000]
    failed = [1 - linalg.expm(matrix * time)[0].sum() for time in times]
    assert failed == close(law.unreliability(times), 3e-3)
    assert np.linalg.solve(-matrix, np.ones(15))[0] == close(law.mean)


def test_the_graph_is_the_kronecker_sum_of_its_items():
    erlang = {"life": {"law": "gamma", "shape": 3, "scale": 1}}
    result = solved(
        2,
        components={"a": erlang, "b": erlang},
        structure="series(a, b)",
        loads=[{"component": "b", "factor": 2.5, "while_up": "a"}],
    )
    one = np.eye(3, k=1) - np.eye(3)
    joint = np.kron(one, np.eye(3)) + np.kron(np.eye(3), 2.5 * one)
    assert result.points[0].reliability.value == close(linalg.expm(2 * joint)[0].sum())


def test_cold_standby_of_weibull_units_is_within_its_stated_error():
    result = solved(1500, components={"e": weibull(2, 1000)}, structure="standby(2 * e)")
    law = stats.weibull_min(2, scale=1000)
    failed = integrate.quad(lambda age: law.pdf(age) * law.cdf(1500 - age), 0, 1500)[0]
    assert 0 < result.solution.error <= 1e-3
    assert result.points[0].unreliability.value == close(failed, result.solution.error)
    assert result.mttf.value == close(2 * law.mean())


@pytest.mark.parametrize(("method", "tolerance"), [("markov", 1e-3), ("simulation", 3e-3)])
def test_age_is_kept_when_the_load_changes(method, tolerance):
    result = solved(
        1,
        components={"a": unit(1), "b": weibull(1.8, 2)},
        failure="b",
        loads=[{"component": "b", "factor": 3, "while_down": "a"}],
        method=method,
        tolerance=tolerance,
    )
    law = stats.weibull_min(1.8, scale=2)
    loaded = integrate.quad(lambda at: math.exp(-at) * law.cdf(at + 3 * (1 - at)), 0, 1)[0]
    expected = loaded + math.exp(-1) * law.cdf(1)
    assert result.points[0].unreliability.value == close(expected, 4 * result.solution.error)


def test_a_repair_that_is_not_exponential():
    repair = {"law": "gamma", "shape": 2.5, "scale": 0.4}
    result = solved(
        components={"e": {"life": {"rate": 0.3}, "repair": repair}},
        structure="standby(2 * e)",
        repair={"crews": 1},
    )
    ends_first = (1 + 0.3 * 0.4) ** -2.5
    assert result.mttf.value == close((2 - ends_first) / (0.3 * (1 - ends_first)), 1e-3)


def test_a_law_without_a_mean_is_simulated():
    life = {"law": "loglogistic", "shape": 0.9, "scale": 1}
    result = solved(1, components={"e": {"life": life}}, structure="standby(2 * e)", tolerance=0.05)
    assert result.method == "simulation"
    assert result.mttf is None
    assert "method_changed" in codes(result)


def test_bounds_of_a_fitted_weibull_law_reach_the_chain(tmp_path):
    log = tmp_path / "lives.csv"
    lives = 100 * stats.weibull_min.ppf((np.arange(25) + 0.5) / 25, 1.4)
    log.write_text("\n".join(map(str, ["time", *lives])))
    components = {"e": {"life": {"data": str(log), "law": "weibull"}, "dormancy": 1}}
    hot = solved(60, components=components, structure="standby(2 * e)", tolerance=0.01)
    exact = solved(60, components=components, structure="parallel(2 * e)")
    found, expected = hot.points[0].unreliability, exact.points[0].unreliability
    assert [found.lower, found.upper] == close([expected.lower, expected.upper], 0.15)


def test_lives_below_zero_count_as_zero_in_the_mean():
    life = {"law": "normal", "mean": 10, "sd": 5}
    result = solved(components={"e": {"life": life}}, structure="standby(2 * e)", tolerance=0.05)
    assert result.mttf.value == close(2 * (10 * stats.norm.cdf(2) + 5 * stats.norm.pdf(2)))

"""Bounds carried from data into a system, against the cases that have exact ones."""

import math

import numpy as np
import pytest
from scipy import stats

from relstats.data.sample import Sample
from relstats.life.fitting import fit
from relstats.system.bounds import bound_from
from relstats.system.building import make_model
from relstats.system.solving import solve

SIX = [463.5, 534.2, 221.1, 1394.7, 826.3, 1414.7]


def exponential(failures, suspensions=()):
    return fit(Sample.from_times(failures, suspensions), "exponential")


def rate_at(share, failures, total):
    return stats.chi2.ppf(share, 2 * failures) / (2 * total)


def near(value, rel=3e-3):
    return pytest.approx(value, rel=rel, abs=0)


def test_copies_share_one_uncertain_rate():
    model = make_model(components={"e": {"life": exponential(SIX)}}, structure="series(4 * e)")
    result = solve(model, 20)
    low, high = (4 * rate_at(share, 6, sum(SIX)) for share in (0.05, 0.95))
    point = result.points[0]
    assert (point.hazard.lower, point.hazard.upper) == near((low, high))
    assert point.unreliability.upper == near(-math.expm1(-20 * high))
    assert point.reliability.lower == near(1 - point.unreliability.upper, 1e-12)
    assert (result.mttf.lower, result.mttf.upper) == near((1 / high, 1 / low))
    assert result.b10.lower == near(-math.log(0.9) / high)
    curves = result.solution.curves
    assert curves.lower[20] == near(math.exp(-high * curves.time[20]))


def test_two_components_on_one_log_share_it_and_on_two_logs_do_not(tmp_path):
    for name in ("one.csv", "two.csv"):
        (tmp_path / name).write_text("time\n" + "\n".join(map(str, SIX)))

    def upper(first, second):
        lives = [
            {"life": {"data": tmp_path / name, "law": "exponential"}} for name in (first, second)
        ]
        model = make_model(components=dict(zip("ab", lives, strict=True)), structure="series(a, b)")
        return solve(model, 1).points[0].hazard.upper

    assert upper("one.csv", "one.csv") == near(2 * rate_at(0.95, 6, sum(SIX)))
    assert 0.93 < upper("one.csv", "two.csv") / rate_at(0.95, 12, sum(SIX)) < 1


@pytest.mark.parametrize("is_series", [True, False])
def test_bounds_from_several_fits_cover_as_often_as_stated(is_series):
    """Plain quantiles of the draws cover too often in series, and too seldom in parallel."""
    generator = np.random.default_rng(3)
    fits, failures = (6, 6) if is_series else (4, 2)
    exposure = generator.gamma(failures, size=(fits, 1500, 1))
    rates = generator.gamma(failures, size=(fits, 1500, 300)) / exposure
    rates[..., :1] = stats.gamma.median(failures) / exposure
    figure = rates.mean(axis=0) if is_series else (np.expm1(-rates) / np.expm1(-1)).prod(axis=0)
    assert 0.88 < np.mean(bound_from(figure, 0.9, fits) >= 1) < 0.955
    assert not 0.88 < np.mean(bound_from(figure, 0.9, 1) >= 1) < 0.955


def test_no_failures_still_give_a_bound():
    components = {"e": {"life": exponential([], [1000] * 5)}, "k": {"life": {"rate": 1e-4}}}
    result = solve(make_model(components=components, structure="series(e, k)"), 100, sided="lower")
    assert result.points[0].hazard.upper == near(1e-4 - math.log(0.1) / 5000)
    assert result.points[0].hazard.lower is result.mttf.upper is None
    assert result.mttf.lower == near(1 / (1e-4 - math.log(0.1) / 5000))
    assert "no_failures_in_data" in {note.code for note in result.notes if note.level == "warning"}


def test_a_lone_component_with_no_failures():
    result = solve(
        make_model(components={"e": {"life": exponential([], [5000])}}, structure="e"), 9
    )
    assert result.mttf.lower == near(5000 / -math.log(0.05))
    assert result.mttf.upper == math.inf
    assert result.points[0].reliability.upper == 1


def test_a_weibull_component_alone_has_the_bounds_of_its_fit():
    fitted = fit(Sample.from_times(SIX), "weibull")
    result = solve(make_model(components={"e": {"life": fitted}}, structure="e"), 300)
    assert result.points[0].reliability.lower == near(fitted.reliability(300).lower, 0.02)
    assert result.b10.upper == near(fitted.b_life(0.1).upper, 0.04)


def test_factors_and_formulas_carry_the_uncertainty():
    components = {
        "a": {"life": exponential(SIX), "factors": [2]},
        "b": {"life": {"rate": "3 * a.failure_rate"}},
    }
    result = solve(make_model(components=components, structure="series(a, b)"), 1)
    assert result.points[0].hazard.upper == near(8 * rate_at(0.95, 6, sum(SIX)))


def test_availability_has_the_bounds_of_the_f_distribution():
    repairs = [4, 9, 2, 13, 7]
    components = {"e": {"life": exponential(SIX), "repair": exponential(repairs)}}
    model = make_model(components=components, structure="e")
    odds = np.mean(repairs) / np.mean(SIX) * stats.f.ppf([0.05, 0.95], 12, 10)
    found = solve(model, method="exact").steady.unavailability
    assert (found.lower, found.upper) == near(tuple(odds / (1 + odds)), 0.03)


def test_bounds_reach_a_state_graph():
    model = make_model(
        components={"e": {"life": exponential(SIX)}},
        states={"two": "up", "one": "up", "none": "down"},
        transitions=[["two", "one", "2 * e.failure_rate"], ["one", "none", "e.failure_rate"]],
    )
    assert solve(model).mttf.lower == near(1.5 / rate_at(0.95, 6, sum(SIX)), 0.01)


def test_the_thinnest_data_are_named_not_the_weakest_component():
    many = exponential(np.linspace(10, 990, 200))
    components = {"known": {"life": many}, "barely_tested": {"life": exponential([900])}}
    result = solve(make_model(components=components, structure="series(known, barely_tested)"), 10)
    first, second = result.solution.data_limits
    assert next(iter(result.importance)) == second.name == "known"
    assert first.name == "barely_tested"
    freed = 1 / 900 + rate_at(0.95, 200, 200 * 500)
    assert first.bound_if_known == near(-math.expm1(-10 * freed))


def test_knowing_a_law_never_makes_the_bound_worse():
    lives = {"a": exponential([], [108_000]), "b": exponential([150, 220, 300], [40_000])}
    components = {name: {"life": life} for name, life in lives.items()}
    model = make_model(components=components, structure="series(a, parallel(2 * b))")
    first, second = solve(model, 500).solution.data_limits
    assert first.name == "a"
    assert first.bound_if_known < second.bound_if_known <= second.bound


def test_the_seed_fixes_the_bounds():
    components = {name: {"life": exponential(SIX)} for name in "ab"}
    model = make_model(components=components, structure="parallel(a, b)")
    assert solve(model, 50).to_dict() == solve(model, 50).to_dict()
    assert solve(model, 50, seed=1).mttf.lower != solve(model, 50).mttf.lower

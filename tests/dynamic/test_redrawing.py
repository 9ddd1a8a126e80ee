"""Bounds on the figures of a state graph, which is solved again for each draw."""

import numpy as np
import pytest
from scipy import stats

from relstats.data.defaults import DEFAULT_SEED
from relstats.data.sample import Sample
from relstats.life.fitting import fit
from relstats.system.bounds import bound_from
from relstats.system.building import make_model
from relstats.system.draws import Draws
from relstats.system.dynamic import redrawing
from relstats.system.solving import solve
from tests.dynamic.plants import close, codes, solved

LIVES = [463.5, 534.2, 221.1, 1394.7, 826.3, 1414.7]
RATES = stats.chi2.ppf([0.05, 0.95], 12) / (2 * sum(LIVES))


def pump(failures=LIVES, suspensions=(), **more):
    return {"life": fit(Sample.from_times(failures, suspensions), "exponential"), **more}


@pytest.fixture
def hurried(monkeypatch):
    monkeypatch.setattr(redrawing, "_USUAL_SECONDS", 0)
    monkeypatch.setattr(redrawing, "_LONG_SECONDS", 0)


def test_fewer_phases_stand_in_and_the_bounds_are_called_rough(hurried):
    repair = {"law": "weibull", "shape": 1.5, "scale": 200}
    components = {"a": pump(repair=repair)}
    result = solved(components=components, structure="standby(2 * a)", repair={"crews": 1})
    assert {"coarse_draws", "rough_bounds"} <= set(codes(result))

    def mean_life(rate):
        """A cold pair fails in the first repair that lasts longer than the other unit."""
        outlasts = stats.weibull_min(1.5, scale=200).expect(stats.expon(scale=1 / rate).cdf)
        return (1 + 1 / outlasts) / rate

    assert [result.mttf.upper, result.mttf.lower] == close(list(map(mean_life, RATES)), 0.04)


def test_too_few_phases_for_the_extreme_draws_are_not_used(hurried):
    """Four phases are close for the fitted shape of 2, but not for shapes drawn near 1 or 3."""
    lives = [410, 890, 1250, 1500, 1900, 2100, 2600, 2900]
    life = fit(Sample.from_times(lives, [3000]), "weibull")
    model = make_model(components={"a": {"life": life}}, structure="standby(2 * a)")
    laws = Draws(model, DEFAULT_SEED).laws(40, "pessimistic")[model.fits[0]]
    first = np.linspace(0.25, 999.75, 2000)[:, None]
    exact = 0.5 * (laws.density(first) * laws.unreliability(1000 - first)).sum(axis=0)
    found = solve(model, 1000).points[0].unreliability
    assert [found.lower, found.upper] == close(
        [float(bound_from(exact, p, 1)) for p in (0.05, 0.95)], 0.03
    )


def test_the_work_of_a_draw_decides_whether_there_are_bounds(monkeypatch):
    monkeypatch.setattr(redrawing, "_MOST_SECONDS", 0.5)
    keys = {"components": {"a": pump(repair={"mean": 1})}, "repair": {"crews": 1}}
    result = solved(1e4, structure="k_of_n(200, 400 * a)", **keys)
    assert "no_bounds" in codes(result)
    assert result.steady.availability.lower is None


def test_a_high_confidence_gets_draws_beyond_its_bounds(hurried):
    model = make_model(components={"a": pump()}, structure="standby(2 * a)")
    highest = stats.chi2.ppf(0.995, 12) / (2 * sum(LIVES))
    assert solve(model, confidence=0.99).mttf.lower == close(2 / highest, 0.02)


def test_a_standby_pair_with_no_failures_in_its_data(hurried):
    result = solved(components={"a": pump([], [5000])}, structure="standby(2 * a)")
    assert result.mttf.lower == close(2 * 5000 / stats.expon.isf(0.05), 0.03)

"""Moments, rank regression, and the three-parameter Weibull law."""

import numpy as np
import pytest
from scipy import stats

import relstats as rs
from tests.life.samples import BELTS, CENSORED, COMPLETE, TWO_PARAMETERS, reference_loglik

SHIFTED = rs.Sample.from_times(300 + 200 * np.random.default_rng(2).weibull(2.2, 40))


@pytest.mark.parametrize("law", [*TWO_PARAMETERS, "loglogistic", "gumbel_min"])
def test_moments_reproduce_the_mean_and_sd(law):
    peer = rs.to_scipy(rs.fit(BELTS, law, method="moments").law)
    assert (peer.mean(), peer.std()) == pytest.approx((450, 142.30249471))


def test_moments_refuse_suspensions():
    with pytest.raises(rs.FitError, match="maximum likelihood"):
        rs.fit(CENSORED, "normal", method="moments")


def test_rank_regression_with_suspensions_worked_on_paper():
    # Order F S F S F: Johnson's ranks are 1, 1 + 5/4, and 2.25 + 3.75/2.
    sample = rs.Sample.from_times([5100, 15000, 40000], [9500, 22000])
    shares = (np.array([1, 2.25, 4.125]) - 0.3) / 5.4
    slope, intercept = np.polyfit(np.log(-np.log(1 - shares)), np.log([5100, 15000, 40000]), 1)
    fit = rs.fit(sample, "weibull", method="rank")
    assert fit.parameters == pytest.approx({"shape": 1 / slope, "scale": np.exp(intercept)})


def test_tied_failures_take_successive_ranks():
    times = np.array([10, 20, 20, 20, 35])
    slope, intercept = np.polyfit(stats.norm.ppf((np.arange(1, 6) - 0.3) / 5.4), times, 1)
    counted = rs.Sample.from_intervals([20, 35, 10], [20, 35, 10], [3, 1, 1])
    assert rs.fit(counted, "normal", method="rank").parameters == pytest.approx(
        {"mean": intercept, "sd": slope}
    )


@pytest.mark.parametrize("method", ["moments", "rank"])
@pytest.mark.parametrize("sample", [COMPLETE, BELTS])
def test_other_estimators_are_tested_and_bounded(method, sample):
    fit = rs.fit(sample, "weibull", method=method)
    assert fit.b_life().lower == rs.fit(sample, "weibull").b_life().lower
    assert rs.kolmogorov(fit).p_value > 0.05


def test_threshold_estimate_is_a_maximum_at_least_as_high_as_scipys():
    fit = rs.fit(SHIFTED, "weibull3")
    shape, threshold, scale = stats.weibull_min.fit(SHIFTED.lower, 2, loc=280, scale=200)
    assert fit.parameters == pytest.approx(
        {"shape": shape, "scale": scale, "threshold": threshold}, rel=1e-4
    )
    assert fit.loglik >= reference_loglik(rs.laws.Weibull3(shape, scale, threshold), SHIFTED) - 1e-9


def test_threshold_bounds_hold_the_truth_and_stop_at_the_first_failure():
    fit = rs.fit(SHIFTED, "weibull3")
    truth = rs.laws.Weibull3(2.2, 200, 300)
    truths = [*truth.parameters.values(), truth.mean, truth.quantile(0.1), truth.reliability(400)]
    for estimate, value in zip(fit.figures([400], 0.99).values(), truths, strict=True):
        assert estimate.lower < value < estimate.upper
    assert fit.parameter("threshold").upper <= SHIFTED.lower.min()
    assert rs.kolmogorov(fit, resamples=99).p_value > 0.05


def test_an_unbounded_likelihood_gives_no_threshold():
    sample = rs.Sample.from_times(300 + 200 * np.random.default_rng(2).weibull(0.6, 30))
    with pytest.raises(rs.FitError, match="no maximum"):
        rs.fit(sample, "weibull3")


@pytest.mark.parametrize("names", [["threshold"], ["shape"], ["scale"], ["shape", "scale"]])
def test_holding_a_parameter_at_its_estimate_leaves_the_others(names):
    free = rs.fit(SHIFTED, "weibull3").parameters
    held = rs.fit(SHIFTED, "weibull3", fixed={name: free[name] for name in names})
    assert held.parameters == pytest.approx(free, rel=1e-5)

import numpy as np
import pytest
from scipy import integrate, optimize, special, stats

import relstats as rs
from benchmarks.calibration_designs import tally
from tests.life.samples import (
    AWKWARD,
    CENSORED,
    COMPLETE,
    KINDS,
    STOPPED,
    TWO_PARAMETERS,
    reference_loglik,
    reference_profile,
)

WORN = rs.Sample.from_intervals(CENSORED.lower + 400, CENSORED.upper + 400)
DROP = stats.chi2.ppf(0.9, 1) / 2


def ends(estimate):
    return estimate.lower, estimate.upper


def test_exponential_bounds_follow_how_the_test_stopped():
    total = STOPPED.total_time
    assert ends(rs.fit(STOPPED, "exponential").mean_life()) == pytest.approx(
        2 * total / stats.chi2.ppf([0.95, 0.05], 10)
    )
    by_time = 2 * 6440 / stats.chi2.ppf([0.95, 0.05], [16, 14])
    assert ends(rs.fit(CENSORED, "exponential").mean_life()) == pytest.approx(by_time)


def test_one_sided_bounds_are_the_pessimistic_ones():
    fit = rs.fit(CENSORED, "exponential")
    worst = stats.chi2.ppf(0.9, 16) / (2 * 6440)
    assert ends(fit.parameter("rate", sided="lower")) == (None, pytest.approx(worst))
    assert ends(fit.hazard(10, sided="lower")) == (None, pytest.approx(worst))
    assert ends(fit.reliability(10, sided="lower")) == (pytest.approx(np.exp(-10 * worst)), None)


def test_no_failures_give_a_lower_bound_and_no_estimate():
    sample = rs.Sample.from_times([], [800] * 12)
    mean = rs.fit(sample, "exponential").mean_life(sided="lower")
    assert (mean.value, mean.lower) == (None, pytest.approx(9600 / np.log(10)))
    scale = rs.fit(sample, "weibull", fixed={"shape": 3}).parameter("scale")
    assert ends(scale) == (pytest.approx(800 * (12 / np.log(20)) ** (1 / 3)), np.inf)
    with pytest.raises(rs.FitError, match="No unit failed"):
        rs.fit(sample, "weibull")


def test_complete_normal_bounds_are_the_textbook_ones():
    fit, times = rs.fit(COMPLETE, "normal"), COMPLETE.lower
    mean, sd = times.mean(), times.std(ddof=1)
    assert ends(fit.mean_life()) == pytest.approx(stats.t.interval(0.9, 7, mean, sd / np.sqrt(8)))
    assert ends(fit.parameter("sd")) == pytest.approx(
        sd * np.sqrt(7 / stats.chi2.ppf([0.95, 0.05], 7))
    )
    # The one-sided tolerance factor for n = 8, 90% of units and 95% confidence is 2.582.
    assert (mean - fit.b_life(0.1, 0.95, "lower").lower) / sd == pytest.approx(2.582, abs=5e-4)


def test_pivots_against_a_long_simulation():
    fit = rs.fit(STOPPED, "weibull")
    assert ends(fit.parameter("shape")) == pytest.approx((0.7505, 4.027), rel=0.03)
    assert ends(fit.b_life()) == pytest.approx((162.2, 605.0), rel=0.04)
    assert fit.b_life().method == "pivotal"


@pytest.mark.parametrize("law", [*TWO_PARAMETERS, "exponential"])
@pytest.mark.parametrize("kind", KINDS)
def test_bounds_on_a_life_and_on_the_reliability_there_are_one_statement(law, kind):
    fit = rs.fit(KINDS[kind], law)
    lower, upper = ends(fit.b_life(0.3))
    assert fit.reliability(lower).lower == pytest.approx(0.7, abs=1e-4)
    assert fit.unreliability(upper).lower == pytest.approx(0.3, abs=1e-4)


@pytest.mark.parametrize("law", ["weibull", "gamma"])
def test_plain_likelihood_ratio_bounds_lie_where_scipys_profile_has_fallen(law):
    fit = rs.fit(AWKWARD, law, bounds="likelihood_ratio")
    kind, (shape, scale) = type(fit.law), fit.parameters.values()
    paths = [
        (fit.parameter("shape"), lambda end, x: kind(end, x), scale),
        (fit.parameter("scale"), lambda end, x: kind(x, end), shape),
        (fit.mean_life(), lambda end, x: kind(x, end / kind(x, 1).mean), shape),
        (fit.b_life(), lambda end, x: kind(x, end / kind(x, 1).quantile(0.1)), shape),
    ]
    for estimate, build, around in paths:
        for end in ends(estimate):
            top = reference_profile(lambda x, end=end, build=build: build(end, x), AWKWARD, around)
            assert fit.loglik - top == pytest.approx(DROP, abs=1e-4)


def test_fisher_bounds_from_a_numerical_information_matrix():
    fit = rs.fit(CENSORED, "weibull", bounds="fisher")
    at, steps = np.log(list(fit.parameters.values())), 1e-3 * np.eye(2)

    def height(point):
        return reference_loglik(rs.laws.Weibull(*np.exp(point)), CENSORED)

    curvature = [
        [
            height(at + a + b) - height(at + a - b) - height(at - a + b) + height(at - a - b)
            for a in steps
        ]
        for b in steps
    ]
    errors = np.sqrt(np.diag(np.linalg.inv(-np.array(curvature) / 4e-6)))
    for name, centre, error in zip(fit.parameters, at, errors, strict=True):
        expected = np.exp(stats.norm.interval(0.9, centre, error))
        assert ends(fit.parameter(name)) == pytest.approx(expected, rel=1e-4)


def test_the_correction_comes_close_to_exact_bounds_with_five_failures():
    # A gamma law of shape 1 is exponential, but takes the corrected route.
    exact = ends(rs.fit(STOPPED, "exponential").mean_life())
    corrected = rs.fit(STOPPED, "gamma", fixed={"shape": 1}).mean_life()
    plain = rs.fit(STOPPED, "exponential", bounds="likelihood_ratio").mean_life()
    assert corrected.method == "corrected_likelihood_ratio"
    assert ends(corrected) == pytest.approx(exact, rel=0.002)
    assert abs(plain.upper / exact[1] - 1) > 0.05


def test_corrected_bounds_on_the_lognormal_mean_match_lands_exact_ones():
    logs = np.log(COMPLETE.lower)

    def land_probability(log_mean):
        centred = logs - log_mean
        radius = np.sqrt(8 * np.sum(centred**2))

        def density(cosine):
            return (1 - cosine**2) ** 2.5 * np.exp(-radius * cosine / 2)

        return (
            integrate.quad(density, -1, centred.sum() / radius)[0]
            / integrate.quad(density, -1, 1)[0]
        )

    exact = [
        np.exp(optimize.brentq(lambda x, p=p: land_probability(x) - p, 5, 8)) for p in (0.95, 0.05)
    ]
    assert ends(rs.fit(COMPLETE, "lognormal").mean_life()) == pytest.approx(exact, rel=0.01)


def test_a_few_overlapping_intervals_give_bounds_no_narrower_than_plain_ones():
    corrected, plain = (
        rs.fit(
            rs.Sample.from_intervals([0, 7.879, 9.88, 7.885], [11, 7.879, 9.88, 7.885]),
            "lognormal",
            bounds=choice,
        ).parameter("sigma")
        for choice in ("auto", "likelihood_ratio")
    )
    assert corrected.lower < corrected.value < plain.upper < corrected.upper


def test_a_parameter_that_the_data_do_not_bound_is_given_no_bound():
    fit = rs.fit(rs.Sample.from_times([20, 90, 150, 260, 480]), "truncated_normal")
    assert (fit.parameter("mu").lower, fit.parameter("sigma").upper) == (-np.inf, np.inf)


@pytest.mark.parametrize("law", TWO_PARAMETERS)
def test_reliability_has_bounds_however_remote_the_time(law):
    fit = rs.fit(rs.Sample.from_times([990, 995, 1000, 1004, 1011], [1002]), law)
    lower, upper = fit.band([0, 1, 500, 1000, 5000])
    assert list(lower[[0, 1, 4]]) == pytest.approx([1, 1, 0])
    assert (lower <= upper).all()


@pytest.mark.parametrize("law", [*TWO_PARAMETERS, "exponential"])
@pytest.mark.parametrize("sample", [COMPLETE, WORN, KINDS["grouped"]])
def test_draws_scatter_as_the_bounds_say(law, sample):
    fit = rs.fit(sample, law)
    lives = fit.draws(8000).quantile(0.1)
    assert np.mean(lives < fit.b_life().lower) == pytest.approx(0.05, abs=0.015)


def test_ninety_for_a_confidence_is_named():
    with pytest.raises(rs.InputError, match=r"write 0\.9 for 90"):
        rs.fit(COMPLETE).b_life(0.1, confidence=90)


def test_a_slice_of_the_calibration_study():
    samples = 600
    totals = tally("weibull", "time-stopped, 5 of 20", samples, resamples=19)
    limit = 0.05 + special.ndtri(0.999) * np.sqrt(0.05 * 0.95 / samples)
    rates = {name: count / chances for name, (count, chances) in totals.items()}
    ours = [
        rate
        for name, rate in rates.items()
        if name.endswith(("lower", "upper")) and "Fisher" not in name
    ]
    assert 0.1 - limit < min(ours) <= max(ours) < limit < rates["Fisher B10 lower"]
    assert rates["kolmogorov"] == pytest.approx(0.1, abs=0.055)

import numpy as np
import pytest
from scipy import optimize

import relstats as rs
from relstats.life.likelihood.problem import pose
from relstats.life.likelihood.rows import Rows
from tests.life.samples import (
    ALL_BUT_THRESHOLD,
    AWKWARD,
    CENSORED,
    COMPLETE,
    INF,
    KINDS,
    TWO_PARAMETERS,
    random_sample,
    reference_loglik,
)


@pytest.mark.parametrize("law", ALL_BUT_THRESHOLD)
@pytest.mark.parametrize("point", [(0.1, 0.4), (-0.3, -0.9), (0.2, 1.2)])
def test_derivatives_against_finite_differences(law, point):
    family = pose(rs.laws.LAWS[law], Rows.of(AWKWARD), {})[0].family
    rows, step = Rows.of(AWKWARD).mapped(family.reduce), 1e-5
    theta = np.array(point)[:, None] + step * np.array([[0, 1, -1, 0, 0], [0, 0, 0, 1, -1]])
    jet = family.log_likelihood(theta, rows)
    by_position, by_shape = (
        (jet[:, 1] - jet[:, 2]) / (2 * step),
        (jet[:, 3] - jet[:, 4]) / (2 * step),
    )
    differences = [by_position[0], by_shape[0], by_position[1], by_shape[1], by_shape[2]]
    assert jet[1:, 0] == pytest.approx(differences, rel=1e-6, abs=1e-6)


@pytest.mark.parametrize("law", ALL_BUT_THRESHOLD)
@pytest.mark.parametrize("kind", KINDS)
def test_the_estimate_is_where_scipys_likelihood_peaks(law, kind):
    fit = rs.fit(KINDS[kind], law)
    assert fit.loglik == pytest.approx(reference_loglik(fit.law, fit.sample), rel=1e-9)
    values = np.array(list(fit.parameters.values()))
    for nudge in 1e-4 * np.diag(values):
        low, high = (
            reference_loglik(type(fit.law)(*(values + s * nudge)), fit.sample) for s in (-1, 1)
        )
        assert max(low, high) < fit.loglik
        assert abs(high - low) < 0.01 * (2 * fit.loglik - high - low)


def test_closed_forms():
    times = COMPLETE.lower
    assert rs.fit(CENSORED, "exponential").parameters["rate"] == pytest.approx(7 / 6440)
    assert rs.fit(COMPLETE, "normal").parameters == pytest.approx(
        {"mean": times.mean(), "sd": times.std()}
    )
    logs = np.log(times)
    assert rs.fit(COMPLETE, "lognormal").parameters == pytest.approx(
        {"mu": logs.mean(), "sigma": logs.std()}
    )
    assert rs.fit(COMPLETE, "rayleigh").parameters["sigma"] == pytest.approx(
        np.sqrt(np.mean(times**2) / 2)
    )


def test_late_entry_counts_only_the_time_that_was_watched():
    sample = rs.Sample.from_intervals([10, 30, 50], [10, 30, INF], entry=[0, 20, 45])
    assert rs.fit(sample, "exponential").parameters["rate"] == pytest.approx(2 / 25)


def test_generator_fans_as_published():
    # Nelson (1982) gives the shape as 1.0584 and the scale as 26,297 hours.
    fit = rs.analyze("datasets/generator_fans.csv", laws="weibull").groups[0].lives.best.fit
    assert fit.parameters == pytest.approx({"shape": 1.0584, "scale": 26297}, rel=5e-5)


@pytest.mark.parametrize("law", ALL_BUT_THRESHOLD)
@pytest.mark.parametrize("seed", range(4))
def test_unit_order_and_counting_of_rows_change_nothing(law, seed):
    generator = np.random.default_rng(seed)
    sample = random_sample(generator)
    lives = rs.fit(sample, law).law.quantile([0.1, 0.9])
    for factor in (1e-9, 1e12):
        rescaled = rs.fit(sample.rescaled(factor, None), law).law
        assert rescaled.quantile([0.1, 0.9]) == pytest.approx(factor * lives, rel=1e-7, abs=0)
    rows = sample.take(generator.permutation(np.repeat(np.arange(sample.count.size), sample.count)))
    repeated = rs.Sample.from_intervals(rows.lower, rows.upper, entry=rows.entry)
    assert rs.fit(repeated, law).law.quantile([0.1, 0.9]) == pytest.approx(lives, rel=1e-7)


@pytest.mark.parametrize(
    ("failures", "survivors", "shape", "scale"),
    [([110, 470, 790], 4997, 0.93822829482, 2715343.1041), ([480], 9, 1.415999841, 4849.78976)],
)
def test_heavy_censoring(failures, survivors, shape, scale):
    fit = rs.fit(rs.Sample.from_times(failures, [1000] * survivors), "weibull")
    assert fit.parameters == pytest.approx({"shape": shape, "scale": scale}, rel=1e-6)


@pytest.mark.parametrize("law", TWO_PARAMETERS)
@pytest.mark.parametrize(
    "sample",
    [
        rs.Sample.from_times([14000], [13000, 12000, 7800]),
        rs.Sample.from_times([5, 5, 5]),
        rs.Sample.from_intervals([0, 100], [100, INF], [3, 7]),
        rs.Sample.from_intervals([0, 0], [100, 200]),
        # The older the units, the fewer are found failed.
        rs.Sample.from_intervals([0, 10, 0, 20], [10, INF, 20, INF], [6, 4, 3, 7]),
    ],
)
def test_no_maximum_is_said_and_not_printed_as_a_number(law, sample):
    with pytest.raises(rs.FitError, match="no maximum"):
        rs.fit(sample, law)


def test_truncated_normal_has_no_maximum_for_a_falling_failure_rate():
    with pytest.raises(rs.FitError, match="exponential"):
        rs.fit(rs.Sample.from_times([1, 2, 3, 5, 9, 40, 200]), "truncated_normal")


@pytest.mark.parametrize(
    ("law", "name", "value"),
    [
        ("weibull", "shape", 3),
        ("weibull", "scale", 900),
        ("gamma", "shape", 2),
        ("gamma", "scale", 40),
        ("normal", "mean", 500),
        ("normal", "sd", 100),
        ("lognormal", "mu", 6),
        ("lognormal", "sigma", 1),
        ("truncated_normal", "mu", 0),
        ("truncated_normal", "sigma", 400),
        ("gumbel_min", "scale", 150),
    ],
)
def test_any_parameter_can_be_held(law, name, value):
    fit = rs.fit(AWKWARD, law, fixed={name: value})
    (free,) = fit.parameters.keys() - {name}
    found = optimize.minimize_scalar(
        lambda x: -reference_loglik(type(fit.law)(**{name: value, free: x}), AWKWARD),
        bounds=(fit.parameters[free] / 1.5, fit.parameters[free] * 1.5),
        options={"xatol": 1e-9},
    )
    assert fit.parameters == {name: value, free: pytest.approx(found.x, rel=1e-6)}
    assert fit.parameter(free).lower < found.x < fit.parameter(free).upper
    assert fit.parameter(name).method == "fixed"


def test_a_failure_at_zero_stands_at_half_the_shortest_time():
    fit = rs.fit(rs.Sample.from_times([0, 10, 30, 70], [0]), "weibull")
    assert fit.parameters == pytest.approx(rs.fit(rs.Sample.from_times([5, 10, 30, 70])).parameters)
    assert [note.code for note in fit.notes] == ["zero_times"]


def test_the_exponential_law_takes_a_failure_at_zero_as_it_is():
    sample = rs.Sample.from_times([0, 10, 25, 40, 90], [0, 100])
    fit = rs.fit(sample, "exponential")
    assert (fit.parameters["rate"], fit.notes) == (pytest.approx(5 / 265), ())
    assert rs.anderson_darling(fit).p_value > 0.1


@pytest.mark.parametrize("law", TWO_PARAMETERS)
def test_a_condensed_sample_has_the_same_likelihood(law):
    lives, ends = 100 * np.random.default_rng(5).weibull(2.5, (2, 5000))
    fit = rs.fit(rs.Sample.from_times(lives[lives < ends], ends[lives >= ends]), law)
    family = pose(type(fit.law), Rows.of(fit.sample), {})[0].family
    rows = Rows.of(fit.sample).mapped(family.reduce)
    theta = family.theta(fit.law)[:, None] + [[0, 0.05], [0, -0.05]]
    whole, short = (np.diff(family.log_likelihood(theta, r)[0]) for r in (rows, rows.condensed()))
    assert rows.condensed().width < 600
    assert short == pytest.approx(whole, abs=1e-3)

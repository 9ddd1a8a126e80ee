import math

import numpy as np
import pytest
from scipy import stats

from relstats.acceptance.demonstration import plan_demonstration
from relstats.acceptance.judging import accept
from relstats.acceptance.precision import plan_precision
from relstats.messages import InputError


@pytest.mark.parametrize(
    ("reliability", "confidence", "failures", "size"),
    [
        (0.9, 0.9, 0, 22),
        (0.95, 0.95, 0, 59),
        (0.95, 0.95, 1, 93),
        (0.99, 0.95, 0, 299),
        (0.5, 0.75, 0, 2),
    ],
)
def test_success_run(reliability, confidence, failures, size):
    plan = plan_demonstration(reliability, confidence, failures)
    assert plan.size == size
    assert plan.consumer_risk == pytest.approx(stats.binom.cdf(failures, size, 1 - reliability))
    assert plan.producer_risk is None


def test_time_is_traded_for_units():
    plan = plan_demonstration(0.99, 0.9, lifetimes=2, shape=2, at=500, unit="h", acceptable=0.999)
    assert plan.size == math.ceil(math.log(0.1) / (4 * math.log(0.99))) == 58
    assert "58 units for 1000 h each" in str(plan.instruction)
    assert plan.producer_risk == pytest.approx(1 - 0.999 ** (4 * 58))
    assert plan.likely_pass_level == pytest.approx(0.9 ** (1 / (4 * 58)))
    for point in plan.operating_characteristic:
        assert point.acceptance == pytest.approx(point.level ** (4 * 58))


def test_with_no_shape_the_rate_is_taken_as_constant():
    plan = plan_demonstration(0.9, 0.9, lifetimes=2)
    assert (plan.size, plan.notes[0].code, plan.notes[0].level) == (11, "default_shape", "warning")


def test_units_are_traded_for_time():
    plan = plan_demonstration(0.9, 0.9, size=6, shape=1.5)
    needed = (math.log(0.1) / (6 * math.log(0.9))) ** (1 / 1.5)
    assert needed <= plan.lifetimes < needed + 0.001
    assert plan.consumer_risk <= 0.1


def test_simulated_weibull_lives_confirm_the_risk():
    plan = plan_demonstration(0.9, 0.8, 2, lifetimes=1.5, shape=2.5)
    scale = (-math.log(0.9)) ** (-1 / 2.5)
    lives = scale * np.random.default_rng(3).weibull(2.5, (100_000, plan.size))
    assert ((lives < 1.5).sum(axis=1) <= 2).mean() == pytest.approx(plan.consumer_risk, abs=0.004)


def test_a_test_that_follows_the_plan_passes_however_early_its_failures():
    plan = plan_demonstration(0.9, 0.9, 2, lifetimes=2, shape=2, at=100)
    for failures, verdict in ([1, 2], "accept"), ([198, 199, 200], "reject"):
        result = accept(
            {
                "plan": {"type": "NUT", "units": plan.size, "duration": 200, "accept_failures": 2},
                "requirement": {"reliability": 0.9, "at": 100, "confidence": 0.9, "shape": 2},
                "failures": failures,
            }
        )
        assert result.verdict == verdict
        assert (result.reliability.lower >= 0.9) == (verdict == "accept")
        assert result.outcome.risks.consumer == pytest.approx(plan.consumer_risk)


def test_an_mtbf_is_demonstrated_by_total_time():
    plan = plan_demonstration(mtbf=2500, failures=3)
    assert plan.total_time == pytest.approx(2500 * stats.chi2.ppf(0.9, 8) / 2)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({}, "either"),
        ({"reliability": 95}, "write 0.95 for 95"),
        ({"reliability": 0.9, "confidence": 90}, "write 0.9 for 90"),
        ({"reliability": 0.9, "lifetimes": 2, "size": 5, "shape": 2}, "the other one"),
        ({"reliability": 0.9, "failures": -1}, "whole number"),
        ({"reliability": 0.9, "lifetimes": 2, "shape": 0}, "shape must lie"),
        ({"reliability": 1 - 1e-12}, "too large"),
        ({"reliability": 0.9, "lifetimes": 1e-9, "shape": 3}, "too large"),
        ({"reliability": 0.9, "acceptable": 0.8}, "wrong order"),
        ({"mtbf": 100, "shape": 2}, "not to an MTBF"),
    ],
)
def test_bad_demonstrations_are_named(options, words):
    with pytest.raises(InputError, match=words):
        plan_demonstration(**options)


@pytest.mark.parametrize(("options", "shape"), [({}, 1), ({"shape": 2}, 2)])
@pytest.mark.parametrize(("error", "confidence"), [(0.2, 0.9), (0.05, 0.95), (0.5, 0.8)])
def test_precision_by_chi_square(options, shape, error, confidence):
    counts = np.arange(1, 3000)
    is_enough = 2 * counts / stats.chi2.ppf(1 - confidence, 2 * counts) <= (1 + error) ** shape
    assert plan_precision(error, confidence, **options).failures == counts[is_enough][0]


def test_precision_by_student():
    counts = np.arange(2, 100)
    is_enough = stats.t.ppf(0.95, counts - 1) / np.sqrt(counts) <= 0.1 / 0.3
    assert plan_precision(0.1, 0.95, law="normal", cv=0.3).size == counts[is_enough][0] == 27


def test_precision_takes_a_weibull_cv_for_its_shape():
    assert plan_precision(0.1, law="weibull", cv=math.sqrt(4 / math.pi - 1)).shape == pytest.approx(
        2
    )


def test_a_lognormal_mean_is_estimated_as_precisely_as_planned():
    plan = plan_precision(0.15, 0.9, law="lognormal", cv=0.8)
    variance = math.log(1.64)
    logs = np.random.default_rng(4).normal(-variance / 2, math.sqrt(variance), (20_000, plan.size))
    estimates = np.exp(logs.mean(axis=1) + logs.var(axis=1, ddof=1) / 2)
    assert (1.15 * estimates >= 1).mean() == pytest.approx(0.9, abs=0.012)


def test_the_median_wait_for_the_last_failure():
    plan = plan_precision(0.3, shape=2, mean=1000, units=[20])
    lives = 1000 / math.gamma(1.5) * np.random.default_rng(5).weibull(2, (20_000, 20))
    (row,) = (row for row in plan.schedule if row.units == 20)
    assert row.unreplaced == pytest.approx(
        np.median(np.sort(lives)[:, plan.failures - 1]), rel=0.01
    )


@pytest.mark.parametrize(
    ("error", "options", "words"),
    [
        (20, {}, "write 0.2 for 20"),
        (1e-5, {}, "too large"),
        (0.1, {"cv": 0.5}, "name the “law”"),
        (0.1, {"law": "normal"}, "needs “cv”"),
        (0.1, {"law": "weibull"}, "either"),
        (0.1, {"law": "gamma"}, "cannot be planned"),
    ],
)
def test_bad_precision_requests_are_named(error, options, words):
    with pytest.raises(InputError, match=words):
        plan_precision(error, **options)

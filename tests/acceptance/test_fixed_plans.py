import math

import numpy as np
import pytest
from scipy import integrate, stats

from relstats.acceptance.counting import IN_TRIALS
from relstats.acceptance.planning import plan_mtbf, plan_reliability
from relstats.messages import InputError


def codes(result):
    return [note.code for note in result.notes]


def test_a_plan_worked_on_paper():
    # No failure in T: exp(-T/100) = 0.1, and an MTBF of 5000 fails it with 1 - 0.1 ** (1/50).
    plan = plan_mtbf(5000, 100, 0.1, 0.1)
    assert (plan.accept_failures, plan.total_time) == (0, pytest.approx(100 * math.log(10)))
    assert plan.producer_risk == pytest.approx(1 - 0.1**0.02)
    assert plan.expected_time["rejectable"] == pytest.approx(90)


@pytest.mark.parametrize(
    ("ratio", "alpha", "beta"), [(2, 0.1, 0.1), (3, 0.1, 0.2), (1.2, 0.05, 0.3), (1.05, 0.2, 0.2)]
)
def test_within_is_the_shortest_plan_that_keeps_both_risks(ratio, alpha, beta):
    plan = plan_mtbf(1000 * ratio, 1000, alpha, beta)
    allowed = np.arange(plan.accept_failures + 1)
    times = 1000 * stats.chi2.isf(beta, 2 * allowed + 2) / 2
    producer = stats.poisson.sf(allowed, times / (1000 * ratio))
    assert (producer[:-1] > alpha).all()
    assert plan.total_time == pytest.approx(times[-1], rel=1e-12)
    assert plan.producer_risk == pytest.approx(producer[-1], rel=1e-9)
    assert plan.producer_risk <= alpha
    assert plan.consumer_risk <= beta


@pytest.mark.parametrize(
    ("ratio", "length", "reject_at", "risk"),
    [
        (1.5, 32.168, 40, 0.1009),
        (2, 9.475, 14, 0.1003),
        (3, 3.116, 6, 0.0961),
        (5, 1.078, 3, 0.0953),
    ],
)
def test_balanced_reproduces_gost_27_402_table_8_1(ratio, length, reject_at, risk):
    plan = plan_mtbf(1, 1 / ratio, 0.1, 0.1, rule="balanced")
    assert round(plan.total_time, 3) == length
    assert plan.accept_failures + 1 == reject_at
    assert round(plan.producer_risk, 4) == round(plan.consumer_risk, 4) == risk


def test_balanced_keeps_unequal_risks_in_their_ratio():
    plan = plan_mtbf(3, 1, 0.1, 0.2, rule="balanced")
    assert plan.consumer_risk == pytest.approx(2 * plan.producer_risk)
    assert "consumer_risk_exceeded" in codes(plan)


GOST_27_403_TABLE_A1 = {
    (0.9995, 1.5): [(108002, 66), (65849, 40), (28584, 17), (10814, 6)],
    (0.9995, 1.75): [(51726, 34), (32207, 21), (14306, 9), (5442, 3)],
    (0.9995, 2): [(31410, 22), (20125, 14), (9074, 6), (3615, 2)],
    (0.9995, 3): [(10476, 9), (6181, 5), (2852, 2), (1626, 1)],
    (0.999, 1.5): [(53998, 66), (32922, 40), (14291, 17), (5407, 6)],
    (0.999, 1.75): [(25861, 34), (16102, 21), (7152, 9), (2721, 3)],
    (0.999, 2): [(15703, 22)],
}
# Five printed sizes miss the consumer's risk by a hair, and one has two digits transposed.
OUR_SIZES = {108002: 108003, 51726: 51727, 32207: 32208, 31410: 31411, 32922: 32923, 10476: 10467}


@pytest.mark.parametrize(("levels", "row"), GOST_27_403_TABLE_A1.items())
def test_pass_fail_plans_of_gost_r_27_403(levels, row):
    good, ratio = levels
    bad = 1 - ratio * (1 - good)
    for risk, (size, allowed) in zip((0.05, 0.1, 0.2, 0.3), row, strict=False):
        plan = plan_reliability(good, bad, risk, risk)
        assert (plan.size, plan.accept_failures) == (OUR_SIZES.get(size, size), allowed)
        assert (stats.binom.cdf(allowed, size, 1 - bad) > risk) == (plan.size > size)


def test_pass_fail_plans_agree_with_a_full_search():
    generator = np.random.default_rng(1)
    sizes, allowed = np.arange(1, 400)[:, None], np.arange(300)
    for _ in range(12):
        good = generator.uniform(0.5, 0.99)
        bad, (alpha, beta) = good - generator.uniform(0.12, 0.4), generator.uniform(0.03, 0.4, 2)
        fits = (stats.binom.sf(allowed, sizes, 1 - good) <= alpha) & (
            stats.binom.cdf(allowed, sizes, 1 - bad) <= beta
        )
        row, column = np.argwhere(fits)[0]
        plan = plan_reliability(good, bad, alpha, beta)
        assert (plan.size, plan.accept_failures) == (row + 1, column)


def test_balanced_pass_fail_is_the_nearest_of_all_plans():
    sizes, allowed = np.arange(1, 200)[:, None], np.arange(30)
    alpha, beta = stats.binom.sf(allowed, sizes, 0.1), stats.binom.cdf(allowed, sizes, 0.2)
    distance = np.maximum(abs(alpha - 0.1), abs(beta - 0.1))
    row, column = np.unravel_index(distance.argmin(), distance.shape)
    plan = plan_reliability(0.9, 0.8, 0.1, 0.1, rule="balanced")
    assert (plan.size, plan.accept_failures) == (row + 1, column)


@pytest.mark.parametrize("level", [0.01, 0.5, 0.9, 0.99999])
@pytest.mark.parametrize("probability", [1e-6, 0.1, 0.95])
def test_the_least_number_of_trials(level, probability):
    failures = np.array([0, 1, 2, 7, 100, 5000])
    sizes = IN_TRIALS.exposure_for(failures, level, probability)
    assert (stats.binom.cdf(failures, sizes, 1 - level) <= probability * (1 + 1e-9)).all()
    assert (stats.binom.cdf(failures, sizes - 1, 1 - level) > probability).all()


def test_true_risks_and_expected_length_of_a_given_plan():
    plan = plan_mtbf(2000, 1000, total_time=18800, accept_failures=13)
    assert plan.producer_risk == pytest.approx(stats.poisson.sf(13, 9.4))
    assert plan.consumer_risk == pytest.approx(stats.poisson.cdf(13, 18.8))
    open_for, _ = integrate.quad(lambda time: stats.poisson.cdf(13, time / 1000), 0, 18800)
    assert plan.expected_time["rejectable"] == pytest.approx(open_for)
    trials = plan_reliability(0.95, 0.8, size=20, accept_failures=1)
    assert trials.consumer_risk == pytest.approx(0.8**20 + 20 * 0.2 * 0.8**19)
    assert trials.expected_time["rejectable"] == pytest.approx(
        stats.binom.cdf(1, range(20), 0.2).sum()
    )


def test_the_operating_characteristic_spans_the_plan():
    frame = plan_mtbf(2000, 1000, 0.1, 0.1).to_frame()
    assert frame.acceptance.to_numpy() == pytest.approx(
        stats.poisson.cdf(14, 20128.011869 / frame.level)
    )
    assert {1000, 2000} <= set(frame.level)
    assert frame.acceptance.iloc[0] < 0.01 < 0.97 < frame.acceptance.iloc[-1]


def test_the_instruction_never_rounds_the_test_down():
    plan = plan_mtbf(2000, 1000, 0.1, 0.1, unit="h", units=[24])
    assert "20129 h" in str(plan.instruction)
    rows = {row.units: row for row in plan.schedule}
    assert rows[24].longest == pytest.approx(plan.total_time / 24)
    assert rows[24].longest_unreplaced == pytest.approx(plan.total_time / 10)
    assert rows[10].longest_unreplaced is None


@pytest.mark.parametrize(
    ("arguments", "options", "words"),
    [
        ((1000, 2000), {}, "wrong order"),
        ((1000, 1000), {}, "wrong order"),
        ((2000, -1), {}, "rejectable"),
        ((math.nan, 1), {}, "acceptable"),
        ((2000, 1000, 0.6), {}, "producer's risk must lie between 0 and 0.5"),
        ((2000, 1000, 0), {}, "between 0 and 0.5"),
        ((2000, 1000, 0.1, 10), {}, "write 0.1"),
        ((2000, 1000, 0.1, 90), {}, "confidence of 0.9 is a risk of 0.1"),
        ((1001, 1000), {}, "too large"),
        ((1050, 1000), {"sequential": True}, "too large"),
        ((2000, 1000), {"rule": "balance"}, "Did you mean “balanced”"),
        ((2000, 1000), {"total_time": 500}, "give both"),
        ((2000, 1000), {"total_time": 500, "accept_failures": -1}, "whole number"),
        ((2000, 1000), {"total_time": 5, "accept_failures": 1, "sequential": True}, "fixed plan"),
        ((2000, 1000), {"max_failures": 20}, "sequential"),
        ((2000, 1000), {"sequential": True, "max_failures": 9}, "failure 15 or later"),
    ],
)
def test_bad_mtbf_requests_are_named(arguments, options, words):
    with pytest.raises(InputError, match=words):
        plan_mtbf(*arguments, **options)


@pytest.mark.parametrize(
    ("levels", "words"),
    [
        ((99, 95), "write 0.99 for 99"),
        ((0.9, 0.95), "wrong order"),
        ((1, 0.9), "between 0 and 1"),
        ((0.9, 0.8999), "too large"),
        ((1 - 1e-12, 1 - 2e-12), "too large"),
    ],
)
def test_bad_reliability_requests_are_named(levels, words):
    with pytest.raises(InputError, match=words):
        plan_reliability(*levels)

import math
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from relstats.acceptance.planning import plan_mtbf
from relstats.messages import InputError
from tests.acceptance.cases import LEVELS, codes, judged

TABLE = {"boundaries": Path(__file__).parent / "samples" / "boundaries.csv"}
TWO_LEVELS = {"acceptable": 2000, "rejectable": 1000}
TRIALS = {"boundaries": [(0, None, 10), (1, 2, 18), (2, 9, 22), (3, 22, None)]}
RELIABILITIES = {"acceptable": 0.95, "rejectable": 0.8}


def timed(failures, elapsed, plan=TABLE):
    return judged("sequential", failures, TWO_LEVELS, plan=plan, units=10, elapsed=elapsed)


def trials(failures, elapsed):
    return judged(
        "sequential_pass_fail", failures, RELIABILITIES, plan=TRIALS, units=None, elapsed=elapsed
    )


@pytest.mark.parametrize(
    ("failures", "elapsed", "verdict", "counted", "total"),
    [
        ([150], 300, "continue", 1, 3000),
        ([150], 418, "accept", 1, 4180),
        ([150], 550, "accept", 1, 4180),
        ([150, 418], 420, "continue", 2, 4200),
        ([281, 282, 283, 284, 285], 300, "accept", 0, 2800),
        ([20, 45], 900, "reject", 2, 450),
        ([20, 70], 70, "reject", 2, 700),
        ([20, 71], 71, "continue", 2, 710),
        ([100, 200, 300, 400, 500, 700, 800, 970], 974, "reject", 8, 9700),
    ],
)
def test_decided_where_it_first_crossed(failures, elapsed, verdict, counted, total):
    result = timed(failures, elapsed)
    assert (result.verdict, result.failures) == (verdict, counted)
    assert result.total_time == pytest.approx(total)


def test_failures_after_the_decision_are_listed():
    result = timed([20, 45, 300], 900)
    assert [line.standing for line in result.log] == ["counted", "counted", "after_decision"]
    assert "failures_after_decision" in codes(result)


def test_the_time_still_needed():
    remaining = timed([150], 300).remaining
    assert (remaining.total_time, remaining.clock) == pytest.approx((1180, 118))


def test_rounding_does_not_hide_a_crossing():
    plan = {"boundaries": [(0, None, 2.1), (1, 2.1, None)]}
    levels = {"acceptable": 3, "rejectable": 1}
    assert 3 * 0.7 < 2.1
    assert judged("sequential", [], levels, plan=plan, units=3, elapsed=0.7).verdict == "accept"


def test_boundaries_are_designed_as_the_plan_command_designs_them():
    result = judged("sequential", [], LEVELS, units=10, elapsed=1)
    assert result.outcome.path.boundaries == plan_mtbf(**LEVELS, sequential=True).boundaries


def test_bounds_at_the_first_possible_endings_are_the_classical_ones():
    assert timed([], 300).mtbf.lower == pytest.approx(2800 / math.log(10))
    rejected = timed([20, 45], 45).mtbf
    assert (rejected.lower, rejected.upper) == pytest.approx(900 / stats.chi2.ppf([0.9, 0.1], 4))
    assert trials([], 10).reliability.lower == pytest.approx(0.1**0.1)
    second = trials([2], 2).reliability
    assert (second.lower, second.upper) == pytest.approx((0.1, math.sqrt(0.9)))


def test_a_later_bound_worked_on_paper():
    # Accepted with at most one failure: none by 2800, or one by then and no other by 4180.
    rate = 1 / timed([150], 550).mtbf.lower
    assert math.exp(-2800 * rate) + 2800 * rate * math.exp(-4180 * rate) == pytest.approx(0.1)


def test_bounds_cover_the_truth():
    generator, found = np.random.default_rng(9), []
    for _ in range(120):
        times = np.cumsum(generator.exponential(110, 20))
        found.append(timed(times[times < 980], 980).mtbf)
    assert np.mean([estimate.lower <= 1100 for estimate in found]) > 0.83
    assert np.mean([estimate.upper >= 1100 for estimate in found]) > 0.83


@pytest.mark.parametrize(
    ("failures", "elapsed", "verdict", "done"),
    [
        ([], 9, "continue", 9),
        ([10], 10, "continue", 10),
        ([11], 11, "accept", 10),
        ([5, 9], 30, "reject", 9),
    ],
)
def test_sequential_trials(failures, elapsed, verdict, done):
    result = trials(failures, elapsed)
    assert (result.verdict, result.trials) == (verdict, done)


def test_a_void_trial_moves_the_later_ones_up():
    void = {"trial": 1, "not_relevant": "rig fault"}
    assert trials([void], 10).remaining.trials == 1
    assert trials([void], 15).outcome.course.clock == 11
    assert trials([void, 3], 3).verdict == "reject"


def test_a_sequential_test_must_say_how_far_it_has_come():
    with pytest.raises(InputError, match="needs “elapsed”"):
        timed([], None)
    with pytest.raises(InputError, match="listed twice"):
        trials([3, 3], 5)
    assert "elapsed_assumed" in codes(timed([150], None))

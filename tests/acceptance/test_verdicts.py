import math

import numpy as np
import pytest
from scipy import stats
from statsmodels.stats.proportion import proportion_confint
from statsmodels.stats.rates import confint_poisson

from relstats.acceptance.plan_types import plan_type_named
from relstats.acceptance.planning import plan_mtbf
from relstats.messages import InputError
from tests.acceptance.cases import LEVELS, codes, judged, mtbf

HOUR_1000 = {"duration": 1000}


@pytest.mark.parametrize(
    ("kind", "plan", "total", "dof"),
    [
        ("NUT", HOUR_1000, 1370 + 17 * 1000, 8),
        ("NUr", {"failures": 3}, 1370 + 17 * 800, 6),
        ("NUrT", {"failures": 6, "duration": 900}, 1370 + 17 * 900, 8),
        ("NUrT", {"failures": 3, "duration": 900}, 1370 + 17 * 800, 6),
        ("NUrT", {"failures": 3, "duration": 800}, 1370 + 17 * 800, 6),
        ("NRT", HOUR_1000, 20000, 8),
        ("NRT", {"duration": 800}, 16000, 8),
        ("NRr", {"failures": 3}, 16000, 6),
        ("NRrT", {"failures": 3, "duration": 900}, 16000, 6),
        ("NRrT", {"failures": 4, "duration": 900}, 18000, 8),
        ("NUHS", {"total_time": 18000}, 18000, 8),
        ("NUrHS", {"failures": 3, "total_time": 18000}, 14970, 6),
        ("NUrHS", {"failures": 4, "total_time": 18000}, 18000, 8),
        ("NRHS", {"total_time": 18000}, 18000, 8),
    ],
)
def test_bounds_follow_the_way_that_the_test_stopped(kind, plan, total, dof):
    result = judged(kind, plan=plan)
    assert (result.failures, result.total_time) == (3, pytest.approx(total))
    assert result.mtbf.value == pytest.approx(total / 3)
    assert result.mtbf.lower == pytest.approx(2 * total / stats.chi2.ppf(0.9, dof))
    assert result.mtbf.upper == pytest.approx(2 * total / stats.chi2.ppf(0.1, 6))


@pytest.mark.parametrize(
    ("kind", "plan"), [("NUT", HOUR_1000), ("NUHS", {"total_time": 5000}), ("NUN", {})]
)
def test_a_test_that_loses_every_unit_stops_at_a_failure(kind, plan):
    result = judged(kind, plan=plan, units=3)
    assert result.mtbf.lower == pytest.approx(2 * 1370 / stats.chi2.ppf(0.9, 6))


def test_bounds_agree_with_statsmodels():
    result = judged("NRT", plan=HOUR_1000)
    rates = confint_poisson(3, 20000, method="exact-c", alpha=0.2)
    assert (1 / result.mtbf.upper, 1 / result.mtbf.lower) == pytest.approx(rates)
    for failures in 0, 1, 30, 60:
        found = judged("pass_fail", failures, {"reliability": 0.9}, units=60).reliability
        expected = proportion_confint(60 - failures, 60, alpha=0.2, method="beta")
        assert (found.lower, found.upper) == pytest.approx(expected)


def test_no_failures_give_a_bound_and_no_estimate():
    document = judged("NRT", [], mtbf(4000), plan={"duration": 500}).to_dict()
    assert document["mtbf"] == {
        "value": None,
        "lower": pytest.approx(10000 / math.log(10)),
        "upper": "inf",
        "method": "chi_square",
    }
    assert document["verdict"] == "accept"


@pytest.mark.parametrize(
    ("required", "verdict", "finding"),
    [
        (2993.66, "accept", "demonstrated"),
        (2993.67, "reject", "not_demonstrated"),
        (18147, "reject", "not_demonstrated"),
        (18148, "reject", "shown_worse"),
    ],
)
def test_not_demonstrated_is_told_from_shown_worse(required, verdict, finding):
    result = judged("NRT", requirement=mtbf(required), plan=HOUR_1000)
    assert (result.verdict, result.finding) == (verdict, finding)


def test_the_reason_never_rounds_a_bound_across_the_requirement():
    assert "2993.7, is below 2994" in str(
        judged("NRT", requirement=mtbf(2994), plan=HOUR_1000).reason
    )


def test_reliability_over_a_mission():
    result = judged("NRT", requirement={"reliability": 0.96, "at": 100}, plan=HOUR_1000)
    assert result.reliability.lower == pytest.approx(math.exp(-100 / 2993.6610418))
    assert result.reliability.value == pytest.approx(math.exp(-100 * 3 / 20000))
    assert result.verdict == "accept"
    assert "default_confidence" in codes(result)


def test_a_known_shape():
    requirement = {"b10": 500, "shape": 2, "confidence": 0.9}
    result = judged("NUT", [600], requirement, plan=HOUR_1000, units=10)
    scale = math.sqrt(2 * (600**2 + 9 * 1000**2) / stats.chi2.ppf(0.9, 4))
    law = stats.weibull_min(2, scale=scale)
    assert (result.b_life.lower, result.mtbf.lower) == pytest.approx((law.ppf(0.1), law.mean()))
    assert (result.verdict, result.total_time) == ("accept", 9600)


def test_a_requirement_beyond_the_ages_tested_is_flagged():
    result = judged("NUT", [], {"reliability": 0.5, "at": 5000, "confidence": 0.9}, plan=HOUR_1000)
    assert "extrapolated" in codes(result)


@pytest.mark.parametrize(("kind", "total"), [("NRT", 20000), ("NUT", 1370 + 17000)])
def test_a_failure_that_is_not_relevant_is_listed_but_not_counted(kind, total):
    failures = [120, {"time": 450, "not_relevant": "bench fault"}, 800]
    result = judged(kind, failures, plan=HOUR_1000)
    assert (result.failures, result.total_time) == (2, total)
    assert [line["reason"] for line in result.to_dict()["log"]] == [None, "bench fault", None]


def test_only_relevant_failures_stop_a_test():
    failures = [120, {"time": 450, "not_relevant": "bench fault"}, 800]
    assert judged("NRr", failures, plan={"failures": 2}).total_time == 16000


def test_a_withdrawn_unit_stops_adding_time():
    assert judged("NRT", plan=HOUR_1000, withdrawals=[300]).total_time == 19300
    assert judged("NUT", plan=HOUR_1000, withdrawals=[300]).total_time == 1370 + 300 + 16000


def test_a_running_test_says_how_much_more_time_passes():
    result = judged("NUT", [120], plan=HOUR_1000, elapsed=400)
    assert (result.verdict, result.total_time) == ("continue", 120 + 19 * 400)
    assert (result.remaining.clock, result.remaining.total_time) == (600, 19 * 600)


def test_a_running_test_is_not_accepted_at_a_lucky_moment():
    result = judged("NRT", [], plan=HOUR_1000, elapsed=900)
    assert result.mtbf.lower > 2500
    assert result.verdict == "continue"


def test_a_running_test_is_decided_once_nothing_can_change_it():
    sure_from = 2500 * stats.chi2.ppf(0.9, 6) / 2 / 20
    waiting = judged("NRr", [120], plan={"failures": 3}, elapsed=600)
    assert waiting.remaining.clock == pytest.approx(sure_from - 600)
    assert judged("NRr", [120], plan={"failures": 3}, elapsed=sure_from).verdict == "accept"
    assert judged("NRT", [1, 2, 3, 4], plan=HOUR_1000, elapsed=300).verdict == "continue"
    assert judged("NRT", [1, 2, 3, 4, 5], plan=HOUR_1000, elapsed=300).verdict == "reject"


def test_the_shortfall_would_just_have_passed():
    lacking = judged("NUT", requirement=mtbf(4000), plan=HOUR_1000).outcome.shortfall.clock
    verdicts = [
        judged("NUT", requirement=mtbf(4000), plan={"duration": 1000 + lacking * share}).verdict
        for share in (0.999, 1.001)
    ]
    assert verdicts == ["reject", "accept"]


def test_a_plan_that_no_item_could_pass_is_named():
    assert "plan_too_small" in codes(judged("NRT", [], mtbf(1e5), plan=HOUR_1000))
    assert "plan_too_small" in codes(judged("pass_fail", 0, {"reliability": 0.99}))


@pytest.mark.parametrize(
    ("kind", "plan", "allowed"),
    [
        ("NRT", {"duration": 2012.9}, 14),
        ("NRT", {"duration": 2012.8}, 14),
        ("NRT", {"duration": 1880}, 12),
        ("NRT", {"duration": 1880, "accept_failures": 13}, 13),
        ("NRrT", {"duration": 1880, "failures": 14}, 13),
        ("NRrT", {"duration": 1880, "failures": 30}, 12),
    ],
)
def test_two_levels_are_judged_by_the_count(kind, plan, allowed):
    passed, failed = (
        judged(kind, np.linspace(100, 1800, count), LEVELS, plan=plan, units=10)
        for count in (allowed, allowed + 1)
    )
    assert (passed.verdict, failed.verdict) == ("accept", "reject")
    designed = plan_mtbf(2000, 1000, total_time=10 * plan["duration"], accept_failures=allowed)
    risks = passed.outcome.risks
    assert (risks.producer, risks.consumer) == pytest.approx(
        (designed.producer_risk, designed.consumer_risk)
    )


def test_an_acceptance_number_cannot_weaken_a_confidence():
    result = judged("NRT", requirement=mtbf(4000), plan={"duration": 1000, "accept_failures": 5})
    assert result.verdict == "reject"
    assert "acceptance_number_overruled" in codes(result)
    strict = judged("NRT", plan={"duration": 1000, "accept_failures": 2})
    assert (strict.verdict, strict.finding) == ("reject", "too_many_failures")


def test_pass_fail():
    requirement = {"reliability": 0.95, "confidence": 0.95}
    assert judged("pass_fail", 0, requirement, units=59).verdict == "accept"
    assert judged("pass_fail", 0, requirement, units=58).verdict == "reject"
    assert judged("pass_fail", 1, requirement, units=59).outcome.shortfall.trials == 93 - 59
    assert judged("pass_fail", 1, requirement, units=93, elapsed=40).remaining.trials == 53
    assert judged("pass_fail", 2, requirement, units=93, elapsed=40).verdict == "reject"


def test_a_void_trial_has_to_be_run_again():
    requirement, void = {"reliability": 0.95, "confidence": 0.95}, [{"not_relevant": "rig fault"}]
    assert judged("pass_fail", void, requirement, units=59).remaining.trials == 1
    assert judged("pass_fail", void, requirement, units=59, elapsed=60).verdict == "accept"


@pytest.mark.parametrize(
    ("failures", "words"),
    [([850, 900, 930, 960, 990], "rises"), ([5, 12, 30, 41, 80], "falls")],
)
def test_doubt_about_a_constant_rate_is_stated(failures, words):
    result = judged("NRT", failures, mtbf(1000), plan=HOUR_1000)
    laplace = (np.mean(failures) - 500) / (1000 / math.sqrt(12 * 5))
    assert result.rate_test.statistic == pytest.approx(laplace)
    (doubt,) = (note for note in result.notes if note.code == "rate_not_constant")
    assert (doubt.level, words in doubt.text) == ("warning", True)


def test_the_check_of_the_rate_has_its_stated_level():
    lives = np.sort(np.random.default_rng(6).exponential(1000, (600, 12)))[:, :8]
    tests = [judged("NUr", row, plan={"failures": 8}, units=12).rate_test for row in lives]
    assert np.mean([test.is_doubtful for test in tests]) == pytest.approx(0.1, abs=0.035)


@pytest.mark.parametrize(
    ("spelling", "name"),
    [
        ("[N,U,T]", "NUT"),
        ("[N, Б, Т]", "NUT"),
        ("нбт", "NUT"),
        ("[N, В, r]", "NRr"),
        ("NRR", "NRr"),
        ("[N,U,(r,T)]", "NUrT"),
        ("[N,В,(T,r)]", "NRrT"),
        ("[N, Б, (r, HS₀)]", "NUrHS"),
        ("[N,U,НS]", "NUHS"),
        ("[NMTΣ]", "NRHS"),
        ("НУТ", "NUT"),
        ("[Н, Р, (р, Т)]", "NRrT"),
        ("[N, Б, S₀]", "NUHS"),
        ("[N, В, (r, S0)]", "NRrHS"),
        ("[N, Б, N]", "NUN"),
        ("Pass/fail", "pass_fail"),
    ],
)
def test_spellings_of_a_plan(spelling, name):
    assert plan_type_named(spelling)[0].name == name


@pytest.mark.parametrize(("elapsed", "is_met"), [(830, False), (840, True)])
def test_a_running_test_says_why_a_bound_that_passes_is_not_enough(elapsed, is_met):
    # 2 × 20 t / χ²(0.9; 8) reaches 2500 at t = 835.1.
    result = judged("NRT", plan=HOUR_1000, elapsed=elapsed)
    assert (result.verdict, "bound_met_early" in codes(result)) == ("continue", is_met)


def test_a_b_life_with_replacement_under_a_constant_rate():
    result = judged("NRT", requirement={"b10": 300, "law": "exponential"}, plan=HOUR_1000)
    # −ln 0.9 × 2 × 20000 / χ²(0.9; 8)
    assert result.b_life.lower == pytest.approx(0.10536052 * 40000 / 13.361566)
    assert result.verdict == "accept"


def test_a_latin_b_is_read_with_a_warning():
    kind, (note,) = plan_type_named("[N,B,T]")
    assert (kind.name, note.level) == ("NRT", "warning")


@pytest.mark.parametrize(
    ("kind", "keys", "words"),
    [
        ("NUT", {"plan": HOUR_1000, "units": 2}, r"more failures \(3\) than units \(2\)"),
        ("NUT", {"plan": {"duration": 700}}, "failure at 800 comes after the end"),
        (
            "NUr",
            {"plan": {"failures": 2}},
            "failure at 800 comes after the end of the test, at 450",
        ),
        ("NUHS", {"plan": {"total_time": 10000}}, "failure at 800 comes after the end"),
        ("NRT", {"plan": HOUR_1000, "elapsed": 500}, "after “elapsed”"),
        ("NUr", {"plan": {"failures": 4}}, "give “elapsed”"),
        ("NUr", {"plan": {"failures": 21}}, "more failures"),
        ("NUT", {}, "“duration” is missing"),
        ("NUT", {"plan": {"duration": 1000, "failures": 3}}, "has no “failures”"),
        ("NUT", {"plan": {"duraton": 1000}}, "Did you mean “duration”"),
        ("NXT", {}, "not a type of plan"),
        ("NUT", {"plan": HOUR_1000, "units": 2.5}, "whole number"),
        ("NUT", {"plan": HOUR_1000, "failures": 3}, "not their number"),
        ("NUT", {"plan": HOUR_1000, "failures": None}, "“failures” is missing"),
        ("NUT", {"plan": HOUR_1000, "failures": [-5]}, "-5 cannot be"),
        ("NUT", {"plan": HOUR_1000, "failures": [math.nan]}, "number is needed"),
        ("NUT", {"plan": HOUR_1000, "failures": [{"time": 5, "not_relevant": True}]}, "reason"),
        (
            "NUT",
            {"plan": HOUR_1000, "failures": [{"time": t, "serial": "A"} for t in (1, 2)]},
            "twice",
        ),
        ("NUT", {"plan": HOUR_1000, "requirement": mtbf(100, 90)}, "write 0.9 for 90"),
        ("NUT", {"plan": HOUR_1000, "requirement": {"reliability": 95, "at": 1}}, "write 0.95"),
        ("NUT", {"plan": HOUR_1000, "requirement": {"reliability": 0.9}}, "“at” is missing"),
        ("NUT", {"plan": HOUR_1000, "requirement": {"mtbf": 1, "b10": 1}}, "exactly one"),
        ("NUT", {"plan": HOUR_1000, "requirement": {"b90": 100}}, "is B10"),
        ("NRT", {"plan": HOUR_1000, "requirement": {"b10": 100}}, "law: exponential"),
        (
            "NRT",
            {"plan": HOUR_1000, "requirement": {"b10": 100, "law": "weibull"}},
            "without replacement",
        ),
        ("NRT", {"plan": HOUR_1000, "requirement": {**LEVELS, "acceptable": 500}}, "wrong order"),
        ("NRT", {"plan": HOUR_1000, "requirement": {**LEVELS, "consumer_risk": 0.7}}, "0 and 0.5"),
        (
            "NRT",
            {"plan": HOUR_1000, "requirement": {"acceptable": 0.99, "rejectable": 0.9}},
            "look like",
        ),
        ("pass_fail", {"failures": 21, "requirement": {"reliability": 0.9}}, "more failures"),
        ("pass_fail", {"failures": 1}, "choose a timed plan"),
        ("sequential", {"elapsed": 900}, "needs “acceptable”"),
        ("NUT", {"plan": HOUR_1000, "version": 2, "novelty": 1}, "format 2.*Upgrade"),
    ],
)
def test_bad_descriptions_are_named(kind, keys, words):
    with pytest.raises(InputError, match=words):
        judged(kind, **keys)

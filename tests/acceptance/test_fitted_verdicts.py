import numpy as np
import pytest
from scipy import stats

from tests.acceptance.cases import codes, judged

LIVES = [512, 688, 794, 931, 1040, 1122, 1265, 1338]
EIGHTH = {"failures": 8}


def b10(life, **more):
    return {"b10": life, "confidence": 0.9, **more}


def test_the_b_life_is_that_of_the_censored_fit():
    result = judged("NUr", LIVES, b10(300), plan=EIGHTH)
    data = stats.CensoredData(uncensored=LIVES, right=[1338] * 12)
    law = stats.weibull_min(*stats.weibull_min.fit(data, 3, floc=0, scale=1500))
    assert result.b_life.value == pytest.approx(law.ppf(0.1), rel=1e-4)
    assert result.verdict == "accept"


def test_the_lower_bound_is_the_simulated_pivot():
    # (estimated - true log B10) × estimated shape has one law, whatever the true parameters.
    lives = np.sort(np.random.default_rng(2).standard_exponential((20_000, 20)))[:, :8]
    weights, logs, shape = np.array([1] * 7 + [13]), np.log(lives), np.ones((20_000, 1))
    for _ in range(60):
        powers = weights * lives**shape
        score = (powers * logs).sum(1) / powers.sum(1) - logs.mean(1)
        shape = np.sqrt(shape / score[:, None])
    hazard = -np.log(0.9)
    estimates = np.log(hazard * (weights * lives**shape).sum(1) / 8) / shape[:, 0]
    pivot = np.quantile((estimates - np.log(hazard)) * shape[:, 0], 0.9)
    result = judged("NUr", LIVES, b10(300), plan=EIGHTH)
    expected = result.b_life.value * np.exp(-pivot / result.outcome.fit.parameters["shape"])
    assert result.b_life.lower == pytest.approx(expected, rel=0.02)


@pytest.mark.parametrize(("life", "finding"), [(700, "not_demonstrated"), (1200, "shown_worse")])
def test_a_b_life_that_falls_short(life, finding):
    assert judged("NUr", LIVES, b10(life), plan=EIGHTH).finding == finding


def test_a_reliability_at_an_age_is_the_same_claim_as_a_b_life():
    life = judged("NUr", LIVES, b10(300, law="lognormal"), plan=EIGHTH).b_life.lower
    requirement = {"reliability": 0.9, "at": life, "law": "lognormal", "confidence": 0.9}
    found = judged("NUr", LIVES, requirement, plan=EIGHTH).reliability
    assert found.lower == pytest.approx(0.9, abs=0.002)


def test_with_no_failures_the_survivors_alone_decide():
    plan = {"duration": 1000}
    passed = judged("NUT", [], b10(1000), plan=plan, units=22)
    assert (passed.verdict, passed.b_life.lower) == ("accept", 1000)
    assert "law_not_fitted" in codes(passed)
    assert judged("NUT", [], b10(1001), plan=plan, units=22).finding == "not_demonstrated"
    assert judged("NUT", [], b10(10), plan=plan, units=21).b_life.lower is None
    assert judged("NUT", [400], b10(1000), plan=plan, units=22).b_life.lower == 400
    assert judged("NUT", [400], b10(1000), plan=plan, units=38).verdict == "accept"


def test_a_running_test_is_promised_a_pass_only_if_it_would_get_one():
    plan = {"duration": 1000}
    assert judged("NUT", [], b10(1000), plan=plan, units=22, elapsed=400).remaining.clock == 600
    doubtful = judged("NUT", [], b10(2000), plan=plan, units=22, elapsed=400)
    assert (doubtful.verdict, doubtful.remaining) == ("continue", None)


def test_a_law_that_does_not_fit_is_doubted():
    lives = [*np.linspace(10, 14, 10), *np.linspace(900, 990, 10)]
    assert "law_doubtful" in codes(judged("NUN", lives, b10(1)))

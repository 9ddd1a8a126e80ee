"""The true risks in a verdict, against tests simulated unit by unit."""

import numpy as np
import pytest
from scipy import stats

from tests.acceptance.cases import LEVELS, judged

RUNS = 100_000


def share_passing(lives, duration, last_failure, required):
    """Unreplaced units, stopped at the duration or at a failure, judged by the chi-square bound."""
    lives = np.sort(lives)
    end = np.minimum(lives[:, last_failure - 1], duration)
    failures = (lives <= end[:, None]).sum(axis=1)
    totals = np.minimum(lives, end[:, None]).sum(axis=1)
    quantiles = stats.chi2.ppf(0.9, 2 * np.arange(1, last_failure + 1))
    return (2 * totals / quantiles[np.minimum(failures, last_failure - 1)] >= required).mean()


@pytest.mark.parametrize(
    ("units", "plan"),
    [
        (20, {"duration": 1000}),
        (3, {"duration": 2500}),
        (60, {"duration": 150}),
        (12, {"duration": 1200, "failures": 7}),
        (12, {"duration": 700, "failures": 9}),
        (10, {"failures": 6}),
    ],
)
def test_plans_without_replacement(units, plan):
    kind = "NU" + "r" * ("failures" in plan) + "T" * ("duration" in plan)
    risks = judged(kind, [], LEVELS, plan=plan, units=units, elapsed=1).outcome.risks
    lives = np.random.default_rng(units).standard_exponential((RUNS, units))
    for mean, exact in (1000, risks.consumer), (2000, 1 - risks.producer):
        stops = plan.get("duration", np.inf), plan.get("failures", units)
        error = 4 * np.sqrt(exact * (1 - exact) / RUNS)
        assert share_passing(mean * lives, *stops, 1000) == pytest.approx(exact, abs=error)


@pytest.mark.parametrize("plan", [{"duration": 900}, {"duration": 900, "failures": 180}])
def test_a_plan_with_hundreds_of_failures(plan):
    kind = "NUrT" if "failures" in plan else "NUT"
    levels = {**LEVELS, "acceptable": 1150}
    risks = judged(kind, [], levels, plan=plan, units=300, elapsed=1).outcome.risks
    lives = np.random.default_rng(1).standard_exponential((20_000, 300))
    for mean, exact in (1000, risks.consumer), (1150, 1 - risks.producer):
        found = share_passing(mean * lives, 900, plan.get("failures", 300), 1000)
        assert found == pytest.approx(exact, abs=4 * np.sqrt(exact * (1 - exact) / 20_000))


@pytest.mark.parametrize(
    ("kind", "plan"),
    [
        ("NRT", {"duration": 1500}),
        ("NRrT", {"duration": 1500, "failures": 4}),
        ("NRrT", {"duration": 1500, "failures": 12}),
        ("sequential", {"boundaries": [(0, None, 2000), (1, 300, 3500), (2, 3500, None)]}),
    ],
)
def test_the_verdicts_themselves_have_the_stated_risk(kind, plan):
    generator, runs, verdicts = np.random.default_rng(8), 300, []
    elapsed = {"elapsed": 1500} if kind == "sequential" else {}
    for _ in range(runs):
        times = np.cumsum(generator.exponential(2000 / 6, 30))
        logged = times[times <= 1500][: plan.get("failures")]
        verdicts.append(judged(kind, logged, LEVELS, plan=plan, units=6, **elapsed))
    risk = verdicts[0].outcome.risks.producer
    rejected = np.mean([result.verdict == "reject" for result in verdicts])
    assert rejected == pytest.approx(risk, abs=3 * np.sqrt(risk * (1 - risk) / runs))

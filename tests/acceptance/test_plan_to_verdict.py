"""A plan's report says how to describe its test. So described, it must be the same test."""

from pathlib import Path

import pytest

from relstats.acceptance.demonstration import plan_demonstration
from relstats.acceptance.judging import accept
from relstats.acceptance.plan_keys import description_keys
from relstats.acceptance.planning import plan_mtbf, plan_reliability
from relstats.report.documents import document_of
from relstats.report.files import render
from tests.acceptance.forms import filled_form

TABLE = Path(__file__).parent / "samples" / "boundaries.csv"
PLANS = {
    "fixed": lambda: plan_mtbf(3000, 1000, unit="h"),
    "balanced": lambda: plan_mtbf(2000, 1000, 0.2, 0.2, rule="balanced"),
    "given": lambda: plan_mtbf(2000, 1000, total_time=5000, accept_failures=3),
    "sequential": lambda: plan_mtbf(3000, 1000, 0.1, 0.2, sequential=True),
    "cut off": lambda: plan_mtbf(3000, 1000, sequential=True, max_failures=10),
    "given table": lambda: plan_mtbf(2000, 1000, boundaries=TABLE),
    "trials": lambda: plan_reliability(0.95, 0.8, at=10, unit="h"),
    "sequential trials": lambda: plan_reliability(0.95, 0.8, sequential=True),
    "success run": lambda: plan_demonstration(0.9, 0.95, 1),
    "mtbf shown": lambda: plan_demonstration(mtbf=2500, failures=3),
    "longer": lambda: plan_demonstration(0.99, lifetimes=2, shape=2),
    "few units": lambda: plan_demonstration(0.9, size=6, shape=1.5, at=1000, unit="h"),
    "constant rate": lambda: plan_demonstration(0.9, failures=1, lifetimes=3, at=50),
}
USERS_OWN = {"plan.units": 10, "requirement.at": 500, "plan.duration": 1000}


@pytest.mark.parametrize("name", PLANS)
def test_the_described_test_has_the_risks_of_its_plan(tmp_path, name):
    plan = PLANS[name]()
    keys = {
        key: USERS_OWN[key] if value is None else value
        for key, value in description_keys(plan).items()
    }
    table = plan.boundaries.rows() if keys.pop("plan.boundaries", None) else ()
    path = filled_form(tmp_path / "test.xlsx", {**keys, "elapsed": 0}, boundaries=table)
    judged = accept(path).to_dict()["plan"]
    assert judged["accept_failures"] == plan.accept_failures
    assert judged["criterion"] == ("sequential" if plan.is_sequential else "count")
    # A plan's length is printed to five digits.
    assert judged["consumer_risk"] == pytest.approx(plan.consumer_risk, rel=1e-3)
    if plan.rule != "demonstration":
        assert judged["producer_risk"] == pytest.approx(plan.producer_risk, rel=1e-3)


def test_the_report_of_a_plan_lists_the_keys():
    page = render(document_of(PLANS["fixed"]()), "html").decode()
    assert all(words in page for words in ("plan.total_time", "9274.7", "NRHS", "blank_test"))

import itertools
import math
from pathlib import Path

import pandas as pd
import pytest

from relstats.acceptance.planning import plan_mtbf, plan_reliability
from relstats.messages import InputError
from tests.acceptance.simulated import deviations

TABLE = Path(__file__).parent / "samples" / "boundaries.csv"
GOALS = [
    (plan_mtbf, 2000, 1000, 0.1, 0.1),
    (plan_mtbf, 0.15, 0.1, 0.2, 0.2),
    (plan_mtbf, 3e6, 1e6, 0.05, 0.2),
    (plan_mtbf, 5, 1, 0.3, 0.01),
    (plan_reliability, 0.99, 0.95, 0.1, 0.1),
    (plan_reliability, 0.9, 0.8, 0.05, 0.2),
    (plan_reliability, 0.9995, 0.9985, 0.1, 0.1),
]


@pytest.mark.parametrize("goal", GOALS)
@pytest.mark.parametrize("options", [{}, {"rule": "balanced"}, {"sequential": True}])
def test_simulation_confirms_the_true_risks_and_lengths(goal, options):
    design, *terms = goal
    found = deviations(design(*terms, **options), runs=40_000, seed=7)
    assert max(map(abs, found.values())) < 4, found


@pytest.mark.parametrize("goal", GOALS)
def test_a_design_spends_its_risks_and_saves_time(goal):
    design, good, bad, alpha, beta = goal
    plan, fixed = design(good, bad, alpha, beta, sequential=True), design(good, bad, alpha, beta)
    assert 0.9 * alpha < plan.producer_risk <= alpha
    assert 0.9 * beta < plan.consumer_risk <= beta
    assert plan.expected_time["acceptable"] < 0.85 * fixed.expected_time["acceptable"]
    assert plan.boundaries.longest < 1.6 * fixed.boundaries.longest


@pytest.mark.parametrize(
    "terms", [(0.8, 0.4, 0.2, 0.2), (0.99, 0.1, 0.1, 0.1), (0.5, 0.01, 0.5, 0.5)]
)
def test_a_tiny_design_is_no_longer_than_the_fixed_plan(terms):
    plan, fixed = plan_reliability(*terms, sequential=True), plan_reliability(*terms)
    assert sum(plan.expected_time.values()) <= sum(fixed.expected_time.values()) * (1 + 1e-12)
    assert plan.producer_risk <= terms[2] * (1 + 1e-12)
    assert plan.consumer_risk <= terms[3] * (1 + 1e-12)


def test_the_cut_can_be_chosen():
    plan = plan_mtbf(2000, 1000, 0.1, 0.1, sequential=True, max_failures=15)
    assert plan.accept_failures == 14
    assert max(plan.producer_risk, plan.consumer_risk) <= 0.1


def test_a_table_worked_on_paper():
    # No failure by 1; or the first between 0.5 and 1, and no other by 2.
    plan = plan_mtbf(2, 1, boundaries=[(0, None, 1), (1, 0.5, 2), (2, 2, None)])
    assert plan.consumer_risk == pytest.approx(math.exp(-1) + 0.5 * math.exp(-2))
    assert plan.producer_risk == pytest.approx(1 - math.exp(-0.5) - 0.25 * math.exp(-1))


def test_trials_against_every_possible_sequence():
    accept, reject = {0: 4, 1: 7, 2: 9}, {1: 1, 2: 4, 3: 9}
    passing = length = 0
    for outcomes in itertools.product((0, 1), repeat=9):
        chance = math.prod(0.3 if failed else 0.7 for failed in outcomes)
        for trial, count in enumerate(itertools.accumulate(outcomes), start=1):
            is_rejected = outcomes[trial - 1] and trial <= reject[count]
            if is_rejected or trial >= accept[count]:
                break
        passing += chance * (not is_rejected)
        length += chance * trial
    rows = [(count, reject.get(count), accept.get(count)) for count in range(4)]
    plan = plan_reliability(0.95, 0.7, boundaries=rows)
    assert (plan.consumer_risk, plan.expected_time["rejectable"]) == pytest.approx(
        (passing, length)
    )


def test_a_published_plan():
    plan = plan_mtbf(2000, 1000, 0.2, 0.2, boundaries=TABLE)
    assert (plan.producer_risk, plan.consumer_risk) == pytest.approx((0.2231, 0.225), abs=1e-4)
    assert plan.input_files() == (TABLE,)
    assert [note.code for note in plan.notes][:2] == [
        "producer_risk_exceeded",
        "consumer_risk_exceeded",
    ]


def test_a_design_read_back_is_the_same_plan():
    plan = plan_mtbf(3, 1, 0.1, 0.1, sequential=True)
    for table in plan.to_frame(), plan.to_dict()["boundaries"]:
        assert plan_mtbf(3, 1, boundaries=table).boundaries == plan.boundaries


def test_a_table_as_a_russian_spreadsheet_saves_it(tmp_path):
    text = "План 4\nОтказы;Приёмка, ч;Браковка, ч\n1;2,5;0,5\n0;1;—\n2;—;2,5\nПримечание;;\n"
    (tmp_path / "plan.csv").write_bytes(text.encode("cp1251"))
    table = plan_mtbf(2, 1, boundaries=tmp_path / "plan.csv").boundaries
    assert (table.accept_from, table.reject_until) == ((1, 2.5), (0, 0.5))


def test_a_point_among_decimal_commas_is_not_guessed(tmp_path):
    text = "failures;reject_until;accept_from\n;h;h\n0;;2.800\n1;2.800;\n"
    (tmp_path / "plan.csv").write_text(text)
    with pytest.raises(InputError, match=r"row 3.*two ways"):
        plan_mtbf(2000, 1000, boundaries=tmp_path / "plan.csv")


def test_a_table_with_no_closing_row_is_closed_with_a_warning():
    plan = plan_mtbf(2, 1, boundaries=[(0, None, 1), (1, 0.5, 2)])
    assert plan.consumer_risk == pytest.approx(math.exp(-1) + 0.5 * math.exp(-2))
    assert "boundaries_closed" in [note.code for note in plan.notes]


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([], "row for 0 failures"),
        ([(1, None, 5)], "1 stands where 0 should"),
        ([(0, None, 1), (2, 1, None)], "2 stands where 1 should"),
        ([(0, None, 2), (1, 5, 3)], "swapped"),
        ([(0, None, 2), (1, None, 1)], "never fall"),
        ([(0, None, 2), (1, 1, None)], "left open"),
        ([(0, None, 2), (1, 1, None), (2, 1, 3)], "Only the last row"),
        ([(0, 1, 2)], "no failures"),
        ([(0, None, -2)], "0 or more"),
        ([(0, None, "soon")], "not a number"),
        ([(0, 2)], "Each row"),
    ],
)
def test_a_faulty_table_is_refused(rows, words):
    with pytest.raises(InputError, match=words):
        plan_mtbf(2, 1, boundaries=rows)


def test_a_fault_in_a_file_names_its_row(tmp_path):
    (tmp_path / "plan.csv").write_text(TABLE.read_text().replace("6960", "696"))
    with pytest.raises(InputError, match=r"plan\.csv, row 5"):
        plan_mtbf(2, 1, boundaries=tmp_path / "plan.csv")
    with pytest.raises(InputError, match="needs the columns"):
        plan_mtbf(2, 1, boundaries=pd.DataFrame({"a": [1]}))

import numpy as np
import pytest
from scipy import stats
from statsmodels.duration.survfunc import SurvfuncRight

import relstats as rs
from relstats.life.intervals import interval_table, sturges_edges
from relstats.life.series import variation_series
from tests.life.samples import BELTS, CENSORED, INF


def table_of(sample, edges=None):
    return interval_table(sample, variation_series(sample), edges)


def test_the_handbooks_belts():
    group = rs.analyze(BELTS, laws="normal", confidence=0.8).to_dict()["groups"][0]
    assert (group["sample"]["mean"], group["sample"]["sd"]) == pytest.approx((450, 144.11533842))
    assert "normal" in group["sample"]["hint"]
    third = {
        "midpoint": 375,
        "frequency": 0.35,
        "cumulative_frequency": 0.475,
        "reliability": 0.525,
    }
    third |= {"density": 14 / 40 / 150, "hazard": 14 / 35 / 150}
    assert {key: group["intervals"][2][key] for key in third} == pytest.approx(third)
    student = stats.t.interval(0.8, 39, 450, 144.11533842 / np.sqrt(40))
    assert (group["student"]["lower"], group["student"]["upper"]) == pytest.approx(student)


def test_a_censored_sample_is_given_no_mean():
    group = rs.analyze(CENSORED, laws="exponential").to_dict()["groups"][0]
    assert (group["sample"]["mean"], group["student"], group["sample"]["total_time"]) == (
        None,
        None,
        6440,
    )


def test_kaplan_meier_against_statsmodels_with_ties():
    reference = SurvfuncRight(CENSORED.lower, CENSORED.is_exact)
    series = variation_series(CENSORED)
    assert 1 - series.unreliability == pytest.approx(reference.surv_prob)
    assert list(series.at_risk) == list(reference.n_risk)


def test_a_unit_is_at_risk_only_after_it_enters():
    sample = rs.Sample.from_intervals([5, 8, 9, 12], [5, 8, INF, 12], entry=[0, 0, 5, 6])
    assert variation_series(sample).unreliability == pytest.approx([1 / 2, 2 / 3, 1])


def test_life_table_with_withdrawals():
    sample = rs.Sample.from_intervals(
        [0, 1, 1, 2, 2, 3], [1, INF, 2, INF, 3, INF], [4, 99, 5, 95, 2, 95]
    )
    survival = np.cumprod([1 - 4 / 300, 1 - 5 / 197, 1 - 2 / 97])
    rows, _ = table_of(sample)
    assert [row.reliability for row in rows] == pytest.approx(survival)
    assert [row.hazard for row in rows] == pytest.approx([4 / 300, 5 / 197, 2 / 97])


def test_turnbull_is_the_isotonic_fit_for_units_seen_once():
    # Found failed: 1 of 4 at 10, 3 of 4 at 20, 2 of 4 at 30. The last two pool to 5 of 8.
    sample = rs.Sample.from_intervals(
        [0, 10, 0, 20, 0, 30], [10, INF, 20, INF, 30, INF], [1, 3, 3, 1, 2, 2]
    )
    assert variation_series(sample).unreliability == pytest.approx([1 / 4, 5 / 8, 5 / 8], abs=1e-6)


def test_the_table_of_units_seen_once_follows_turnbulls_estimate():
    looks, found = np.arange(10, 51, 10), np.array([4, 6, 10, 10, 13])
    sample = rs.Sample.from_intervals(
        [*0 * looks, *looks], [*looks, *INF * looks], [*found, *20 - found]
    )
    rows, _ = table_of(sample)
    assert [row.upper for row in rows] == list(looks)
    assert [row.reliability for row in rows] == pytest.approx(1 - found / 20, abs=1e-9)
    assert [row.hazard for row in rows] == pytest.approx([0.02, 0.0125, 0.2 / 7, 0, 0.03], abs=1e-9)


def test_turnbull_with_late_entry_is_kaplan_meiers_where_the_one_span_holds_one_point():
    lower, upper, entry = [5, 8, 9, 12, 14], [5, 8, INF, 12, 14], [0, 0, 4, 6, 2]
    exact = variation_series(rs.Sample.from_intervals(lower, upper, entry=entry))
    spanned = variation_series(rs.Sample.from_intervals([5, 7.5, 9, 12, 14], upper, entry=entry))
    assert spanned.estimator == "turnbull"
    assert spanned.unreliability == pytest.approx(exact.unreliability)


def test_omitted_empty_intervals_are_put_back():
    rows, _ = table_of(rs.Sample.from_intervals([100, 400], [200, 500], [3, 5]))
    assert [(row.lower, row.failures) for row in rows] == [(100, 3), (200, 0), (300, 0), (400, 5)]


def test_a_failure_on_an_edge_belongs_to_the_interval_that_ends_there():
    rows, _ = table_of(rs.Sample.from_times([0, 10, 10, 15, 20]), [0, 10, 20])
    assert [row.failures for row in rows] == [3, 2]


def test_failures_outside_the_given_edges_are_not_lost():
    rows, notes = table_of(rs.Sample.from_times([2, 12, 15, 70]), [10, 20])
    assert [(row.lower, row.upper, row.failures) for row in rows] == [
        (0, 10, 1),
        (10, 20, 2),
        (20, 70, 1),
    ]
    assert [note.code for note in notes] == ["edges_widened"]


def test_sturges_edges_are_round():
    assert list(sturges_edges(115, 915, 23)) == [0, 150, 300, 450, 600, 750, 900, 1050]
    assert list(sturges_edges(0.71, 1.18, 16)) == [0.7, 0.8, 0.9, 1.0, 1.1, 1.2]


@pytest.mark.parametrize("edges", [[5], [0, 10, 10], [-1, 4], [0, np.nan]])
def test_bad_edges_are_refused(edges):
    with pytest.raises(rs.InputError, match="rising order"):
        rs.analyze(BELTS, edges=edges)

import numpy as np
import pandas as pd
import pytest
from scipy import integrate, optimize, stats

import relstats as rs
from relstats.data.estimate import Confidence
from relstats.data.events import EventLog
from relstats.data.log import Group, Log
from relstats.life.analysis import analyze_log
from relstats.life.field.availability import observed_availability
from relstats.life.field.comparison import log_rank
from relstats.life.field.recurrence import recurrence_of
from relstats.life.settings import Settings
from tests.life.samples import BELTS, CENSORED, INF

# The growth test of the NIST/SEMATECH e-Handbook, 8.2.3.4, which ran for 1,500 hours.
GROWTH = np.array([5.0, 40, 43, 175, 389, 712, 747, 795, 1299, 1478])


def events(histories, ends=None):
    closed = np.full(len(histories), ends is None)
    ends = [ages[-1] for ages in histories] if ends is None else ends
    asset = np.repeat(np.arange(len(histories)), [len(ages) for ages in histories])
    names = tuple(map(str, range(len(histories))))
    return EventLog(names, np.array(ends, float), closed, asset, np.concatenate(histories) * 1.0)


@pytest.mark.parametrize(("ends", "counted", "freedom"), [([1500], 10, 20), (None, 9, 18)])
def test_one_asset_against_closed_forms(ends, counted, freedom):
    end = ends[0] if ends else GROWTH[-1]
    found = recurrence_of(events([GROWTH], ends), Confidence())
    laplace = (GROWTH[:counted].mean() - end / 2) / (end / np.sqrt(12 * counted))
    shape = 10 / np.log(end / GROWTH).sum()
    law = found.power_law
    assert found.laplace.statistic == pytest.approx(laplace)
    values = law.shape.value, law.scale.value, law.current_mtbf.value
    assert values == pytest.approx((shape, end / 10 ** (1 / shape), end / (10 * shape)))
    exact = shape * stats.chi2.ppf([0.05, 0.95], freedom) / 20
    assert (law.shape.lower, law.shape.upper) == pytest.approx(exact, rel=0.005)


def test_current_mtbf_bounds_against_the_exact_pivot():
    # For a test stopped at its n-th failure, estimate / truth is a product of two chi-squares.
    generator = np.random.default_rng(1)
    ratio = generator.chisquare(18, 400_000) * generator.chisquare(20, 400_000) / 400
    mtbf = recurrence_of(events([GROWTH]), Confidence()).power_law.current_mtbf
    assert (mtbf.lower, mtbf.upper) == pytest.approx(
        mtbf.value / np.quantile(ratio, [0.95, 0.05]), rel=0.01
    )


def test_mean_cumulative_function_against_its_definition():
    generator = np.random.default_rng(3)
    ends = generator.integers(5, 30, 9)
    histories = [np.sort(generator.integers(1, end + 1, generator.poisson(3))) for end in ends]
    mcf = recurrence_of(events(histories, ends), Confidence()).mcf
    counts = np.array([[np.sum(ages == time) for time in mcf.time] for ages in histories])
    watched = ends[:, None] >= mcf.time
    rate = counts.sum(0) / watched.sum(0)
    deviations = np.cumsum(watched * (counts - rate) / watched.sum(0), axis=1)
    assert mcf.mean == pytest.approx(np.cumsum(rate))
    assert mcf.standard_error == pytest.approx(np.sqrt((deviations**2).sum(0)))


def test_assets_that_have_failed_equally_often_show_no_scatter():
    histories = [np.arange(1, 8) * 10.0 + asset for asset in range(7)]
    mcf = recurrence_of(events(histories, [99] * 7), Confidence()).mcf
    assert mcf.standard_error[6::7].tolist() == [0] * 7


def test_a_trend_is_warned_of():
    ages = 1000 * np.sqrt(np.sqrt(np.arange(1, 21) / 20))
    group = Group("all", rs.Sample.from_times(np.diff(ages, prepend=0)), events=events([ages]))
    first = analyze_log(Log((group,)), Settings(laws=["exponential"])).notes[0]
    assert (first.code, first.level) == ("trend", "warning")
    assert "more often" in first.text


def test_availability_bounds_are_exact_for_exponential_times():
    lives, repairs = rs.Sample.from_times([90, 200, 310]), rs.Sample.from_times([4, 9, 17])
    found = observed_availability(Group("all", lives, repairs, None, 600, 30), Confidence())
    exact = 1 / (1 + 0.05 * stats.f.ppf([0.95, 0.05], 6, 6))
    assert (found.value, found.lower, found.upper) == pytest.approx((600 / 630, *exact))


def with_modes():
    times = np.array([40, 90, 130, 210, 250, 280, 300, 330, 350, 400, 400.0])
    modes = ["surge", "surge", "", "wear", "surge", "wear", "wear", "wear", "wear", "", ""]
    is_running = np.array(modes) == ""
    return rs.Sample.from_intervals(times, np.where(is_running, INF, times), mode=modes)


def test_exponential_modes_add_up_to_the_whole():
    group = rs.analyze(with_modes(), laws="exponential", times=[100]).groups[0]
    assert [(each.mode, each.failures) for each in group.pareto] == [("wear", 5), ("surge", 3)]
    assert group.modes["surge"].best.mean_life.value == pytest.approx(2780 / 3)
    combined, whole = group.combined, group.lives.best
    figures = combined.mean_life, combined.b10, combined.points[0].reliability
    exact = whole.mean_life, whole.b10, whole.points[0].reliability
    assert [each.value for each in figures] == pytest.approx([each.value for each in exact])
    assert combined.mean_life.upper == pytest.approx(whole.mean_life.upper, rel=0.05)


@pytest.mark.parametrize(
    "moments",
    [
        {"Failed": pd.to_datetime([f"2023-01-{day:02}" for day in (1, 5, 12, 2, 9, 3)])},
        {"Age": [0, 40, 95, 0, 60, 0]},
    ],
)
def test_the_pareto_chart_counts_failures_that_end_no_life(moments, tmp_path):
    causes = ["seal", "bearing", "bearing", "seal", "seal", "motor"]
    log = pd.DataFrame({"Asset": list("AAABBC"), **moments, "Failure mode": causes})
    analysis = rs.analyze(log, laws="exponential")
    (group,) = analysis.groups
    bars = [(each.mode, each.failures, each.share) for each in group.pareto]
    assert bars == [("seal", 3, 3 / 6), ("bearing", 2, 2 / 6), ("motor", 1, 1 / 6)]
    assert {mode: each.sample.failures for mode, each in group.modes.items()} == {
        "bearing": 2,
        "seal": 1,
    }
    rs.write_report(analysis, tmp_path / "report.html")
    assert "counts every failure" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_the_pareto_chart_needs_no_life_to_have_ended(tmp_path):
    failed = pd.to_datetime(["2023-01-01", "2023-01-05", "2023-01-09"])
    log = pd.DataFrame({"Asset": list("ABC"), "Failed": failed, "Cause": ["seal", "motor", "seal"]})
    analysis = rs.analyze(log, until="2023-02-01")
    (group,) = analysis.groups
    assert [(each.mode, each.failures) for each in group.pareto] == [("seal", 2), ("motor", 1)]
    assert (group.lives.sample.failures, group.modes) == (0, {})
    rs.write_report(analysis, tmp_path / "report.html")
    assert "counts every failure" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_weibull_modes_combine_as_a_series_system():
    group = rs.analyze(with_modes(), laws="weibull").groups[0]
    first, second = (rs.to_scipy(mode.best.fit.law) for mode in group.modes.values())

    def both(time):
        return first.sf(time) * second.sf(time)

    assert group.combined.mean_life.value == pytest.approx(
        integrate.quad(both, 0, 2000)[0], rel=1e-5
    )
    assert group.combined.b10.value == pytest.approx(
        optimize.brentq(lambda t: both(t) - 0.9, 1, 500)
    )


def test_forecast_for_a_constant_rate():
    (forecast,) = rs.analyze(CENSORED, laws="exponential", times=[700]).groups[0].forecast
    rates = np.array([7, *stats.gamma.ppf([0.05, 0.95], [7, 8])]) / 6440
    expected = forecast.within.expected
    assert (expected.value, expected.lower, expected.upper) == pytest.approx(
        5 * -np.expm1(-700 * rates), rel=0.002
    )
    left = np.array([500, 250, 90])
    assert forecast.by_age.expected.value == pytest.approx(np.sum(-np.expm1(-left * rates[0])))
    assert (forecast.running, forecast.within.most) == (5, 5)


def test_log_rank_against_scipy():
    other = rs.Sample.from_intervals([90, 450, 300, 150], [90, 450, INF, 150], [2, 1, 1, 3])
    peers = [
        stats.CensoredData.right_censored(
            np.repeat(s.lower, s.count), np.repeat(s.is_suspended, s.count)
        )
        for s in (CENSORED, other)
    ]
    assert log_rank([CENSORED, other], 0.1).p_value == pytest.approx(stats.logrank(*peers).pvalue)


def test_log_rank_with_late_entry_worked_on_paper():
    first = rs.Sample.from_intervals([2, 6], [2, INF])
    second = rs.Sample.from_intervals([4, 5, 7], [4, 5, INF], entry=[0, 2, 4])
    # At 2, 4 and 5 the first group is 2 of 3, 1 of 3 and 1 of 3 units at risk, and fails once.
    assert log_rank([first, second], 0.1).statistic == pytest.approx((1 - 4 / 3) ** 2 / (3 * 2 / 9))


def test_log_rank_says_why_it_cannot_be_made():
    test = log_rank([BELTS, CENSORED], 0.1)
    assert test.p_value is None
    assert "exact failure times" in str(test.verdict)

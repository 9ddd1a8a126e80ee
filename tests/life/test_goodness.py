import numpy as np
import pytest
from scipy import integrate, stats
from statsmodels.stats.diagnostic import lilliefors

import relstats as rs
from benchmarks.calibration_designs import DESIGNS, FURTHER_DESIGNS
from tests.life.samples import AWKWARD, BELTS, CENSORED, COMPLETE, INF, STOPPED

SUDDEN = np.loadtxt("datasets/random_failures.csv", skiprows=1)


def test_a_complete_normal_sample_against_a_plain_simulation():
    fit, times = rs.fit(COMPLETE, "normal"), COMPLETE.lower
    test = rs.kolmogorov(fit, resamples=9999)
    assert test.statistic == pytest.approx(stats.kstest(times, rs.to_scipy(fit.law).cdf).statistic)
    assert test.p_known == pytest.approx(stats.kstwobign.sf(test.statistic * np.sqrt(8)))
    levels = stats.norm.cdf(
        stats.zscore(np.sort(np.random.default_rng(0).normal(size=(10**5, 8))), 1)
    )
    distances = np.abs(levels - (np.arange(8) + 0.5) / 8).max(axis=1) + 1 / 16
    assert test.p_value == pytest.approx(np.mean(distances >= test.statistic), abs=0.012)


def test_a_complete_exponential_sample_against_lilliefors_table_and_scipy():
    fit = rs.fit(rs.Sample.from_times(SUDDEN + np.arange(28) / 100), "exponential")
    times = fit.sample.lower
    assert rs.kolmogorov(fit, 9999).p_value == pytest.approx(lilliefors(times, "exp")[1], abs=0.02)
    peer = stats.goodness_of_fit(
        stats.expon, times, known_params={"loc": 0}, n_mc_samples=4999, rng=0
    )
    test = rs.anderson_darling(fit, 9999)
    assert test.statistic == pytest.approx(peer.statistic)
    assert test.p_value == pytest.approx(peer.pvalue, abs=0.03)


def test_with_every_parameter_fixed_the_p_value_is_the_exact_one():
    fit = rs.fit(COMPLETE, "weibull", fixed={"shape": 2, "scale": 450})
    exact = stats.kstest(COMPLETE.lower, rs.to_scipy(fit.law).cdf).pvalue
    assert rs.kolmogorov(fit, resamples=9999).p_value == pytest.approx(exact, abs=0.015)


@pytest.mark.parametrize(
    "sample", [COMPLETE, STOPPED, rs.Sample.from_times([20, 50, 70], [90] * 9)]
)
def test_anderson_darling_is_its_integral(sample):
    fit = rs.fit(sample, "exponential")
    levels = np.sort(fit.law.unreliability(sample.lower[sample.is_exact]))
    end = fit.law.unreliability(sample.lower.max()) if sample.suspensions else 1

    def integrand(u):
        return (np.searchsorted(levels, u) / sample.size - u) ** 2 / (u * (1 - u))

    exact = sample.size * integrate.quad(integrand, 0, end, points=levels[levels < end])[0]
    assert rs.anderson_darling(fit).statistic == pytest.approx(exact, rel=1e-7)


def test_censored_distance_runs_to_the_end_of_the_test():
    fit = rs.fit(rs.Sample.from_times([1, 2], [100] * 8), "exponential", fixed={"rate": 0.01})
    assert rs.kolmogorov(fit).statistic == pytest.approx(1 - np.exp(-1) - 0.2)


def test_grouped_data_are_compared_at_their_edges():
    test = rs.kolmogorov(rs.fit(BELTS, "normal", method="moments"))
    gaps = np.cumsum(BELTS.count) / 40 - stats.norm.cdf(BELTS.upper, 450, 142.30249471)
    assert test.statistic == pytest.approx(np.abs(gaps).max())


def test_pearson_against_scipy_with_the_last_cell_running_to_infinity():
    fit = rs.fit(rs.Sample.from_times(SUDDEN), "exponential")
    test = rs.pearson(fit, edges=[0, 7.5, 19, 40, 120])
    expected = 28 * np.diff(stats.expon.cdf([0, 7.5, 19, 40, INF], scale=SUDDEN.mean()))
    reference = stats.chisquare([6, 9, 6, 7], expected, ddof=1)
    assert (test.statistic, test.p_known, test.dof) == pytest.approx((*reference, 2))


def test_pearson_pools_cells_to_five_expected():
    test = rs.pearson(rs.fit(BELTS, "normal"))
    cells = [(cell.lower, cell.upper, cell.observed) for cell in test.cells]
    assert cells == [(0, 300, 5), (300, 450, 14), (450, 600, 17), (600, INF, 4)]
    assert sum(cell.expected for cell in test.cells) == pytest.approx(40)


def test_pearson_expects_by_exposure_where_units_leave():
    lives, ends = np.random.default_rng(1).exponential(100, (2, 80))
    times = np.minimum(lives, ends)
    fit = rs.fit(rs.Sample.from_times(lives[lives < ends], ends[lives >= ends]), "exponential")
    test = rs.pearson(fit)
    assert test.expectation == "exposure"
    for cell in test.cells:
        exposure = (np.clip(times, cell.lower, cell.upper) - cell.lower).sum()
        assert cell.expected == pytest.approx(fit.parameters["rate"] * exposure)


def test_a_test_that_cannot_be_made_says_why():
    assert "Too few failures" in str(rs.pearson(rs.fit(CENSORED)).reason)
    assert "overlap" in str(rs.pearson(rs.fit(AWKWARD)).reason)
    assert "at least 3" in str(rs.kolmogorov(rs.fit(rs.Sample.from_times([4, 9]))).reason)
    two_cells = rs.Sample.from_intervals([0, 5, 9], [5, 9, INF], [4, 7, 20])
    assert rs.kolmogorov(rs.fit(two_cells)).p_value is None


@pytest.mark.parametrize("design", [*list(DESIGNS)[2:], *FURTHER_DESIGNS])
def test_p_values_are_uniform_for_a_true_law_and_small_for_a_false_one(design):
    observe, generator = (DESIGNS | FURTHER_DESIGNS)[design], np.random.default_rng(8)
    samples = [observe(rs.laws.Weibull(4, 1000), generator) for _ in range(40)]
    true, false = (
        [
            rs.kolmogorov(rs.fit(s, law), 39, seed).p_value
            for seed, s in enumerate(samples)
            if s.failures > 2
        ]
        for law in ("weibull", "exponential")
    )
    assert np.mean(true) == pytest.approx(0.5, abs=0.15)
    assert np.mean(false) < 0.15


def test_the_same_sample_in_any_order_gives_the_same_p_value():
    shuffled = CENSORED.take(np.random.default_rng(0).permutation(12))
    assert rs.kolmogorov(rs.fit(shuffled)).p_value == rs.kolmogorov(rs.fit(CENSORED)).p_value


@pytest.mark.parametrize("suspensions", [[500], [400, 500]])
def test_a_long_sample_with_a_few_late_suspensions(suspensions):
    lives = np.random.default_rng(4).exponential(50, 1500)
    assert (
        rs.pearson(rs.fit(rs.Sample.from_times(lives, suspensions), "exponential")).p_value > 0.05
    )


def test_times_of_inspection_are_not_taken_for_rounding():
    sample = rs.Sample.from_times([3] + [7] * 8 + [10] * 6 + [21] * 9, [21] * 70)
    assert "tied_times" in [note.code for note in rs.analyze(sample, laws="weibull").notes]

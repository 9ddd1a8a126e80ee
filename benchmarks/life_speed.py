"""Fitting and testing beside scipy, in CPU time. Run: python -m benchmarks.life_speed"""

import time
from collections.abc import Callable

import numpy as np
from scipy import stats

import relstats as rs
from relstats.life.bounds.pivots import standard_estimates
from relstats.life.goodness.replicates import standard_replicates

LAW = rs.laws.Weibull(1.8, 1000)


def seconds(work: Callable[[], object], repeats: int) -> float:
    """The least of several runs, each with no simulation kept from the one before."""
    spent = []
    for _ in range(repeats):
        standard_estimates.cache_clear()
        standard_replicates.cache_clear()
        start = time.process_time()
        work()
        spent.append(time.process_time() - start)
    return min(spent)


def scipy_test(lives: np.ndarray, resamples: int) -> object:
    return stats.goodness_of_fit(
        stats.weibull_min, lives, known_params={"loc": 0}, statistic="ks", n_mc_samples=resamples
    )


def whole_fit(lives: np.ndarray, ends: np.ndarray) -> object:
    sample = rs.Sample.from_times(lives[lives <= ends], ends[lives > ends])
    return rs.analyze(sample, laws="weibull")


def main() -> None:
    generator = np.random.default_rng(1)
    lives, ends, never = (
        LAW.random(30, generator),
        1.3 * LAW.random(30, generator),
        np.full(30, np.inf),
    )
    peer = seconds(lambda: scipy_test(lives, 99), 2)
    many = LAW.random((100, 30), generator)
    ours = {
        "complete, the first of its size": seconds(lambda: whole_fit(lives, never), 5),
        "complete, each of 100 groups": seconds(lambda: [whole_fit(row, never) for row in many], 1)
        / 100,
        "randomly censored": seconds(lambda: whole_fit(lives, ends), 5),
    }
    print(f"scipy.stats.goodness_of_fit, 99 resamples of 30: {1000 * peer:.0f} ms\n")
    print("| Weibull fit of 30 units, with all bounds and tests | ms | share of scipy's time |")
    print("|---|---|---|")
    for name, spent in ours.items():
        print(f"| {name} | {1000 * spent:.0f} | {spent / peer:.3f} |")


if __name__ == "__main__":
    main()

"""The probability of passing a test that runs unreplaced units for a fixed time.

Its total time is random, so no Poisson sum gives it. Given k failures, their times are
independent truncated exponentials, and the law of their sum is found by convolution.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy import fft

from relstats.acceptance.counting import IN_TIME, IN_TRIALS, reaches
from relstats.laws import Floats

_NEGLIGIBLE = 1e-13
_CELLS_IN_ALL = 16_384
_FEWEST_CELLS = 64


def unreplaced_acceptance(
    units: int, duration: float, last_failure: int, needed: Callable[[int], float], mean: float
) -> float:
    """The test stops at `duration` or at failure `last_failure`, whichever comes first.

    It passes if its total time reaches `needed(k)`, with k failures in the first case and
    k = last_failure − 1 in the second.
    """
    final = needed(last_failure - 1)
    counts = np.arange(last_failure)
    chances = IN_TRIALS.exactly(counts, units, math.exp(-duration / mean))
    # Start from the test that always runs on to its last failure, and correct for those that
    # the clock stops first.
    can_stop_and_pass = reaches(units * duration, final)
    passing = float(IN_TIME.at_most(last_failure - 1, final, mean)) if can_stop_and_pass else 0.0
    for failures in counts[chances > _NEGLIGIBLE].tolist():
        survived, mark = (units - failures) * duration, needed(failures)
        if not can_stop_and_pass and (reaches(survived, mark) or mark > units * duration):
            passing += chances[failures] * reaches(survived, mark)
            continue
        totals, weights, width = _sums_of_failure_times(failures, duration, mean)
        totals += survived
        passes = np.clip((totals - mark) / width + 0.5, 0, 1) if failures else reaches(totals, mark)
        if can_stop_and_pass:
            shortfall = np.maximum(final - totals, 0)
            passes = passes - IN_TIME.at_most(last_failure - failures - 1, shortfall, mean)
        passing += chances[failures] * float(weights @ passes)
    return min(max(float(passing), 0.0), 1.0)


def _sums_of_failure_times(
    failures: int, duration: float, mean: float
) -> tuple[Floats, Floats, float]:
    """A grid of sums, the probability of each, and the grid's step."""
    if not failures:
        return np.zeros(1), np.ones(1), duration
    cells = max(_CELLS_IN_ALL // failures, _FEWEST_CELLS)
    width = duration / cells
    one = np.exp(-np.arange(cells) * width / mean)
    size = failures * (cells - 1) + 1
    length = fft.next_fast_len(size, real=True)
    weights = fft.irfft(fft.rfft(one / one.sum(), length) ** failures, length)[:size]
    return (np.arange(size) + failures / 2) * width, weights, width

"""The probability of passing a test that runs unreplaced units for a fixed time.

Its total time is random, so no Poisson sum gives it. Given k failures, their times are
independent truncated exponentials, and the law of their sum is found by convolution, or
for more than 128 of them by Edgeworth's series.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy import fft

from relstats.acceptance.counting import IN_TIME, IN_TRIALS, reaches
from relstats.laws import Floats

_NEGLIGIBLE = 1e-13
_CELLS_IN_ALL = 16_384
_MOST_CONVOLVED = 128
_DEVIATIONS = 8


def unreplaced_acceptance(
    units: int, duration: float, last_failure: int, needed: Callable[[int], float], mean: float
) -> float:
    """The test stops at `duration` or at failure `last_failure`, whichever comes first.

    It passes if its total time reaches `needed(k)`, with k failures in the first case and
    k = last_failure − 1 in the second.
    """
    final = needed(last_failure - 1)
    expected = -units * math.expm1(-duration / mean)
    spread = _DEVIATIONS * (math.sqrt(expected) + _DEVIATIONS)
    counts = np.arange(max(int(expected - spread), 0), min(int(expected + spread), last_failure))
    chances = IN_TRIALS.exactly(counts, units, math.exp(-duration / mean))
    # Start from the test that always runs on to its last failure, and correct for those that
    # the clock stops first.
    can_stop_and_pass = reaches(units * duration, final)
    passing = float(IN_TIME.at_most(last_failure - 1, final, mean)) if can_stop_and_pass else 0.0
    likely = chances > _NEGLIGIBLE
    for failures, chance in zip(counts[likely].tolist(), chances[likely].tolist(), strict=True):
        survived, mark = (units - failures) * duration, needed(failures)
        if not can_stop_and_pass and (reaches(survived, mark) or mark > units * duration):
            passing += chance * reaches(survived, mark)
            continue
        totals, weights, width = _sums_of_failure_times(failures, duration, mean)
        totals += survived
        passes = np.clip((totals - mark) / width + 0.5, 0, 1) if failures else reaches(totals, mark)
        if can_stop_and_pass:
            shortfall = np.maximum(final - totals, 0)
            passes = passes - IN_TIME.at_most(last_failure - failures - 1, shortfall, mean)
        passing += chance * float(weights @ passes)
    return min(max(float(passing), 0.0), 1.0)


def _sums_of_failure_times(
    failures: int, duration: float, mean: float
) -> tuple[Floats, Floats, float]:
    """A grid of sums, the probability of each, and the grid's step."""
    if not failures:
        return np.zeros(1), np.ones(1), duration
    cells = _CELLS_IN_ALL // min(failures, _MOST_CONVOLVED)
    width = duration / cells
    one = np.exp(-np.arange(cells) * width / mean)
    one /= one.sum()
    # A cell stands at its own mean: a bias would add up over many failures.
    decay = min(width / mean, 700.0)
    within = 0.5 - decay / 12 if decay < 1e-3 else 1 / decay - 1 / math.expm1(decay)
    if failures > _MOST_CONVOLVED:
        return _edgeworth((np.arange(cells) + within) * width, one, failures)
    size = failures * (cells - 1) + 1
    length = fft.next_fast_len(size, real=True)
    weights = fft.irfft(fft.rfft(one, length) ** failures, length)[:size]
    return (np.arange(size) + failures * within) * width, weights, width


def _edgeworth(times: Floats, weights: Floats, failures: int) -> tuple[Floats, Floats, float]:
    centre = float(weights @ times)
    variance, third = (float(weights @ (times - centre) ** order) for order in (2, 3))
    skew = third / (variance**1.5 * math.sqrt(failures)) if variance else 0.0
    scores, step = np.linspace(-6, 6, 241, retstep=True)
    density = np.exp(-(scores**2) / 2) * (1 + skew / 6 * (scores**3 - 3 * scores))
    deviation = math.sqrt(failures * variance) or centre * 1e-9
    return failures * centre + deviation * scores, density / density.sum(), float(step) * deviation

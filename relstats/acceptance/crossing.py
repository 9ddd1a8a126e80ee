"""The exact probabilities with which a test ends on each of its boundaries.

The distribution of the failure count among undecided tests is carried from one stage to the
next. Nothing is approximated, and truncation and overshoot are allowed for.
"""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from relstats.acceptance.boundaries import Boundaries
from relstats.acceptance.counting import Counting
from relstats.laws import Floats


@dataclass(frozen=True, eq=False)
class Endings:
    accepted_with: Floats
    """The probability of accepting with each number of failures."""
    accepted: float
    rejected: float
    expected_exposure: float


def endings(
    boundaries: Boundaries, counting: Counting, level: float, until: float = math.inf
) -> Endings:
    """How tests of an item at this level end. With `until`, only those that end by then."""

    @cache
    def step(span: float, room: int) -> tuple[Floats, Floats]:
        counts = np.arange(room)
        return counting.exactly(counts, span, level), counting.more_than(counts[::-1], span, level)

    accepted = np.zeros(boundaries.accept_failures + 1)
    undecided, fewest, start = np.ones(1), 0, 0.0
    rejected = failures_at_rejection = 0.0
    for end, fatal, safe in boundaries.stages:
        room = fatal - fewest
        if room <= 0 or not undecided.size:
            break
        gains, overruns = step(min(end, until) - start, room)
        lost = float(undecided @ overruns[: undecided.size])
        rejected += lost
        failures_at_rejection += lost * fatal
        if end > until:
            break
        undecided = np.convolve(undecided, gains)[:room]
        leaving = undecided[: safe + 1 - fewest]
        accepted[fewest : fewest + leaving.size] = leaving
        undecided, fewest, start = undecided[leaving.size :], fewest + leaving.size, end
    # Wald's identity, which is exact: expected failures = rate × expected exposure.
    failures = failures_at_rejection + float(accepted @ np.arange(accepted.size))
    rate = counting.rate(level)
    exposure = failures / rate if rate else boundaries.accept_from[0]
    passed = float(accepted.sum())
    if len(boundaries.stages) == 1 and until >= boundaries.longest:
        # The very figure that a fixed plan was designed to keep within its risk.
        passed = float(counting.at_most(boundaries.accept_failures, boundaries.longest, level))
    return Endings(accepted, min(passed, 1.0), min(rejected, 1.0), exposure)

"""Single-stage plans: one exposure, and the most failures that still accept."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from relstats.acceptance.boundaries import Boundaries
from relstats.acceptance.checks import MOST_FAILURES, require_feasible_size, too_many_failures
from relstats.acceptance.counting import reaches
from relstats.acceptance.levels import Goal

_BATCH = 256


def shortest_within(goal: Goal) -> Boundaries:
    """The shortest plan whose true risks are both at or under the stated ones."""
    counting, levels = goal.levels.counting, goal.levels
    # Whole trials make feasibility come and go as failures are added, so none is skipped.
    for first in range(0, MOST_FAILURES, _BATCH):
        allowed = np.arange(first, min(first + _BATCH, MOST_FAILURES))
        exposures = counting.exposure_for(allowed, levels.rejectable, goal.consumer_risk)
        fits = reaches(
            goal.producer_risk, counting.more_than(allowed, exposures, levels.acceptable)
        )
        if fits.any():
            row = int(np.argmax(fits))
            return _plan(goal, float(exposures[row]), int(allowed[row]))
    raise too_many_failures(MOST_FAILURES)


def _plan(goal: Goal, exposure: float, failures: int) -> Boundaries:
    counting = goal.levels.counting
    if counting.is_discrete:
        return Boundaries.fixed(require_feasible_size(exposure), failures)
    # The quantile's last digit must not leave the risk a hair above the stated one.
    while counting.at_most(failures, exposure, goal.levels.rejectable) > goal.consumer_risk:
        exposure *= 1 + 1e-15
    return Boundaries.fixed(exposure, failures)


def balanced(goal: Goal) -> Boundaries:
    """The plan whose true risks stand in the stated ratio and lie nearest the stated ones."""
    enough = shortest_within(goal).accept_failures
    candidates = [
        (exposure, failures)
        for failures in range(max(enough - 8, 0), enough + 1)
        for exposure in _balancing_exposures(goal, failures)
    ]

    def distance(plan: tuple[float, int]) -> float:
        return max(abs(share - 1) for share in _shares_of_stated(goal, *plan))

    return Boundaries.fixed(*min(candidates, key=distance))


def _shares_of_stated(goal: Goal, exposure: float, failures: int) -> tuple[float, float]:
    counting, levels = goal.levels.counting, goal.levels
    return (
        float(counting.more_than(failures, exposure, levels.acceptable)) / goal.producer_risk,
        float(counting.at_most(failures, exposure, levels.rejectable)) / goal.consumer_risk,
    )


def _balancing_exposures(goal: Goal, failures: int) -> Sequence[float]:
    """Where the two risks balance, or the whole number of trials that comes nearest."""
    counting, levels = goal.levels.counting, goal.levels

    def imbalance(exposure: float) -> float:
        producer, consumer = _shares_of_stated(goal, exposure, failures)
        return producer - consumer

    ends = (
        float(counting.exposure_for(failures, levels.rejectable, goal.consumer_risk)),
        float(counting.exposure_for(failures, levels.acceptable, 1 - goal.producer_risk)),
    )
    if not counting.is_discrete:
        return [bisect(lambda time: imbalance(time) >= 0, min(ends), max(ends), 0.0)]
    above = bisect(lambda size: imbalance(math.floor(size)) >= 0, min(ends) - 1, max(ends), 0.5)
    sizes = [size for size in (math.floor(above) - 1, math.floor(above)) if size > failures]
    return sorted(sizes, key=lambda size: abs(imbalance(size)))[:1]


def bisect(holds: Callable[[float], bool], low: float, high: float, tolerance: float) -> float:
    """The least value at which a condition holds that fails at `low` and holds at `high`."""
    while high - low > tolerance and low < (middle := (low + high) / 2) < high:
        low, high = (low, middle) if holds(middle) else (middle, high)
    return high

"""Units against calendar time: how long a plan occupies the laboratory."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from relstats.acceptance.boundaries import Boundaries

_USUAL_UNITS = (1, 2, 3, 5, 10, 20, 30, 50, 100)


@dataclass(frozen=True)
class Duration:
    """Calendar time with this many units on test at once.

    `longest` and `expected` hold when failed units are replaced, the latter at the acceptable
    level. `longest_unreplaced` is None where the units could run out before a decision.
    """

    units: int
    longest: float
    expected: float | None
    longest_unreplaced: float | None = None


def timed_schedule(
    boundaries: Boundaries, expected: float | None, asked: Iterable[int]
) -> tuple[Duration, ...]:
    def duration(units: int) -> Duration:
        # At worst, every failure that the plan allows comes at the very start.
        left = units - boundaries.accept_failures
        return Duration(
            units,
            boundaries.longest / units,
            None if expected is None else expected / units,
            boundaries.longest / left if left > 0 else None,
        )

    larger = [units for units in (200, 500, 1000) if units <= 5 * boundaries.accept_failures]
    return tuple(map(duration, sorted({*_USUAL_UNITS, *larger, *asked})))


def trial_schedule(size: int, trial_time: float, asked: Iterable[int]) -> tuple[Duration, ...]:
    """Trials are run in rounds, with as many at once as there are units on test."""
    counts = {units for units in (*_USUAL_UNITS, *asked) if units < size} | {size}
    return tuple(
        Duration(units, math.ceil(size / units) * trial_time, None) for units in sorted(counts)
    )


def rounded_up(time: float, digits: int = 5) -> float:
    """A length for an instruction: rounding down would leave the test a little too short."""
    exponent = min(math.floor(math.log10(time)) - digits + 1, 0)
    return float(f"{math.ceil(time / 10.0**exponent * (1 - 1e-13))}e{exponent}")

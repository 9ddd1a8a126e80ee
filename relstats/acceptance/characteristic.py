"""The operating characteristic: how likely a plan is to accept an item of each true level."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from relstats.acceptance.boundaries import Boundaries
from relstats.acceptance.counting import Counting
from relstats.acceptance.crossing import endings
from relstats.acceptance.fixed_design import bisect

_CURVE_POINTS = 41
_CURVE_TAIL = 0.005
_FARTHEST = 36.0


@dataclass(frozen=True)
class OperatingPoint:
    """`expected_time` is in total time or in trials, a hopeless test being stopped at once."""

    level: float
    acceptance: float
    expected_time: float


def operating_point(boundaries: Boundaries, counting: Counting, level: float) -> OperatingPoint:
    ends = endings(boundaries, counting, level)
    return OperatingPoint(level, ends.accepted, ends.expected_exposure)


def characteristic(
    boundaries: Boundaries, counting: Counting, marks: Iterable[float]
) -> tuple[OperatingPoint, ...]:
    """Points from near-certain rejection to near-certain acceptance, the `marks` among them."""

    def acceptance(level: float) -> float:
        return endings(boundaries, counting, level).accepted

    marked = sorted(marks)
    low, high = (
        counting.position_of(level_where(acceptance, chance, counting, marked[0], 1e-3))
        for chance in (_CURVE_TAIL, 1 - 4 * _CURVE_TAIL)
    )
    spread = [counting.level_at(position) for position in np.linspace(low, high, _CURVE_POINTS)]
    levels = sorted({*(_rounded(level, counting, high - low) for level in spread), *marked})
    return tuple(operating_point(boundaries, counting, level) for level in levels)


def level_where(
    chance: Callable[[float], float],
    target: float,
    counting: Counting,
    guess: float,
    tolerance: float = 1e-11,
) -> float:
    """The level at which a probability that rises with the level reaches the target."""

    def is_reached(position: float) -> bool:
        return chance(counting.level_at(position)) >= target

    centre = counting.position_of(guess)
    # A reliability is 1 to the last digit beyond this position, and no MTBF is so far off.
    lowest, highest = centre - _FARTHEST, _FARTHEST + (0 if counting.is_discrete else centre)
    return counting.level_at(bisect(is_reached, lowest, highest, tolerance))


def _rounded(level: float, counting: Counting, span: float) -> float:
    digits = 3 if span > 0.5 else 4
    if counting.is_discrete and level > 0.5:
        return round(1 - float(f"{1 - level:.{digits}g}"), 15)
    return float(f"{level:.{digits}g}")

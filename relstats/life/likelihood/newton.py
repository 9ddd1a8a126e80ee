"""Newton's method for a batch of functions of two variables, the second kept within limits."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from relstats.data.sample import Mask
from relstats.laws import Floats, Values
from relstats.life.likelihood.rows import Index

Objective = Callable[[Floats, Index], Floats]
"""Given all points (2, batch), the six parts of the `Jet` for the members asked for."""

_SMALL_STEP = 1e-3
_STRAIGHT_STEPS = 12


class Summit(NamedTuple):
    """`found` includes the maxima that lie `at_limit`. `jet` is from one small step before."""

    point: Floats
    value: Floats
    jet: Floats
    found: Mask
    at_limit: Mask


@np.errstate(all="ignore")
def maximise(
    objective: Objective,
    start: Floats,
    limits: tuple[Values, Values],
    tolerance: float = 1e-9,
    iterations: int = 200,
) -> Summit:
    """Climb until the step is small and the gain left is under `tolerance`.

    A slope that only flattens towards infinity keeps its steps long, and so is never `found`.
    """
    size = start.shape[1]
    if size == 1 and (summit := straight_climb(objective, start, limits, tolerance)):
        return summit
    low, high = np.zeros(size) + limits[0], np.zeros(size) + limits[1]
    point = start.copy()
    point[1] = np.minimum(np.maximum(point[1], low), high)
    jet = objective(point, slice(None))
    value, found, stride = jet[0].copy(), np.zeros(size, bool), np.ones(size)
    going = np.flatnonzero(np.isfinite(jet.sum(axis=0)))
    for _ in range(iterations):
        members: Index = slice(None) if going.size == size else going
        here, slopes = point[:, members], jet[:, members]
        floor, ceiling = low[members], high[members]
        step, is_peak = _step(slopes, here, floor, ceiling)
        gain = (slopes[1] * step[0] + slopes[2] * step[1]) / 2
        length = _length(step, here).max(axis=0)
        done = is_peak & _is_last(gain, length, tolerance)
        trial = here + step * (stride[members] / np.maximum(length, 1))
        trial[1] = np.minimum(np.maximum(trial[1], floor), ceiling)
        leaving = done | (stride[members] < 1e-9)
        if leaving.any():
            arrived = going[done]
            point[:, arrived], found[arrived] = trial[:, done], True
            value[arrived] = slopes[0, done] + gain[done]
            members = going = going[~leaving]
            trial = trial[:, ~leaving]
        if not going.size:
            break
        tried = point.copy()
        tried[:, members] = trial
        there, height = objective(tried, members), jet[0, members]
        # Close to the top, rounding may hide the gain.
        rose = (there[0] >= height - 1e-11 * (1 + np.abs(height))) & np.isfinite(there.sum(axis=0))
        point[:, members] = np.where(rose, trial, point[:, members])
        jet[:, members] = np.where(rose, there, jet[:, members])
        stride[members] = np.where(rose, 1.0, stride[members] / 3)
    value = np.where(found, value, jet[0])
    return Summit(point, value, jet, found, (point[1] <= low) | (point[1] >= high))


@np.errstate(all="ignore")
def straight_climb(
    objective: Objective, start: Floats, limits: tuple[Values, Values], tolerance: float = 1e-9
) -> Summit | None:
    """The same climb for a batch of one, in plain floats, which cost a tenth of tiny arrays.

    It gives up where the function is not concave, or a step descends or meets a limit.
    """
    low, high = (np.asarray(limit).item() for limit in limits)
    (first, second), height = start[:, 0].tolist(), -math.inf
    for _ in range(_STRAIGHT_STEPS):
        if not low < second < high:
            return None
        jet = objective(np.array([[first], [second]]), slice(None))
        value, p, s, pp, ps, ss = parts = jet[:, 0].tolist()
        determinant = pp * ss - ps * ps
        if not (math.isfinite(sum(parts)) and value >= height and pp < 0 < determinant):
            return None
        along, across = (ps * s - ss * p) / determinant, (ps * p - pp * s) / determinant
        gain, height = (p * along + s * across) / 2, value
        length = max(_length(along, first), _length(across, second))
        first, second = first + along / max(length, 1), second + across / max(length, 1)
        if _is_last(gain, length, tolerance) and low < second < high:
            point, yes = np.array([[first], [second]]), np.ones(1, bool)
            return Summit(point, np.array([value + gain]), jet, yes, ~yes)
    return None


def _length(step: Values, here: Values) -> Values:
    """As a share of the longest step that is taken from there."""
    return abs(step) / (1.5 + 0.5 * abs(here))


def _is_last(gain: Values, length: Values, tolerance: float) -> Values:
    return (gain < tolerance) & (length < max(_SMALL_STEP, 30 * tolerance))


def _step(jet: Floats, here: Floats, low: Floats, high: Floats) -> tuple[Floats, Mask]:
    """Newton's step where the function is concave, and a step uphill where it is not."""
    _, p, s, pp, ps, ss = jet
    across = np.abs(pp) + 1e-300
    lean = ps / across
    # Slope and curvature in the second variable, with the first kept at its best.
    slope, bend = s + lean * p, -ss - lean * ps
    is_held = ((here[1] <= low) & (slope <= 0)) | ((here[1] >= high) & (slope >= 0))
    second = np.where(is_held, 0.0, slope / (np.abs(bend) + 1e-300))
    second = np.minimum(np.maximum(second, low - here[1]), high - here[1])
    is_peak = (pp < 0) & ((bend > 0) | is_held)
    return np.array([p / across + lean * second, second]), is_peak

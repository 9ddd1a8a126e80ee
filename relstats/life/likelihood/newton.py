"""Newton's method for a batch of functions of two variables, the second kept within limits."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from relstats.data.sample import Mask
from relstats.laws import Floats, Values
from relstats.life.likelihood.rows import Index

Objective = Callable[[Floats, Index], Floats]
"""Given all points (2, batch), the six parts of the `Jet` for the members asked for."""

_SMALL_STEP = 1e-3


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
        length = (np.abs(step) / (1.5 + 0.5 * np.abs(here))).max(axis=0)
        done = is_peak & (gain < tolerance) & (length < max(_SMALL_STEP, 30 * tolerance))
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

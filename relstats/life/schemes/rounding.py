"""Failure times that were written down to the nearest day, or the nearest hundred hours."""

from dataclasses import dataclass

import numpy as np

from relstats.laws import Floats
from relstats.life.likelihood.rows import Block, Rows


@dataclass(frozen=True)
class Rounding:
    origin: float
    step: float

    def apply(self, time: Floats) -> Floats:
        rounded = self.origin + self.step * np.round((time - self.origin) / self.step)
        return np.where((time > 0) & (rounded < self.step / 2), self.step / 2, rounded)


def is_heavily_tied(ordered: Rows) -> bool:
    exact = ordered.find("exact")
    if exact is None:
        return False
    failures = exact.weight.sum()
    return bool(failures - exact.width >= max(3, 0.2 * failures))


def rounding_of(ordered: Rows, share: float) -> Rounding | None:
    """The step that explains a sample's ties, for simulated samples of `share` of its size."""
    exact = ordered.find("exact")
    if exact is None or exact.width < 3 or not is_heavily_tied(ordered):
        return None
    times = exact.time[0]
    if exact.width > 3 and times[1] == 2 * times[0]:
        # The first may stand for the failures at time 0.
        times = times[1:]
    gaps = np.diff(times)
    for step in gaps.min() / np.arange(1, 11):
        if np.abs(gaps / step - np.round(gaps / step)).max() < 1e-4:
            if not _explains_ties(step, exact):
                return None
            # A smaller sample needs a coarser step for its ties to weigh as much.
            return Rounding(float(times[0]), float(step / np.sqrt(share)))
    return None


def _explains_ties(step: float, exact: Block) -> bool:
    """Rounded times fill the marks between the quartiles; times of inspection leave most empty."""
    shares = np.cumsum(exact.weight[0]) / exact.weight.sum()
    first, last = np.searchsorted(shares, [0.25, 0.75])
    marks = (exact.time[0, last] - exact.time[0, first]) / step + 1
    filled = marks * -np.expm1(-exact.weight[0, first : last + 1].sum() / marks)
    return bool(last - first + 1 >= filled / 2)

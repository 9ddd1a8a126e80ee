"""The total time that all units have run, as the test's clock advances."""

import math
from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from relstats.laws import Values


class TimeOnTest:
    """`units` start together, and one leaves for good at each of `leavings`.

    With a `power`, each unit's time is raised to it before they are added up.
    """

    def __init__(self, units: int, leavings: Iterable[float], power: float = 1.0) -> None:
        self.units = units
        self.power = power
        self.leavings = np.sort(np.fromiter(leavings, float))
        self._banked = np.concatenate([[0.0], np.cumsum(self.leavings**power)])

    def total(self, clock: ArrayLike) -> Values:
        gone = np.searchsorted(self.leavings, clock, side="right")
        running = self.units - gone
        # With no unit left the total stands still, even for an endless clock.
        each = np.where(running > 0, np.power(clock, self.power, dtype=float), 0.0)
        total = self._banked[gone] + running * each
        return total if np.ndim(total) else float(total)

    def clock_at(self, total: float) -> float:
        """When the total is reached, if no more units leave. Infinite if it never is."""
        gone = int(np.searchsorted(self.total(self.leavings), total, side="left"))
        if gone >= self.units:
            return math.inf
        return math.pow((total - self._banked[gone]) / (self.units - gone), 1 / self.power)

    def running_after(self, clock: float) -> int:
        return self.units - int(np.searchsorted(self.leavings, clock, side="right"))

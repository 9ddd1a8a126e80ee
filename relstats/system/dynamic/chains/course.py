"""A chain followed in time, by whichever method costs less."""

import math

import numpy as np

from relstats.system.dynamic.arrays import Floats, Sparse
from relstats.system.dynamic.chains.squaring import by_squaring, squaring_cost
from relstats.system.dynamic.chains.uniformization import Steps
from relstats.system.dynamic.limits import NotConvergedError

FULL_ALLOWANCE = 4e10
"""Multiplications: about a minute."""

_ALWAYS_SQUARED = 150
_MAX_SQUARED = 3000


class Course:
    """`gauges` has a row for each sum over the states that is wanted. `leak` leaves the chain."""

    def __init__(self, rates: Sparse, leak: Floats, start: Floats, gauges: Sparse) -> None:
        self._chain = rates, leak, start, gauges
        self._steps: Steps | None = None

    def at(self, times: Floats, allowance: float = FULL_ALLOWANCE) -> tuple[Floats, Floats]:
        """Each gauge at each time, and its integral up to then: arrays of gauges by times."""
        rates, leak, start, gauges = self._chain
        if not len(start) or not len(times):
            return np.zeros((gauges.shape[0], len(times))), np.zeros((gauges.shape[0], len(times)))
        if len(start) <= _ALWAYS_SQUARED:
            return by_squaring(*self._chain, times)
        ticks = float((rates.sum(axis=1) + leak).max()) * float(times.max())
        cost = squaring_cost(len(start), math.log2(2 + 4 * ticks))
        can_square = len(start) <= _MAX_SQUARED and cost <= 2 * allowance
        self._steps = self._steps or Steps(*self._chain)
        try:
            return self._steps.at(times, min(cost, allowance) if can_square else allowance)
        except NotConvergedError:
            if not can_square:
                raise
            return by_squaring(*self._chain, times)

"""Uniformization: the chain as steps at the ticks of one Poisson clock."""

import math

import numpy as np
from scipy import sparse

from relstats.data.progress import report_progress
from relstats.messages import msg
from relstats.system.dynamic.arrays import Floats, Sparse
from relstats.system.dynamic.limits import NotConvergedError
from relstats.system.dynamic.work import spend

_STEPS_BETWEEN_CHECKS = 16
_SAME_SHAPE = 2e-14
_NEGLIGIBLE = 1e-280
_STEP_OVERHEAD = 15_000
_READ_TOGETHER_UP_TO = 5000
"""States. Up to here a product with the gauges costs less than the call does."""

_MAX_READINGS = 3e7
_DEEPEST_JUMP = 200


def step_matrix(rates: Sparse, leak: Floats) -> tuple[Sparse, float]:
    """The probabilities of one step, and the rate of the clock."""
    outflow = rates.sum(axis=1) + leak
    # A clock faster than every state leaves each a chance to stay, so the steps cannot cycle.
    clock = 1.05 * float(outflow.max()) or 1.0
    step = rates + sparse.diags_array(clock - outflow, format="csr")
    step.data /= clock
    return step, clock


class Steps:
    """What the gauges read after each step. One run serves any number of times.

    Once the probabilities keep their proportions from one step to the next, all later steps are
    known, and the run stops.
    """

    def __init__(self, rates: Sparse, leak: Floats, start: Floats, gauges: Sparse) -> None:
        step, self._clock = step_matrix(rates, leak)
        self._step = step.T
        self._leak = leak
        self._gauges = gauges
        self._state = start
        self._readings = [gauges @ start]
        self._table = np.array(self._readings)
        self._is_spreading = True
        self._decay: float | None = None

    def at(self, times: Floats, allowance: float) -> tuple[Floats, Floats]:
        """Each gauge at each time, and its integral up to then."""
        ticks = self._clock * times
        self._run(_last_step(float(ticks.max())), allowance)
        if len(self._table) < len(self._readings):
            self._table = np.vstack([self._table, self._readings[len(self._table) :]])
        readings = self._table
        totals = np.cumsum(np.vstack([0 * readings[0], readings[:-1]]), axis=0)
        values, integrals = zip(*(self._mix(mean, readings, totals) for mean in ticks), strict=True)
        return np.array(values).T, np.array(integrals).T / self._clock

    def _run(self, wanted: float, allowance: float) -> None:
        size, gauges = len(self._state), self._gauges
        cost = self._step.nnz + gauges.nnz + 2 * size + _STEP_OVERHEAD
        limit = min(allowance / cost, _MAX_READINGS / (gauges.shape[0] + 16))
        while self._decay is None:
            done = len(self._readings)
            # A rare state far from the start needs its steps, however short the time.
            if done > wanted + (_DEEPEST_JUMP if self._is_spreading else 0):
                return
            if done > limit:
                raise NotConvergedError(
                    msg(
                        "The {states} states change too fast for so long a time: their "
                        "probabilities had not settled after {steps} steps.",
                        states=size,
                        steps=done,
                    )
                )
            report_progress(msg("Following the states in time"), done, int(min(wanted, limit)))
            spend(cost * _STEPS_BETWEEN_CHECKS)
            self._advance()

    def _advance(self) -> None:
        is_small = len(self._state) <= _READ_TOGETHER_UP_TO
        unread = []
        for _ in range(_STEPS_BETWEEN_CHECKS):
            before, self._state = self._state, self._step @ self._state
            if is_small:
                unread.append(self._state)
            else:
                self._readings.append(self._gauges @ self._state)
        if is_small:
            self._readings.extend((self._gauges @ np.array(unread).T).T)
        state = self._state
        is_held = state > _NEGLIGIBLE
        state[~is_held] = 0
        self._is_spreading = bool((is_held & (before == 0)).any())
        if not is_held.any():
            self._decay = 0.5
        elif not self._is_spreading:
            ratios = state[is_held] / before[is_held]
            if ratios.max() - ratios.min() <= _SAME_SHAPE:
                self._decay = float(state @ self._leak / state.sum() / self._clock)

    def _mix(self, mean: float, readings: Floats, totals: Floats) -> tuple[Floats, Floats]:
        """Weigh the steps by the chance that so many ticks have passed."""
        last = len(readings) - 1
        first = max(0.0, mean - 40 * math.sqrt(mean))
        if first > last:
            decay = self._decay or 0.0
            fall = np.array([-mean * decay - last * math.log1p(-decay)])
            weights, beyond = np.ones(1), np.array([mean - last])
            known = np.array([last])
        else:
            end = int(_last_step(mean)) + _DEEPEST_JUMP
            steps = np.arange(int(first), (end if self._decay is not None else min(end, last)) + 1)
            weights = _poisson(mean, steps)
            if steps[-1] <= last:
                window = slice(steps[0], steps[-1] + 1)
                return weights @ readings[window], weights @ totals[window]
            known = np.minimum(steps, last)
            beyond = (steps - known).astype(float)
            fall = beyond * math.log1p(-(self._decay or 0.0))
        lasting = -np.expm1(fall) / self._decay if self._decay else beyond
        return (
            (weights * np.exp(fall)) @ readings[known],
            weights @ totals[known] + (weights @ lasting) * readings[last],
        )


def _last_step(mean: float) -> float:
    return mean + 10 * math.sqrt(mean) + 30


def _poisson(mean: float, steps: np.ndarray) -> Floats:
    """From ratios of neighbours, since a factorial's logarithm is too large to keep its digits."""
    if mean == 0:
        return np.asarray(steps == 0, dtype=float)
    logarithms = np.concatenate([[0.0], np.cumsum(np.log(mean / steps[1:]))])
    weights = np.exp(logarithms - logarithms.max())
    return np.asarray(weights / weights.sum())

"""Small chains at any time, however stiff: a short step, doubled again and again."""

import math

import numpy as np
from scipy.special import gammainc, gammaln, xlogy

from relstats.system.dynamic.arrays import Floats, Sparse
from relstats.system.dynamic.chains.uniformization import step_matrix
from relstats.system.dynamic.work import spend

_MAX_TERMS = 150
_NEGLIGIBLE = 1e-150
"""Products of smaller numbers are subnormal, which slows a matrix product many times over."""

_DENSE_UP_TO = 64
_CALL_OVERHEAD = 1.5e6


def squaring_cost(size: int, doublings: float) -> float:
    """In the multiplications of a sparse product, which are far slower than dense ones."""
    return size**3 * max(doublings, 1) / 12 + 400.0 * size**2


def by_squaring(
    rates: Sparse, leak: Floats, start: Floats, gauges: Sparse, times: Floats
) -> tuple[Floats, Floats]:
    """Each gauge at each time, and its integral up to then."""
    step, clock = step_matrix(rates, leak)
    if len(start) <= _DENSE_UP_TO:
        step = step.toarray()
    # A power of two, so that a time splits into whole spans and a rest without rounding.
    span = 2.0 ** math.floor(math.log2(0.5 / clock))
    spans = np.floor(times / span)
    spend(squaring_cost(len(start), math.log2(2 + spans.max())) + _CALL_OVERHEAD)
    meters = np.column_stack([leak, gauges.T.toarray()])
    states, integrals = _within_span(step, clock, start, meters, times - spans * span)
    moves, gathered = _over_span(step, clock, meters, span)
    while spans.any():
        is_odd = spans % 2 == 1
        integrals[is_odd] += states[is_odd] @ gathered
        states[is_odd] = states[is_odd] @ moves
        spans = np.floor(spans / 2)
        gathered += moves @ gathered
        moves = moves @ moves
        # Left alone, the rounding of a row's sum would double with every squaring.
        total = (moves.sum(axis=1) + gathered[:, 0])[:, None]
        moves /= total
        gathered /= total
        moves[moves < _NEGLIGIBLE] = 0
    return (states @ meters[:, 1:]).T, integrals[:, 1:].T


def _within_span(
    step: Sparse, clock: float, start: Floats, meters: Floats, times: Floats
) -> tuple[Floats, Floats]:
    onward = step.T
    visited = [start]
    for _ in range(min(len(start) + 20, _MAX_TERMS)):
        visited.append(onward @ visited[-1])
    counts = np.arange(len(visited))
    ticks = clock * times[:, None]
    chances = np.exp(xlogy(counts, ticks) - ticks - gammaln(counts + 1))
    stays = gammainc(counts + 1, ticks) / clock
    return chances @ np.array(visited), stays @ (np.array(visited) @ meters)


def _over_span(step: Sparse, clock: float, meters: Floats, span: float) -> tuple[Floats, Floats]:
    """Where each state leads in one span, and what the meters gather on the way."""
    ticks = clock * span
    stays = gammainc(np.arange(1, _MAX_TERMS + 1), ticks) / clock
    term = math.exp(-ticks) * np.eye(step.shape[0])
    moves, gathered = term.copy(), stays[0] * meters
    for count in range(1, _MAX_TERMS):
        term = step @ term * (ticks / count)
        meters = step @ meters
        moves += term
        gathered += stays[count] * meters
        if count % 4 == 0 and (term <= 1e-17 * moves).all() and stays[count] < 1e-17 * stays[0]:
            break
    return moves, gathered

"""Where a chain ends up, and how long it takes to leave a set of states."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from relstats.messages import msg
from relstats.system.dynamic.arrays import Flags, Floats, Ints, Sparse
from relstats.system.dynamic.chains.elimination import eliminate, elimination_cost
from relstats.system.dynamic.chains.gauss_seidel import sweep_until_settled
from relstats.system.dynamic.limits import NotConvergedError

_CHEAP_ELIMINATION = 3e7
_MAX_ELIMINATION = 3e10
_MAX_SWEEPING = 1e11


@dataclass(frozen=True, eq=False)
class LongRun:
    """`endings` counts the closed sets of states in which the chain may end up."""

    probabilities: Floats
    endings: int


def long_run(rates: Sparse, start: Floats) -> LongRun:
    """The limit of the state probabilities. Every state must be reachable from `start`."""
    classes, is_closed = _classes(rates)
    is_lasting = is_closed[classes]
    if is_closed.sum() == 1:
        weights = is_closed.astype(float)
    else:
        arrivals = np.where(is_lasting, start, 0.0)
        if not is_lasting.all():
            passing = ~is_lasting
            leak = (rates @ is_lasting.astype(float))[passing]
            stay = np.zeros(len(start))
            stay[passing] = _balance(within(rates, passing), leak, start[passing])
            arrivals += np.where(is_lasting, stay @ rates, 0.0)
        weights = np.bincount(classes, arrivals) / arrivals.sum()

    probabilities = weights[classes]
    for closed in np.flatnonzero(is_closed & (np.bincount(classes) > 1)):
        members = classes == closed
        mass = _balance(within(rates, members), None, None)
        probabilities[members] *= mass / mass.sum()
    return LongRun(probabilities, int(is_closed.sum()))


def can_stay_for_ever(rates: Sparse, leak: Floats) -> bool:
    classes, is_closed = _classes(rates)
    is_closed[classes[leak > 0]] = False
    return bool(is_closed.any())


def mean_time_to_leave(rates: Sparse, leak: Floats, start: Floats) -> float:
    """Infinite if the chain may never leak. Every state must be reachable from `start`."""
    if not len(start):
        return 0.0
    if can_stay_for_ever(rates, leak):
        return np.inf
    return float(_balance(rates, leak, start).sum())


def reachable(rates: Sparse, start: Flags) -> Flags:
    seeds = np.flatnonzero(start)
    size = len(start)
    if len(seeds) > 1:
        # One more state, which leads to all the seeds.
        indices = np.concatenate([rates.indices, seeds.astype(rates.indices.dtype)])
        starts = np.append(rates.indptr, np.array(len(indices), rates.indptr.dtype))
        rates = sparse.csr_array((np.ones(len(indices)), indices, starts), (size + 1, size + 1))
        seeds = np.array([size])
    found = np.zeros(size + 1, bool)
    if len(seeds):
        found[csgraph.breadth_first_order(rates, seeds[0], return_predecessors=False)] = True
    return found[:size]


def within(rates: Sparse, kept: Flags) -> Sparse:
    """The transitions among some of the states."""
    return rates if kept.all() else rates[kept][:, kept]


def _classes(rates: Sparse) -> tuple[Ints, Flags]:
    """For each state its class of states that lead to one another, and which classes are closed."""
    count, classes = csgraph.connected_components(rates, connection="strong")
    is_closed = np.ones(count, bool)
    if count > 1:
        sources = np.repeat(classes, np.diff(rates.indptr))
        is_closed[sources[sources != classes[rates.indices]]] = False
    return classes, is_closed


def _balance(rates: Sparse, leak: Floats | None, source: Floats | None) -> Floats:
    cost = elimination_cost(rates)
    if cost <= _CHEAP_ELIMINATION:
        mass = eliminate(rates, leak, source)
    else:
        can_eliminate = cost <= _MAX_ELIMINATION
        try:
            with np.errstate(over="ignore", divide="ignore", invalid="ignore"):
                allowance = cost if can_eliminate else _MAX_SWEEPING
                mass = sweep_until_settled(rates, leak, source, allowance)
        except NotConvergedError:
            if not can_eliminate:
                raise
            mass = eliminate(rates, leak, source)
    if not np.isfinite(mass).all():
        raise NotConvergedError(
            msg("The mean time is finite, but beyond the largest number, which is about 1e308.")
        )
    return mass

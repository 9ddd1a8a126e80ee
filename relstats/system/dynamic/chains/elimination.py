"""State elimination after Grassmann, Taksar and Heyman, kept within the band of the matrix."""

import numpy as np
from numpy.lib.stride_tricks import as_strided

from relstats.system.dynamic.arrays import Floats, Sparse
from relstats.system.dynamic.work import spend

_MAX_CELLS = 4e7
_STEP_OVERHEAD = 8000
_RESCALE_ABOVE = 1e100


def elimination_cost(rates: Sparse) -> float:
    """Roughly the number of multiplications. Infinite if the band would not fit in memory."""
    size, band = rates.shape[0], _bandwidth(rates)
    if size * min(size, 2 * band + 1) > _MAX_CELLS:
        return np.inf
    return float(size * (min(band**2, size**2 / 3) + _STEP_OVERHEAD))


def eliminate(rates: Sparse, leak: Floats | None, source: Floats | None) -> Floats:
    """Solve the balance equations: what flows into each state flows out of it.

    With a `source` and a `leak`, the answer is the mean time spent in each state. Without them it
    is proportional to the long-run probabilities.
    """
    size, band = rates.shape[0], _bandwidth(rates)
    spend(elimination_cost(rates))
    table = _banded(rates, band)
    is_closed = leak is None
    leak = np.zeros(size) if leak is None else leak.copy()
    source = np.zeros(size) if source is None else source.copy()
    outflow = np.zeros(size)
    for state in range(size - 1, 0, -1):
        near = slice(max(0, state - band), state)
        # Summing the ways out, where Gauss would subtract from the diagonal, loses no digits.
        outflow[state] = table[state, near].sum() + leak[state]
        shares = table[state, near] / outflow[state]
        inflow = table[near, state]
        feeders = inflow.nonzero()[0]
        if 3 * len(feeders) < len(inflow):
            table[near.start + feeders, near] += inflow[feeders, None] * shares
        else:
            table[near, near] += inflow[:, None] * shares
        if not is_closed:
            leak[near] += inflow * (leak[state] / outflow[state])
            source[near] += source[state] * shares

    mass = np.zeros(size)
    with np.errstate(over="ignore", divide="ignore", invalid="ignore"):
        mass[0] = 1.0 if is_closed else source[0] / leak[0]
        for state in range(1, size):
            near = slice(max(0, state - band), state)
            mass[state] = (source[state] + mass[near] @ table[near, state]) / outflow[state]
            if is_closed and mass[state] > _RESCALE_ABOVE:
                mass[: state + 1] /= mass[state]
    return mass


def _bandwidth(rates: Sparse) -> int:
    rows = np.flatnonzero(np.diff(rates.indptr))
    if not len(rows):
        return 0
    starts = rates.indptr[rows]
    ahead = np.maximum.reduceat(rates.indices, starts) - rows
    behind = rows - np.minimum.reduceat(rates.indices, starts)
    return int(max(ahead.max(), behind.max()))


def _banded(rates: Sparse, band: int) -> Floats:
    """A square view that is valid within the band, and stores little else."""
    size = rates.shape[0]
    if 2 * band + 1 >= size:
        return np.asarray(rates.toarray())
    cells = np.zeros(size * (2 * band + 1))
    table = as_strided(cells, (size, size), (2 * band * cells.itemsize, cells.itemsize))
    entries = rates.tocoo()
    table[entries.row, entries.col] = entries.data
    return table

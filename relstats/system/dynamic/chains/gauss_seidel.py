"""Gauss-Seidel sweeps, stopped on the relative change of every state, however unlikely."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve_triangular

from relstats.data.progress import report_progress
from relstats.messages import msg
from relstats.system.dynamic.arrays import Floats, Ints, Sparse
from relstats.system.dynamic.limits import CHAIN_ERROR, NotConvergedError
from relstats.system.dynamic.work import spend

_SETTLED = 1e-13
_ROUNDING = 2e-15
_NEGLIGIBLE = 1e-280
_PLAIN_SWEEPS = 24
_SWEEPS_COMPARED = 4
_SWEEP_OVERHEAD = 40_000
_DAMPING = 0.15


def sweep_until_settled(
    rates: Sparse, leak: Floats | None, source: Floats | None, allowance: float
) -> Floats:
    """The answer of `eliminate`, within an `allowance` of multiplications.

    What leaks is fed back into the source. A rare leak then slows nothing down, since only the
    shape of the answer is iterated, and its size follows from the flow through the leak.
    """
    size = rates.shape[0]
    outflow = rates.sum(axis=1) + (0 if leak is None else leak)
    forward, backward = _split(rates, outflow)
    leaking = np.zeros(size) if leak is None else leak / outflow
    feed = np.zeros(size) if source is None else source / source.sum()

    def sweep(inflow: Floats) -> Floats:
        flow = spsolve_triangular(forward, inflow, unit_diagonal=True, overwrite_A=True)
        return np.asarray(flow / flow.sum())

    # An even start would take many sweeps to come down to the rare states.
    flow = sweep(feed + (np.arange(size) == 0))
    changes: list[float] = []
    cost = 4 * (rates.nnz + 4 * size + _SWEEP_OVERHEAD)
    limit = int(allowance / cost)
    for count in range(limit):
        spend(cost)
        report_progress(msg("Solving the balance equations"), count)
        fresh = sweep(backward @ flow + (flow @ leaking) * feed)
        changes.append(float(np.max(np.abs(fresh - flow) / np.maximum(fresh, _NEGLIGIBLE))))
        if _has_settled(changes):
            total = 1.0 if source is None else source.sum() / (fresh @ leaking)
            return np.asarray(fresh / outflow * total)
        # Undamped sweeps can go round a cycle of states for ever.
        flow = fresh if count < _PLAIN_SWEEPS else (1 - _DAMPING) * fresh + _DAMPING * flow
    raise NotConvergedError(
        msg(
            "The balance equations of {states} states did not converge in {sweeps} sweeps.",
            states=size,
            sweeps=limit,
        )
    )


def _has_settled(changes: list[float]) -> bool:
    """A small change is not enough: all the changes still to come must add up to little."""
    if changes[-1] <= _ROUNDING:
        return True
    if changes[-1] > _SETTLED or len(changes) <= _SWEEPS_COMPARED:
        return False
    ratio = (changes[-1] / changes[-1 - _SWEEPS_COMPARED]) ** (1 / _SWEEPS_COMPARED)
    return bool(changes[-1] < (1 - ratio) * CHAIN_ERROR / 10)


def _split(rates: Sparse, outflow: Floats) -> tuple[Sparse, Sparse]:
    """The jump probabilities, transposed: one minus those to later states, and the rest."""
    size = rates.shape[0]
    rows: Ints = np.repeat(np.arange(size, dtype=np.int32), np.diff(rates.indptr))
    is_forward = rates.indices > rows

    def part(kept: np.ndarray, sign: float) -> Sparse:
        sources = rows[kept]
        starts = np.searchsorted(sources, np.arange(size + 1, dtype=np.int32)).astype(np.int32)
        # SuperLU takes 32-bit indices only.
        shares, targets = rates.data[kept], rates.indices[kept].astype(np.int32, copy=False)
        shares /= (sign * outflow)[sources]
        return sparse.csc_array((shares, targets, starts), shape=rates.shape)

    forward = part(is_forward, -1.0) + sparse.eye_array(size, format="csc")
    return forward, part(~is_forward, 1.0)

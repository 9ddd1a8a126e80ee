"""Integrals over time of curves whose features may lie at any scale."""

import math
from collections.abc import Callable

import numpy as np

from relstats.messages import msg
from relstats.system.dynamic.arrays import Floats
from relstats.system.dynamic.limits import CHAIN_ERROR, NotConvergedError

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(10)
_MAX_ROUNDS = 60
_MAX_PANELS = 5000
_OCTAVES_BELOW = 8


def integrals(curves: Callable[[Floats], Floats], ends: Floats, scale: float) -> Floats:
    """The integral of each curve from 0 to each end. `scale` is a time at which they vary."""
    if not ends.any():
        return np.zeros((len(curves(np.ones(1))), len(ends)))
    first = math.log2(min(scale, ends[ends > 0].min())) - _OCTAVES_BELOW
    edges = np.unique([0, *2 ** np.arange(first, math.log2(ends.max()), 2.0), *ends])
    lows, highs = edges[:-1], edges[1:]
    rough: Floats | None = None
    total: Floats | float = 0.0
    for _ in range(_MAX_ROUNDS):
        # A density may be infinite at 0, so the first panel shrinks fast.
        cuts = np.where(lows > 0, (lows + highs) / 2, highs / 1024)
        starts, stops = np.append(lows, cuts), np.append(cuts, highs)
        if rough is None:
            # In one call, which for a large chain costs the same for any number of times.
            both = _panels(curves, np.append(lows, starts), np.append(highs, stops))
            rough, halves = both[:, : len(lows)], both[:, len(lows) :]
        else:
            halves = _panels(curves, starts, stops)
        fine = halves[:, : len(lows)] + halves[:, len(lows) :]
        counts = highs[:, None] <= ends
        best = total + fine @ counts
        smallest = np.where(counts, best[:, None, :], np.inf).min(axis=2)
        is_good = (np.abs(fine - rough) <= CHAIN_ERROR / 10 * smallest + 1e-290).all(axis=0)
        if is_good.all():
            return np.asarray(best)
        total = total + fine[:, is_good] @ counts[is_good]
        again = np.tile(~is_good, 2)
        lows, highs, rough = starts[again], stops[again], halves[:, again]
        if len(lows) > _MAX_PANELS:
            break
    raise NotConvergedError(msg("An integral over time did not converge."))


def area_under(survival: Callable[[Floats], Floats], scale: float) -> float:
    """The mean of a life. Infinite if its tail is too heavy to have one."""
    area, end = 0.0, scale / 2**_OCTAVES_BELOW
    while end < 1e290:
        times = end * 2.0 ** np.arange(1, 5)
        strips = survival(times) * times
        area, end = max(area, strips.max()), times[-1]
        if strips[-1] <= CHAIN_ERROR / 1000 * area:
            end = times[np.argmax(strips <= CHAIN_ERROR / 1000 * area)]
            whole = integrals(lambda at: survival(at)[None], np.array([end]), area or scale)
            return float(whole[0, 0])
    return math.inf


def _panels(curves: Callable[[Floats], Floats], lows: Floats, highs: Floats) -> Floats:
    halves = (highs - lows) / 2
    times = (lows + halves)[:, None] + halves[:, None] * _NODES
    return np.asarray(curves(times.ravel()).reshape(-1, *times.shape) @ _WEIGHTS * halves)

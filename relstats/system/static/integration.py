"""Roots and integrals of a falling curve, for a batch of curves at once."""

import math
from collections.abc import Callable
from functools import cache

import numpy as np

from relstats.laws import Floats

Curve = Callable[[Floats], Floats]
"""From times of shape (points, batch) to values of that shape."""

LOG_FOREVER = 690.0
FOREVER = math.exp(LOG_FOREVER)

_MOST_ROUNDS = 40
_ORDER = 16


def crossing(
    has_passed: Curve, batch: int, low: float, high: float, precision: float, probes: int = 1
) -> Floats:
    """Where a condition turns true for good, between `low` and `high`, trying `probes` at once."""
    left, width = np.full(batch, low), high - low
    while width > precision:
        width /= probes + 1
        tried = left + width * np.arange(1, probes + 1)[:, None]
        left = left + width * (probes - np.sum(has_passed(tried), axis=0))
    return np.asarray(left + width / 2)


def mean_life(reliability: Curve, median: Floats, tolerance: float) -> Floats:
    """The area under each curve, by adaptive Clenshaw–Curtis rules in the logarithm of time.

    These rules take in both ends of a panel, so no sudden drop can hide between their points.
    """
    median = np.clip(median, 1 / FOREVER, FOREVER)

    def at(logs: Floats) -> tuple[Floats, Floats]:
        times = np.exp(np.minimum(logs.reshape(-1, 1) + np.log(median), LOG_FOREVER))
        return times, reliability(times)

    doublings = 2.0 ** np.arange(12)
    edges = np.concatenate([[-40.0], -doublings[3::-1], [0.0], doublings])
    times, surviving = at(edges)
    size = np.maximum(median * surviving[5], 1e-300)
    is_endless = times[-1] * surviving[-1] > 1e-7 * size
    matters = (times[1:] * surviving[:-1] > 1e-3 * tolerance * size) & ~is_endless
    panels = np.stack([edges[:-1], edges[1:]], axis=1)[matters.any(axis=1)]
    nodes, fine, coarse = _rules()
    total = np.zeros_like(median)
    for remaining in range(_MOST_ROUNDS, -1, -1):
        if not len(panels):
            break
        middle, half = panels.mean(axis=1), np.diff(panels, axis=1) / 2
        times, surviving = at(middle[:, None] + half * nodes)
        heights = np.where(is_endless | (times >= FOREVER), 0, times * surviving)
        heights = heights.reshape(len(panels), len(nodes), -1)
        areas, rough = (half * np.einsum("pnb,n->pb", heights, rule) for rule in (fine, coarse))
        allowed = tolerance * np.maximum(total + areas.sum(axis=0), size)
        is_open = (np.abs(areas - rough) > allowed).any(axis=1) & (remaining > 0)
        total += areas[~is_open].sum(axis=0)
        left, right = panels[is_open].T
        panels = np.stack([left, middle[is_open], middle[is_open], right], axis=1).reshape(-1, 2)
    return np.where(is_endless, np.inf, total)


@cache
def _rules() -> tuple[Floats, Floats, Floats]:
    """The nodes on [-1, 1], their weights, and the weights of the rule on every second node."""

    def weights(nodes: Floats) -> Floats:
        moments = [2 / (1 - k * k) if k % 2 == 0 else 0.0 for k in range(len(nodes))]
        vandermonde = np.polynomial.chebyshev.chebvander(nodes, len(nodes) - 1)
        return np.asarray(np.linalg.solve(vandermonde.T, moments), float)

    nodes = np.cos(np.pi * np.arange(_ORDER + 1) / _ORDER)
    coarse = np.zeros_like(nodes)
    coarse[::2] = weights(nodes[::2])
    return nodes, weights(nodes), coarse

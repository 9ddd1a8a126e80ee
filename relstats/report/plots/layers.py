"""A layered layout: symmetric for small drawings, and the only one without Graphviz.

Nodes take the even layers. Every edge passes through a waypoint in each layer between its ends,
so that it has a lane of its own and its label has room.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from statistics import fmean

from relstats.report.plots.placement import (
    NODE_GAP,
    RANK_GAP,
    Placement,
    Point,
    Route,
    Size,
    Sketch,
    flow_order,
)

_SWEEPS = 8


def layered_placement(sketch: Sketch) -> tuple[Placement, bool]:
    """The placement, and whether any of its edges cross."""

    def turned(pair: Point) -> Point:
        """Between (x, y) and (along the flow, across it)."""
        return (pair[1], pair[0]) if sketch.downward else pair

    layer = [2 * rank for rank in _ranks(sketch)]
    sizes = [turned(size) for size in sketch.sizes]
    chains = []
    for link in sketch.links:
        start, end = layer[link.source], layer[link.target]
        step = 1 if end > start else -1
        passed = list(range(start + step, end, step)) or [start + 1]
        chains.append([link.source, *range(len(layer), len(layer) + len(passed)), link.target])
        layer += passed
        width, height = turned(link.label_size or (0.0, 0.0))
        sizes += [(width, height)] + [(0.0, 0.0)] * (len(passed) - 1)
    centres = list(zip(_along(layer, sizes), _across(layer, sizes, chains), strict=True))
    routes = []
    for link, chain in zip(sketch.links, chains, strict=True):
        stops = [centres[vertex] for vertex in chain]
        for end, neighbour in ((0, 1), (-1, -2)):
            node = chain[end]
            stops[end] = _exit(centres[node], sizes[node], sketch.is_round[node], stops[neighbour])
        points = [turned(point) for point in _curve(stops)]
        routes.append(Route(points, label_at=turned(stops[1]) if link.label_size else None))
    placement = Placement([turned(centre) for centre in centres[: len(sketch.sizes)]], routes)
    steps = [sorted((centres[a], centres[b])) for chain in chains for a, b in pairwise(chain)]
    # In this order, the far ends of the steps from one layer rise unless two steps cross.
    is_tangled = any(
        first[0][0] == second[0][0] and first[1][1] > second[1][1]
        for first, second in pairwise(sorted(steps))
    )
    return placement, is_tangled


def _ranks(sketch: Sketch) -> list[int]:
    """The longest path to each node, with every edge taken in the direction of the flow."""
    order = flow_order(sketch)
    ranks = [0] * len(sketch.sizes)
    pairs = [sorted((link.source, link.target), key=order.index) for link in sketch.links]
    for first, second in sorted(pairs, key=lambda pair: order.index(pair[0])):
        if first != second:
            ranks[second] = max(ranks[second], ranks[first] + 1)
    return ranks


def _along(layer: Sequence[int], sizes: Sequence[Size]) -> list[float]:
    depths = [0.0] * (max(layer) + 1)
    for number, (depth, _) in zip(layer, sizes, strict=True):
        depths[number] = max(depths[number], depth)
    gap = RANK_GAP * (1 if any(depths[1::2]) else 0.55)
    middles = [sum(depths[:at]) + at * gap + depth / 2 for at, depth in enumerate(depths)]
    return [middles[number] for number in layer]


def _across(
    layer: Sequence[int], sizes: Sequence[Size], chains: Sequence[Sequence[int]]
) -> list[float]:
    """Sweep to and fro, drawing each vertex to the mean of its neighbours in the last layer."""
    neighbours = defaultdict(list)
    for first, second in (pair for chain in chains for pair in pairwise(chain)):
        neighbours[first].append(second)
        neighbours[second].append(first)
    rows = [[v for v, at in enumerate(layer) if at == number] for number in range(max(layer) + 1)]
    position = [0.0] * len(layer)
    for sweep in range(_SWEEPS):
        behind = 1 if sweep % 2 else -1
        for row in rows[::-behind]:
            wanted = {}
            for vertex in row:
                pulls = [v for v in neighbours[vertex] if layer[v] == layer[vertex] + behind]
                wanted[vertex] = fmean(position[v] for v in pulls or [vertex])
            row.sort(key=wanted.__getitem__)
            spread = _spread([wanted[v] for v in row], [sizes[v][1] + NODE_GAP for v in row])
            for vertex, place in zip(row, spread, strict=True):
                position[vertex] = place
    return position


def _spread(wanted: Sequence[float], widths: Sequence[float]) -> list[float]:
    """The nearest positions that keep the order and do not overlap."""
    offsets = [sum(widths[:at]) + width / 2 for at, width in enumerate(widths)]
    pools: list[list[float]] = []
    for place, offset in zip(wanted, offsets, strict=True):
        pools.append([place - offset])
        while len(pools) > 1 and fmean(pools[-2]) > fmean(pools[-1]):
            pools[-2:] = [pools[-2] + pools[-1]]
    shifts = [fmean(pool) for pool in pools for _ in pool]
    return [shift + offset for shift, offset in zip(shifts, offsets, strict=True)]


def _exit(centre: Point, size: Size, is_round: bool, towards: Point) -> Point:
    along, across = towards[0] - centre[0], towards[1] - centre[1]
    if not is_round:
        slide = max(min(across / 3, size[1] / 3), -size[1] / 3)
        return centre[0] + math.copysign(size[0] / 2, along), centre[1] + slide
    reach = 1 / math.hypot(2 * along / size[0], 2 * across / size[1])
    return centre[0] + along * reach, centre[1] + across * reach


def _curve(stops: Sequence[Point]) -> list[Point]:
    """Cubic pieces that pass every waypoint in the direction of the flow."""
    points = [stops[0]]
    for number, (start, end) in enumerate(pairwise(stops)):
        reach, drift = (end[0] - start[0]) / 3, (end[1] - start[1]) / 2
        leaving = drift if number == 0 else 0.0
        arriving = drift if number == len(stops) - 2 else 0.0
        points += [(start[0] + reach, start[1] + leaving), (end[0] - reach, end[1] - arriving), end]
    return points

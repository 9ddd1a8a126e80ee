"""Right-angled connectors, as block diagrams and fault trees are drawn."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from relstats.report.plots.placement import RANK_GAP, Link, Placement, Point, Route, Sketch

_Box = tuple[float, float, float, float]
_JUNCTION = 8.0
_JOG = 5.0


def squared(sketch: Sketch, placement: Placement) -> Placement:
    """Square each connector that can be, without seeming to join what it does not join."""
    boxes = [
        (x - width / 2, y - height / 2, x + width / 2, y + height / 2)
        for (x, y), (width, height) in zip(placement.centres, sketch.sizes, strict=True)
    ]
    routes = list(placement.routes)
    laid: list[tuple[Link, _Box]] = []
    for number, link in enumerate(sketch.links):
        ends = (link.source, link.target)
        obstacles = [box for node, box in enumerate(boxes) if node not in ends]
        obstacles += [box for other, box in laid if not _may_meet(link, other, sketch)]
        for corners in _elbows(link, sketch, placement.centres):
            legs = [_around(*pair) for pair in pairwise(corners)]
            if not any(_overlap(leg, box) for leg in legs for box in obstacles):
                routes[number] = Route(corners, curved=False)
                laid += [(link, leg) for leg in legs]
                break
    return Placement(placement.centres, routes)


def _may_meet(first: Link, second: Link, sketch: Sketch) -> bool:
    shared = {first.source, first.target} & {second.source, second.target}
    is_fan = first.source == second.source or first.target == second.target
    return is_fan or any(_is_junction(node, sketch) for node in shared)


def _is_junction(node: int, sketch: Sketch) -> bool:
    return max(sketch.sizes[node]) < _JUNCTION


def _elbows(link: Link, sketch: Sketch, centres: Sequence[Point]) -> Iterator[list[Point]]:
    flow = 1 if sketch.downward else 0

    def point(along: float, across: float) -> Point:
        return (across, along) if sketch.downward else (along, across)

    source, target = centres[link.source], centres[link.target]
    start = source[flow] + sketch.sizes[link.source][flow] / 2
    end = target[flow] - sketch.sizes[link.target][flow] / 2
    if end <= start or link.label_size:
        return
    offset = abs(source[1 - flow] - target[1 - flow])
    for steady, wide in ((source, link.target), (target, link.source)):
        # A straight line a little off a node's middle is better than a small jog.
        if offset < min(sketch.sizes[wide][1 - flow] / 4, _JOG):
            yield [point(start, steady[1 - flow]), point(end, steady[1 - flow])]
    room = min(RANK_GAP, end - start) / 2
    fans_out = sum(other.source == link.source for other in sketch.links) > 1
    early = source[flow] if _is_junction(link.source, sketch) else start + room
    late = target[flow] if _is_junction(link.target, sketch) else end - room
    for turn in (early, late) if fans_out else (late, early):
        yield [
            point(min(start, turn), source[1 - flow]),
            point(turn, source[1 - flow]),
            point(turn, target[1 - flow]),
            point(max(end, turn), target[1 - flow]),
        ]


def _around(first: Point, second: Point) -> _Box:
    (left, right), (top, bottom) = (sorted(pair) for pair in zip(first, second, strict=True))
    return left - 1, top - 1, right + 1, bottom + 1


def _overlap(first: _Box, second: _Box) -> bool:
    return all(first[at] < second[at + 2] and second[at] < first[at + 2] for at in (0, 1))

"""Where the nodes and edges of a drawing go, in points, with y running down the page."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter

Point = tuple[float, float]
Size = tuple[float, float]

NODE_GAP = 12.0
RANK_GAP = 22.0


@dataclass(frozen=True)
class Link:
    source: int
    target: int
    label_size: Size | None


@dataclass(frozen=True)
class Sketch:
    """A drawing without its words: no user's text ever reaches a layout engine."""

    sizes: Sequence[Size]
    is_round: Sequence[bool]
    links: Sequence[Link]
    downward: bool


@dataclass(frozen=True)
class Route:
    """A start and then three points for each cubic curve, or else the corners of a line."""

    points: Sequence[Point]
    curved: bool = True
    label_at: Point | None = None


@dataclass(frozen=True)
class Placement:
    centres: Sequence[Point]
    routes: Sequence[Route]


def flow_order(sketch: Sketch) -> list[int]:
    """The nodes from first to last. With cycles, the fewer steps from the start the earlier."""
    nodes = range(len(sketch.sizes))
    before = {node: [link.source for link in sketch.links if link.target == node] for node in nodes}
    try:
        return list(TopologicalSorter(before).static_order())
    except CycleError:
        reached: list[int] = []
        for root in nodes:
            waiting = [root]
            while waiting:
                node = waiting.pop(0)
                if node not in reached:
                    reached.append(node)
                    waiting += [link.target for link in sketch.links if link.source == node]
        return reached


def graphviz_placement(sketch: Sketch) -> Placement:
    import pygraphviz

    graph = pygraphviz.AGraph(
        strict=False,
        directed=True,
        rankdir="TB" if sketch.downward else "LR",
        nodesep=NODE_GAP / 72,
        ranksep=RANK_GAP / 72,
    )
    for number, (width, height) in enumerate(sketch.sizes):
        shape = "ellipse" if sketch.is_round[number] else "box"
        graph.add_node(
            number, shape=shape, label="", fixedsize="true", width=width / 72, height=height / 72
        )
    # Left to break cycles itself, dot would string a symmetric state graph out in a line.
    order = flow_order(sketch)
    ends = [sorted((link.source, link.target), key=order.index) for link in sketch.links]
    for number, link in enumerate(sketch.links):
        label: Mapping[str, str] = {"label": _blank(link.label_size)} if link.label_size else {}
        graph.add_edge(*ends[number], str(number), dir="none", **label)
    graph.layout("dot")
    routes = []
    for number, link in enumerate(sketch.links):
        found = graph.get_edge(*ends[number], str(number)).attr
        points = [_point(text) for text in found["pos"].split()]
        if ends[number][0] != link.source:
            points.reverse()
        routes.append(Route(points, label_at=_point(found["lp"]) if link.label_size else None))
    centres = [_point(graph.get_node(number).attr["pos"]) for number in range(len(sketch.sizes))]
    return Placement(centres, routes)


def _blank(size: Size) -> str:
    width, height = (round(length) + 4 for length in size)
    return (
        f'<<table border="0" cellpadding="0" cellspacing="0"><tr>'
        f'<td fixedsize="true" width="{width}" height="{height}"></td></tr></table>>'
    )


def _point(text: str) -> Point:
    x, y = text.split(",")
    return float(x), -float(y)

"""Block diagrams, fault trees and state graphs on matplotlib axes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from importlib.util import find_spec

import numpy as np
from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties
from matplotlib.patches import Ellipse, Patch, PathPatch, Polygon, Rectangle
from matplotlib.path import Path
from matplotlib.textpath import TextToPath

from relstats.report.document import Drawing, Node
from relstats.report.language import Language
from relstats.report.plots.charts import PLAIN_TEXT, wrapped
from relstats.report.plots.elbows import squared
from relstats.report.plots.layers import layered_placement
from relstats.report.plots.placement import (
    Link,
    Placement,
    Point,
    Route,
    Size,
    Sketch,
    graphviz_placement,
)
from relstats.report.plots.traces import ACCENT, INK

_FONT_SIZE = 8.0
_MARGIN = 4.0
_SHADE = "#D5DADF"
_GATE_OUTLINES = {
    "and": ([(-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0), (1, 1), (-1, 1)], "MLQQQQLL"),
    "or": (
        [(-1, 1.2), (-1, -0.4), (0, -1), (1, -0.4), (1, 1.2), (0, 0.8), (-1, 1.2)],
        "MQQQQQQ",
    ),
}
_PATH_CODES = {"M": Path.MOVETO, "L": Path.LINETO, "Q": Path.CURVE3}


@dataclass(frozen=True)
class Layout:
    """A drawing with its words said and its parts placed."""

    drawing: Drawing
    node_labels: Sequence[str]
    edge_labels: Sequence[str]
    sketch: Sketch
    placement: Placement
    corner: Point
    size: Size

    def scale_within(self, room: Size) -> float:
        return min(room[0] / self.size[0], room[1] / self.size[1], 1.0)


def lay_out(drawing: Drawing, language: Language, room: Size) -> Layout:
    """Follow the drawing's own direction, unless the other one fits the room far better."""
    downward = drawing.direction == "down"
    layout = _layout(drawing, language, downward)
    if layout.scale_within(room) < 0.7:
        turned = _layout(drawing, language, not downward)
        if turned.scale_within(room) > 1.2 * layout.scale_within(room):
            return turned
    return layout


def draw_layout(layout: Layout, ax: Axes, scale: float) -> None:
    (left, top), (width, height) = layout.corner, layout.size
    ax.set(xlim=(left, left + width), ylim=(top + height, top), aspect="equal")
    ax.set_axis_off()
    words = {"ha": "center", "va": "center", "size": _FONT_SIZE * scale, **PLAIN_TEXT}
    edges = zip(layout.drawing.edges, layout.edge_labels, layout.placement.routes, strict=True)
    for edge, label, route in edges:
        step = Path.CURVE4 if route.curved else Path.LINETO
        path = Path(route.points, [Path.MOVETO] + [step] * (len(route.points) - 1))
        ax.add_artist(PathPatch(path, fill=False, edgecolor=INK, linewidth=0.8 * scale))
        if edge.arrow:
            ax.add_artist(_arrowhead(route))
        if route.label_at:
            backing = {"facecolor": "white", "linewidth": 0, "pad": 0.6 * scale}
            ax.text(*route.label_at, label, bbox=backing, **words)
    for number, node in enumerate(layout.drawing.nodes):
        centre, size = layout.placement.centres[number], layout.sketch.sizes[number]
        outline = _outline(node, centre, size, layout.sketch.downward)
        fill = INK if node.shape == "point" else _SHADE if node.shaded else "white"
        outline.set(facecolor=fill, edgecolor=ACCENT, linewidth=scale, zorder=2)
        ax.add_artist(outline)
        if node.shape == "point":
            beside = {**words, "ha": "center", "va": "bottom"}
            ax.text(centre[0], centre[1] - 4, layout.node_labels[number], **beside)
        else:
            ax.text(*centre, layout.node_labels[number], **words)


def _layout(drawing: Drawing, language: Language, downward: bool) -> Layout:
    node_labels = [
        wrapped(language.say(node.label), 14 if node.shape == "circle" else 20, 5)
        for node in drawing.nodes
    ]
    edge_labels = [wrapped(language.say(edge.label or ""), 22, 3) for edge in drawing.edges]
    numbers = {node.key: number for number, node in enumerate(drawing.nodes)}
    sketch = Sketch(
        [_node_size(*pair) for pair in zip(drawing.nodes, node_labels, strict=True)],
        [node.shape in ("circle", "point") for node in drawing.nodes],
        [
            Link(numbers[edge.source], numbers[edge.target], _text_size(label) if label else None)
            for edge, label in zip(drawing.edges, edge_labels, strict=True)
        ],
        downward,
    )
    placement, is_tangled = layered_placement(sketch)
    if is_tangled and find_spec("pygraphviz"):
        placement = graphviz_placement(sketch)
    if not all(edge.arrow for edge in drawing.edges):
        placement = squared(sketch, placement)
    extents = list(zip(placement.centres, sketch.sizes, strict=True))
    for node, label, (x, y) in zip(drawing.nodes, node_labels, placement.centres, strict=True):
        if node.shape == "point" and label:
            extents.append(((x, y - 9), _text_size(label)))
    for link, route in zip(sketch.links, placement.routes, strict=True):
        extents += [(point, (0.0, 0.0)) for point in route.points]
        if route.label_at and link.label_size:
            extents.append((route.label_at, link.label_size))
    centres, sizes = np.array(extents).transpose(1, 0, 2)
    left, top = (centres - sizes / 2).min(axis=0) - _MARGIN
    right, bottom = (centres + sizes / 2).max(axis=0) + _MARGIN
    size = (float(right - left), float(bottom - top))
    return Layout(drawing, node_labels, edge_labels, sketch, placement, (left, top), size)


def _text_size(text: str) -> Size:
    font, ruler = FontProperties(size=_FONT_SIZE), TextToPath()
    lines = text.split("\n")
    width = max(ruler.get_text_width_height_descent(line, font, False)[0] for line in lines)
    return width, 1.22 * _FONT_SIZE * len(lines)


def _node_size(node: Node, label: str) -> Size:
    width, height = _text_size(label)
    if node.shape == "point":
        return 3.5, 3.5
    if node.shape == "circle":
        wide = max(1.2 * width + 10, 30)
        return wide, max(1.6 * height + 8, min(wide, 30))
    if node.shape in _GATE_OUTLINES:
        return max(width + 14, 24), max(height + 14, 24)
    return max(width + (22 if node.shape == "gate" else 12), 30), height + 11


def _outline(node: Node, centre: Point, size: Size, downward: bool) -> Patch:
    half = np.array(size) / 2
    if node.shape in ("circle", "point"):
        return Ellipse(centre, *size)
    if node.shape == "box":
        return Rectangle((centre[0] - half[0], centre[1] - half[1]), *size)
    if node.shape == "gate":
        flat = 1 - 7 / half[0]
        corners = [(-1, 0), (-flat, -1), (flat, -1), (1, 0), (flat, 1), (-flat, 1)]
        return Polygon(centre + half * corners)
    points, codes = _GATE_OUTLINES[node.shape]
    shape = np.array(points)[:, :: 1 if downward else -1]
    return PathPatch(Path(centre + half * shape, [_PATH_CODES[code] for code in codes]))


def _arrowhead(route: Route) -> Polygon:
    tip = np.array(route.points[-1])
    behind = next((p for p in reversed(route.points) if math.dist(p, tip) > 2), route.points[0])
    along = (tip - behind) / (math.dist(behind, tip) or 1.0)
    across = np.array([-along[1], along[0]])
    corners = [tip, tip - 6 * along + 2.2 * across, tip - 6 * along - 2.2 * across]
    return Polygon(corners, facecolor=INK, linewidth=0, zorder=3)

"""A model as a block diagram or a fault tree. What does not fit is folded into shaded boxes."""

from collections import deque
from itertools import pairwise
from typing import Literal

from relstats.messages import Text, msg
from relstats.report.document import Drawing, Edge, Node
from relstats.system.expression import (
    SINK,
    SOURCE,
    Copies,
    Expression,
    Gate,
    Name,
    Network,
    as_text,
    parts_of,
)
from relstats.system.model import Model

Shape = Literal["box", "circle", "gate", "and", "or", "point"]

_MOST_NODES = 56
_DEEPEST = 8
_COPIES_DRAWN_APART = 4
_LONGEST_LABEL = 48


class _OverflowError(Exception):
    """More nodes than a reader can take in."""


def drawing_of(model: Model) -> Drawing | None:
    """The deepest view that stays readable, or None if even the top level is too wide."""
    kind = _FaultTree if model.is_fault_tree else _BlockDiagram
    for depth in range(_DEEPEST, 0, -1):
        try:
            return kind(model).drawing(depth)
        except _OverflowError:
            continue
    return None


class _Canvas:
    def __init__(self, model: Model) -> None:
        assert model.top is not None
        self.model, self.top = model, model.top
        self.nodes: list[Node] = []
        self.edges: list[Edge] = []

    def add(self, label: Text, shape: Shape = "box", shaded: bool = False) -> str:
        if len(self.nodes) == _MOST_NODES:
            raise _OverflowError
        self.nodes.append(Node(f"n{len(self.nodes)}", label, shape, shaded))
        return self.nodes[-1].key

    def join(
        self, source: str, target: str, label: Text | None = None, arrow: bool = False
    ) -> None:
        self.edges.append(Edge(source, target, label, arrow))

    def folded(self, node: Expression | Copies) -> str:
        text = as_text(node).replace(" * ", " × ")
        body = node.body if isinstance(node, Copies) else node
        is_plain = isinstance(body, Name) and body.name in self.model.components
        label = text if len(text) <= _LONGEST_LABEL else text[: _LONGEST_LABEL - 1] + "…"
        return self.add(label, shaded=not is_plain)

    def resolved(self, node: Expression | Copies) -> Expression | Copies:
        while isinstance(node, Name) and node.name in self.model.blocks:
            node = self.model.blocks[node.name]
        return node


class _BlockDiagram(_Canvas):
    def drawing(self, depth: int) -> Drawing:
        source = self.add("", "point")
        first, last = self._part(self.top, depth)
        self.join(source, first)
        self.join(last, self.add("", "point"))
        return Drawing("structure", msg("Block diagram"), self.nodes, self.edges)

    def _part(self, written: Expression | Copies, depth: int) -> tuple[str, str]:
        """The nodes by which a part is entered and left."""
        node = self.resolved(written)
        if depth and isinstance(node, Network):
            return self._network(node, depth)
        if not depth or not isinstance(node, Gate) or node.word in ("not", "xor", "pand"):
            box = self.folded(written)
            return box, box
        parts = [self._part(one, depth - 1) for one in self._spread(node, depth)]
        if node.threshold == 1:
            for (_, left), (right, _) in pairwise(parts):
                self.join(left, right)
            return parts[0][0], parts[-1][1]
        is_standby = node.threshold is None
        first = self.add(msg("standby"), "circle") if is_standby else self.add("", "point")
        if node.threshold is None or node.threshold == node.width:
            last = self.add("", "point")
        else:
            last = self.add(f"{node.width - node.threshold + 1}/{node.width}", "circle")
        for entry, way_out in parts:
            self.join(first, entry)
            self.join(way_out, last)
        return first, last

    def _spread(self, gate: Gate, depth: int) -> list[Expression | Copies]:
        """A few copies are drawn one by one. Of many, one is drawn and the rest share a box."""
        parts: list[Expression | Copies] = []
        for part in gate.inputs:
            if not isinstance(part, Copies):
                parts.append(part)
            elif part.count == 1 or (part.count <= _COPIES_DRAWN_APART and depth > 1):
                parts += [part.body] * part.count
            elif gate.threshold == 1 and not isinstance(self.resolved(part.body), Gate | Network):
                parts.append(part)
            else:
                parts += [part.body, Copies(part.count - 1, part.body)]
        return parts

    def _network(self, network: Network, depth: int) -> tuple[str, str]:
        distance = _distances(network)
        names = dict.fromkeys(end for link in network.links for end in (link.start, link.end))
        joints = {name: self.add("", "point") for name in names}
        for link in network.links:
            ends = [link.start, link.end]
            if not link.directed:
                ends.sort(key=lambda name: distance.get(name, 0))
            first, last = self._part(link.element, depth - 1)
            self.join(joints[ends[0]], first)
            self.join(last, joints[ends[1]], arrow=link.directed)
        return joints[SOURCE], joints[SINK]


def _distances(network: Network) -> dict[str, int]:
    distance, pending = {SOURCE: 0}, deque([SOURCE])
    while pending:
        node = pending.popleft()
        for link in network.links:
            other = {link.start: link.end, link.end: link.start}.get(node)
            if other is not None and other not in distance:
                distance[other] = distance[node] + 1
                pending.append(other)
    return distance | {SINK: len(distance)}


class _FaultTree(_Canvas):
    def drawing(self, depth: int) -> Drawing:
        self.opened: set[str] = set()
        if isinstance(self.top, Name):
            self._event(self.top, depth)
        else:
            self.join(self.add(msg("System failure")), self._event(self.top, depth))
        return Drawing("structure", msg("Fault tree"), self.nodes, self.edges, "down")

    def _event(self, node: Expression | Copies, depth: int) -> str:
        if isinstance(node, Name) and node.name in self.model.components:
            return self.add(node.name, "circle")
        inner = self.resolved(node)
        is_repeated = isinstance(node, Name) and node.name in self.opened
        if not depth or is_repeated or isinstance(inner, Network | Copies):
            return self.folded(node)
        if isinstance(node, Name):
            self.opened.add(node.name)
            box = self.add(node.name)
            self.join(box, self._event(inner, depth))
            return box
        assert isinstance(node, Gate)
        gate = self._gate(node)
        for part in parts_of(node):
            self.join(gate, self._event(part, depth - 1))
        return gate

    def _gate(self, gate: Gate) -> str:
        if gate.threshold is None:
            return self.add(gate.word.upper(), "gate")
        if gate.threshold == 1:
            return self.add("", "or")
        if gate.threshold == gate.width:
            return self.add("", "and")
        return self.add(f"{gate.threshold}/{gate.width}", "or")

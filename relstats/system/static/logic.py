"""A structure as a graph of Boolean gates, in which equal gates are one node."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

Kind = Literal["true", "leaf", "and", "or", "at_least", "xor", "network"]
Ends = tuple[str, str, bool]
"""A link's start, its end, and whether it leads one way only."""

TRUE, FALSE = 1, -1
"""A literal is the number of a node, negative for its complement. True means failed."""


@dataclass(frozen=True)
class Feed:
    """`count` independent instances of a module. Copies are numbered from `first_copy`."""

    module: int
    count: int = 1
    first_copy: int | None = None


class Node(NamedTuple):
    kind: Kind
    inputs: tuple[int, ...] = ()
    threshold: int = 0
    links: tuple[Ends, ...] = ()


class Logic:
    """A leaf with several instances may only be an input of one `at_least` or `xor`."""

    def __init__(self) -> None:
        self.nodes = [Node("true"), Node("true")]
        self.feeds: dict[int, Feed] = {}
        self._numbers: dict[Node, int] = {}

    def leaf(self, feed: Feed) -> int:
        self.nodes.append(Node("leaf"))
        self.feeds[len(self.nodes) - 1] = feed
        return len(self.nodes) - 1

    def width(self, inputs: Iterable[int]) -> int:
        return sum(self.feeds[one].count if one in self.feeds else 1 for one in inputs)

    def join(self, kind: Kind, inputs: Iterable[int]) -> int:
        """An `and` or an `or`."""
        decisive = TRUE if kind == "or" else FALSE
        distinct = dict.fromkeys(inputs)
        distinct.pop(-decisive, None)
        if decisive in distinct or any(-one in distinct for one in distinct):
            return decisive
        if len(distinct) < 2:
            return next(iter(distinct), -decisive)
        if all(one < 0 for one in distinct):
            return -self.join(dual(kind), (-one for one in distinct))
        return self._stored(Node(kind, tuple(distinct)))

    def gate(self, node: Node) -> int:
        if node.kind in ("and", "or"):
            return self.join(node.kind, node.inputs)
        if node.kind != "at_least":
            return self._stored(node)
        threshold = node.threshold - node.inputs.count(TRUE)
        inputs = tuple(one for one in node.inputs if abs(one) != TRUE)
        width = self.width(inputs)
        if not 1 <= threshold <= width:
            return TRUE if threshold < 1 else FALSE
        if width == len(inputs) and threshold in (1, width):
            return self.join("or" if threshold == 1 else "and", inputs)
        return self._stored(Node("at_least", inputs, threshold))

    def below(self, top: int) -> list[int]:
        """The nodes that `top` depends on, and its own, each after its inputs."""
        found, pending = {abs(top)}, [abs(top)]
        while pending:
            for one in self.nodes[pending.pop()].inputs:
                if abs(one) not in found:
                    found.add(abs(one))
                    pending.append(abs(one))
        return sorted(found)

    def uses(self, numbers: Iterable[int]) -> Counter[int]:
        return Counter(abs(one) for number in numbers for one in self.nodes[number].inputs)

    def _stored(self, node: Node) -> int:
        key = node if node.links else node._replace(inputs=tuple(sorted(node.inputs)))
        if key not in self._numbers:
            self._numbers[key] = len(self.nodes)
            self.nodes.append(node)
        return self._numbers[key]


def dual(kind: Kind) -> Kind:
    return "and" if kind == "or" else "or"


def renamed(inputs: Iterable[int], new: dict[int, int]) -> Iterator[int]:
    return (new[one] if one > 0 else -new[-one] for one in inputs)

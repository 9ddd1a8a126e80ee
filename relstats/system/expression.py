"""The expression tree of a block diagram or a fault tree.

Whatever words it is written in, an expression stands for one event: that this part has failed.
So `series` and `or` are one gate, and so are `parallel` and `and`. Nodes compare by identity,
because each `n * X` that is written makes copies of its own.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Literal

from relstats.messages import InputError, Place, msg

Word = Literal[
    "series", "parallel", "k_of_n", "standby",
    "and", "or", "at_least", "not", "xor", "pand", "spare",
]  # fmt: skip

SOURCE, SINK = "in", "out"


@dataclass(frozen=True, eq=False)
class Name:
    """A component or a named block: one physical item wherever it is written."""

    name: str


@dataclass(frozen=True, eq=False)
class Copies:
    """`count` independent copies of all that is in `body`, as that many inputs of a gate."""

    count: int
    body: "Expression"


@dataclass(frozen=True, eq=False)
class Gate:
    """`k` is as written in `k_of_n` or `at_least`. `switch`: the chance that a spare starts."""

    word: Word
    inputs: tuple["Expression | Copies", ...]
    k: int | None = None
    switch: float = 1.0

    @property
    def width(self) -> int:
        return sum(part.count if isinstance(part, Copies) else 1 for part in self.inputs)

    @property
    def threshold(self) -> int | None:
        """How many failed inputs fail the gate, for the gates that only count."""
        if self.word in ("series", "or"):
            return 1
        if self.word in ("parallel", "and"):
            return self.width
        if self.word == "k_of_n" and self.k is not None:
            return self.width - self.k + 1
        return self.k


@dataclass(frozen=True, eq=False)
class Link:
    start: str
    end: str
    element: "Expression"
    directed: bool = False


@dataclass(frozen=True, eq=False)
class Network:
    """Has failed when no working links lead from the node `in` to the node `out`."""

    links: tuple[Link, ...]


Expression = Name | Gate | Network


def parts_of(node: Expression | Copies) -> tuple[Expression | Copies, ...]:
    """What is written directly inside a node."""
    if isinstance(node, Gate):
        return node.inputs
    if isinstance(node, Network):
        return tuple(link.element for link in node.links)
    return (node.body,) if isinstance(node, Copies) else ()


def nodes_reached(network: Network, origin: str, backwards: bool = False) -> set[str]:
    """The nodes that can be reached from `origin` while every link works."""
    onward: dict[str, list[str]] = {}
    for link in network.links:
        start, end = (link.end, link.start) if backwards else (link.start, link.end)
        onward.setdefault(start, []).append(end)
        if not link.directed:
            onward.setdefault(end, []).append(start)
    reached, pending = {origin}, [origin]
    while pending:
        fresh = set(onward.get(pending.pop(), ())) - reached
        reached |= fresh
        pending.extend(fresh)
    return reached


def as_text(node: Expression | Copies) -> str:
    """The expression as a model file would have it."""
    if isinstance(node, Name):
        return node.name
    if isinstance(node, Copies):
        return f"{node.count} * {as_text(node.body)}"
    if isinstance(node, Network):
        links = (
            f"{'arc' if one.directed else 'link'}({one.start}, {one.end}, {as_text(one.element)})"
            for one in node.links
        )
        return f"network({', '.join(links)})"
    parts = [*([] if node.k is None else [str(node.k)]), *map(as_text, node.inputs)]
    parts += [] if node.switch == 1 else [f"switch={node.switch:.10g}"]
    return f"{node.word}({', '.join(parts)})"


def written_in(node: Expression | Copies) -> Iterator[Expression | Copies]:
    """The node and all that is written inside it, from left to right. Names are not followed."""
    pending = [node]
    while pending:
        current = pending.pop()
        yield current
        pending.extend(reversed(parts_of(current)))


def reached_from(
    top: Expression, blocks: Mapping[str, Expression]
) -> Iterator[Expression | Copies]:
    """The same, going once through each named block as well."""
    seen = set()
    pending: list[Expression | Copies] = [top]
    while pending:
        current = pending.pop()
        yield current
        if isinstance(current, Name) and current.name in blocks and current.name not in seen:
            seen.add(current.name)
            pending.append(blocks[current.name])
        pending.extend(reversed(parts_of(current)))


def names_outside_copies(tops: Iterable[Expression], blocks: Mapping[str, Expression]) -> set[str]:
    names: set[str] = set()
    pending = list(tops)
    while pending:
        node = pending.pop()
        if isinstance(node, Name) and node.name not in names:
            names.add(node.name)
            pending += [blocks[node.name]] if node.name in blocks else []
        pending += [part for part in parts_of(node) if not isinstance(part, Copies)]
    return names


def negated_names(top: Expression, blocks: Mapping[str, Expression]) -> set[str]:
    """The names whose failure can bring the whole back to work: those under `not` or `xor`."""
    seen: set[tuple[str, bool]] = set()
    visited: set[tuple[Expression | Copies, bool]] = set()
    pending: list[tuple[Expression | Copies, bool]] = [(top, False)]
    while pending:
        node, is_negated = state = pending.pop()
        if state in visited:
            continue
        visited.add(state)
        word = node.word if isinstance(node, Gate) else None
        senses = (False, True) if word == "xor" else (is_negated != (word == "not"),)
        pending += [(part, sense) for part in parts_of(node) for sense in senses]
        if isinstance(node, Name):
            seen.add((node.name, is_negated))
            pending += [(blocks[node.name], is_negated)] if node.name in blocks else []
    return {name for name, is_negated in seen if is_negated and name not in blocks}


def blocks_in_order(blocks: Mapping[str, Expression], places: Mapping[str, Place]) -> list[str]:
    """Each block after the blocks that it uses. A block inside itself is refused."""

    def used_by(name: str) -> Iterator[str]:
        nodes = written_in(blocks[name])
        return (node.name for node in nodes if isinstance(node, Name) and node.name in blocks)

    done: dict[str, None] = {}
    for first in blocks:
        path = {} if first in done else {first: used_by(first)}
        while path:
            name = next(reversed(path))
            inner = next(path[name], None)
            if inner is None:
                done[name] = None
                del path[name]
            elif inner in path:
                names = list(path)
                cycle = " → ".join([*names[names.index(inner) :], inner])
                problem = msg(
                    "The block “{name}” contains itself: {cycle}. Break this cycle.",
                    name=inner,
                    cycle=cycle,
                )
                raise InputError(problem, places.get(inner))
            elif inner not in done:
                path[inner] = used_by(inner)
    return list(done)

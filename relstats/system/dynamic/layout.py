"""A plant as numbered nodes with all their rules, and the part of it that bears on one node."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from relstats.laws import Law
from relstats.system.dynamic.phases import constant_rate
from relstats.system.model import Model
from relstats.system.plant import Kind, Plant, Vertex


@dataclass(frozen=True)
class Node:
    """An item or a gate. Names take no part in comparing, so like nodes are equal.

    `life` and `repair` are positions in `Layout.clocks`. An item of a lower `rank` is repaired
    first.
    """

    kind: Kind
    inputs: tuple[int, ...] = ()
    threshold: int = 0
    switch: float = 1.0
    links: tuple[tuple[str, str, bool], ...] = ()
    life: int | None = None
    repair: int | None = None
    chance: tuple[float, float] | None = None
    dormancy: float = 0.0
    rank: int = 0
    name: str | None = field(default=None, compare=False)
    label: str | None = field(default=None, compare=False)


@dataclass(frozen=True)
class Clock:
    """A law, as a life or as a repair. Its figures take no part in comparing."""

    is_life: bool
    is_exponential: bool
    law: Law = field(compare=False)


class Speed(NamedTuple):
    item: int
    condition: int
    factor: float
    while_down: bool


@dataclass(frozen=True)
class Layout:
    """Items come first, and every gate after its inputs.

    Layouts that are equal have the same state graph, whatever their names and rates. `crews` is
    None where no item ever waits for one.
    """

    nodes: tuple[Node, ...]
    top: int
    clocks: tuple[Clock, ...] = ()
    causes: tuple[tuple[str, int], ...] = ()
    loads: tuple[Speed, ...] = ()
    triggers: tuple[tuple[int, int], ...] = ()
    sequences: tuple[tuple[int, ...], ...] = ()
    crews: int | None = None
    is_lifo: bool = False
    stops_when_down: bool = False

    @cached_property
    def items(self) -> tuple[Node, ...]:
        return tuple(node for node in self.nodes if node.kind == "item")

    @cached_property
    def repairable(self) -> tuple[int, ...]:
        return tuple(index for index, node in enumerate(self.nodes) if node.repair is not None)

    @cached_property
    def is_permanent(self) -> bool:
        """Whether whatever has failed stays failed."""
        return not self.repairable and all(node.kind not in ("not", "xor") for node in self.nodes)

    @cached_property
    def spares(self) -> tuple[int, ...]:
        return tuple(index for index, node in enumerate(self.nodes) if node.kind == "spare")

    @cached_property
    def rivals(self) -> dict[int, tuple[int, ...]]:
        """For each spare gate that shares a member, the gates with which it does."""
        users: dict[int, list[int]] = {}
        for gate in self.spares:
            for member in self.nodes[gate].inputs:
                users.setdefault(member, []).append(gate)
        found = {
            gate: {user for member in self.nodes[gate].inputs for user in users[member]} - {gate}
            for gate in self.spares
        }
        return {gate: tuple(sorted(others)) for gate, others in found.items() if others}

    @cached_property
    def owners(self) -> dict[int, list[tuple[int, int]]]:
        """For what may wait as a spare: each (gate, position) that puts it to work."""
        always_working = self.below([self.top], through_spares=False)
        owners: dict[int, list[tuple[int, int]]] = {}
        for gate in self.spares:
            for position, member in enumerate(self.nodes[gate].inputs):
                for index in self.below([member], through_spares=False) - always_working:
                    if self.nodes[index].kind in ("item", "spare"):
                        owners.setdefault(index, []).append((gate, position))
        return owners

    @cached_property
    def needs(self) -> tuple[frozenset[int], ...]:
        """For each node, those whose state bears directly on its own. Crews are left out."""
        needs = [set(node.inputs) for node in self.nodes]
        for load in self.loads:
            needs[load.item].add(load.condition)
        for cause, victim in self.triggers:
            needs[victim].add(cause)
        for gate, rivals in self.rivals.items():
            needs[gate].update(rivals)
        for index, owners in self.owners.items():
            needs[index].update(gate for gate, _ in owners)
        for sequence in self.sequences:
            for index in self.below(sequence[1:]):
                needs[index].update(sequence)
        return tuple(frozenset(needed - {index}) for index, needed in enumerate(needs))

    def below(self, roots: Iterable[int], through_spares: bool = True) -> set[int]:
        """The roots, their inputs, the inputs of those, and so on."""
        found, pending = set(), list(roots)
        while pending:
            index = pending.pop()
            if index not in found:
                found.add(index)
                if through_spares or self.nodes[index].kind != "spare":
                    pending.extend(self.nodes[index].inputs)
        return found

    def bearing_on(self, roots: Iterable[int]) -> set[int]:
        """The roots and all that can affect them."""
        found, pending = set(), list(roots)
        rivals_for_crews = self.repairable if self.crews is not None else ()
        while pending:
            index = pending.pop()
            if index not in found:
                found.add(index)
                pending.extend(self.needs[index])
                if self.nodes[index].repair is not None:
                    pending.extend(rivals_for_crews)
                    rivals_for_crews = ()
        return found


def lay_out(model: Model, plant: Plant) -> Layout:
    clocks: dict[tuple[bool, Law], int] = {}
    listed = model.repair.priority if isinstance(model.repair.priority, tuple) else ()

    def clock_of(law: Law | None, is_life: bool) -> int | None:
        if law is None or constant_rate(law) == 0:
            return None
        return clocks.setdefault((is_life, law), len(clocks))

    def node_of(vertex: Vertex) -> Node:
        node = Node(vertex.kind, vertex.inputs, name=vertex.name, label=vertex.label)
        if vertex.kind != "item" or vertex.name is None:
            return replace(
                node, threshold=vertex.threshold, switch=vertex.switch, links=vertex.links
            )
        component = model.components[vertex.name]
        return replace(
            node,
            life=clock_of(component.life, True),
            repair=clock_of(component.repair, False),
            chance=component.chance if component.chance and component.chance[1] else None,
            dormancy=component.dormancy,
            rank=listed.index(vertex.name) if vertex.name in listed else len(listed),
        )

    nodes = tuple(node_of(vertex) for vertex in plant.vertices)
    rules = model.loads
    whole = Layout(
        nodes,
        plant.top,
        tuple(Clock(is_life, constant_rate(law) is not None, law) for is_life, law in clocks),
        tuple(plant.causes.items()),
        tuple(
            Speed(load.item, load.condition, rules[load.rule].factor, rules[load.rule].while_down)
            for load in plant.loads
        ),
        tuple((cause, victim) for cause, victims in plant.triggers for victim in victims),
        plant.sequences,
        model.repair.crews,
        model.repair.priority == "lifo",
        model.repair.when_down == "stop",
    )
    # Gates that are written alike become one gate first, or they would pass for rivals.
    whole = _renumbered(whole, range(len(nodes)), whole.top, whole.causes)
    return focused(whole, whole.top, whole.causes)


def focused(layout: Layout, top: int | Node, causes: Sequence[tuple[str, int]] = ()) -> Layout:
    """All that bears on a node, or on a new gate over some nodes, as a system of its own."""
    roots = top.inputs if isinstance(top, Node) else (top,)
    kept = layout.bearing_on([*roots, *(node for _, node in causes)])
    return _renumbered(layout, kept, top, causes)


def _renumbered(
    layout: Layout, kept: Iterable[int], top: int | Node, causes: Sequence[tuple[str, int]]
) -> Layout:
    order = sorted(kept, key=lambda index: (layout.nodes[index].kind != "item", index))
    items = [layout.nodes[index] for index in order if layout.nodes[index].kind == "item"]
    repairable = [item for item in items if item.repair is not None]
    crews = layout.crews if layout.crews is not None and layout.crews < len(repairable) else None
    ranks = _numbered(sorted(item.rank for item in repairable if crews is not None))
    used = _numbered(one for item in items for one in (item.life, item.repair) if one is not None)

    number = dict(zip(order, range(len(items)), strict=False))
    nodes = [
        replace(
            item,
            life=None if item.life is None else used[item.life],
            repair=None if item.repair is None else used[item.repair],
            rank=0 if item.repair is None else ranks.get(item.rank, 0),
        )
        for item in items
    ]
    known: dict[Node, int] = {}

    def add(gate: Node) -> int:
        inputs = [number[index] for index in gate.inputs]
        is_ordered = gate.kind not in ("at_least", "xor")
        gate = replace(gate, inputs=tuple(inputs if is_ordered else sorted(inputs)))
        if known.setdefault(gate, len(nodes)) == len(nodes):
            nodes.append(gate)
        return known[gate]

    for index in order[len(items) :]:
        number[index] = add(layout.nodes[index])
    new_top = add(top) if isinstance(top, Node) else number[top]
    result = Layout(
        tuple(nodes),
        new_top,
        tuple(layout.clocks[clock] for clock in used),
        tuple((name, number[node]) for name, node in causes),
        tuple(
            load._replace(item=number[load.item], condition=number[load.condition])
            for load in layout.loads
            if load.item in number
        ),
        tuple((number[cause], number[one]) for cause, one in layout.triggers if one in number),
        tuple(
            tuple(number[member] for member in sequence)
            for sequence in layout.sequences
            if len(sequence) > 1 and all(member in number for member in sequence)
        ),
        crews,
        layout.is_lifo and crews is not None,
    )
    return replace(result, stops_when_down=layout.stops_when_down and not result.is_permanent)


def _numbered(values: Iterable[int]) -> dict[int, int]:
    return {value: position for position, value in enumerate(Counter(values))}

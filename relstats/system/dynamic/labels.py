"""Words for the states of a generated graph."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import groupby

import numpy as np

from relstats.messages import Message, Text, msg
from relstats.system.dynamic.arrays import Flags, Ints
from relstats.system.dynamic.chain import Naming
from relstats.system.dynamic.graph import Graph
from relstats.system.dynamic.keys import StateIndex
from relstats.system.dynamic.layout import Layout
from relstats.system.dynamic.limits import MAX_LISTED_STATES, TooLargeError
from relstats.system.dynamic.space import Space

_LONGEST_GATE = 60


def name_states(space: Space, graph: Graph) -> Naming | None:
    """None if the states are too many to list, even with their phases left out."""
    if len(graph) > MAX_LISTED_STATES and all(one.is_exponential for one in space.layout.clocks):
        return None
    plain = space.without_phases(graph.states)
    try:
        numbers = StateIndex(space.highest, MAX_LISTED_STATES).number(plain)
    except TooLargeError:
        return None
    firsts = np.unique(numbers, return_index=True)[1]
    order = np.lexsort((firsts, graph.failed[firsts]))
    labels = label_states(space, plain[:, firsts[order]])
    return Naming(labels, np.argsort(order)[numbers], bool(space.alike))


def label_states(space: Space, states: Ints) -> list[Text]:
    """Labels that differ from one another. Merged items go by the name that they share."""
    layout = space.layout
    own = node_names(layout, [item.label or "" for item in layout.items])
    labels = _Labeller(space, states, node_names(layout, _shared_names(space))).labels()
    times_used = Counter(map(str, labels))
    seen: Counter[str] = Counter()
    distinct: list[Text] = []
    for label, example in zip(labels, _Labeller(space, states, own).labels(), strict=True):
        if times_used[str(label)] > 1:
            label = example
        seen[str(label)] += 1
        number = seen[str(label)]
        distinct.append(
            label if number == 1 else msg("{state} ({number})", state=label, number=number)
        )
    return distinct


def node_names(layout: Layout, item_names: Sequence[str]) -> list[str]:
    """A gate goes by the name of its block, or else is written out."""
    names = list(item_names)
    for node in layout.nodes[len(names) :]:
        inputs = _counted(names[index] for index in node.inputs)
        word: str = node.kind
        if node.kind == "at_least" and node.threshold in (1, len(node.inputs)):
            word = "or" if node.threshold == 1 else "and"
        elif node.kind == "at_least":
            inputs.insert(0, str(node.threshold))
        inside = ", ".join(inputs)
        if len(inside) > _LONGEST_GATE:
            inside = inside[:_LONGEST_GATE] + "…"
        names.append(node.label or f"{word}({inside})")
    return names


def _shared_names(space: Space) -> list[str]:
    items = space.layout.items
    kin = [frozenset([index]) for index in range(len(items))]
    for group in space.alike:
        for twins in zip(*group.blocks, strict=True):
            if twins[0] < len(items):
                joint = frozenset().union(*(kin[index] for index in twins))
                for index in joint:
                    kin[index] = joint
    shared = {}
    for joint in set(kin):
        names = [*dict.fromkeys(items[index].name or "" for index in sorted(joint))]
        shared[joint] = "/".join(names if len(names) <= 4 else [*names[:2], "…", names[-1]])
    return [
        shared[joint] if len(joint) > 1 else one.label or ""
        for one, joint in zip(items, kin, strict=True)
    ]


def _counted(names: Iterable[str]) -> list[str]:
    runs = [(name, len(list(run))) for name, run in groupby(names)]
    return [name if count == 1 else f"{count} × {name}" for name, count in runs]


class _Labeller:
    def __init__(self, space: Space, states: Ints, names: Sequence[str]) -> None:
        self.space, self.states, self.names = space, states, names
        self.down = space.behaviour.gates.read(states)
        self.in_repair = space.behaviour.queue.in_repair(states[: space.size])
        self.causes = space.causes(states, self.down)
        self.matters: Flags = np.ones(self.down.shape, bool)
        self.shown = self.down & (np.arange(len(names)) < space.size)[:, None]
        if space.relevance is not None:
            # Items that no longer matter count as failed, so the block that did fail is named.
            self.matters, is_live = space.relevance.needed(states, self.down)
            self.shown = self.down & self.matters
            for index, node in enumerate(space.layout.nodes):
                if node.inputs:
                    is_plain = self.shown[list(node.inputs)].all(axis=0) & ~is_live[index]
                    self.shown[index] &= ~is_plain

    def labels(self) -> list[Message]:
        return [self._label(state) for state in range(self.states.shape[1])]

    def _label(self, state: int) -> Message:
        layout = self.space.layout
        is_down = self.down[layout.top, state]
        if is_down and self.space.relevance is not None:
            present = [name for name, _ in layout.causes]
            present = [name for name, on in zip(present, self.causes[:, state], strict=True) if on]
            return (
                msg("system failed: {causes}", causes=present) if present else msg("system failed")
            )
        clauses = [*self._items(state), *self._gates(state)] or [msg("all working")]
        label = clauses[0]
        for clause in [*clauses[1:], *([msg("system down")] if is_down else [])]:
            label = msg("{first}; {second}", first=label, second=clause)
        return label

    def _items(self, state: int) -> Iterable[Message]:
        nodes = self.space.layout.nodes
        shown = np.flatnonzero(self.shown[:, state]).tolist()
        lost = [index for index in shown if nodes[index].repair is None]
        queued = [index for index in shown if nodes[index].repair is not None]
        served = [index for index in queued if self.in_repair[index, state]]
        waiting = [index for index in queued if not self.in_repair[index, state]]
        for line in (served, waiting):
            line.sort(key=lambda index: (nodes[index].rank, self.states[index, state]))
        if lost:
            yield msg("failed: {items}", items=_counted(sorted(self.names[one] for one in lost)))
        if served:
            yield msg("in repair: {items}", items=_counted(self.names[one] for one in served))
        if waiting:
            yield msg("waiting: {items}", items=_counted(self.names[one] for one in waiting))

    def _gates(self, state: int) -> Iterable[Message]:
        layout = self.space.layout
        for gate, row in self.space.behaviour.gates.rows.items():
            node, memory, name = layout.nodes[gate], self.states[row, state], self.names[gate]
            if not self.matters[gate, state]:
                continue
            if node.kind == "pand":
                if memory != self.down[list(node.inputs), state].sum():
                    yield msg("out of order: {gate}", gate=name)
            elif memory > len(node.inputs):
                yield msg("switch failed: {gate}", gate=name)
            elif gate in layout.rivals and 0 < memory < len(node.inputs):
                yield msg("{gate} uses {spare}", gate=name, spare=self.names[node.inputs[memory]])

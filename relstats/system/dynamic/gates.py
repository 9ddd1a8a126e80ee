"""Which gates have failed, in many states at once.

A state is a column of small integers: a status for each item, and then what the gates remember.
A priority-AND remembers how many of its inputs have failed in order. A spare gate that shares a
member, or whose switch may fail, remembers the position of the member in use.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from relstats.system.dynamic.arrays import Flags, Ints
from relstats.system.dynamic.layout import Layout, Node
from relstats.system.expression import SINK, SOURCE

Luck = Callable[[Ints, float], Flags]
"""Given some of the states and the chance that a switch works: in which of them it does."""


@dataclass(frozen=True, eq=False)
class _Votes:
    """Counting gates of one depth and width, which are worked out together."""

    gates: Ints
    inputs: Ints
    thresholds: Ints


class Gates:
    """For a gate of n inputs, memory n means failed.

    Memory n + 1 means that a priority-AND can never fail, or that a spare gate's switch has failed.
    """

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.size = len(layout.items)
        remembering = [
            index
            for index, node in enumerate(layout.nodes)
            if node.kind == "pand" or node.switch < 1 or index in layout.rivals
        ]
        self.rows = {gate: self.size + row for row, gate in enumerate(remembering)}
        self._stages = self._in_stages()

    def read(self, states: Ints) -> Flags:
        """For each node and state, whether it has failed."""
        return self._evaluate(states, None)

    def settle(self, states: Ints, before: Flags, luck: Luck) -> Flags:
        """Bring the memories up to date with the items, and say which nodes have failed now."""
        orders = [row for gate, row in self.rows.items() if self.layout.nodes[gate].kind == "pand"]
        claims = [self.rows[gate] for gate in self.layout.rivals]
        orders_before = states[orders]
        for _ in range(len(claims) + 1):
            claims_before = states[claims]
            states[orders] = orders_before
            down = self._evaluate(states, (before, luck))
            # A spare that one gate has given back may be what an earlier gate is waiting for.
            if self.layout.is_permanent or np.array_equal(states[claims], claims_before):
                break
        return down

    def in_use(self, gate: int, states: Ints, down: Flags) -> Ints:
        """The position of the member that carries the load, if the gate has not failed."""
        if gate in self.rows:
            return np.asarray(states[self.rows[gate]])
        return np.asarray(down[list(self.layout.nodes[gate].inputs)].argmin(axis=0))

    def _evaluate(self, states: Ints, change: tuple[Flags, Luck] | None) -> Flags:
        down = np.empty((len(self.layout.nodes), states.shape[1]), bool)
        down[: self.size] = states[: self.size] > 0
        for stage in self._stages:
            if isinstance(stage, _Votes):
                counter = np.uint8 if stage.inputs.shape[1] < 256 else np.int32
                down[stage.gates] = down[stage.inputs].sum(1, counter) >= stage.thresholds
                continue
            node = self.layout.nodes[stage]
            if stage not in self.rows:
                down[stage] = _without_memory(node, down[list(node.inputs)])
                continue
            memory, width = states[self.rows[stage]], len(node.inputs)
            if change is not None and node.kind == "pand":
                self._follow_order(node, memory, down, change[0])
            elif change is not None:
                self._choose_member(stage, states, down, *change)
            down[stage] = memory == width if node.kind == "pand" else memory >= width
        return down

    def _follow_order(self, node: Node, memory: Ints, down: Flags, before: Flags) -> None:
        width = len(node.inputs)
        for position, index in enumerate(node.inputs):
            memory[~down[index] & (memory > position) & (memory <= width)] = position
            memory[(memory == position) & down[index] & ~before[index]] = position + 1
            if self.layout.is_permanent:
                memory[down[index] & (memory <= position)] = width + 1

    def _choose_member(
        self, gate: int, states: Ints, down: Flags, before: Flags, luck: Luck
    ) -> None:
        node, memory = self.layout.nodes[gate], states[self.rows[gate]]
        members, width = list(node.inputs), len(node.inputs)
        is_failed = down[members]
        is_free = ~is_failed
        for rival in self.layout.rivals.get(gate, ()):
            for position, member in enumerate(self.layout.nodes[rival].inputs):
                if member in members:
                    is_free[members.index(member)] &= states[self.rows[rival]] != position
        chosen = np.where(is_free.any(axis=0), is_free.argmax(axis=0), width)
        if self.layout.is_permanent:
            chosen = np.where(memory >= width, memory, chosen)
        if node.switch < 1:
            is_restored = (before[members] & ~is_failed).any(axis=0)
            chosen[(memory > width) & ~is_restored] = width + 1
            has_lost = is_failed[np.minimum(memory, width - 1), np.arange(len(memory))]
            trying = np.flatnonzero((memory < width) & has_lost & (chosen < width))
            chosen[trying[~luck(trying, node.switch)]] = width + 1
        memory[:] = chosen

    def _in_stages(self) -> list[_Votes | int]:
        nodes = self.layout.nodes
        depths = [0] * len(nodes)
        stages: dict[tuple[int, int, int], list[int]] = {}
        for index in range(self.size, len(nodes)):
            node = nodes[index]
            depths[index] = 1 + max(depths[one] for one in node.inputs)
            is_vote = node.kind in ("at_least", "spare") and index not in self.rows
            key = (depths[index], 0, len(node.inputs)) if is_vote else (depths[index], index, 0)
            stages.setdefault(key, []).append(index)
        return [
            alone
            or _Votes(
                np.array(gates),
                np.array([nodes[gate].inputs for gate in gates]),
                np.array([[nodes[gate].threshold or width] for gate in gates], np.int32),
            )
            for (_, alone, width), gates in sorted(stages.items())
        ]


def _without_memory(node: Node, inputs: Flags) -> Flags:
    if node.kind == "not":
        return np.asarray(~inputs[0])
    if node.kind == "xor":
        return np.asarray(np.logical_xor.reduce(inputs))
    reached = {end: np.zeros(inputs.shape[1], bool) for link in node.links for end in link[:2]}
    reached[SOURCE][:] = True
    count, before = 0, -1
    while count != before:
        for (start, end, is_directed), is_failed in zip(node.links, inputs, strict=True):
            reached[end] |= reached[start] & ~is_failed
            if not is_directed:
                reached[start] |= reached[end] & ~is_failed
        count, before = sum(map(np.count_nonzero, reached.values())), count
    return ~reached[SINK]

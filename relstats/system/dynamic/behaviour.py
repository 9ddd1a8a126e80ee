"""What ages how fast, and what follows a failure or a repair.

The generator of the state graph and the simulator both work through this one definition. Every
method takes many states at once, as the columns of an array, and ignores rows beyond its own.
"""

from itertools import pairwise

import numpy as np

from relstats.system.dynamic.arrays import Flags, Floats, Ints
from relstats.system.dynamic.gates import Gates, Luck
from relstats.system.dynamic.layout import Layout
from relstats.system.dynamic.queues import queue_of


class Behaviour:
    """`rows` lists for each node the rows of a state that it owns; `highest`, each row's range."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.size = len(layout.items)
        self.gates = Gates(layout)
        self.queue = queue_of(layout)
        self.rows = [[index] if index < self.size else [] for index in range(len(layout.nodes))]
        self.highest: list[int] = self.queue.last_place.tolist()
        for gate in self.gates.rows:
            self._add_row(gate, len(layout.nodes[gate].inputs) + 1)
        self._woken = np.array(_staying_awake(layout), int)
        self._woken_rows = [self._add_row(index, 1) for index in self._woken]
        self._duties = _duties(layout)
        self._is_waiting = np.array([index in layout.owners for index in range(len(layout.nodes))])
        self._dormancy = np.array([[item.dormancy] for item in layout.items], float)
        self._can_age = np.array([[item.life is not None] for item in layout.items])
        self._causes, self._victims = np.array(layout.triggers, int).reshape(-1, 2).T
        self._is_plain = not (len(self.highest) > self.size or layout.triggers or layout.sequences)

    def speeds(self, states: Ints, down: Flags) -> Floats:
        """How fast each working item ages, and how fast each failed one is repaired."""
        layout = self.layout
        is_ageing = ~down[: self.size] & self._can_age
        if layout.stops_when_down:
            is_ageing &= ~down[layout.top]
        for sequence in layout.sequences:
            for earlier, later in pairwise(sequence):
                if later < self.size:
                    is_ageing[later] &= down[earlier]
        speeds: Floats = is_ageing.astype(float)
        if self._duties:
            speeds *= np.where(self._at_work(states, down)[: self.size], 1.0, self._dormancy)
        for load in layout.loads:
            speeds[load.item] *= np.where(down[load.condition] == load.while_down, load.factor, 1.0)
        if layout.repairable:
            speeds += self.queue.in_repair(states[: self.size])
        return speeds

    def head_counts(self, states: Ints) -> Ints:
        """How many items have failed, how many are in repair, and how many wait for a crew."""
        is_failed, is_served = states[: self.size] > 0, self.queue.in_repair(states[: self.size])
        is_waiting = is_failed & self.queue.is_repairable[:, None] & ~is_served
        return np.array(
            [one.sum(axis=0, dtype=np.int32) for one in (is_failed, is_served, is_waiting)]
        )

    def begin(self, states: Ints, is_failed: Flags, luck: Luck) -> None:
        """Turn columns of zeros into first states, in which some items have failed already."""
        for item in np.flatnonzero(is_failed.any(axis=1)):
            status = states[: self.size, is_failed[item]]
            self.queue.toggle(status, np.full(status.shape[1], item))
            states[: self.size, is_failed[item]] = status
        before = np.zeros((len(self.layout.nodes), states.shape[1]), bool)
        self._fire_triggers(states, before, self._settle(states, before, luck), luck)

    def change(self, states: Ints, items: Ints, luck: Luck) -> None:
        """In each state, end the life or the repair of one item, and let all else follow."""
        if self._is_plain:
            self.queue.toggle(states[: self.size], items)
            return
        before = self.gates.read(states)
        self._fire_triggers(states, before, self._step(states, before, items, luck), luck)

    def _step(self, states: Ints, before: Flags, items: Ints, luck: Luck) -> Flags:
        """A failure that would break the order of a sequence does not happen."""
        kept = states.copy() if self.layout.sequences else None
        self.queue.toggle(states[: self.size], items)
        down = self._settle(states, before, luck)
        if kept is not None:
            is_early = np.zeros(len(items), bool)
            for sequence in self.layout.sequences:
                for earlier, later in pairwise(sequence):
                    is_early |= down[later] & ~before[later] & ~down[earlier]
            states[:, is_early] = kept[:, is_early]
            down[:, is_early] = before[:, is_early]
        return down

    def _settle(self, states: Ints, before: Flags, luck: Luck) -> Flags:
        down = self.gates.settle(states, before, luck)
        if self._woken_rows:
            states[self._woken_rows] = self._at_work(states, down)[self._woken]
        return down

    def _fire_triggers(self, states: Ints, before: Flags, down: Flags, luck: Luck) -> None:
        """Victims fail one at a time, in the order listed, and the gates follow each."""
        causes, victims = self._causes, self._victims
        # A victim that a sequence holds back fails as soon as it may. A repaired one stays well.
        is_lasting = ~self.queue.is_repairable[victims, None]
        is_due = down[causes] & (~before[causes] | is_lasting)
        while True:
            is_due &= states[victims] == 0
            chosen = np.flatnonzero(is_due.any(axis=0))
            if not len(chosen):
                return
            first = is_due[:, chosen].argmax(axis=0)
            some, old = states[:, chosen], down[:, chosen]
            new = self._step(some, old, victims[first], _among(luck, chosen))
            states[:, chosen], down[:, chosen] = some, new
            is_due[first, chosen] = False
            has_moved = (new != old).any(axis=0)
            is_due[:, chosen] |= new[causes] & (~old[causes] | (is_lasting & has_moved))

    def _at_work(self, states: Ints, down: Flags) -> Flags:
        """False for the items and the spare gates that wait as spares."""
        at_work = np.repeat(~self._is_waiting[:, None], states.shape[1], axis=1)
        at_work[self._woken] = states[self._woken_rows] > 0
        for gate, nodes, positions in self._duties:
            in_use = self.gates.in_use(gate, states, down)
            at_work[nodes] |= at_work[gate] & ~down[gate] & (in_use == positions[:, None])
        return at_work

    def _add_row(self, node: int, highest: int) -> int:
        self.rows[node].append(len(self.highest))
        self.highest.append(highest)
        return len(self.highest) - 1


def state_type(highest: list[int]) -> type[np.signedinteger]:
    """The smallest integers that hold a state, with room to add one."""
    return next(kind for kind in (np.int8, np.int16, np.int32) if max(highest) < np.iinfo(kind).max)


def _among(luck: Luck, chosen: Ints) -> Luck:
    return lambda some, chance: luck(chosen[some], chance)


def _duties(layout: Layout) -> list[tuple[int, Ints, Ints]]:
    """Outer gates first: a spare gate, nodes that it puts to work, and at which positions."""
    duties: dict[tuple[int, int], list[tuple[int, int]]] = {}
    for index, owners in layout.owners.items():
        for turn, (gate, position) in enumerate(owners):
            duties.setdefault((gate, turn), []).append((index, position))
    tables = [(gate, np.array(pairs)) for (gate, _), pairs in sorted(duties.items(), reverse=True)]
    return [(gate, table[:, 0], table[:, 1]) for gate, table in tables]


def _staying_awake(layout: Layout) -> list[int]:
    """Without repair, what has been put to work goes on ageing after its block has failed.

    That must be remembered only for a block in which something matters outside it.
    """
    members = {member for gate in layout.spares for member in layout.nodes[gate].inputs}
    blocks = [member for member in members if layout.nodes[member].inputs]
    if not layout.is_permanent or not blocks:
        return []
    needed_by: list[set[int]] = [set() for _ in layout.nodes]
    for index, needs in enumerate(layout.needs):
        for needed in needs:
            needed_by[needed].add(index)
    for _, cause in layout.causes:
        needed_by[cause].add(layout.top)
    found = set()
    for block in blocks:
        inside = layout.below([block])
        if any(needed_by[index] - inside for index in inside - {block}):
            found |= layout.below([block], through_spares=False) & layout.owners.keys()
    return sorted(found)

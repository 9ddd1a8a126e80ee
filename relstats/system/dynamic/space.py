"""The states of a layout, with the phase of every item, and the transitions out of them."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np

from relstats.system.dynamic.arrays import Flags, Floats, Ints
from relstats.system.dynamic.behaviour import Behaviour, state_type
from relstats.system.dynamic.gates import Luck
from relstats.system.dynamic.layout import Layout
from relstats.system.dynamic.merging import Merger
from relstats.system.dynamic.relevance import Relevance
from relstats.system.dynamic.symmetry import Alike, find_alike


@dataclass(frozen=True)
class Reach:
    """How much of the graph is wanted, and in what form.

    Nothing ages in a state with `level` failed items. `is_merged` is turned off only to check the
    merging.
    """

    level: int | None = None
    is_merged: bool = True


@dataclass(frozen=True, eq=False)
class Moves:
    """Transitions: from which of the given states, to what state, and how fast."""

    sources: Ints
    states: Ints
    factors: Floats
    ticks: Ints


class Space:
    """`counts` has the number of phases of each clock.

    Each item goes through its own phases at its own speed. Within one state of the system, that is
    the Kronecker sum of the items' matrices, each times its speed.
    """

    def __init__(self, layout: Layout, counts: tuple[int, ...], reach: Reach) -> None:
        self.layout, self.reach = layout, reach
        self.behaviour = behaviour = Behaviour(layout)
        self.size = behaviour.size
        self.rows = [list(own) for own in behaviour.rows]
        self.highest = list(behaviour.highest)

        # The last entry stands for an item without that clock.
        self._counts = np.array([*counts, 1])
        self._first_tick = 2 * np.cumsum([0, *counts])
        self._clocks = np.array(
            [
                [-1 if one is None else one for one in (item.life, item.repair)]
                for item in layout.items
            ]
        )
        most = self._counts[self._clocks].max(axis=1)
        self._phased = np.flatnonzero(most > 1)
        self._phase_row = np.zeros(self.size, int)
        for item in self._phased:
            self._phase_row[item] = len(self.highest)
            self.rows[item].append(len(self.highest))
            self.highest.append(int(most[item]) - 1)

        forgets = layout.is_permanent and reach.is_merged and reach.level is None
        self.relevance = Relevance(behaviour) if forgets else None
        self._cause_rows = [len(self.highest) + row for row in range(len(layout.causes) * forgets)]
        self.highest += [1] * len(self._cause_rows)
        self.alike: list[Alike] = []
        if reach.is_merged:
            self.alike = find_alike(layout, [bool(own) for own in self.rows])
        self._merger = Merger(self.alike, self.rows, self.highest, behaviour.gates)
        self._has_switches = any(node.switch < 1 for node in layout.nodes)

    @property
    def doubtful(self) -> list[int]:
        """The items that may or may not have failed from the start."""
        items = enumerate(self.layout.items)
        return [index for index, item in items if item.chance and item.chance[0]]

    def first_states(self) -> tuple[Ints, Floats]:
        items, doubtful = self.layout.items, self.doubtful
        outcomes = np.array(list(product((0, 1), repeat=len(doubtful))), np.int8).T
        is_failed = np.repeat([[item.chance is not None] for item in items], outcomes.shape[1], 1)
        chances = np.ones(outcomes.shape[1])
        for index, outcome in zip(doubtful, outcomes, strict=True):
            is_failed[index] = outcome
            chances *= np.array(items[index].chance)[outcome]

        def begin(chosen: Ints, luck: Luck) -> Ints:
            states = np.zeros((len(self.highest), len(chosen)), state_type(self.highest))
            self.behaviour.begin(states, is_failed[:, chosen], luck)
            return states

        chosen, states, shares = self._all_outcomes(len(chances), begin)
        return self._tidied(states), chances[chosen] * shares

    def causes(self, states: Ints, down: Flags) -> Flags:
        present = down[[node for _, node in self.layout.causes]]
        if self._cause_rows:
            return np.where(down[self.layout.top], states[self._cause_rows] > 0, present)
        return present

    def moves(self, states: Ints, down: Flags) -> Moves:
        speeds = self.behaviour.speeds(states, down)
        is_failed = down[: self.size]
        if self.reach.level is not None:
            speeds *= is_failed | (is_failed.sum(axis=0) < self.reach.level)
        self._merger.gather(states, speeds)
        sources, items = np.nonzero(speeds.T)
        factors = speeds[items, sources]
        clocks = self._clocks[items, is_failed[items, sources].astype(np.intp)]
        ticks = self._first_tick[clocks]

        def end(chosen: Ints, luck: Luck) -> Ints:
            after = states.take(sources[chosen], axis=1)
            self.behaviour.change(after, items[chosen], luck)
            if len(self._phased):
                is_same = (after[self._phased] > 0) == is_failed[self._phased][:, sources[chosen]]
                after[self._phase_row[self._phased]] *= is_same
            return after

        chosen, after, shares = self._all_outcomes(len(items), end)
        after = self._tidied(after)
        if not len(self._phased):
            return Moves(sources[chosen], after, factors[chosen] * shares, ticks[chosen])

        counts = self._counts[clocks]
        phases = np.where(counts > 1, states[self._phase_row[items], sources], 0)
        going = np.flatnonzero(phases + 1 < counts)
        older = states.take(sources[going], axis=1)
        older[self._phase_row[items[going]], np.arange(len(going))] += 1
        self._merger.sort(older)
        return Moves(
            np.concatenate([sources[chosen], sources[going]]),
            np.hstack([after, older]),
            np.concatenate([factors[chosen] * shares, factors[going]]),
            np.concatenate([(ticks + phases)[chosen], (ticks + counts + phases)[going]]),
        )

    def without_phases(self, states: Ints) -> Ints:
        plain = states.copy()
        plain[self._phase_row[self._phased]] = 0
        self._merger.sort(plain)
        return plain

    def _tidied(self, states: Ints) -> Ints:
        if self.relevance is not None:
            down = self.behaviour.gates.read(states)
            for row, (_, node) in zip(self._cause_rows, self.layout.causes, strict=True):
                states[row] = down[node] & down[self.layout.top]
            self.relevance.forget(states, down, self.rows)
        self._merger.sort(states)
        return states

    def _all_outcomes(
        self, count: int, act: Callable[[Ints, Luck], Ints]
    ) -> tuple[Ints, Ints, Floats]:
        """Act on `count` states in every way that the switches allow: which, result and chance."""
        if not self._has_switches or not count:
            chosen = np.arange(count)
            return chosen, act(chosen, lambda some, _: np.ones(len(some), bool)), np.ones(count)
        chosen_parts, results, shares = zip(*_rehearsals(count, act), strict=True)
        chosen, chances = np.concatenate(chosen_parts), np.concatenate(shares)
        is_possible = chances > 0
        return chosen[is_possible], np.hstack(results)[:, is_possible], chances[is_possible]


class _Script:
    """Says which attempts to switch fail: bit n of `failing` stands for the attempt number n."""

    def __init__(self, failing: Ints) -> None:
        self.failing = failing
        self.attempts = np.zeros(len(failing), np.int64)
        self.chances = np.ones(len(failing))

    def __call__(self, some: Ints, chance: float) -> Flags:
        works = (self.failing[some] >> self.attempts[some]) & 1 == 0
        self.attempts[some] += 1
        self.chances[some] *= np.where(works, chance, 1 - chance)
        return np.asarray(works)


def _rehearsals(
    count: int, act: Callable[[Ints, Luck], Ints]
) -> Iterator[tuple[Ints, Ints, Floats]]:
    """First every switch works. Then each attempt not yet decided fails in turn, and so on."""
    chosen, failing = np.arange(count), np.zeros(count, np.int64)
    decided = np.zeros(count, np.int64)
    while len(chosen):
        script = _Script(failing)
        yield chosen, act(chosen, script), script.chances
        attempts = np.arange(script.attempts.max())
        again, attempt = np.nonzero(
            (attempts >= decided[:, None]) & (attempts < script.attempts[:, None])
        )
        chosen, failing, decided = chosen[again], failing[again] | 1 << attempt, attempt + 1

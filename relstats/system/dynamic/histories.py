"""Many random histories of a system at once, with the exact laws."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from relstats.system.dynamic.arrays import Flags, Floats, Ints
from relstats.system.dynamic.behaviour import Behaviour, state_type
from relstats.system.dynamic.chain import Chain
from relstats.system.dynamic.layout import Layout


@dataclass(frozen=True, eq=False)
class Stretch:
    """For each history that is still running, a stretch of time in which nothing happens."""

    histories: Ints
    start: Floats
    end: Floats
    is_down: Flags
    causes: Flags
    states: Ints


class Process(Protocol):
    """`width` is the work of one event. In `settling_time` the start is mostly forgotten.

    `cycle` is a typical time between two failures of items.
    """

    width: int
    cause_names: list[str]
    settling_time: float
    cycle: float
    has_variance: bool

    def run(
        self, count: int, until: float, to_failure: bool, random: np.random.Generator
    ) -> Iterator[Stretch]: ...

    def head_counts(self, states: Ints) -> Ints: ...


class PlantProcess:
    """Each item has some life or some repair work left, and uses it up at its present speed."""

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._behaviour = Behaviour(layout)
        self.width = len(layout.nodes) + len(layout.items)
        self.cause_names = [name for name, _ in layout.causes]
        pairs = [(item.life, item.repair) for item in layout.items]
        self._clocks = np.array([[-1 if one is None else one for one in pair] for pair in pairs])
        means = np.array([*(abs(clock.law.mean) for clock in layout.clocks), 0.0])[self._clocks]
        wears = np.array([*(not one.is_exponential for one in layout.clocks), False])[self._clocks]
        lives, repairs = means.T
        self.settling_time = max(
            repairs.sum() / (layout.crews or len(repairs)),
            (repairs + lives * np.where(repairs > 0, wears[:, 0], 4)).max(),
        )
        self.cycle = 1 / (1 / np.minimum(lives[lives > 0], 1e300)).sum() if lives.any() else 0.0
        self.has_variance = all(np.isfinite(clock.law.sd) for clock in layout.clocks)

    def head_counts(self, states: Ints) -> Ints:
        return self._behaviour.head_counts(states)

    def run(
        self, count: int, until: float, to_failure: bool, random: np.random.Generator
    ) -> Iterator[Stretch]:
        layout, behaviour, size = self._layout, self._behaviour, self._behaviour.size

        def luck(some: Ints, chance: float) -> Flags:
            return random.random(len(some)) < chance

        doubts = np.array([[item.chance[1] if item.chance else 0.0] for item in layout.items])
        states = np.zeros((len(behaviour.highest), count), state_type(behaviour.highest))
        behaviour.begin(states, random.random((size, count)) < doubts, luck)
        left = np.empty((size, count))
        is_new = np.ones((size, count), bool)
        histories, now = np.arange(count), np.zeros(count)
        causes = [node for _, node in layout.causes]
        while len(histories):
            down = behaviour.gates.read(states)
            self._draw(left, is_new, down, random)
            speeds = behaviour.speeds(states, down)
            waits = np.divide(left, speeds, out=np.full(left.shape, np.inf), where=speeds > 0)
            items, wait = waits.argmin(axis=0), waits.min(axis=0)
            stretch = Stretch(histories, now, now + wait, down[layout.top], down[causes], states)
            yield stretch
            going = _going_on(stretch, until, to_failure)
            histories, now, items = histories[going], stretch.end[going], items[going]
            states, left = states.take(going, axis=1), left.take(going, axis=1)
            left -= speeds.take(going, axis=1) * wait[going]
            np.maximum(left, 0, out=left)
            was_working = states[:size] == 0
            behaviour.change(states, items, luck)
            is_new = (states[:size] == 0) != was_working
            is_new[items, np.arange(len(items))] = True

    def _draw(self, left: Floats, is_new: Flags, down: Flags, random: np.random.Generator) -> None:
        items, histories = np.nonzero(is_new)
        clocks = self._clocks[items, down[items, histories].astype(np.intp)]
        drawn = np.full(len(items), np.inf)
        for position, clock in enumerate(self._layout.clocks):
            chosen = np.flatnonzero(clocks == position)
            if len(chosen):
                drawn[chosen] = np.maximum(clock.law.random(len(chosen), random), 0)
        left[items, histories] = drawn


class ChainProcess:
    """Jumps through a graph that was given directly."""

    width = 8
    has_variance = True

    def __init__(self, chain: Chain) -> None:
        self._chain = chain
        self.cause_names: list[str] = []
        self._outflow = chain.rates.sum(axis=1)
        moving = self._outflow[self._outflow > 0]
        self.settling_time = self.cycle = float((1 / moving).sum())
        rows = np.repeat(np.arange(len(chain)), np.diff(chain.rates.indptr))
        # Each state's ways out share the stretch from its number among the moving ones to the next.
        self._marks = np.cumsum(chain.rates.data / self._outflow[rows])
        self._first_mark = np.cumsum(self._outflow > 0) - 1

    def head_counts(self, states: Ints) -> Ints:
        return np.zeros((0, len(states)), int)

    def run(
        self, count: int, until: float, to_failure: bool, random: np.random.Generator
    ) -> Iterator[Stretch]:
        chain = self._chain
        states = random.choice(len(chain), count, p=chain.start)
        histories, now = np.arange(count), np.zeros(count)
        while len(histories):
            with np.errstate(divide="ignore"):
                end = now + random.standard_exponential(len(states)) / self._outflow[states]
            no_causes = np.zeros((0, len(states)), bool)
            stretch = Stretch(histories, now, end, ~chain.is_up[states], no_causes, states)
            yield stretch
            going = _going_on(stretch, until, to_failure)
            histories, now, states = histories[going], end[going], states[going]
            ways = np.searchsorted(
                self._marks, self._first_mark[states] + random.random(len(going))
            )
            starts = chain.rates.indptr
            states = chain.rates.indices[np.clip(ways, starts[states], starts[states + 1] - 1)]


def _going_on(stretch: Stretch, until: float, to_failure: bool) -> Ints:
    is_over = (stretch.end > until) | np.isinf(stretch.end) | (stretch.is_down & to_failure)
    return np.flatnonzero(~is_over)

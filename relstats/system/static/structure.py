"""A static structure, compiled once and evaluated for many times and draws at once."""

from collections.abc import Callable, Mapping

import numpy as np
from numpy.typing import ArrayLike

from relstats.laws import Floats
from relstats.system.expression import Expression
from relstats.system.static.diagram import FAILED, WORKS
from relstats.system.static.modules import split

Chances = Mapping[str, tuple[ArrayLike, ArrayLike]]
"""For each leaf, the chances that it works and that it has failed. The arrays broadcast."""

_CELLS_AT_ONCE = 2**21


class Structure:
    """Its `leaves` are the names that are neither blocks nor `constants` (true: has failed)."""

    def __init__(
        self,
        top: Expression,
        blocks: Mapping[str, Expression],
        constants: Mapping[str, bool] | None = None,
    ) -> None:
        self.modules = split(top, blocks, constants or {})
        self.leaves = {
            module.name: index
            for index, module in enumerate(self.modules)
            if module.name is not None
        }
        self.steps = [
            (index, module.rule, np.array([feed.module for feed in module.feeds], np.intp))
            for index, module in enumerate(self.modules)
            if module.rule is not None
        ]

    @property
    def size(self) -> int:
        """The work of one evaluation, in nodes."""
        return len(self.leaves) + sum(rule.size for _, rule, _ in self.steps)

    def evaluate(self, chances: Chances) -> tuple[Floats, Floats]:
        """The chances that the whole works and that it has failed, each with its own digits."""
        whole = self._in_batches(chances, lambda pairs: self._upward(pairs)[-1], 2)
        return whole[WORKS], whole[FAILED]

    def slopes(self, chances: Chances) -> dict[str, Floats]:
        """How the chance of failure grows with each leaf's, in all of its copies at once."""
        rows = self._in_batches(chances, self._leaf_slopes, len(self.leaves))
        return dict(zip(self.leaves, rows, strict=True))

    def module_chances(self, chances: Mapping[str, tuple[float, float]]) -> Floats:
        """(modules, 2, 1), for one chance of each leaf."""
        pairs = np.array([chances[name] for name in self.leaves], float)
        return self._upward(pairs.reshape(-1, 2, 1))

    def _in_batches(self, chances: Chances, read: Callable[[Floats], Floats], rows: int) -> Floats:
        given = [np.asarray(side, float) for name in self.leaves for side in chances[name]]
        shapes = {np.shape(side) for pair in chances.values() for side in pair}
        shape = np.broadcast_shapes(*shapes)
        count = int(np.prod(shape))
        flat = [side if side.ndim == 0 else np.broadcast_to(side, shape).ravel() for side in given]
        answer = np.empty((rows, count))
        step = max(1, _CELLS_AT_ONCE // (self.size + len(self.modules)))
        for start in range(0, count, step):
            part = slice(start, min(start + step, count))
            pairs = np.empty((len(flat), part.stop - start))
            for row, side in enumerate(flat):
                pairs[row] = side[part] if side.ndim else side
            answer[:, part] = read(pairs.reshape(-1, 2, part.stop - start))
        return answer.reshape(rows, *shape)

    def _upward(self, pairs: Floats, with_top: bool = True) -> Floats:
        values = np.empty((len(self.modules), *pairs.shape[1:]))
        values[list(self.leaves.values())] = pairs
        for index, rule, sources in self.steps if with_top else self.steps[:-1]:
            values[index] = np.minimum(rule.chances(values[sources]), 1.0)
        return values

    def _leaf_slopes(self, pairs: Floats) -> Floats:
        values = self._upward(pairs, with_top=False)
        slopes = np.zeros((len(self.modules), values.shape[2]))
        slopes[-1] = 1
        for index, rule, sources in reversed(self.steps):
            counts = np.array([feed.count for feed in self.modules[index].feeds], float)
            shares = rule.slopes(values[sources]) * counts[:, None]
            np.add.at(slopes, sources, shares * slopes[index])
        return slopes[list(self.leaves.values())]

"""A binary decision diagram as arrays, evaluated a level at a time for a whole batch."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from relstats.laws import Floats

Ints = NDArray[np.intp]

WORKS, FAILED = 0, 1
"""The two terminal nodes, and the two rows of every pair of probabilities."""


@dataclass(frozen=True, eq=False)
class Diagram:
    """Nodes are sorted from the terminals up. `high` is where a node leads if its variable fails.

    `inputs` has the shape (variables, 2, batch): the chances to work and to have failed. Both of
    the results are sums of products of those, so neither loses digits when it is tiny.
    """

    variables: int
    level: Ints
    low: Ints
    high: Ints
    root: int

    @classmethod
    def constant(cls, has_failed: bool) -> Self:
        ends = np.array([WORKS, FAILED])
        return cls(0, np.zeros(2, np.intp), ends, ends, int(has_failed))

    @classmethod
    def negation(cls) -> Self:
        return cls(1, np.array([1, 1, 0]), np.array([0, 1, FAILED]), np.array([0, 1, WORKS]), 2)

    @property
    def size(self) -> int:
        return len(self.level)

    @cached_property
    def layers(self) -> list[tuple[int, slice]]:
        """Each variable that has nodes, with their positions, from the bottom up."""
        starts = (np.flatnonzero(np.diff(self.level[1:])) + 2).tolist()
        stops = [*starts[1:], self.size]
        return [(int(self.level[a]), slice(a, b)) for a, b in zip(starts, stops, strict=False)]

    def chances(self, inputs: Floats) -> Floats:
        return self.node_chances(inputs)[self.root]  # type: ignore[no-any-return]

    def node_chances(self, inputs: Floats) -> Floats:
        values = np.empty((self.size, *inputs.shape[1:]))
        values[:2] = np.eye(2)[:, :, None]
        for variable, nodes in self.layers:
            works, failed = inputs[variable]
            low, high = values.take(self.low[nodes], 0), values.take(self.high[nodes], 0)
            low *= works
            high *= failed
            np.add(low, high, out=values[nodes])
        return values

    def slopes(self, inputs: Floats) -> Floats:
        """Birnbaum's measure of each variable: (variables, batch)."""
        values = self.node_chances(inputs)
        slopes = np.zeros((self.variables, inputs.shape[2]))
        for variable, nodes, reach in self._descent(inputs):
            slopes[variable] = np.einsum("nb,nb->b", reach, self._gain(values, nodes))
        return slopes

    def conditionals(self, inputs: Floats) -> Floats:
        """For a batch of one: [variable, its state, the module's state], with no subtraction."""
        values = self.node_chances(inputs)[:, :, 0]
        given = np.empty((self.variables, 2, 2))
        # What the paths now under way will add to each outcome, by the level where they land.
        landing = np.zeros((self.variables + 1, 2))
        landing[self.level[self.root]] = values[self.root]
        given[:] = values[self.root]
        for variable, nodes, reach in self._descent(inputs):
            given[variable] = landing[variable + 1 :].sum(0)
            for state, children in enumerate((self.low[nodes], self.high[nodes])):
                onward = reach * values[children]
                given[variable, state] += onward.sum(0)
                np.add.at(landing, self.level[children], onward * inputs[variable, state])
        return given

    def _gain(self, values: Floats, nodes: slice) -> Floats:
        """What a failure adds at each node, from whichever of the two chances is the smaller."""
        low, high = values.take(self.low[nodes], 0), values.take(self.high[nodes], 0)
        is_rare = high[:, FAILED] < low[:, WORKS]
        high -= low
        return np.where(is_rare, high[:, FAILED], 0.0 - high[:, WORKS])

    def _descent(self, inputs: Floats) -> Iterator[tuple[int, slice, Floats]]:
        """From the top down, each layer with the chance that a path reaches each of its nodes."""
        batch = inputs.shape[2]
        reach = np.zeros((self.size, batch))
        reach[self.root] = 1
        flat, columns = reach.reshape(-1), np.arange(batch)
        for variable, nodes in reversed(self.layers):
            yield variable, nodes, reach[nodes]
            for state, children in enumerate((self.low[nodes], self.high[nodes])):
                # add.at is fast only along one axis.
                places = (children[:, None] * batch + columns).reshape(-1)
                np.add.at(flat, places, (reach[nodes] * inputs[variable, state]).reshape(-1))

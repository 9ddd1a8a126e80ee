"""A generated state graph, free of rates, and the chain that it becomes with them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from relstats.system.dynamic.arrays import Flags, Floats, Ints, Sparse
from relstats.system.dynamic.phases import Phases


@dataclass(frozen=True, eq=False)
class Graph:
    """The transitions of state i are those from `starts[i]` to `starts[i + 1]`.

    A transition's rate is its factor times the rate of its tick. The ticks are numbered clock by
    clock: first the ending of each phase, then the going on from each. `failed`, `in_repair`
    and `waiting` count the items of each state.
    """

    states: Ints
    start: Floats
    starts: Ints
    targets: Ints
    factors: Floats
    ticks: Ints
    is_up: Flags
    causes: Flags
    failed: Ints
    in_repair: Ints
    waiting: Ints

    def __len__(self) -> int:
        return len(self.start)

    def rates(self, phases: Sequence[Phases], kept: Flags | None = None) -> Sparse:
        by_tick = np.concatenate([[], *(np.append(one.ending, one.onward) for one in phases)])
        values = by_tick[self.ticks]
        values *= self.factors
        if kept is not None:
            values *= kept
        shape = len(self), len(self)
        rates = sparse.csr_array((values, self.targets.copy(), self.starts.copy()), shape)
        rates.sum_duplicates()
        rates.eliminate_zeros()
        return rates

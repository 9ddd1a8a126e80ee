"""A Markov chain whose states are up or down, and its figures of reliability."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from scipy import sparse

from relstats.messages import Text
from relstats.system.dynamic.arrays import Flags, Floats, Ints, Sparse
from relstats.system.dynamic.chains.course import FULL_ALLOWANCE, Course
from relstats.system.dynamic.chains.long_run import (
    LongRun,
    can_stay_for_ever,
    long_run,
    mean_time_to_leave,
    reachable,
    within,
)
from relstats.system.dynamic.figures import Balance, FirstFailure, Presence


@dataclass(frozen=True, eq=False)
class Naming:
    """`groups` gives each state its position in `names`. States that differ in phase share one."""

    names: Sequence[Text]
    groups: Ints
    is_merged: bool = False


@dataclass(frozen=True, eq=False)
class Chain:
    """`counts` are numbers that each state has, such as that of the failed items."""

    rates: Sparse
    start: Floats
    is_up: Flags
    causes: Mapping[str, Flags] = field(default_factory=dict)
    counts: Mapping[str, Ints] = field(default_factory=dict)
    naming: Naming | None = None

    def __len__(self) -> int:
        return len(self.start)

    def trimmed(self) -> "Chain":
        """Without the states that cannot be reached, as the solvers require."""
        kept = reachable(self.rates, self.start > 0)
        if kept.all():
            return self
        return Chain(
            within(self.rates, kept),
            self.start[kept],
            self.is_up[kept],
            {name: flags[kept] for name, flags in self.causes.items()},
            {name: values[kept] for name, values in self.counts.items()},
            self.naming and replace(self.naming, groups=self.naming.groups[kept]),
        )

    def first_failure(self, times: Floats, allowance: float = FULL_ALLOWANCE) -> FirstFailure:
        now, so_far = self._before_failure.at(times, allowance)
        at_start = self.start * ~self.is_up
        rows = list(zip(self.causes, range(2, len(now), 2), strict=True))
        return FirstFailure(
            np.minimum(now[0], 1),
            np.minimum(so_far[1] + at_start.sum(), 1),
            now[1],
            {name: so_far[row] + at_start[self.causes[name]].sum() for name, row in rows},
            {name: now[row] for name, row in rows},
            {name: now[row + 1] for name, row in rows},
        )

    def presence(self, times: Floats, allowance: float = FULL_ALLOWANCE) -> Presence:
        now = np.minimum(self._whole.at(times, allowance)[0], 1)
        return Presence(now[0], now[1], dict(zip(self._names, now[2:], strict=True)))

    def mission(self, times: Floats) -> Floats:
        start = self.probabilities[self.is_up]
        gauge = sparse.csr_array(np.ones((1, len(start))))
        return np.asarray(Course(self._up_rates, self._failing, start, gauge).at(times)[0][0])

    def balance(self) -> Balance:
        shares = self.probabilities
        up, down, *states = np.minimum(self._gauges @ shares, 1).tolist()
        return Balance(
            up,
            down,
            float(shares[self.is_up] @ self._failing),
            {name: float(shares @ values) for name, values in self.counts.items()},
            dict(zip(self._names, states, strict=True)),
            self._long_run.endings == 1,
        )

    def mttf(self) -> float:
        return self._mttf

    def may_never_fail(self) -> bool:
        rates, failing, start = self._from_start
        return bool(len(start)) and can_stay_for_ever(rates, failing)

    @property
    def probabilities(self) -> Floats:
        return self._long_run.probabilities

    @cached_property
    def _mttf(self) -> float:
        return mean_time_to_leave(*self._from_start)

    @cached_property
    def _long_run(self) -> LongRun:
        return long_run(self.rates, self.start)

    @cached_property
    def _up_rates(self) -> Sparse:
        return within(self.rates, self.is_up)

    @cached_property
    def _failing(self) -> Floats:
        return self._rate_into(~self.is_up)

    def _rate_into(self, targets: Flags) -> Floats:
        return np.asarray((self.rates @ targets.astype(float))[self.is_up])

    @cached_property
    def _is_early(self) -> Flags:
        """Which of the up states can be reached before the first failure."""
        return reachable(self._up_rates, self.start[self.is_up] > 0)

    @cached_property
    def _from_start(self) -> tuple[Sparse, Floats, Floats]:
        kept = self._is_early
        return within(self._up_rates, kept), self._failing[kept], self.start[self.is_up][kept]

    @cached_property
    def _before_failure(self) -> Course:
        gauges = [np.ones(len(self._failing)), self._failing]
        for is_present in self.causes.values():
            gauges += [
                self._rate_into(is_present & ~self.is_up),
                is_present[self.is_up].astype(float),
            ]
        return Course(*self._from_start, sparse.csr_array(np.array(gauges)[:, self._is_early]))

    @cached_property
    def _whole(self) -> Course:
        return Course(self.rates, np.zeros(len(self)), self.start, self._gauges)

    @cached_property
    def _names(self) -> list[str]:
        return [str(name) for name in self.naming.names] if self.naming else []

    @cached_property
    def _gauges(self) -> Sparse:
        """Up, down, and then each named state."""
        rows, states = (~self.is_up).astype(np.int32), np.arange(len(self), dtype=np.int32)
        if self.naming:
            rows, states = np.append(rows, self.naming.groups + 2), np.tile(states, 2)
        shape = 2 + len(self._names), len(self)
        return sparse.csr_array((np.ones(len(rows)), (rows, states)), shape)

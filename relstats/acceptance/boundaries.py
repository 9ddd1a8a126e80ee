"""A plan as its table of boundaries. A fixed plan is the simplest such table."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from relstats.acceptance.counting import reaches


class Stage(NamedTuple):
    """A stretch of exposure over which neither boundary moves."""

    end: float
    fatal: int
    """Reaching this many failures within the stretch rejects."""
    safe: int
    """At its end, this many failures or fewer accept."""


class Crossing(NamedTuple):
    accepted: bool
    failures: int
    exposure: float


@dataclass(frozen=True)
class Boundaries:
    """With k failures the test accepts once its exposure reaches `accept_from[k]`.

    It rejects if failure k comes at an exposure of `reject_until[k]` or less, where 0 means
    never. Neither column falls, and the failure after the last row rejects whenever it comes.
    """

    accept_from: tuple[float, ...]
    reject_until: tuple[float, ...]

    @classmethod
    def fixed(cls, exposure: float, accept_failures: int) -> Self:
        rows = accept_failures + 1
        return cls((exposure,) * rows, (0.0,) * rows)

    @property
    def accept_failures(self) -> int:
        """The most failures with which the test can still accept."""
        return len(self.accept_from) - 1

    @property
    def longest(self) -> float:
        return self.accept_from[-1]

    @cached_property
    def stages(self) -> list[Stage]:
        marks = np.unique([*self.accept_from, *self.reject_until])
        ends = marks[(marks > 0) & (marks <= self.longest)]
        fatal = np.searchsorted(self.reject_until, ends, side="left")
        safe = np.searchsorted(self.accept_from, ends, side="right") - 1
        return list(map(Stage, ends.tolist(), fatal.tolist(), safe.tolist()))

    def first_crossing(self, failures: Sequence[float], exposure: float) -> Crossing | None:
        """Where a path, given by the sorted exposures of its failures, first met a boundary.

        A failure that comes at the very moment of acceptance is counted.
        """
        for count, moment in enumerate(failures, start=1):
            if not reaches(self.accept_from[count - 1], moment):
                return Crossing(True, count - 1, self.accept_from[count - 1])
            limit = self.reject_until[count] if count <= self.accept_failures else math.inf
            if limit > 0 and reaches(limit, moment):
                return Crossing(False, count, moment)
        needed = self.accept_from[len(failures)]
        return Crossing(True, len(failures), needed) if reaches(exposure, needed) else None

    def rows(self) -> list[tuple[int, float | None, float | None]]:
        """(failures, reject until, accept from), as the table is printed and read."""
        pairs = enumerate(zip(self.reject_until, self.accept_from, strict=True))
        listed = [(count, reject or None, accept) for count, (reject, accept) in pairs]
        return [*listed, (len(listed), self.longest, None)]

    def content(self) -> list[dict[str, float | None]]:
        return [
            {"failures": failures, "reject_until": reject, "accept_from": accept}
            for failures, reject, accept in self.rows()
        ]

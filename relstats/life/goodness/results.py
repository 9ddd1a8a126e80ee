"""What the tests of fit give. A test that cannot be made has no p-value, and says why."""

from dataclasses import dataclass
from typing import Literal

from relstats.data.result import plain
from relstats.laws import Floats
from relstats.messages import Message

Expectation = Literal["probability", "exposure"]


@dataclass(frozen=True, eq=False, kw_only=True)
class FitTest:
    statistic: float | None = None
    p_value: float | None = None
    resamples: int = 0
    """The simulated samples behind the p-value, which cannot be under 1 / (resamples + 1)."""
    reason: Message | None = None

    def rejects(self, significance: float) -> bool:
        return self.p_value is not None and self.p_value <= significance

    def content(self) -> dict[str, object]:
        keys = "statistic", "p_value", "resamples", "reason"
        return {key: getattr(self, key) for key in keys}

    def to_dict(self) -> dict[str, object]:
        return dict(plain(self))


@dataclass(frozen=True, eq=False)
class KolmogorovWorking:
    """Unreliabilities at each time: the statistic is the greatest gap between law and data.

    `before` is None for grouped data, which are compared at the edges only. Where units entered
    late, all are conditional on survival to `since`.
    """

    time: Floats
    fitted: Floats
    after: Floats
    before: Floats | None = None
    since: float | None = None


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class KolmogorovTest(FitTest):
    p_known: float | None = None
    """From the table of √n · D, which takes the parameters as known and nothing as censored."""
    working: KolmogorovWorking | None = None

    def content(self) -> dict[str, object]:
        return {**super().content(), "p_known": self.p_known}

    def __repr__(self) -> str:
        return f"KolmogorovTest(statistic={self.statistic}, p_value={self.p_value})"


@dataclass(frozen=True)
class PearsonCell:
    """The first cell takes in all before it, and a cell that runs to infinity all survivors."""

    lower: float
    upper: float
    observed: int
    expected: float


@dataclass(frozen=True, eq=False, kw_only=True)
class PearsonTest(FitTest):
    """`expectation` says how a cell's expected count is found.

    "probability" is the number of units times the cell's probability. "exposure" serves where
    units leave or enter along the way: the failures that the units at risk in the cell should give.
    """

    dof: int | None = None
    p_known: float | None = None
    """From the chi-square table, with `dof` degrees of freedom."""
    cells: tuple[PearsonCell, ...] = ()
    expectation: Expectation = "probability"

    def content(self) -> dict[str, object]:
        return {**super().content(), "dof": self.dof, "p_known": self.p_known, "cells": self.cells}


class AndersonDarlingTest(FitTest):
    """It weighs the tails more than Kolmogorov's test does."""

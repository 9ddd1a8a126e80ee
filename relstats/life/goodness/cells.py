"""The cells of Pearson's test: observed and expected failures, for the sample and its replicas."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from relstats.laws import Floats, Values
from relstats.life.goodness.replicates import Batch
from relstats.life.product_limit import RiskSets

LEAST_EXPECTED = 5


def pooled(expected: Floats, least: float) -> NDArray[np.intp]:
    """The first cell of each pool. Pools fill from the left, and the last takes what remains."""
    starts, total = [0], 0.0
    for cell, count in enumerate(expected):
        total += count
        if total >= least * (1 - 1e-9):
            starts.append(cell + 1)
            total = 0.0
    return np.array(starts[:-1] or [0])


def chi_square(counts: tuple[Floats, Floats], starts: NDArray[np.intp]) -> Floats:
    observed, expected = (np.add.reduceat(part, starts, axis=1) for part in counts)
    # A replica's cell may have next to nothing at risk in it, which the sample's cannot.
    return np.asarray(((observed - expected) ** 2 / np.maximum(expected, 0.5)).sum(axis=1))


@dataclass(frozen=True, eq=False)
class Cells(ABC):
    """Cells that meet at the `inner` edges, from the start of life to infinity."""

    observed: Batch
    inner: Floats

    @cached_property
    def is_classical(self) -> bool:
        """Every unit was watched from new until it failed or all were stopped together."""
        rows = self.observed.rows
        survived = rows.find("survived")
        last = max(block.time.max() for block in rows if block.is_failure)
        is_one_stop = survived is None or (survived.width == 1 and survived.time[0, 0] >= last)
        return is_one_stop and not rows.find("entered")

    @abstractmethod
    def counts(self, batch: Batch) -> tuple[Floats, Floats]:
        """Observed and expected, each (samples, cells)."""


class TimedCells(Cells):
    """A replica's cells keep their probabilities under its own fit, as the sample's edges do."""

    def counts(self, batch: Batch) -> tuple[Floats, Floats]:
        hazards = batch.hazards
        exact = hazards.blocks[0]
        edges = np.repeat(self.observed.hazard(self.inner[None]), batch.size, axis=0)
        survived = self.observed.rows.find("survived")
        if self.is_classical and survived:
            stopped = hazards.find("survived")
            stop = stopped.time if stopped else np.inf
            edges = np.where(self.inner < survived.time.min(), np.minimum(edges, stop), stop)
        failed = [np.vecdot(exact.time <= edge[:, None], exact.weight) for edge in edges.T]
        if self.is_classical:
            units = sum(block.weight.sum(axis=1) for block in hazards) + np.zeros(batch.size)
            return _steps([*failed, units]), _steps([*(units * -np.expm1(-edges.T)), units])
        exposure = [
            sum(
                np.vecdot(np.minimum(block.time, edge), block.weight)
                * (-1 if block.kind == "entered" else 1)
                for block in hazards
            )
            for edge in [*edges[0], np.inf]
        ]
        return _steps([*failed, exact.weight.sum(axis=1)]), _steps(exposure)


class GridCells(Cells):
    """`inner` edges are edges of the grid."""

    def counts(self, batch: Batch) -> tuple[Floats, Floats]:
        risk = RiskSets.of(batch.rows)
        hazard = np.hstack([block.time for block in batch.hazards if block.is_failure])
        failed = np.cumsum(risk.failed, axis=1)
        if self.is_classical:
            totals = risk.at_risk[:, 0], risk.at_risk[:, 0]
            expected = risk.at_risk[:, :1] * -np.expm1(-hazard)
        else:
            expected = np.cumsum(risk.at_risk * -np.expm1(-np.diff(hazard, prepend=0)), axis=1)
            totals = failed[:, -1], expected[:, -1]
        columns = np.searchsorted(risk.time[0], self.inner)
        return _steps([*failed.T[columns], totals[0]]), _steps([*expected.T[columns], totals[1]])


def _steps(cumulative: list[Values]) -> Floats:
    return np.diff(np.array(cumulative).T, prepend=0.0)

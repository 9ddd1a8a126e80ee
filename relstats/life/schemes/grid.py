"""Units inspected together, at the edges of one grid."""

from dataclasses import dataclass, replace

import numpy as np

from relstats.laws import Floats, Law
from relstats.life.life_table import LifeTable
from relstats.life.likelihood.rows import Rows
from relstats.life.schemes.scheme import Scheme

_FURTHER_INSPECTIONS = 6


@dataclass(frozen=True, eq=False)
class Grid(Scheme):
    table: LifeTable
    leaving: Floats
    """The share of each cell's survivors that is withdrawn at its end."""

    @classmethod
    def of(cls, table: LifeTable) -> "Grid":
        if not table.withdrawn[-1]:
            table = _continued(table)
        leaving = table.withdrawn / np.maximum(table.at_risk - table.failed, 1)
        leaving[-1] = 1.0
        return cls(table.rows(), 1.0, table, leaving)

    @np.errstate(invalid="ignore")
    def failing(self, law: Law) -> Floats:
        """For each cell, the probability that a unit working at its start fails in it."""
        steps = np.diff(law.log_reliability(self.table.edges[1:]), prepend=0.0)
        return np.asarray(np.nan_to_num(-np.expm1(steps), nan=1.0))

    def simulate(self, law: Law, samples: int, generator: np.random.Generator) -> Rows:
        failed, withdrawn = np.zeros((2, samples, self.leaving.size))
        working = np.zeros(samples, dtype=np.int64)
        for cell, probability in enumerate(self.failing(law)):
            working += int(self.table.entered[cell])
            failed[:, cell] = found = generator.binomial(working, probability)
            working -= found
            if self.leaving[cell]:
                withdrawn[:, cell] = taken = generator.binomial(working, self.leaving[cell])
                working -= taken
        return replace(self.table, failed=failed, withdrawn=withdrawn).rows()

    def expected(self, law: Law, neighbours: Law) -> Rows:
        failing = self.failing(neighbours)
        failed, withdrawn = np.zeros((2, *failing.shape))
        working = np.zeros(len(failing))
        for cell, leaving in enumerate(self.leaving):
            working += self.table.entered[cell]
            failed[:, cell] = working * failing[:, cell]
            withdrawn[:, cell] = (working - failed[:, cell]) * leaving
            working -= failed[:, cell] + withdrawn[:, cell]
        return replace(self.table, failed=failed, withdrawn=withdrawn).rows()


def _continued(table: LifeTable) -> LifeTable:
    """The inspections stopped because nothing was left: another sample could have needed more."""
    last, width = table.edges[-1], table.edges[-1] - table.edges[-2]
    edges = np.append(table.edges, last + width * np.arange(1, _FURTHER_INSPECTIONS + 1))
    columns = table.entered, table.failed, table.withdrawn
    return LifeTable(edges, *(np.pad(column, (0, _FURTHER_INSPECTIONS)) for column in columns))

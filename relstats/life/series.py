"""The variation series: the failure times in order, with the empirical unreliability."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from relstats.data.result import LongTable
from relstats.data.sample import Sample
from relstats.laws import Floats
from relstats.life.life_table import life_table
from relstats.life.likelihood.rows import Block, Rows
from relstats.life.product_limit import RiskSets, in_order
from relstats.life.turnbull import turnbull

Estimator = Literal["empirical", "kaplan_meier", "life_table", "turnbull"]


@dataclass(frozen=True, eq=False)
class Series:
    """One row for each distinct failure time. A failure found by inspection has its upper end.

    `position` is where the row stands on probability paper: the median rank of its last failure
    where times are exact. `at_risk` is None where intervals overlap.
    """

    time: Floats
    count: Floats
    unreliability: Floats
    position: Floats
    at_risk: Floats | None
    estimator: Estimator

    @property
    def cumulative(self) -> Floats:
        return np.cumsum(self.count)

    def unreliability_at(self, times: Floats) -> Floats:
        return np.append(0.0, self.unreliability)[np.searchsorted(self.time, times, side="right")]

    def content(self) -> LongTable:
        counts = {"count": self.count.astype(int), "cumulative": self.cumulative.astype(int)}
        return LongTable({"time": self.time, **counts, "unreliability": self.unreliability})


def variation_series(sample: Sample) -> Series:
    if not sample.failures:
        nothing = np.empty(0)
        return Series(nothing, nothing, nothing, nothing, nothing, "empirical")
    table = life_table(sample)
    if sample.has_intervals and table is None:
        return _overlapping(sample)
    risk = RiskSets.of(table.rows() if table else in_order(Rows.of(sample)))
    unreliability = 1 - risk.reliability[0]
    estimator: Estimator = "life_table" if table else "kaplan_meier"
    if not (sample.suspensions or sample.is_truncated):
        unreliability, estimator = np.cumsum(risk.failed[0]) / sample.size, "empirical"
    if table:
        position = unreliability
    elif sample.is_truncated:
        position = (unreliability + np.append(0.0, unreliability[:-1])) / 2
    else:
        position = risk.median_ranks(sample.size)[0]
    columns = risk.time[0], risk.failed[0], unreliability, position, risk.at_risk[0]
    time, count, unreliability, position, at_risk = (c[risk.failed[0] > 0] for c in columns)
    return Series(time, count, unreliability, position, at_risk, estimator)


def _overlapping(sample: Sample) -> Series:
    failed = sample.take(~sample.is_suspended & (sample.count > 0))
    (ends,) = in_order(Rows(Block("exact", failed.upper[None], failed.count[None].astype(float))))
    unreliability = turnbull(sample, ends.time[0])
    return Series(ends.time[0], ends.weight[0], unreliability, unreliability, None, "turnbull")

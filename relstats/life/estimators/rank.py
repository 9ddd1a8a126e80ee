"""Rank regression: the straight line on probability paper, by least squares in time."""

from dataclasses import dataclass, replace
from typing import cast

import numpy as np

from relstats.laws import Floats
from relstats.life.estimators.estimator import Estimated
from relstats.life.likelihood.location_scale import LocationScaleFamily
from relstats.life.likelihood.problem import Problem
from relstats.life.likelihood.rows import Block, Rows
from relstats.life.product_limit import RiskSets


@dataclass(frozen=True, eq=False)
class RankRegression:
    """For rows in order. Exact failures stand at their median ranks, grouped ones at the edges."""

    problem: Problem

    @np.errstate(all="ignore")
    def __call__(self, rows: Rows) -> Estimated:
        family = cast("LocationScaleFamily", self.problem.family)
        time, failed, weight = _points(rows)
        y = family.reduce(time)
        z = np.where(weight > 0, family.standard.quantile(failed, 1 - failed), 0.0)
        share = weight / weight.sum(axis=1, keepdims=True)
        mean_y, mean_z = np.vecdot(y, share), np.vecdot(z, share)
        if self.problem.holds_shape:
            slope = np.full(mean_y.size, np.exp(-self.problem.held_at))
        else:
            centred = z - mean_z[:, None]
            slope = np.vecdot(centred * share, y) / np.vecdot(centred * share, centred)
        theta = family.placed(mean_y - slope * mean_z, -np.log(slope))
        found = np.isfinite(theta).all(axis=0) & (theta[1] < family.shape_limits[1])
        return Estimated(family.law(theta[:, found]), found)


def _points(rows: Rows) -> tuple[Floats, Floats, Floats]:
    exact = rows.find("exact")
    if exact is None:
        risk = RiskSets.of(rows)
        failed = 1 - risk.reliability
        return risk.time, failed, ((risk.failed > 0) & (failed < 1)).astype(float)
    if exact.weight.max() > 1:
        rows = Rows(_one_row_each(exact), *(block for block in rows if block is not exact))
    risk = RiskSets.of(rows)
    units = round(sum(block.weight[0].sum() for block in rows))
    return risk.time, risk.median_ranks(units), risk.failed


def _one_row_each(exact: Block) -> Block:
    time = np.repeat(exact.time, exact.weight[0].astype(np.intp), axis=1)
    return replace(exact, time=time, weight=np.ones(time.shape))

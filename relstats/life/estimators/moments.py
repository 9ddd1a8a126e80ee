"""The method of moments: the law that has the sample's mean and standard deviation."""

from dataclasses import dataclass

import numpy as np

from relstats.laws import Floats
from relstats.life.estimators.estimator import Estimated
from relstats.life.likelihood.family import Family
from relstats.life.likelihood.problem import Problem
from relstats.life.likelihood.quantities import MeanLife
from relstats.life.likelihood.rows import Rows


@dataclass(frozen=True, eq=False)
class Moments:
    """Grouped failures stand at their midpoints, and the variance has the divisor n."""

    problem: Problem

    @np.errstate(all="ignore")
    def __call__(self, rows: Rows) -> Estimated:
        family = self.problem.family
        count = sum(block.weight.sum(axis=1) for block in rows)
        mean = np.asarray(sum(np.vecdot(b.midpoints(), b.weight) for b in rows) / count)
        squares = sum(np.vecdot((b.midpoints() - mean[:, None]) ** 2, b.weight) for b in rows)
        sd = np.sqrt(squares / count)
        if self.problem.holds_shape:
            shape = np.full(mean.size, self.problem.held_at)
        elif family.is_logarithmic:
            shape = _shape_with_variation(family, sd / mean)
        else:
            shape = np.log(family.law(np.zeros(2)).sd / sd)
        theta = MeanLife().place(family, family.reduce(mean), shape)
        found = np.isfinite(theta).all(axis=0)
        return Estimated(family.law(theta[:, found]), found)


def _shape_with_variation(family: Family, variation: Floats) -> Floats:
    """Bisect: in every family the coefficient of variation falls as the shape grows."""
    least, most = family.shape_limits
    low, high = np.full((2, variation.size), [[least], [most]])
    for _ in range(55):
        middle = (low + high) / 2
        law = family.law(family.placed(0.0, middle))
        is_enough = law.sd / law.mean < variation
        low, high = np.where(is_enough, low, middle), np.where(is_enough, middle, high)
    return np.where((low > least) & (high < most) & (variation > 0), low, np.nan)

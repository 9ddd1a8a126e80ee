"""The three-parameter Weibull law, by the profile likelihood of its threshold.

As the threshold nears the first failure the likelihood grows without limit, with a shape under 1.
That is no estimate. The estimate is the highest maximum short of there, where there is one.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from relstats.laws import Floats, Weibull, Weibull3
from relstats.life.estimators.estimator import Estimated
from relstats.life.likelihood.location_scale import LocationScaleFamily
from relstats.life.likelihood.problem import centre_and_spread, holding, matched_start
from relstats.life.likelihood.rows import Block, Rows

LOG_GAPS = np.arange(-9.0, 6.1, 0.75)
"""Distances from the threshold to the first failure, in standard deviations of the failures."""

_GOLDEN = (3 - np.sqrt(5)) / 2


def shifted(rows: Rows, threshold: Floats) -> Rows:
    """Time since the threshold. What came before it counts as time 0."""
    return rows.mapped(lambda time: np.maximum(time - threshold[:, None], 1e-300))


@dataclass(frozen=True, eq=False)
class ThresholdProfile:
    """Of a batch of samples, with the Weibull `shape` and `scale` free or held."""

    rows: Rows
    shape: float | None = None
    scale: float | None = None

    @property
    def fixed(self) -> dict[str, float]:
        named = {"shape": self.shape, "scale": self.scale}
        return {name: value for name, value in named.items() if value is not None}

    @cached_property
    def _first_and_spread(self) -> tuple[Floats, Floats]:
        return self.rows.earliest_failure(), centre_and_spread(self.rows, is_logarithmic=False)[1]

    def threshold(self, log_gap: Floats) -> Floats:
        first, spread = self._first_and_spread
        return np.asarray(first - spread * np.exp(log_gap))

    @np.errstate(all="ignore")
    def at(self, threshold: Floats) -> Floats:
        """The log-likelihood, shape and scale at each sample's threshold."""
        rows = shifted(Rows(*map(_unpadded, self.rows)), threshold)
        centre, width = centre_and_spread(rows, is_logarithmic=True)
        if self.shape is not None:
            width = np.full(centre.size, 1 / self.shape)
        if self.scale is not None:
            width = np.hypot(width, (self.shape is None) * (centre - np.log(self.scale)))
            centre = np.full(centre.size, np.log(self.scale))
        reduced = rows.mapped(lambda time: (np.log(time) - centre[:, None]) / width[:, None])
        family = LocationScaleFamily(Weibull, 0.0, 1.0)
        if len(self.fixed) == 2:
            theta = np.zeros((2, centre.size))
            value = family.log_likelihood(theta, reduced)[0]
        else:
            # In this y, a held shape and a held scale are both 1.
            problem = holding(family, dict.fromkeys(self.fixed, 1.0))
            start = matched_start(family, reduced, np.zeros(1))
            theta, value, found, _ = problem.solve(reduced, start, iterations=40)
            value = np.where(found, value, -np.inf)
        if exact := rows.find("exact"):
            value -= np.vecdot(np.log(exact.time * width[:, None]), exact.weight)
        scale = np.exp(centre + width * family.location(theta))
        return np.array([value, np.exp(theta[1]) / width, scale])

    def values(self, log_gaps: Floats) -> Floats:
        return np.array([self.at(self.threshold(log_gap))[0] for log_gap in log_gaps])

    def peak(self, refinements: int) -> Floats:
        """The log gap of each sample's estimate; NaN where it has none."""
        values = self.values(LOG_GAPS)
        inner = values[1:-1]
        is_peak = (inner > values[:-2] + 1e-8) & (inner >= values[2:]) & np.isfinite(values[:-2])
        node = 1 + np.argmax(np.where(is_peak, inner, -np.inf), axis=0)
        low, middle, high = LOG_GAPS[node - 1], LOG_GAPS[node], LOG_GAPS[node + 1]
        height = np.take_along_axis(values, node[None], axis=0)[0]
        for _ in range(refinements):
            far = np.where(high - middle > middle - low, high, low)
            probe = middle + _GOLDEN * (far - middle)
            value = self.at(self.threshold(probe))[0]
            is_higher = value > height
            middle, loser = np.where(is_higher, [probe, middle], [middle, probe])
            low, high = np.where(loser < middle, [loser, high], [low, loser])
            height = np.maximum(height, value)
        return np.where(is_peak.any(axis=0), middle, np.nan)


def _unpadded(block: Block) -> Block:
    """Move padding rows beyond any threshold."""
    if block.weight.all() or not block.is_failure:
        return block
    last = np.argmax(np.where(block.weight > 0, block.time, -np.inf), axis=1)[:, None]
    return block.mapped(
        lambda time: np.where(block.weight > 0, time, np.take_along_axis(time, last, axis=1))
    )


@dataclass(frozen=True)
class ThresholdEstimator:
    shape: float | None = None
    scale: float | None = None
    threshold: float | None = None
    refinements: int = 8

    @np.errstate(all="ignore")
    def __call__(self, rows: Rows) -> Estimated:
        profile = ThresholdProfile(rows, self.shape, self.scale)
        if self.threshold is None:
            threshold = profile.threshold(profile.peak(self.refinements))
        else:
            threshold = np.full(rows.batch_size, self.threshold)
        value, shape, scale = profile.at(threshold)
        found = np.isfinite(value + scale) & (rows.longest_survival() > rows.earliest_failure())
        return Estimated(Weibull3(shape[found], scale[found], threshold[found]), found)

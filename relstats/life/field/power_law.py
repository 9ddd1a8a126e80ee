"""The power-law (Crow-AMSAA) process: an asset has (t / scale) ** shape failures by age t."""

from dataclasses import dataclass

import numpy as np

from relstats.data.estimate import Confidence, Estimate
from relstats.data.events import EventLog
from relstats.laws import Floats, Law, Values, Weibull
from relstats.life.bounds.correction import Correction
from relstats.life.bounds.likelihood_ratio import LikelihoodRatioBounds
from relstats.life.bounds.peak import Peak
from relstats.life.likelihood.family import LOG_LIMIT, Family, Theta
from relstats.life.likelihood.location_scale import LocationScaleFamily
from relstats.life.likelihood.problem import Problem
from relstats.life.likelihood.quantities import Quantity, parameter_of
from relstats.life.likelihood.rows import Block, Rows


@dataclass(frozen=True)
class PowerLaw:
    """`current_mtbf` is that of an asset at `age`, the greatest that was observed."""

    shape: Estimate
    scale: Estimate
    current_mtbf: Estimate
    age: float

    def expected_failures(self, age: Values) -> Values:
        return (age / float(self.scale)) ** float(self.shape)


@dataclass(frozen=True)
class _CurrentMtbf(Quantity):
    """`age` is the family's centre: y is 0 there, and the MTBF is age · exp(position) / shape."""

    age: float

    def of(self, law: Law) -> Values:
        return 1 / law.hazard(self.age)

    def working(self, family: Family, theta: Theta) -> Values:
        return theta[0] - theta[1]

    def place(self, family: Family, working: Values, free: Values) -> Theta:
        return np.array(np.broadcast_arrays(working + free, free))

    def natural(self, family: Family, working: Floats) -> Floats:
        return np.asarray(np.exp(family.centre + working) * family.width)

    def limits(self, family: Family) -> tuple[float, float]:
        return -LOG_LIMIT / 2, LOG_LIMIT / 2


def power_law(events: EventLog, confidence: Confidence) -> PowerLaw | None:
    """By maximum likelihood. A failure at age 0 counts at half the least positive age."""
    ends = events.end[events.end > 0]
    if events.age.size < 2 or not ends.size or events.age.min() >= ends.max():
        return None
    ages = np.maximum(events.age, events.age[events.age > 0].min(initial=ends.min()) / 2)
    oldest = float(ends.max())
    family = LocationScaleFamily(Weibull, np.log(oldest), float(np.log(oldest / ages).mean()))
    failed, watched = Rows(
        Block("exact", family.reduce(ages)[None], np.ones((1, ages.size))),
        Block("survived", family.reduce(ends)[None], np.ones((1, ends.size))),
    ).condensed()
    # The process's intensity is a Weibull hazard: a density over a reliability.
    rows = Rows(failed, Block("entered", failed.time, failed.weight), watched)
    start = np.array(
        [[np.log(np.vecdot(np.exp(watched.time), watched.weight)[0] / ages.size)], [0]]
    )
    problem = Problem(family)
    best = problem.solve(rows, start)
    if not best.found[0]:
        return None
    peak = Peak(problem, rows, best.theta)
    quantities = [
        parameter_of(family, "shape"),
        parameter_of(family, "scale"),
        _CurrentMtbf(oldest),
    ]
    found = LikelihoodRatioBounds(peak, _correction(peak, failed)).ends(quantities, confidence.tail)
    shape, scale, mtbf = (
        confidence.estimate(quantity.of(family.law(best.theta[:, 0])), lower[0], upper[0], method)
        for quantity, (lower, upper, method) in zip(quantities, found, strict=True)
    )
    return PowerLaw(shape, scale, mtbf, oldest)


def _correction(peak: Peak, failed: Block) -> Correction:
    """In a Poisson process, the covariance is a sum over the failures of the log intensity."""
    family, theta = peak.family, peak.theta[..., None]
    intensity = family.log_density(theta, failed.time).minus(
        family.log_reliability(theta, failed.time)
    )
    scores = np.vstack(intensity[1:3]) * failed.weight
    return Correction(
        peak, Rows(Block("exact", failed.time, scores), Block("survived", failed.time, -scores))
    )

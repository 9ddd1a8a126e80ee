"""The power-law (Crow-AMSAA) process: an asset has (t / scale) ** shape failures by age t."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from relstats.data.estimate import Confidence, Estimate
from relstats.data.events import EventLog
from relstats.laws import Floats, Law, Values, Weibull
from relstats.life.bounds.chi_square import CHI_SQUARE
from relstats.life.bounds.correction import Correction
from relstats.life.bounds.likelihood_ratio import LikelihoodRatioBounds
from relstats.life.bounds.peak import NUDGES, Peak, slopes_from_nudges
from relstats.life.likelihood.family import LOG_LIMIT, Family, Theta, paired
from relstats.life.likelihood.location_scale import LocationScaleFamily
from relstats.life.likelihood.problem import Problem
from relstats.life.likelihood.quantities import Quantity, parameter_of
from relstats.life.likelihood.rows import Block, Kind, Rows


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
        return paired(working + free, free)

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
    failed, watched = _block(family, "exact", ages), _block(family, "survived", ends)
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
    found = LikelihoodRatioBounds(peak, _correction(peak, events, ages)).ends(
        quantities, confidence.tail
    )
    shape, scale, mtbf = (
        confidence.estimate(quantity.of(family.law(best.theta[:, 0])), lower[0], upper[0], method)
        for quantity, (lower, upper, method) in zip(quantities, found, strict=True)
    )
    if ends.size == 1 and events.ends_at_failure[events.end > 0][0]:
        mtbf = _exact_mtbf(float(mtbf), ages.size, confidence)
    return PowerLaw(shape, scale, mtbf, oldest)


def _exact_mtbf(mtbf: float, failures: int, confidence: Confidence) -> Estimate:
    """For one asset watched until a failure: estimate over truth is a product of two gammas."""
    first = special.gammaincinv(failures - 1, (np.arange(4000) + 0.5) / 4000)
    levels = np.array([1 - confidence.tail, confidence.tail])
    low, high = np.full((2, 2), [[-30.0], [5.0]])
    for _ in range(40):
        middle = (low + high) / 2
        second = failures**2 * np.exp(middle)[:, None] / first
        is_over = special.gammainc(failures, second).mean(axis=1) > levels
        low, high = np.where(is_over, low, middle), np.where(is_over, middle, high)
    lower, upper = mtbf * np.exp(-high)
    return confidence.estimate(mtbf, lower, upper, CHI_SQUARE)


def _block(family: Family, kind: Kind, ages: Floats) -> Block:
    block = Block(kind, family.reduce(ages)[None], np.ones((1, ages.size)))
    return Rows(block).condensed().blocks[0] if ages.size else block


def _correction(peak: Peak, events: EventLog, ages: Floats) -> Correction:
    """Each asset adds to phi as its observation ended: at a set age, or at a failure."""
    family, theta = peak.family, peak.theta[..., None]
    is_closed = events.ends_at_failure[events.asset]
    # At a set age, the covariance is a sum over the failures of the log intensity.
    timed = _block(family, "exact", ages[~is_closed])
    density, reliability = (
        family.log_density(theta, timed.time),
        family.log_reliability(theta, timed.time),
    )
    timed = replace(timed, weight=np.vstack(density.minus(reliability)[1:3]) * timed.weight)

    def moving(block: Block) -> Block:
        """At a failure, the ages move with the parameters, each keeping its expected count."""
        position, shape = (peak.theta + NUDGES)[..., None]
        moved = (np.exp(theta[1]) * block.time - theta[0] + position) * np.exp(-shape)
        weight = slopes_from_nudges(np.kron(np.eye(4), block.weight).astype(float))
        return Block(block.kind, moved.reshape(1, -1), weight)

    failures = timed, moving(_block(family, "exact", ages[is_closed]))
    ends = moving(_block(family, "survived", events.end[events.ends_at_failure & (events.end > 0)]))
    over = (Block("survived", block.time, -block.weight) for block in failures)
    return Correction(peak, Rows(*failures, *over, ends))

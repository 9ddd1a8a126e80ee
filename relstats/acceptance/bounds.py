"""One-sided confidence bounds on the level, for each way in which a test can stop."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from relstats.acceptance.boundaries import Boundaries, Crossing
from relstats.acceptance.characteristic import level_where
from relstats.acceptance.counting import IN_TIME, IN_TRIALS, Counting
from relstats.acceptance.crossing import endings
from relstats.acceptance.requirement import Measure, Requirement
from relstats.data.estimate import Estimate, Method
from relstats.messages import msg

CHI_SQUARE = Method("chi_square", msg("chi-square"))
CLOPPER_PEARSON = Method("clopper_pearson", msg("Clopper–Pearson"))
SEQUENTIAL = Method("sequential", msg("exact, allowing for sequential stopping"))


@dataclass(frozen=True)
class LevelBounds:
    """The level with its bounds, and the figures that they were found from.

    `passed` is the failure count behind the lower bound: one fewer than `failures` when the test
    stopped at a failure. `survival` holds the binomial bounds that a timed level came from.
    """

    basis: Method
    failures: int
    exposure: float
    value: float | None
    lower: float
    upper: float
    passed: int
    survival: "LevelBounds | None" = None

    def estimate(self, requirement: Requirement, measure: Measure) -> Estimate:
        value = None if self.value is None else requirement.value_of(measure, self.value)
        lower, upper = (requirement.value_of(measure, end) for end in (self.lower, self.upper))
        return Estimate(value, lower, upper, self.basis)


def _point(counting: Counting, failures: int, exposure: float) -> float | None:
    if counting.is_discrete:
        return 1 - failures / exposure if exposure else None
    return exposure / failures if failures else None


def count_bounds(
    counting: Counting,
    requirement: Requirement,
    failures: int,
    exposure: float,
    *,
    stopped_at_failure: bool = False,
) -> LevelBounds:
    """Chi-square bounds on a mean, or Clopper–Pearson bounds on a reliability."""
    passed = failures - stopped_at_failure
    return LevelBounds(
        CLOPPER_PEARSON if counting.is_discrete else CHI_SQUARE,
        failures,
        exposure,
        _point(counting, failures, exposure),
        counting.level_for(passed, exposure, requirement.lower_risk),
        counting.level_for(failures - 1, exposure, 1 - requirement.upper_risk),
        passed,
    )


def survivor_bounds(
    requirement: Requirement, failures: int, units: int, duration: float, exposure: float
) -> LevelBounds:
    """Bounds from the share of survivors alone, which is all that a plan that counts sees."""
    share = count_bounds(IN_TRIALS, requirement, failures, units)

    def level(surviving: float) -> float:
        if surviving in (0, 1):
            return math.inf if surviving else 0.0
        return math.pow(duration, requirement.power) / -math.log(surviving)

    value = _point(IN_TIME, failures, exposure)
    lower, upper = level(share.lower), level(share.upper)
    return LevelBounds(CLOPPER_PEARSON, failures, exposure, value, lower, upper, failures, share)


def sequential_bounds(
    counting: Counting, requirement: Requirement, plan: Boundaries, end: Crossing
) -> LevelBounds:
    """Bounds from the order of the plan's endings.

    An acceptance is the better the fewer failures it has, a rejection the later it comes, and any
    acceptance is better than any rejection. The bounds then agree with the plan's decision.
    """

    def chance_of_better(level: float, or_equal: bool) -> float:
        if end.accepted:
            return float(
                endings(plan, counting, level).accepted_with[: end.failures + or_equal].sum()
            )
        until = end.exposure - (or_equal and counting.is_discrete)
        return 1 - endings(plan, counting, level, until).rejected

    def solved(chance: Callable[[float], float], target: float) -> float:
        return level_where(chance, target, counting, requirement.level_of(requirement.required))

    lower, upper = 0.0, counting.level_for(-1, end.exposure, 0.5)
    if end.exposure > (end.failures if counting.is_discrete else 0):
        lower = solved(lambda level: chance_of_better(level, True), requirement.lower_risk)
    if end.failures:
        upper = solved(lambda level: chance_of_better(level, False), 1 - requirement.upper_risk)
    value = _point(counting, end.failures, end.exposure)
    return LevelBounds(SEQUENTIAL, end.failures, end.exposure, value, lower, upper, end.failures)

"""Judge a test without replacement by the confidence bound of a fitted law."""

import math
from dataclasses import dataclass, replace

import numpy as np

from relstats.acceptance.bounds import count_bounds
from relstats.acceptance.constant_rate import FEWEST_FAILURES, SIGNIFICANCE
from relstats.acceptance.counting import IN_TRIALS, reaches
from relstats.acceptance.course import Course, fixed_course
from relstats.acceptance.description import Description
from relstats.acceptance.judge_timed import further, measures_of, planned_clock
from relstats.acceptance.outcome import Decision, Outcome, Path
from relstats.acceptance.requirement import Measure, Requirement
from relstats.acceptance.timed_rule import most_failures
from relstats.data.estimate import Confidence, Estimate, Method
from relstats.data.sample import Sample
from relstats.life.estimators.estimator import FitError
from relstats.life.fitted import Fit
from relstats.life.fitting import fit
from relstats.life.goodness import kolmogorov
from relstats.life.likelihood.quantities import BLife, MeanLife, Quantity, Reliability
from relstats.messages import Note, msg

DISTRIBUTION_FREE = Method("distribution_free", msg("Clopper–Pearson, with no law assumed"))
_FEWEST_TO_FIT = 2


@dataclass(frozen=True)
class _EachSide(Confidence):
    """Both bounds, each one-sided at the level."""

    @property
    def tail(self) -> float:
        return 1 - self.level


def judge_fitted(description: Description, seed: int) -> Outcome:
    course, requirement = fixed_course(description), description.requirement
    fitted = _fit(description, course, seed)
    estimates = _estimates(requirement, course, fitted)
    decision: Decision = "accept" if _passes(requirement, estimates) else "reject"
    remaining = None
    if course.stop == "running":
        decision, end = "continue", planned_clock(description.procedure, course)
        if math.isfinite(end):
            ended = replace(course, clock=end)
            if _passes(requirement, _estimates(requirement, ended, _fit(description, ended, seed))):
                remaining = further(course, end)
    return Outcome(
        decision=decision,
        criterion="fit",
        course=course,
        path=Path("clock", tuple(entry.moment for entry in course.counted), course.clock),
        estimates=estimates,
        fit=fitted,
        remaining=remaining,
        notes=_notes(course, fitted),
    )


def _fit(description: Description, course: Course, seed: int) -> Fit | None:
    """None where the failures are too few, or too alike, to fix a law."""
    if course.failures < _FEWEST_TO_FIT:
        return None
    failed = [entry.moment for entry in course.counted]
    left = [entry.moment for entry in course.leavers if not entry.is_relevant]
    running = course.units - len(course.leavers)
    lower = [*failed, *left, course.clock]
    upper = [*failed, *[math.inf] * (len(left) + 1)]
    counts = [*[1] * len(course.leavers), running]
    rows = len(counts) - (running == 0)
    sample = Sample.from_intervals(lower[:rows], upper[:rows], counts[:rows], unit=description.unit)
    try:
        return fit(sample, description.requirement.law or "weibull", seed=seed)
    except FitError:
        return None


def _estimates(requirement: Requirement, course: Course, fitted: Fit | None) -> dict[str, Estimate]:
    if fitted is None:
        return {requirement.measure: _without_a_law(requirement, course)}
    measures = measures_of(requirement)
    quantities = [_quantity(requirement, measure) for measure in measures]
    found = fitted.estimates(quantities, _EachSide(1 - requirement.lower_risk))
    return {measure: figures[0] for measure, figures in zip(measures, found, strict=True)}


def _quantity(requirement: Requirement, measure: Measure) -> Quantity:
    if measure == "b_life":
        return BLife(np.array([requirement.percent], float) / 100)
    return MeanLife() if measure == "mtbf" else Reliability(np.array([requirement.at], float))


def _without_a_law(requirement: Requirement, course: Course) -> Estimate:
    """Survivors alone bound the reliability at any age that the test has reached."""
    units, failed = course.units - course.withdrawn, [entry.moment for entry in course.counted]
    if units and requirement.measure == "b_life":
        surviving = 1 - (requirement.percent or 0) / 100
        allowed = most_failures(IN_TRIALS, units, surviving, requirement.lower_risk)
        if allowed is not None:
            return Estimate(
                None, [*failed, course.clock][min(allowed, len(failed))], None, DISTRIBUTION_FREE
            )
    elif units and requirement.measure == "reliability" and reaches(course.clock, requirement.at):
        early = sum(reaches(requirement.at, moment) for moment in failed)
        share = count_bounds(IN_TRIALS, requirement, early, units)
        return Estimate(share.value, share.lower, share.upper, DISTRIBUTION_FREE)
    return Estimate(None)


def _passes(requirement: Requirement, estimates: dict[str, Estimate]) -> bool:
    lower = estimates[requirement.measure].lower
    return lower is not None and bool(reaches(lower, requirement.required))


def _notes(course: Course, fitted: Fit | None) -> tuple[Note, ...]:
    if fitted is None:
        problem = msg(
            "The failures are too few, or too alike, to fit a law, so only the count of "
            "survivors is used. A known Weibull “shape” would get more out of this test."
        )
        return (Note("law_not_fitted", "warning", problem),)
    if course.failures < FEWEST_FAILURES:
        remark = msg(
            "With fewer than {count} failures, the assumed law cannot be tested.",
            count=FEWEST_FAILURES,
        )
        return (*fitted.notes, Note("law_not_tested", "info", remark))
    p_value = kolmogorov(fitted).p_value
    if p_value is None or p_value >= SIGNIFICANCE:
        return fitted.notes
    doubt = msg(
        "Kolmogorov's test rejects the fitted law (p = {p:2}). The bounds and the verdict rest "
        "on that law, so they are in doubt.",
        p=p_value,
    )
    return (*fitted.notes, Note("law_doubtful", "warning", doubt))

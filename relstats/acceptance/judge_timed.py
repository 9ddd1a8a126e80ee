"""Judge a classical plan under the exponential law, or a Weibull law of known shape."""

import math
from dataclasses import replace

from relstats.acceptance.boundaries import Boundaries
from relstats.acceptance.bounds import LevelBounds, count_bounds, survivor_bounds
from relstats.acceptance.counting import IN_TIME, reaches
from relstats.acceptance.course import Course, fixed_course
from relstats.acceptance.description import Description, Procedure
from relstats.acceptance.outcome import Decision, Outcome, Path, Remaining
from relstats.acceptance.requirement import Measure, Requirement
from relstats.acceptance.timed_rule import TimedRule, timed_rule
from relstats.data.estimate import Estimate


def judge_timed(description: Description) -> Outcome:
    course = fixed_course(description)
    rule = timed_rule(description, course)
    bounds = _bounds(rule, course)
    decide = _by_bound if rule.accept_failures is None else _by_count
    decision, passes_at = decide(rule, course, bounds)
    lacking = None if passes_at is None else further(course, passes_at)
    allowed = rule.accept_failures
    if not rule.counts_survivors:
        allowed = rule.equivalent_plan()[0]
    return Outcome(
        decision=decision,
        criterion="bound" if rule.accept_failures is None else "count",
        course=course,
        path=_path(rule, course),
        estimates=timed_estimates(description.requirement, bounds),
        bounds=bounds,
        accept_failures=allowed,
        risks=rule.true_risks(),
        remaining=lacking if decision == "continue" else None,
        shortfall=lacking if decision == "reject" else None,
        notes=rule.notes,
    )


def timed_estimates(requirement: Requirement, bounds: LevelBounds) -> dict[str, Estimate]:
    return {measure: bounds.estimate(requirement, measure) for measure in measures_of(requirement)}


def measures_of(requirement: Requirement) -> list[Measure]:
    """What a timed test estimates, the required measure first."""
    others: list[Measure] = ["mtbf"] if requirement.at is None else ["mtbf", "reliability"]
    return list(dict.fromkeys([requirement.measure, *others]))


def further(course: Course, clock: float) -> Remaining | None:
    """The testing between now and a later moment, if there are units to do it."""
    time = course.time_on_test()
    if math.isinf(clock) or not time.running_after(course.clock):
        return None
    return Remaining(time.total(clock) - course.total_time, clock - course.clock)


def planned_clock(plan: Procedure, course: Course) -> float:
    """When the plan ends if nothing more fails."""
    if plan.total_time is not None:
        return course.time_on_test().clock_at(plan.total_time)
    return math.inf if plan.duration is None else plan.duration


def _bounds(rule: TimedRule, course: Course) -> LevelBounds:
    requirement = rule.requirement
    exposure = course.time_on_test(requirement.power).total(course.clock)
    if rule.counts_survivors and rule.accept_failures is not None and course.stop == "duration":
        return survivor_bounds(requirement, course.failures, rule.units, course.clock, exposure)
    at_failure = course.stop == "failures"
    return count_bounds(
        IN_TIME, requirement, course.failures, exposure, stopped_at_failure=at_failure
    )


def _by_bound(
    rule: TimedRule, course: Course, bounds: LevelBounds
) -> tuple[Decision, float | None]:
    """The decision, and the moment at which the test passes if nothing more fails."""
    time = course.time_on_test(rule.requirement.power)
    needed = rule.needed(bounds.passed)
    if course.stop != "running":
        if reaches(bounds.exposure, needed):
            return "accept", None
        # Carried on, a test that stopped at a failure would be stopped by the clock.
        return "reject", time.clock_at(rule.needed(course.failures))
    # A running test is not accepted as soon as its bound happens to reach the requirement:
    # such looks would raise the consumer's risk. It is, once no failure could undo that.
    if reaches(bounds.exposure, rule.sure_from):
        return "accept", None
    end = planned_clock(rule.plan, course)
    if not reaches(time.total(end), needed):
        return "reject", time.clock_at(needed)
    return "continue", min(end, time.clock_at(rule.sure_from))


def _by_count(rule: TimedRule, course: Course, _: LevelBounds) -> tuple[Decision, float | None]:
    if course.failures > (rule.accept_failures or 0):
        return "reject", None
    if course.stop == "running":
        return "continue", planned_clock(rule.plan, course)
    return "accept", None


def _path(rule: TimedRule, course: Course) -> Path:
    moments = [entry.moment for entry in course.counted]
    if rule.accept_failures is not None and rule.counts_survivors:
        table = Boundaries.fixed(rule.plan.duration or 0.0, rule.accept_failures)
        return Path("clock", tuple(moments), course.clock, table)
    power = rule.requirement.power
    time = course.time_on_test(power)
    totals = tuple(time.total(moments).tolist())
    path = Path("total_time" if power == 1 else "weighted_time", totals, time.total(course.clock))
    if rule.accept_failures is not None:
        return replace(path, boundaries=Boundaries.fixed(rule.total or 0.0, rule.accept_failures))
    end = min(planned_clock(rule.plan, course), time.clock_at(rule.sure_from))
    planned = time.total(end) if course.stop == "running" else None
    rows = course.failures + 1
    while planned and rows < 3 * (course.failures + 3) and rule.needed(rows - 1) < planned:
        rows += 1
    return replace(path, boundaries=Boundaries(*rule.staircase(rows)), planned_end=planned)

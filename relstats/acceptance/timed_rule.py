"""The rule of a classical plan: by the lower bound or by the count, and its true risks."""

import math
from dataclasses import dataclass, replace

import numpy as np

from relstats.acceptance.checks import MOST_FAILURES
from relstats.acceptance.counting import IN_TIME, IN_TRIALS, Counting, reaches
from relstats.acceptance.course import Course
from relstats.acceptance.description import Description, Procedure
from relstats.acceptance.levels import RISK_SLACK, Risks
from relstats.acceptance.requirement import Requirement
from relstats.acceptance.unreplaced_risk import unreplaced_acceptance
from relstats.messages import Note, msg

# Published plans miss their nominal risks by a tenth or so. A failure limit that misses by more
# than this is a safety stop, not a rejection number.
_NOMINAL_SLACK = 1.25


def most_failures(counting: Counting, exposure: float, level: float, risk: float) -> int | None:
    """The largest acceptance number that keeps the consumer's risk, if there is one."""
    low, high = -1, math.ceil(min(exposure * counting.rate(level), 1e15)) + 1
    while high - low > 1:
        middle = (low + high) // 2
        keeps = reaches(risk, counting.at_most(middle, exposure, level))
        low, high = (middle, high) if keeps else (low, middle)
    return None if low < 0 else low


def too_lenient_note(given: int, risk: float) -> Note:
    problem = msg(
        "“accept_failures” is {given}, but that would pass an item at the required level with a "
        "probability of {risk:%}. The confidence bound decides instead.",
        given=given,
        risk=risk,
    )
    return Note("acceptance_number_overruled", "warning", problem)


@dataclass(frozen=True)
class TimedRule:
    """The bound decides, unless there is an acceptance number.

    `total` is the total time at which the plan ends, where that is known beforehand, and
    `last_failure` the failure at which it ends, if any.
    """

    plan: Procedure
    requirement: Requirement
    units: int
    total: float | None
    last_failure: int | None
    accept_failures: int | None = None
    notes: tuple[Note, ...] = ()

    @property
    def level(self) -> float:
        return self.requirement.level_of(self.requirement.required)

    def needed(self, failures: int) -> float:
        """The exposure at which the lower bound reaches the requirement."""
        return float(IN_TIME.exposure_for(failures, self.level, self.requirement.lower_risk))

    @property
    def sure_from(self) -> float:
        """The exposure from which the bound is reached, whatever failures may still come."""
        return math.inf if self.last_failure is None else self.needed(self.last_failure - 1)

    @property
    def counts_survivors(self) -> bool:
        """Unreplaced units for a fixed time: the total time depends on the failures."""
        return self.plan.duration is not None and not self.plan.type.is_replaced

    def true_risks(self) -> Risks:
        good = self.requirement.acceptable
        producer = None if good is None else 1 - self.acceptance(self.requirement.level_of(good))
        return Risks(producer, self.acceptance(self.level))

    def acceptance(self, level: float) -> float:
        if self.counts_survivors:
            duration = math.pow(self.plan.duration or 0.0, self.requirement.power)
            if self.accept_failures is not None:
                surviving = math.exp(-duration / level)
                return float(IN_TRIALS.at_most(self.accept_failures, self.units, surviving))
            last = self.last_failure or self.units
            return unreplaced_acceptance(self.units, duration, last, self.needed, level)
        allowed, total = self.equivalent_plan()
        return 0.0 if allowed is None else float(IN_TIME.at_most(allowed, total, level))

    def equivalent_plan(self) -> tuple[int | None, float]:
        """The acceptance number and total time of the fixed plan that decides as this one does."""
        total = math.inf if self.total is None else self.total
        if self.accept_failures is not None:
            return self.accept_failures, total
        if self.last_failure is not None and reaches(total, self.sure_from):
            return self.last_failure - 1, self.sure_from
        return most_failures(IN_TIME, total, self.level, self.requirement.lower_risk), total

    def staircase(self, up_to: int) -> tuple[tuple[float, ...], tuple[float, ...]]:
        """By failures: the exposures that show the requirement, and that show a worse item."""
        counts = np.arange(min(up_to, MOST_FAILURES) + 1)
        claimed = self.requirement.level_of(self.requirement.claimed)
        shown = IN_TIME.exposure_for(counts, self.level, self.requirement.lower_risk)
        worse = IN_TIME.exposure_for(counts[:-1], claimed, 1 - self.requirement.upper_risk)
        return tuple(shown.tolist()), (0.0, *np.minimum(worse, shown[1:]).tolist())


def timed_rule(description: Description, course: Course) -> TimedRule:
    plan, requirement = description.procedure, description.requirement
    total = plan.total_time
    if plan.type.is_replaced and plan.duration is not None:
        total = float(course.time_on_test().total(plan.duration))
    # A unit that left early for another cause can no longer fail.
    units = course.units - course.withdrawn
    limits = [plan.failures] if plan.type.is_replaced else [plan.failures, max(units, 1)]
    last = min((limit for limit in limits if limit is not None), default=None)
    rule = TimedRule(plan, requirement, course.units, total, last)
    if course.stop == "no_units":
        return rule
    if plan.accept_failures is not None:
        return _with_given_number(rule, plan.accept_failures, units)
    if requirement.has_levels and total is not None:
        return _with_derived_number(rule, total)
    return rule


def _with_given_number(rule: TimedRule, given: int, units: int) -> TimedRule:
    counting = replace(rule, accept_failures=given, units=units)
    risk = counting.acceptance(rule.level)
    can_reject = rule.last_failure is None or given < rule.last_failure
    if can_reject and (rule.requirement.has_levels or reaches(rule.requirement.lower_risk, risk)):
        return counting
    return replace(rule, notes=(too_lenient_note(given, risk),))


def _with_derived_number(rule: TimedRule, total: float) -> TimedRule:
    risk, limit = rule.requirement.lower_risk, rule.plan.failures
    allowed = most_failures(IN_TIME, total, rule.level, risk * RISK_SLACK)
    if allowed is not None and rule.last_failure is not None and allowed >= rule.last_failure:
        return rule
    is_rejection_number = limit is not None and limit == rule.last_failure
    if (
        is_rejection_number
        and limit
        and IN_TIME.at_most(limit - 1, total, rule.level) <= risk * _NOMINAL_SLACK
    ):
        return replace(rule, accept_failures=limit - 1)
    if allowed is None:
        return rule
    return replace(rule, accept_failures=allowed, notes=(derived_number_note(allowed),))


def derived_number_note(allowed: int) -> Note:
    assumption = msg(
        "The plan gives no “accept_failures”. It is taken as {allowed}, the most that keeps the "
        "consumer's risk.",
        allowed=allowed,
    )
    return Note("acceptance_number_derived", "info", assumption)

"""Truncated sequential plans whose exact risks stay within the stated ones.

The boundaries are Wald's two parallel lines, cut off at a failure count and an exposure. His
approximate intercepts are not used. Both lines start out of reach, where the plan is a fixed
one with risks to spare, and are drawn in by turns. Drawing in one line spends one risk and
lowers the other, so every step is a valid plan. The search runs on the rounded table that the
user gets, so the risks are those of that very table.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from relstats.acceptance.boundaries import Boundaries
from relstats.acceptance.checks import require_feasible_size, too_many_failures
from relstats.acceptance.crossing import endings
from relstats.acceptance.fixed_design import bisect, shortest_within
from relstats.acceptance.levels import Goal, Levels
from relstats.data.progress import report_progress
from relstats.messages import InputError, msg

MOST_SEQUENTIAL_FAILURES = 1000
# A later cut shortens the average test only a little more, and lengthens the worst one.
_TRUNCATION = 1.25
# In a plan this small, allowing one more failure can lengthen the average test.
_SMALL_PLAN = 5
_MOST_ROUNDS = 40


@dataclass(frozen=True)
class _Lines:
    """Exposures are counted in steps of 10 ** `exponent`, the last digit of the table."""

    goal: Goal
    rows: int
    exponent: int
    longest: int
    slope: float
    accept_offset: float
    reject_offset: float

    def boundaries(self) -> Boundaries:
        counts = np.arange(self.rows)
        accept = np.minimum(np.ceil(self.slope * counts + self.accept_offset), self.longest)
        reject = np.clip(np.floor(self.slope * counts - self.reject_offset), 0, accept - 1)
        if self.goal.levels.counting.is_discrete:
            reject[reject < counts] = 0
            return Boundaries(tuple(map(int, accept)), tuple(map(int, reject)))
        return Boundaries(tuple(map(self._time, accept)), tuple(map(self._time, reject)))

    def _time(self, steps: float) -> float:
        return float(f"{int(steps)}e{self.exponent}")

    def protects_consumer(self, accept_offset: float) -> bool:
        levels = self.goal.levels
        table = replace(self, accept_offset=accept_offset).boundaries()
        risk = endings(table, levels.counting, levels.rejectable).accepted
        return risk <= self.goal.consumer_risk

    def protects_producer(self, reject_offset: float) -> bool:
        levels = self.goal.levels
        table = replace(self, reject_offset=reject_offset).boundaries()
        risk = endings(table, levels.counting, levels.acceptable).rejected
        return risk <= self.goal.producer_risk


def design_sequential(goal: Goal, max_failures: int | None = None) -> Boundaries:
    """`max_failures` is the failure that rejects whenever it comes."""
    fewest = shortest_within(goal).accept_failures + 1
    if fewest * _TRUNCATION > MOST_SEQUENTIAL_FAILURES:
        raise too_many_failures(MOST_SEQUENTIAL_FAILURES)
    if max_failures is not None:
        lines = _out_of_reach(goal, max_failures)
        if lines is None:
            raise InputError(
                msg(
                    "No plan cut off at failure {given} keeps both risks. Cut it off at failure "
                    "{fewest} or later, or allow larger risks.",
                    given=max_failures,
                    fewest=_first_feasible(goal, max(max_failures, fewest)).rows,
                )
            )
        return _drawn_in(lines)
    cuts = [math.ceil(fewest * _TRUNCATION)]
    if fewest <= _SMALL_PLAN:
        cuts.insert(0, fewest)
    plans = [_drawn_in(_first_feasible(goal, rows)) for rows in cuts]
    return min(plans, key=lambda plan: _average_length(plan, goal.levels))


def _average_length(plan: Boundaries, levels: Levels) -> float:
    both = levels.acceptable, levels.rejectable
    return sum(endings(plan, levels.counting, level).expected_exposure for level in both)


def _first_feasible(goal: Goal, rows: int) -> _Lines:
    while (lines := _out_of_reach(goal, rows)) is None:
        rows += 1
    return lines


def _out_of_reach(goal: Goal, rows: int) -> _Lines | None:
    """The fixed plan with this rejection number that shares the spare risk out, if any."""
    counting, levels = goal.levels.counting, goal.levels
    shortest = float(counting.exposure_for(rows - 1, levels.rejectable, goal.consumer_risk))
    too_long = float(counting.exposure_for(rows - 1, levels.acceptable, 1 - goal.producer_risk))
    if too_long <= shortest:
        return None
    slope = counting.exposure_per_failure(levels.acceptable, levels.rejectable)
    # A plan that one failure rejects has no line to draw in, so it starts at its shortest.
    middle = shortest if rows == 1 else (shortest + too_long) / 2
    if counting.is_discrete:
        exponent, longest = 0, require_feasible_size(math.floor(middle))
    else:
        exponent = math.floor(math.log10(min(slope, shortest))) - 2
        while 10.0**exponent > (too_long - shortest) / 2:
            exponent -= 1
        longest = math.ceil(middle / 10.0**exponent)
    steps = slope / 10.0**exponent
    return _Lines(goal, rows, exponent, longest, steps, longest, steps * rows)


def _drawn_in(lines: _Lines) -> Boundaries:
    tolerance = lines.slope / 2000
    for done in range(_MOST_ROUNDS):
        report_progress(msg("Tuning the sequential plan"), done)
        before = lines
        accept = _lowest(lines.protects_consumer, lines.accept_offset, lines.slope, tolerance)
        lines = replace(lines, accept_offset=accept)
        reject = _lowest(lines.protects_producer, lines.reject_offset, lines.slope, tolerance)
        lines = replace(lines, reject_offset=reject)
        if lines.boundaries() == before.boundaries():
            break
    return lines.boundaries()


def _lowest(holds: Callable[[float], bool], start: float, scale: float, tolerance: float) -> float:
    """The least offset above 0 that holds, sought downward from one that does."""
    stride = scale / 64
    while start > stride and holds(start - stride):
        start, stride = start - stride, stride * 4
    return bisect(holds, max(start - stride, 0.0), start, tolerance)

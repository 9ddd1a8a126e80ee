"""How a timed test actually went: when and why it stopped, and which failures count."""

import math
from dataclasses import dataclass
from typing import Literal

from relstats.acceptance.counting import reaches
from relstats.acceptance.description import Description, Entry
from relstats.acceptance.time_on_test import TimeOnTest
from relstats.messages import InputError, Note, msg

Stop = Literal["duration", "total_time", "failures", "no_units", "size", "boundary", "running"]


@dataclass(frozen=True)
class Course:
    """`clock` is the end, or the present moment of a running test.

    `leavers` are the entries that took a unit off the test for good before the rest stopped.
    """

    stop: Stop
    clock: float
    units: int
    counted: tuple[Entry, ...]
    leavers: tuple[Entry, ...] = ()
    notes: tuple[Note, ...] = ()

    @property
    def failures(self) -> int:
        return len(self.counted)

    @property
    def withdrawn(self) -> int:
        """Units that left without a relevant failure."""
        return sum(not entry.is_relevant for entry in self.leavers)

    def time_on_test(self, power: float = 1.0) -> TimeOnTest:
        return TimeOnTest(self.units, (entry.moment for entry in self.leavers), power)

    @property
    def total_time(self) -> float:
        return float(self.time_on_test().total(self.clock))


def leavers_of(description: Description) -> list[Entry]:
    """Every entry, without replacement. With it, only the units that were withdrawn."""
    units = description.procedure.units or 0
    is_replaced = description.procedure.type.is_replaced
    leavers = [entry for entry in description.entries if not (is_replaced and entry.is_failure)]
    failures = sum(entry.is_failure for entry in leavers)
    if failures > units:
        problem = msg(
            "There are more failures ({failures}) than units ({units}), but failed units are not "
            "replaced in this plan. Correct “units”, or choose a plan with replacement.",
            failures=failures,
            units=units,
        )
        raise InputError(problem, leavers[units].place)
    if len(leavers) > units:
        problem = msg(
            "The log accounts for more units ({listed}) than the plan has ({units}). "
            "Correct “units” or the log.",
            listed=len(leavers),
            units=units,
        )
        raise InputError(problem, leavers[units].place)
    return leavers


def last_seen(description: Description, leavers: list[Entry]) -> float | None:
    """`elapsed`, or the moment at which the log leaves its last units still running."""
    if description.elapsed is not None:
        return description.elapsed
    if leavers and len(leavers) == description.procedure.units:
        latest = [entry for entry in leavers if entry.time == leavers[-1].time]
        if not all(entry.is_failure for entry in latest):
            return leavers[-1].moment
    return None


def course_at(
    description: Description, stop: Stop, clock: float, notes: tuple[Note, ...] = ()
) -> Course:
    so_far = [entry for entry in description.entries if reaches(clock, entry.moment)]
    leavers = [
        entry
        for entry in leavers_of(description)
        if reaches(clock, entry.moment) and (entry.is_failure or not reaches(entry.moment, clock))
    ]
    counted = tuple(entry for entry in so_far if entry.is_relevant)
    return Course(stop, clock, description.procedure.units or 0, counted, tuple(leavers), notes)


def fixed_course(description: Description) -> Course:
    """The course of a test that ends at the first limit of its plan."""
    leavers = leavers_of(description)
    now = last_seen(description, leavers)
    stop, end = _planned_end(description, leavers, now)
    notes = []
    if now is not None and not reaches(now, end):
        stop, end = "running", now
        if description.elapsed is None:
            assumption = msg(
                "The log ends at {clock:10}, before the plan does, so the test is taken as still "
                "running. If it was cut short, give its true length in the plan.",
                clock=now,
            )
            notes.append(Note("taken_as_running", "warning", assumption))
    elif math.isinf(end):
        raise InputError(
            msg(
                "The plan stops at failure {needed}, but the log has fewer relevant failures. "
                "If the test is still running, give “elapsed”.",
                needed=description.procedure.failures or description.procedure.units,
            ),
            description.place,
        )
    elif now is not None and not reaches(end, now) and stop != "no_units":
        remark = msg("The plan ended at {clock:10}. Time after that is not counted.", clock=end)
        notes.append(Note("time_after_end", "warning", remark))
    elif now is None and stop in ("duration", "total_time"):
        assumption = msg("No “elapsed” is given, so the test is taken to have run to its end.")
        notes.append(Note("taken_as_finished", "info", assumption))
    refuse_failures_after(description, end, is_running=stop == "running")
    return course_at(description, stop, end, (*notes, *_unlisted_units(description, leavers, end)))


def _unlisted_units(description: Description, leavers: list[Entry], end: float) -> list[Note]:
    """A log that lists survivors at all is expected to list every unit."""
    units = description.procedure.units or 0
    has_survivors = any(not entry.is_failure and reaches(entry.moment, end) for entry in leavers)
    if not has_survivors or len(leavers) == units:
        return []
    doubt = msg(
        "The log accounts for fewer units ({listed}) than the plan has ({units}). The others are "
        "taken to have run without a failure.",
        listed=len(leavers),
        units=units,
    )
    return [Note("units_not_listed", "warning", doubt)]


def _planned_end(
    description: Description, leavers: list[Entry], now: float | None
) -> tuple[Stop, float]:
    plan = description.procedure
    units = plan.units or 0
    # Units that were last seen working at the present moment are still on test.
    gone = [
        entry
        for entry in leavers
        if entry.is_failure or now is None or not reaches(entry.moment, now)
    ]
    relevant = [entry.moment for entry in description.entries if entry.is_relevant]
    ends: list[tuple[Stop, float]] = []
    if plan.failures is not None and len(relevant) >= plan.failures:
        ends.append(("failures", relevant[plan.failures - 1]))
    if len(gone) == units:
        ends.append(("failures" if gone[-1].is_relevant else "no_units", gone[-1].moment))
    if plan.duration is not None:
        ends.append(("duration", plan.duration))
    if plan.total_time is not None:
        running = TimeOnTest(units, (entry.moment for entry in gone))
        ends.append(("total_time", running.clock_at(plan.total_time)))
    return min(ends, key=lambda end: (end[1], end[0] == "no_units"), default=("running", math.inf))


def refuse_failures_after(description: Description, end: float, *, is_running: bool) -> None:
    for entry in description.entries:
        if not entry.is_failure or reaches(end, entry.moment):
            continue
        if is_running:
            problem = msg(
                "The failure at {time:10} comes after “elapsed”, which is {end:10}. "
                "Correct one of them.",
                time=entry.time,
                end=end,
            )
        else:
            problem = msg(
                "The failure at {time:10} comes after the end of the test, at {end:10}. "
                "Correct its time or the plan, or take it out of the log.",
                time=entry.time,
                end=end,
            )
        raise InputError(problem, entry.place)

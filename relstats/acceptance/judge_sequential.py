"""Judge a sequential test: it is decided where it first crossed a boundary."""

from dataclasses import replace

from relstats.acceptance.boundaries import Boundaries, Crossing
from relstats.acceptance.bounds import LevelBounds, count_bounds, sequential_bounds
from relstats.acceptance.counting import IN_TIME, IN_TRIALS, Counting, reaches
from relstats.acceptance.course import (
    Course,
    course_at,
    last_seen,
    leavers_of,
    refuse_failures_after,
)
from relstats.acceptance.crossing import endings
from relstats.acceptance.description import Description
from relstats.acceptance.judge_timed import further, timed_estimates
from relstats.acceptance.levels import Goal, Levels, Risks
from relstats.acceptance.outcome import Decision, Outcome, Path, Remaining
from relstats.acceptance.sequential_design import design_sequential
from relstats.acceptance.time_on_test import TimeOnTest
from relstats.messages import InputError, Note, msg


def judge_sequential(description: Description) -> Outcome:
    table, risks, notes = _plan(description, IN_TIME)
    leavers = leavers_of(description)
    now, assumed = _present(description, last_seen(description, leavers))
    time = TimeOnTest(description.procedure.units or 0, (entry.moment for entry in leavers))
    relevant = [entry for entry in description.entries if entry.is_relevant]
    totals = time.total([entry.moment for entry in relevant]).tolist()
    end = table.first_crossing(totals, time.total(now))
    remaining = None
    if end is None:
        course = course_at(description, "running", now)
        remaining = further(course, course.time_on_test().clock_at(table.accept_from[len(totals)]))
    else:
        clock = time.clock_at(end.exposure) if end.accepted else relevant[end.failures - 1].moment
        course = course_at(description, "boundary", min(clock, now))
        course = replace(course, counted=tuple(relevant[: end.failures]))
    bounds = _bounds(description, IN_TIME, table, end, course.failures, course.total_time)
    return Outcome(
        decision=_decision(end),
        criterion="sequential",
        course=course,
        path=Path("total_time", tuple(totals[: course.failures]), bounds.exposure, table),
        estimates=timed_estimates(description.requirement, bounds),
        bounds=bounds,
        accept_failures=table.accept_failures,
        risks=risks,
        remaining=remaining,
        notes=(*notes, *assumed, *_aftermath(course, now, len(relevant))),
    )


def judge_sequential_trials(description: Description) -> Outcome:
    table, risks, notes = _plan(description, IN_TRIALS)
    now, assumed = _present(description, description.elapsed)
    # A trial that failed for a cause that is not relevant is void, and the later ones move up.
    relevant, trials = [], []
    void: list[float] = []
    for entry in description.entries:
        if entry.is_relevant:
            relevant.append(entry)
            trials.append(entry.moment - len(void))
        else:
            void.append(entry.moment)
    end = table.first_crossing(trials, now - len(void))
    done = now - len(void) if end is None else end.exposure
    last_trial = done
    for trial in void:
        last_trial += trial <= last_trial
    counted = tuple(relevant if end is None else relevant[: end.failures])
    course = (
        Course("boundary", last_trial, 1, counted) if end else Course("running", now, 1, counted)
    )
    bounds = _bounds(description, IN_TRIALS, table, end, len(counted), done)
    return Outcome(
        decision=_decision(end),
        criterion="sequential",
        course=course,
        path=Path("trials", tuple(trials[: len(counted)]), done, table),
        estimates={"reliability": bounds.estimate(description.requirement, "reliability")},
        bounds=bounds,
        accept_failures=table.accept_failures,
        risks=risks,
        remaining=None if end else Remaining(trials=int(table.accept_from[len(counted)] - done)),
        notes=(*notes, *assumed, *_aftermath(course, now, len(relevant))),
    )


def _plan(description: Description, counting: Counting) -> tuple[Boundaries, Risks, list[Note]]:
    requirement, table = description.requirement, description.procedure.boundaries
    good, bad = map(requirement.level_of, (requirement.claimed, requirement.required))
    notes = []
    if table is None:
        goal = Goal(Levels(counting, good, bad), requirement.upper_risk, requirement.lower_risk)
        table = design_sequential(goal, description.procedure.failures)
        remark = msg(
            "The boundaries were designed from the two levels and risks, as “relstats plan” "
            "designs them. If the test followed another table, name it in “boundaries”."
        )
        notes.append(Note("boundaries_designed", "info", remark))
    risks = Risks(endings(table, counting, good).rejected, endings(table, counting, bad).accepted)
    return table, risks, notes


def _present(description: Description, now: float | None) -> tuple[float, list[Note]]:
    if now is not None:
        refuse_failures_after(description, now, is_running=True)
        return now, []
    if not description.entries:
        raise InputError(
            msg("A sequential test needs “elapsed”: how far it has come."), description.place
        )
    latest = description.entries[-1].moment
    assumption = msg(
        "No “elapsed” is given, so the test is taken to stand at the last entry of its log, "
        "{clock:10}.",
        clock=latest,
    )
    return latest, [Note("elapsed_assumed", "warning", assumption)]


def _decision(end: Crossing | None) -> Decision:
    if end is None:
        return "continue"
    return "accept" if end.accepted else "reject"


def _bounds(
    description: Description,
    counting: Counting,
    table: Boundaries,
    end: Crossing | None,
    failures: int,
    exposure: float,
) -> LevelBounds:
    if end is None:
        return count_bounds(counting, description.requirement, failures, exposure)
    return sequential_bounds(counting, description.requirement, table, end)


def _aftermath(course: Course, now: float, relevant: int) -> list[Note]:
    if relevant > course.failures:
        remark = msg(
            "The test was decided at {clock:6}. Later failures, {count} in all, are listed but "
            "not counted.",
            clock=course.clock,
            count=relevant - course.failures,
        )
        return [Note("failures_after_decision", "warning", remark)]
    if reaches(course.clock, now):
        return []
    remark = msg("The test was decided at {clock:6}. Nothing later is counted.", clock=course.clock)
    return [Note("decided_earlier", "info", remark)]

"""Judge a pass/fail test of a fixed size."""

from relstats.acceptance.boundaries import Boundaries
from relstats.acceptance.bounds import count_bounds
from relstats.acceptance.counting import IN_TRIALS
from relstats.acceptance.course import Course, refuse_failures_after
from relstats.acceptance.description import Description
from relstats.acceptance.levels import RISK_SLACK, Risks
from relstats.acceptance.outcome import Decision, Outcome, Path, Remaining
from relstats.acceptance.timed_rule import derived_number_note, most_failures, too_lenient_note
from relstats.messages import InputError, Note, msg


def judge_trials(description: Description) -> Outcome:
    requirement, size = description.requirement, description.procedure.units or 0
    run = size if description.elapsed is None else int(description.elapsed)
    counted = tuple(entry for entry in description.entries if entry.is_relevant)
    done = _valid_trials(description, run, size, len(counted))
    allowed, notes = _acceptance_number(description, size)
    failures, level = len(counted), requirement.required
    decision: Decision = "accept" if done == size else "continue"
    shortfall = None
    if allowed is None or failures > allowed:
        decision = "reject"
        needed = int(IN_TRIALS.exposure_for(failures, level, requirement.lower_risk))
        shortfall = Remaining(trials=needed - done) if needed > done else None
    by_count = allowed is not None and (
        requirement.has_levels or allowed == description.procedure.accept_failures
    )
    bounds = count_bounds(IN_TRIALS, requirement, failures, done)
    # Failures whose trials are not known are drawn at the end.
    trials = tuple(min(entry.time or done, done) for entry in counted)
    table = None if allowed is None else Boundaries.fixed(size, allowed)
    return Outcome(
        decision=decision,
        criterion="count" if by_count else "bound",
        course=Course("size" if done == size else "running", run, size, counted),
        path=Path("trials", tuple(sorted(trials)), done, table),
        estimates={"reliability": bounds.estimate(requirement, "reliability")},
        bounds=bounds,
        accept_failures=allowed,
        risks=_true_risks(description, size, allowed),
        remaining=Remaining(trials=size - done) if decision == "continue" else None,
        shortfall=None if by_count else shortfall,
        notes=tuple(notes),
    )


def _valid_trials(description: Description, run: int, size: int, relevant: int) -> int:
    """A trial that failed for a cause that is not relevant is void, and has to be run again."""
    listed = len(description.entries)
    if listed > run:
        problem = msg(
            "There are more failures ({failures}) than units tested ({units}). Correct either.",
            failures=listed,
            units=run,
        )
        raise InputError(problem, description.entries[run].place)
    refuse_failures_after(description, run, is_running=description.elapsed is not None)
    done = run - (listed - relevant)
    if done > size:
        problem = msg(
            "More valid trials were run ({done}) than the plan has ({units}). Correct “elapsed” "
            "or “units”.",
            done=done,
            units=size,
        )
        raise InputError(problem, description.place)
    return done


def _acceptance_number(description: Description, size: int) -> tuple[int | None, list[Note]]:
    requirement, given = description.requirement, description.procedure.accept_failures
    slack = RISK_SLACK if requirement.has_levels else 1.0
    allowed = most_failures(IN_TRIALS, size, requirement.required, requirement.lower_risk * slack)
    if given is None:
        is_news = requirement.has_levels and allowed is not None
        return allowed, [derived_number_note(allowed or 0)] if is_news else []
    if requirement.has_levels or (allowed is not None and given <= allowed):
        return given, []
    risk = float(IN_TRIALS.at_most(given, size, requirement.required))
    return allowed, [too_lenient_note(given, risk)]


def _true_risks(description: Description, size: int, allowed: int | None) -> Risks:
    good, bad = description.requirement.acceptable, description.requirement.required
    if allowed is None:
        return Risks(None if good is None else 1.0, 0.0)
    producer = None if good is None else float(IN_TRIALS.more_than(allowed, size, good))
    return Risks(producer, float(IN_TRIALS.at_most(allowed, size, bad)))

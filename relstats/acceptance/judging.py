"""From a test description to its verdict."""

from importlib.metadata import version

from relstats.acceptance.assumptions import known_shape_note, model_note
from relstats.acceptance.constant_rate import RateTest, rate_note, rate_test
from relstats.acceptance.counting import IN_TIME, IN_TRIALS, reaches
from relstats.acceptance.description import Description
from relstats.acceptance.description_files import DescriptionSource, read_description
from relstats.acceptance.judge_sequential import judge_sequential, judge_sequential_trials
from relstats.acceptance.judge_timed import judge_timed
from relstats.acceptance.judge_trials import judge_trials
from relstats.acceptance.levels import Risks, excess_risk_notes
from relstats.acceptance.outcome import Outcome
from relstats.acceptance.reasons import finding_of, reason_for
from relstats.acceptance.verdict import Verdict
from relstats.data.defaults import DEFAULT_SEED
from relstats.messages import Note, counted, msg


def accept(
    test: DescriptionSource, *, confidence: float | None = None, seed: int = DEFAULT_SEED
) -> Verdict:
    """Judge a test: a YAML file, a workbook, or a mapping with the same keys.

    `confidence` overrides the one in the description. `seed` matters only for a fitted law.
    """
    return judge(read_description(test, confidence), seed)


def judge(description: Description, seed: int = DEFAULT_SEED) -> Verdict:
    outcome = _outcome(description, seed)
    finding = finding_of(description, outcome)
    trend, model_notes = _model_check(description, outcome)
    notes = (
        *model_notes,
        *_risk_notes(description, outcome),
        *outcome.notes,
        *outcome.course.notes,
        *description.notes,
        *_log_notes(description),
        *_reach_notes(description, outcome),
    )
    reason = reason_for(description, outcome, finding)
    return Verdict(description, outcome, finding, reason, trend, notes, version("relstats"))


def _outcome(description: Description, seed: int) -> Outcome:
    kind = description.procedure.type
    if kind.is_sequential:
        return (judge_sequential_trials if kind.is_pass_fail else judge_sequential)(description)
    if kind.is_pass_fail:
        return judge_trials(description)
    if description.requirement.law is None:
        return judge_timed(description)
    # The fitting engine is loaded only for the tests that need it.
    from relstats.acceptance.judge_fitted import judge_fitted

    return judge_fitted(description, seed)


def _model_check(description: Description, outcome: Outcome) -> tuple[RateTest | None, list[Note]]:
    if description.procedure.type.is_pass_fail:
        return None, [model_note(IN_TRIALS)]
    if outcome.criterion == "fit":
        return None, []
    course, shape = outcome.course, description.requirement.shape
    time = course.time_on_test(description.requirement.power)
    totals = time.total([entry.moment for entry in course.counted]).tolist()
    at_failure = course.stop == "failures" or (course.stop, outcome.decision) == (
        "boundary",
        "reject",
    )
    trend = rate_test(totals, time.total(course.clock), stopped_at_failure=at_failure)
    assumed = model_note(IN_TIME) if shape is None else known_shape_note(shape)
    return trend, [assumed, *rate_note(trend, shape)]


def _risk_notes(description: Description, outcome: Outcome) -> list[Note]:
    requirement = description.requirement
    stated = requirement.risks if requirement.has_levels else Risks(None, requirement.lower_risk)
    notes = excess_risk_notes(stated, outcome.risks)
    if outcome.risks.consumer == 0 and outcome.decision == "reject":
        problem = msg(
            "The plan is too small for the requirement: even a test with no failure would not "
            "pass. “relstats plan” finds one that can."
        )
        notes.insert(0, Note("plan_too_small", "warning", problem))
    if outcome.course.stop == "running" and outcome.decision == "continue":
        remark = msg("The test is still running, so its estimates are provisional.")
        notes.append(Note("provisional", "info", remark))
        notes += _early_bound_notes(description, outcome)
    return notes


def _early_bound_notes(description: Description, outcome: Outcome) -> list[Note]:
    """Beside a bound that already passes, "continue" looks like a mistake."""
    requirement = description.requirement
    lower = outcome.estimates[requirement.measure].lower
    if lower is None or not reaches(lower, requirement.required):
        return []
    caution = msg(
        "The lower bound meets the requirement for now, but the plan has not decided yet. "
        "Stopping at a favourable moment would raise the consumer's risk."
    )
    return [Note("bound_met_early", "warning", caution)]


def _log_notes(description: Description) -> list[Note]:
    excused = sum(entry.is_failure and not entry.is_relevant for entry in description.entries)
    if not excused:
        return []
    remark = counted(
        "{count} failure is marked as not relevant. It is listed, and not counted.",
        "{count} failures are marked as not relevant. They are listed, and not counted.",
        excused,
    )
    notes = [Note("failures_not_relevant", "warning", remark)]
    if description.procedure.type.is_pass_fail:
        rule = msg("A trial whose failure is not relevant is void: it is not a success either.")
        notes.append(Note("void_trials", "info", rule))
    return notes


def _reach_notes(description: Description, outcome: Outcome) -> list[Note]:
    requirement, clock = description.requirement, outcome.course.clock
    age = requirement.required if requirement.measure == "b_life" else requirement.at
    if age is None or outcome.decision != "accept" or reaches(clock, age):
        return []
    doubt = msg(
        "No unit ran longer than {clock:6}, but the requirement is about the age {age:6}. "
        "Beyond the test, the result rests on the assumed law alone.",
        clock=clock,
        age=age,
    )
    return [Note("extrapolated", "warning", doubt)]

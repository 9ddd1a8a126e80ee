"""Design a test from two levels and two risks, or find the true risks of a given one."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from relstats.acceptance.assumptions import model_note
from relstats.acceptance.boundaries import Boundaries
from relstats.acceptance.boundary_table import BoundarySource, read_boundaries
from relstats.acceptance.characteristic import characteristic
from relstats.acceptance.checks import (
    MOST_FAILURES,
    require_count,
    require_positive,
)
from relstats.acceptance.counting import IN_TIME, IN_TRIALS
from relstats.acceptance.crossing import endings
from relstats.acceptance.fixed_design import balanced, shortest_within
from relstats.acceptance.instructions import (
    exact_amount,
    sequential_instruction,
    timed_instruction,
    trials_instruction,
)
from relstats.acceptance.levels import USUAL_RISK, Goal, Levels, Risks, excess_risk_notes
from relstats.acceptance.plan import Plan, Rule
from relstats.acceptance.schedule import timed_schedule, trial_schedule
from relstats.acceptance.sequential_design import MOST_SEQUENTIAL_FAILURES, design_sequential
from relstats.messages import InputError, Note, msg, nearest_spelling

RULES = ("within", "balanced")


@dataclass(frozen=True)
class _Choice:
    """A plan's boundaries, and how they were come by."""

    boundaries: Boundaries
    rule: Rule
    stated: Risks
    is_sequential: bool = False
    fixed_alternative: Boundaries | None = None
    notes: tuple[Note, ...] = ()
    files: tuple[Path, ...] = ()


def plan_mtbf(
    acceptable: float,
    rejectable: float,
    producer_risk: float | None = None,
    consumer_risk: float | None = None,
    *,
    rule: str = "within",
    sequential: bool = False,
    max_failures: int | None = None,
    boundaries: "BoundarySource | None" = None,
    total_time: float | None = None,
    accept_failures: int | None = None,
    units: Sequence[int] = (),
    unit: str | None = None,
) -> Plan:
    """A test that accepts an MTBF of `acceptable` and rejects one of `rejectable`.

    The risks are 0.1 unless given. `rule` is "within" (the shortest plan that keeps both risks)
    or "balanced". A sequential plan rejects at failure `max_failures` at the latest. To evaluate
    a plan that you have, give `total_time` and `accept_failures`, or `boundaries`: a file, a
    DataFrame or rows of (failures, reject_until, accept_from). `units` adds rows to the table of
    calendar times, and `unit` names the unit of time.
    """
    levels = Levels(IN_TIME, acceptable, rejectable).checked()
    stated = Risks(producer_risk, consumer_risk).checked()
    exposure = None if total_time is None else require_positive(total_time, "total_time")
    choice = _given(levels, stated, boundaries, exposure, accept_failures, sequential)
    return _plan(
        levels, choice or _designed(levels, stated, rule, sequential, max_failures), units, unit
    )


def plan_reliability(
    acceptable: float,
    rejectable: float,
    producer_risk: float | None = None,
    consumer_risk: float | None = None,
    *,
    rule: str = "within",
    sequential: bool = False,
    max_failures: int | None = None,
    boundaries: "BoundarySource | None" = None,
    size: int | None = None,
    accept_failures: int | None = None,
    at: float | None = None,
    units: Sequence[int] = (),
    unit: str | None = None,
) -> Plan:
    """A pass/fail test that accepts a reliability of `acceptable` and rejects `rejectable`.

    As `plan_mtbf`, with `size` trials in place of a total time. `at` is the length of one trial.
    """
    levels = Levels(IN_TRIALS, acceptable, rejectable).checked()
    stated = Risks(producer_risk, consumer_risk).checked()
    exposure = None if size is None else require_count(size, "size", least=1)
    at = None if at is None else require_positive(at, "at")
    choice = _given(levels, stated, boundaries, exposure, accept_failures, sequential)
    choice = choice or _designed(levels, stated, rule, sequential, max_failures)
    return _plan(levels, choice, units, unit, at)


def _given(
    levels: Levels,
    stated: Risks,
    table: "BoundarySource | None",
    exposure: float | None,
    accept_failures: int | None,
    sequential: bool,
) -> _Choice | None:
    is_discrete = levels.counting.is_discrete
    length = "size" if is_discrete else "total_time"
    if exposure is None and accept_failures is None:
        if table is None:
            return None
        read = read_boundaries(table, is_discrete)
        return _Choice(read.boundaries, "given", stated, True, notes=read.notes, files=read.files)
    if table is not None or sequential:
        raise InputError(
            msg(
                "“{length}” and “accept_failures” describe a fixed plan. Leave them out for a "
                "sequential one.",
                length=length,
            )
        )
    if exposure is None or accept_failures is None:
        raise InputError(
            msg(
                "To evaluate a fixed plan, give both “{length}” and “accept_failures”. To design "
                "one, give neither.",
                length=length,
            )
        )
    most = min(int(exposure) - 1, MOST_FAILURES) if is_discrete else MOST_FAILURES
    allowed = require_count(accept_failures, "accept_failures", most=most)
    return _Choice(Boundaries.fixed(exposure, allowed), "given", stated)


def _designed(
    levels: Levels, stated: Risks, rule: str, sequential: bool, max_failures: int | None
) -> _Choice:
    if rule not in RULES:
        hint = nearest_spelling(rule, RULES)
        raise InputError(msg("There is no rule named “{name}”. {hint}", name=rule, hint=hint))
    goal = Goal(levels, stated.producer or USUAL_RISK, stated.consumer or USUAL_RISK)
    risks = Risks(goal.producer_risk, goal.consumer_risk)
    notes = []
    if risks != stated:
        assumption = msg("A risk that was not given is taken as {risk:%}.", risk=USUAL_RISK)
        notes.append(Note("default_risk", "warning", assumption))
    if sequential:
        if rule == "balanced":
            remark = msg(
                "The rule “balanced” is for fixed plans. A sequential plan is tuned to come as "
                "near to both risks as it can without exceeding them."
            )
            notes.append(Note("rule_not_used", "info", remark))
        if max_failures is not None:
            max_failures = require_count(max_failures, "max_failures", 1, MOST_SEQUENTIAL_FAILURES)
        table = design_sequential(goal, max_failures)
        return _Choice(table, "within", risks, True, shortest_within(goal), tuple(notes))
    if max_failures is not None:
        raise InputError(msg("“max_failures” cuts off a sequential plan. Ask for one, or drop it."))
    if rule == "balanced":
        return _Choice(balanced(goal), "balanced", risks, notes=tuple(notes))
    return _Choice(shortest_within(goal), "within", risks, notes=tuple(notes))


def _plan(
    levels: Levels,
    choice: _Choice,
    units: Sequence[int],
    unit: str | None,
    at: float | None = None,
) -> Plan:
    counting, table = levels.counting, choice.boundaries
    asked = [require_count(count, "units", least=1) for count in units]
    good, bad = (
        endings(table, counting, level) for level in (levels.acceptable, levels.rejectable)
    )
    if counting.is_discrete:
        size = int(table.longest)
        time = None if at is None else exact_amount(at, unit)
        instruction = trials_instruction(size, table.accept_failures, time)
        schedule = trial_schedule(size, at or 1.0, asked)
    else:
        instruction = timed_instruction(table, unit)
        schedule = timed_schedule(table, good.expected_exposure, asked)
    if choice.is_sequential:
        instruction = sequential_instruction(table, unit, counting.is_discrete)
    excess = excess_risk_notes(choice.stated, Risks(good.rejected, bad.accepted))
    return Plan(
        instruction=instruction,
        counting=counting,
        rule=choice.rule,
        is_sequential=choice.is_sequential,
        boundaries=table,
        acceptable=levels.acceptable,
        rejectable=levels.rejectable,
        stated=choice.stated,
        producer_risk=good.rejected,
        consumer_risk=bad.accepted,
        expected_time={"acceptable": good.expected_exposure, "rejectable": bad.expected_exposure},
        operating_characteristic=characteristic(
            table, counting, (levels.acceptable, levels.rejectable)
        ),
        schedule=schedule,
        unit=unit,
        at=at,
        fixed_alternative=choice.fixed_alternative,
        notes=(*excess, *choice.notes, model_note(counting)),
        files=choice.files,
    )

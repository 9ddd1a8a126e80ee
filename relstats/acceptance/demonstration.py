"""Demonstration plans: the least testing that shows one requirement at one confidence."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from relstats.acceptance.assumptions import known_shape_note, model_note
from relstats.acceptance.boundaries import Boundaries
from relstats.acceptance.characteristic import OperatingPoint, characteristic
from relstats.acceptance.checks import (
    MOST_FAILURES,
    MOST_UNITS,
    require_confidence,
    require_count,
    require_feasible_size,
    require_positive,
    require_reliability,
    require_shape,
)
from relstats.acceptance.counting import IN_TIME, IN_TRIALS, Counting
from relstats.acceptance.crossing import endings
from relstats.acceptance.instructions import exact_amount, timed_instruction, trials_instruction
from relstats.acceptance.levels import Levels, Risks
from relstats.acceptance.plan import Plan, Trade
from relstats.acceptance.schedule import Duration, rounded_up, timed_schedule, trial_schedule
from relstats.data.defaults import DEFAULT_CONFIDENCE
from relstats.messages import InputError, Message, Note, msg

LIKELY_PASS = 0.9
_USUAL_LIFETIMES = (0.5, 1.0, 1.5, 2.0, 3.0, 4.0, 5.0)
# A reliability at the end of the test is kept this far from 0 and 1, where its digits give out.
_EDGE = 1e-15


@dataclass(frozen=True)
class _Claim:
    """What is to be shown, and the most failures allowed in showing it."""

    counting: Counting
    required: float
    risk: float
    failures: int
    acceptable: float | None
    unit: str | None

    def other_allowances(self) -> list[int]:
        return sorted({*range(6), self.failures})


def plan_demonstration(
    reliability: float | None = None,
    confidence: float = DEFAULT_CONFIDENCE,
    failures: int = 0,
    *,
    mtbf: float | None = None,
    lifetimes: float | None = None,
    shape: float | None = None,
    size: int | None = None,
    at: float | None = None,
    acceptable: float | None = None,
    units: Sequence[int] = (),
    unit: str | None = None,
) -> Plan:
    """The least test that shows a `reliability`, or an `mtbf`, with `failures` allowed.

    With a known Weibull `shape`, units are traded against time: give `lifetimes`, the length of
    the test in required lives, to find the size, or give the `size` to find the length. `at` is
    the required life. `acceptable`, the level that you expect, gives the producer's risk.
    """
    risk = 1 - require_confidence(confidence)
    failures = require_count(failures, "failures", most=MOST_FAILURES)
    asked = [require_count(count, "units", least=1) for count in units]
    if mtbf is not None and reliability is None:
        for name, value in {"lifetimes": lifetimes, "shape": shape, "size": size, "at": at}.items():
            if value is not None:
                raise InputError(
                    msg("“{name}” belongs to a reliability, not to an MTBF. Drop it.", name=name)
                )
        claim = _Claim(IN_TIME, require_positive(mtbf, "mtbf"), risk, failures, acceptable, unit)
        return _mtbf_plan(claim, asked)
    if reliability is None or mtbf is not None:
        raise InputError(msg("Say what is to be shown: give either “reliability” or “mtbf”."))
    claim = _Claim(IN_TRIALS, require_reliability(reliability), risk, failures, acceptable, unit)
    at = None if at is None else require_positive(at, "at")
    notes = []
    if shape is None and (size is not None or lifetimes not in (None, 1)):
        shape = 1.0
        assumption = msg(
            "No Weibull “shape” is given, so time is traded for units at a constant failure rate."
        )
        notes.append(Note("default_shape", "warning", assumption))
    shape = None if shape is None else require_shape(shape)
    size, lifetimes = _size_and_length(claim, size, lifetimes, shape)
    plan = _reliability_plan(claim, size, lifetimes, shape, at, asked)
    return replace(plan, notes=(*notes, *plan.notes))


def _mtbf_plan(claim: _Claim, asked: Sequence[int]) -> Plan:
    def total_time(failures: int) -> float:
        return float(IN_TIME.exposure_for(failures, claim.required, claim.risk))

    table = Boundaries.fixed(total_time(claim.failures), claim.failures)
    trades = [Trade(count, total_time=total_time(count)) for count in claim.other_allowances()]
    plan = _plan(claim, table, 1.0, timed_instruction(table, claim.unit), trades)
    return replace(plan, schedule=timed_schedule(table, plan.expected_time["acceptable"], asked))


def _size_and_length(
    claim: _Claim, size: int | None, lifetimes: float | None, shape: float | None
) -> tuple[int, float]:
    if size is None:
        lifetimes = 1.0 if lifetimes is None else require_positive(lifetimes, "lifetimes")
        return require_feasible_size(_size(claim, lifetimes, shape)), lifetimes
    if lifetimes is not None:
        raise InputError(msg("Give “size” or “lifetimes”, and the other one will be found."))
    size = require_count(size, "size", least=claim.failures + 1)
    surviving = IN_TRIALS.level_for(claim.failures, size, claim.risk)
    ageing = math.log(surviving) / math.log(claim.required)
    return size, rounded_up(ageing ** (1 / (shape or 1)), digits=4)


def _size(claim: _Claim, lifetimes: float, shape: float | None) -> float:
    surviving = _aged(claim.required, lifetimes ** (shape or 1))
    return float(IN_TRIALS.exposure_for(claim.failures, surviving, claim.risk))


def _aged(reliability: float, ageing: float) -> float:
    """The reliability over a time in which the cumulative hazard is `ageing` times as large."""
    if ageing == 1:
        return reliability
    return min(max(math.pow(reliability, ageing), _EDGE), 1 - _EDGE)


def _reliability_plan(
    claim: _Claim,
    size: int,
    lifetimes: float,
    shape: float | None,
    at: float | None,
    asked: Sequence[int],
) -> Plan:
    time: Message | None = None
    if at is not None:
        time = exact_amount(rounded_up(lifetimes * at), claim.unit)
    elif lifetimes != 1:
        time = msg("{lifetimes:6} × the required life", lifetimes=lifetimes)
    lengths = sorted({*_USUAL_LIFETIMES, lifetimes}) if shape else [1.0]
    sizes = {
        (count, length): _size(replace(claim, failures=count), length, shape)
        for count in claim.other_allowances()
        for length in lengths
    }
    trades = [
        Trade(count, int(needed), length)
        for (count, length), needed in sizes.items()
        if needed <= MOST_UNITS
    ]
    instruction = trials_instruction(size, claim.failures, time)
    table = Boundaries.fixed(size, claim.failures)
    plan = _plan(claim, table, lifetimes ** (shape or 1), instruction, trades)
    schedule: tuple[Duration, ...] = trial_schedule(size, lifetimes * (at or 1.0), asked)
    notes: tuple[Note, ...] = plan.notes
    if shape is not None and lifetimes != 1:
        notes = (*notes, known_shape_note(shape))
    return replace(plan, schedule=schedule, at=at, lifetimes=lifetimes, shape=shape, notes=notes)


def _plan(
    claim: _Claim, table: Boundaries, ageing: float, instruction: Message, trades: Sequence[Trade]
) -> Plan:
    counting = claim.counting
    required = _aged(claim.required, ageing)
    bad, good = endings(table, counting, required), None
    marks = {required: claim.required}
    if claim.acceptable is not None:
        Levels(counting, claim.acceptable, claim.required).checked()
        good = endings(table, counting, _aged(claim.acceptable, ageing))
        marks[_aged(claim.acceptable, ageing)] = claim.acceptable

    def at_required_life(point: OperatingPoint) -> OperatingPoint:
        return replace(point, level=marks.get(point.level) or _aged(point.level, 1 / ageing))

    likely = counting.level_for(claim.failures, table.longest, LIKELY_PASS)
    return Plan(
        instruction=instruction,
        counting=counting,
        rule="demonstration",
        is_sequential=False,
        boundaries=table,
        acceptable=claim.acceptable,
        rejectable=claim.required,
        stated=Risks(None, round(claim.risk, 15)),
        producer_risk=good.rejected if good else None,
        consumer_risk=bad.accepted,
        expected_time={
            "acceptable": good.expected_exposure if good else None,
            "rejectable": bad.expected_exposure,
        },
        operating_characteristic=tuple(
            map(at_required_life, characteristic(table, counting, marks))
        ),
        schedule=(),
        unit=claim.unit,
        trades=tuple(trades),
        likely_pass_level=_aged(likely, 1 / ageing),
        notes=(model_note(counting),),
    )

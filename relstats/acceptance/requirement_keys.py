"""The `requirement` of a test description."""

import math
import re
from dataclasses import replace
from functools import partial

from relstats.acceptance.checks import (
    require_confidence,
    require_reliability,
    require_risk,
    require_shape,
)
from relstats.acceptance.counting import IN_TIME, IN_TRIALS
from relstats.acceptance.description import Procedure
from relstats.acceptance.keys import Keys
from relstats.acceptance.levels import USUAL_RISK, Levels, Risks, consumer_risk_of
from relstats.acceptance.requirement import Requirement
from relstats.data.defaults import DEFAULT_CONFIDENCE
from relstats.laws import law_named
from relstats.messages import Note, msg

REQUIREMENT_KEYS = (
    *("mtbf", "reliability", "at", "b_life", "percent", "b10", "confidence"),
    *("acceptable", "rejectable", "producer_risk", "consumer_risk", "law", "shape"),
)
B_LIFE_KEY = re.compile(r"[bB](\d+(?:\.\d+)?)")
_USUAL_PERCENT = 10.0
_EXTREME_LEVEL = 1e250


def read_requirement(
    keys: Keys, plan: Procedure, unit: str | None, confidence: float | None, notes: list[Note]
) -> Requirement:
    """`confidence` comes from outside the description, and overrides its own."""
    b_keys = [key for key in keys.names() if B_LIFE_KEY.fullmatch(key)]
    keys.only([*REQUIREMENT_KEYS, *b_keys])
    forms = [key for key in ("mtbf", "reliability", "b_life", *b_keys) if keys[key]]
    if keys["acceptable"] or keys["rejectable"]:
        forms.append("acceptable")
    if len(forms) != 1:
        raise keys.error(
            msg(
                "“requirement” must give exactly one of: “mtbf”, “reliability”, “b_life”, or "
                "“acceptable” with “rejectable”."
            )
        )
    own = keys["confidence"].checked(require_confidence)
    if confidence is not None and own not in (None, require_confidence(confidence)):
        warning = msg(
            "The confidence {confidence:%} was asked for, in place of the {own:%} in the test "
            "description.",
            confidence=confidence,
            own=own,
        )
        notes.append(Note("confidence_overridden", "warning", warning))
    confidence = confidence or own
    if forms == ["acceptable"]:
        requirement = _two_levels(keys, plan, unit, confidence, notes)
    else:
        requirement = _one_level(keys, forms[0], plan, confidence, notes)
    requirement = _with_law(keys, requirement, plan, notes)
    _check_mission(keys, requirement, plan)
    return requirement


def _one_level(
    keys: Keys, form: str, plan: Procedure, confidence: float | None, notes: list[Note]
) -> Requirement:
    if plan.type.is_sequential:
        raise keys[form].error(
            msg("A sequential test needs “acceptable” and “rejectable”, not “{name}”.", name=form)
        )
    for risk in (keys["producer_risk"], keys["consumer_risk"]):
        if risk:
            raise risk.error(
                msg(
                    "“{name}” goes with “acceptable” and “rejectable”. One required value takes "
                    "a “confidence”.",
                    name=risk.name,
                )
            )
    if confidence is None:
        confidence = DEFAULT_CONFIDENCE
        assumption = msg("No confidence is given, so {level:%} is taken.", level=confidence)
        notes.append(Note("default_confidence", "warning", assumption))
    given = keys[form]
    value = given.checked(require_reliability) if form == "reliability" else given.positive()
    requirement = Requirement(
        measure="reliability" if form == "reliability" else "mtbf",
        required=value or 0.0,
        confidence=confidence,
        at=keys["at"].positive(),
    )
    if form in ("mtbf", "reliability"):
        return requirement
    return replace(requirement, measure="b_life", percent=_percent(keys, form, notes))


def _percent(keys: Keys, form: str, notes: list[Note]) -> float:
    percent = float(form[1:]) if form != "b_life" else keys["percent"].positive()
    if percent is None:
        assumption = msg("No “percent” is given, so the B-life is taken as B10.")
        notes.append(Note("default_percent", "warning", assumption))
        return _USUAL_PERCENT
    if not 0 < percent <= 50:
        raise keys["percent" if form == "b_life" else form].error(
            msg(
                "A B-life is named by the percentage that has failed, above 0 and up to 50, but "
                "{value:6} was given. The life that 90% survive is B10.",
                value=percent,
            )
        )
    if percent < 1 and form == "b_life":
        doubt = msg(
            "“percent” is read as a percentage: {value:6}% of the units have failed. "
            "For B10, write 10.",
            value=percent,
        )
        notes.append(Note("small_percent", "warning", doubt))
    return percent


def _two_levels(
    keys: Keys, plan: Procedure, unit: str | None, confidence: float | None, notes: list[Note]
) -> Requirement:
    hint = msg("A requirement with two levels needs both.")
    good, bad = (keys[key].required(hint).number() for key in ("acceptable", "rejectable"))
    at = keys["at"].positive()
    is_reliability = plan.type.is_pass_fail or at is not None
    with keys["acceptable"].blamed():
        Levels(IN_TRIALS if is_reliability else IN_TIME, good, bad).checked()
    if not is_reliability and good < 1 and unit is None:
        raise keys["acceptable"].error(
            msg(
                "The levels look like reliabilities, but this is a timed test. Give the mission "
                "time “at”, or choose the plan pass_fail or sequential_pass_fail. If they are "
                "MTBFs, give the “unit”."
            )
        )
    producer = keys["producer_risk"].checked(partial(require_risk, what=msg("The producer's risk")))
    consumer = keys["consumer_risk"].checked(partial(require_risk, what=msg("The consumer's risk")))
    if plan.boundaries is None and plan.accept_failures is None:
        with keys["confidence"].blamed():
            consumer = consumer_risk_of(consumer, confidence)
        if producer is None or consumer is None:
            assumption = msg("A risk that was not given is taken as {risk:%}.", risk=USUAL_RISK)
            notes.append(Note("default_risk", "warning", assumption))
        producer, consumer = producer or USUAL_RISK, consumer or USUAL_RISK
    return Requirement(
        measure="reliability" if is_reliability else "mtbf",
        required=bad,
        acceptable=good,
        risks=Risks(producer, consumer),
        confidence=confidence,
        at=at,
    )


def _with_law(
    keys: Keys, requirement: Requirement, plan: Procedure, notes: list[Note]
) -> Requirement:
    shape, name = keys["shape"].checked(require_shape), keys["law"].text()
    with keys["law"].blamed():
        law = None if name is None else law_named(name).name
    if shape is not None and law not in (None, "weibull"):
        raise keys["shape"].error(msg("A known “shape” is for the Weibull law alone."))
    if shape is None and law is None and requirement.measure == "b_life":
        if plan.type.is_replaced:
            raise keys.error(
                msg(
                    "A B-life is fitted to each unit's own life, which needs a plan without "
                    "replacement. If the failure rate is constant, add “law: exponential”."
                )
            )
        law = "weibull"
        assumption = msg("No “law” is given for the B-life, so a Weibull law is fitted.")
        notes.append(Note("default_law", "info", assumption))
    if shape == 1 or (shape is None and law in (None, "exponential")):
        return requirement
    blamed = keys["law" if shape is None else "shape"]
    if plan.type.is_pass_fail or plan.type.is_replaced:
        raise blamed.error(
            msg(
                "A law other than the exponential needs each unit's own life, so a timed plan "
                "without replacement, such as NUT or NUr."
            )
        )
    if shape is None:
        if requirement.has_levels or plan.accept_failures is not None:
            raise blamed.error(
                msg(
                    "A fitted law is judged by its confidence bound. For two levels or for "
                    "“accept_failures”, give the known Weibull “shape”."
                )
            )
        return replace(requirement, law=law)
    if plan.total_time is not None:
        raise blamed.error(
            msg("With a known “shape”, the plan must stop at a “duration” or at a failure.")
        )
    return replace(requirement, shape=shape)


def _check_mission(keys: Keys, requirement: Requirement, plan: Procedure) -> None:
    if keys["percent"] and not keys["b_life"]:
        raise keys["percent"].error(msg("“percent” goes with “b_life”. Drop it."))
    if plan.type.is_pass_fail:
        if requirement.measure != "reliability" or requirement.at is not None:
            raise keys.error(
                msg(
                    "A pass/fail test shows a “reliability” with no “at”. For an MTBF, a life or "
                    "a mission time, choose a timed plan such as NUT."
                )
            )
        return
    if requirement.measure == "reliability":
        keys["at"].required(msg("In a timed test, a reliability needs its mission time."))
    try:
        level = requirement.level_of(requirement.claimed)
    except OverflowError:
        level = math.inf
    if not 1 / _EXTREME_LEVEL < level < _EXTREME_LEVEL:
        raise keys.error(msg("The requirement is out of all proportion. Check its figures."))

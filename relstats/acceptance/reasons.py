"""A verdict's reason, in one sentence."""

import math
from typing import Literal

from relstats.acceptance.counting import reaches
from relstats.acceptance.description import Description
from relstats.acceptance.instructions import exact_amount
from relstats.acceptance.outcome import Outcome, Remaining
from relstats.acceptance.requirement import Requirement
from relstats.acceptance.schedule import rounded_up
from relstats.messages import Message, counted, format_number, msg

Finding = Literal[
    "demonstrated", "not_demonstrated", "shown_worse", "too_many_failures", "undecided"
]


def finding_of(description: Description, outcome: Outcome) -> Finding:
    """A rejected item is *shown worse* only if even its upper bound falls short."""
    if outcome.decision != "reject":
        return "demonstrated" if outcome.decision == "accept" else "undecided"
    requirement = description.requirement
    estimate = outcome.estimates[requirement.measure]
    if estimate.upper is not None and estimate.upper < requirement.claimed:
        return "shown_worse"
    if estimate.lower is not None and reaches(estimate.lower, requirement.required):
        return "too_many_failures"
    return "not_demonstrated"


def apart(value: float, mark: float) -> float:
    """Rounded for a sentence, but never onto or across the mark that it is compared with."""
    if math.isclose(value, mark, rel_tol=1e-10):
        return mark
    for digits in range(4, 10):
        shown = float(format_number(value, digits))
        if (shown > mark, shown < mark) == (value > mark, value < mark):
            return shown
    return value


def reason_for(description: Description, outcome: Outcome, finding: Finding) -> Message:
    if outcome.decision == "continue":
        return _still_running(description, outcome.remaining)
    if outcome.criterion in ("bound", "fit"):
        return _by_bound(description, outcome, finding)
    event = _event(description, outcome)
    if finding == "demonstrated":
        return msg("Accepted: {event}.", event=event)
    if finding == "too_many_failures":
        return msg(
            "Rejected: {event}, although the lower confidence bound meets the requirement.",
            event=event,
        )
    if finding == "not_demonstrated":
        return msg(
            "Rejected: {event}, so the requirement is not demonstrated, though the item is not "
            "shown to be worse.",
            event=event,
        )
    requirement = description.requirement
    return msg(
        "Rejected: {event}, and the item is shown to be worse, as the upper {confidence:%} "
        "confidence bound {measure} is below {claimed}.",
        event=event,
        measure=_of_measure(requirement),
        claimed=_figure(description, requirement.claimed),
        confidence=1 - requirement.upper_risk,
    )


def _of_measure(requirement: Requirement) -> Message:
    """With its preposition, since other languages inflect the name."""
    if requirement.measure == "b_life":
        return msg("on the B{percent:6} life", percent=requirement.percent)
    if requirement.measure == "reliability":
        return msg("on the reliability")
    return msg("on the MTBF") if requirement.is_exponential else msg("on the mean life")


def _figure(description: Description, value: float) -> Message:
    is_share = description.requirement.measure == "reliability"
    return exact_amount(value, None if is_share else description.unit)


def _by_bound(description: Description, outcome: Outcome, finding: Finding) -> Message:
    requirement = description.requirement
    estimate, measure = outcome.estimates[requirement.measure], _of_measure(requirement)
    if finding == "shown_worse":
        return msg(
            "Rejected: the item is shown to be worse, as even the upper {confidence:%} confidence "
            "bound {measure}, {upper}, is below {claimed}.",
            confidence=1 - requirement.upper_risk,
            measure=measure,
            upper=_figure(description, apart(estimate.upper or 0.0, requirement.claimed)),
            claimed=_figure(description, requirement.claimed),
        )
    if estimate.lower is None:
        return msg(
            "Rejected: the requirement is not demonstrated, as the test gives no lower bound "
            "{measure}, though the item is not shown to be worse.",
            measure=measure,
        )
    terms = {
        "confidence": 1 - requirement.lower_risk,
        "measure": measure,
        "lower": _figure(description, apart(estimate.lower, requirement.required)),
        "required": _figure(description, requirement.required),
    }
    if finding == "demonstrated":
        return msg(
            "Accepted: the lower {confidence:%} confidence bound {measure}, {lower}, reaches "
            "the required {required}.",
            **terms,
        )
    if outcome.course.stop == "running":
        return msg(
            "Rejected: the requirement is not demonstrated, as the lower {confidence:%} confidence "
            "bound {measure}, now {lower}, can no longer reach {required} within the plan, "
            "though the item is not shown to be worse.",
            **terms,
        )
    return msg(
        "Rejected: the requirement is not demonstrated, as the lower {confidence:%} confidence "
        "bound {measure}, {lower}, is below {required}, though the item is not shown to be "
        "worse.",
        **terms,
    )


def _event(description: Description, outcome: Outcome) -> Message:
    """What decided a test that counts failures or follows boundaries."""
    failures, path = outcome.course.failures, outcome.path
    if outcome.criterion == "count":
        return counted(
            "{count} relevant failure occurred, where the plan allows {allowed}",
            "{count} relevant failures occurred, where the plan allows {allowed}",
            failures,
            allowed=outcome.accept_failures,
        )
    if path.scale == "trials":
        moment = msg("at trial {trial}", trial=int(path.end))
    else:
        moment = msg("at a total time of {time}", time=exact_amount(path.end, description.unit))
    if outcome.decision == "reject":
        return msg(
            "failure {count} reached the rejection boundary {moment}", count=failures, moment=moment
        )
    return counted(
        "the test reached the acceptance boundary {moment}, with {count} failure",
        "the test reached the acceptance boundary {moment}, with {count} failures",
        failures,
        moment=moment,
    )


def _still_running(description: Description, remaining: Remaining | None) -> Message:
    if remaining is None:
        return msg(
            "Continue: the test has not reached its end, and failure-free time alone is not sure "
            "to pass it."
        )
    if remaining.trials is not None:
        return counted(
            "Continue: the test is not yet decided, and passes after {count} more trial without "
            "a failure.",
            "Continue: the test is not yet decided, and passes after {count} more trials without "
            "a failure.",
            remaining.trials,
        )
    return msg(
        "Continue: the test is not yet decided, and passes after {clock} more on its clock "
        "without a failure ({total} of total time).",
        **lengths(remaining, description.unit),
    )


def lengths(remaining: Remaining, unit: str | None) -> dict[str, Message]:
    """The fields `clock` and `total` of a sentence, rounded up."""
    pairs = {"clock": remaining.clock, "total": remaining.total_time}
    return {key: exact_amount(rounded_up(time) if time else 0, unit) for key, time in pairs.items()}

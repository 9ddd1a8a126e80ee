"""Checks of the figures that a user gives, shared by plans and test descriptions."""

import math

from relstats.data.estimate import require_share
from relstats.messages import InputError, Message, msg

MOST_FAILURES = 10_000
MOST_UNITS = 10_000_000
# Wide enough for any unit of life, and narrow enough that no power of a time overflows.
_SHORTEST, _LONGEST = 1e-12, 1e15
_FLATTEST, _STEEPEST = 0.1, 20.0
_SMALLEST_RISK = 1e-9


def require_positive(value: float, name: str) -> float:
    if not value > 0 or math.isinf(value):
        raise InputError(
            msg("“{name}” must be a number above 0, but is {value:8}.", name=name, value=value)
        )
    if not _SHORTEST <= value <= _LONGEST:
        raise InputError(
            msg("“{name}” is {value:8}, which is out of all proportion.", name=name, value=value)
        )
    return float(value)


def require_count(value: float, name: str, least: int = 0, most: int = MOST_UNITS) -> int:
    if not (least <= value <= most and value == int(value)):
        raise InputError(
            msg(
                "“{name}” must be a whole number from {least} to {most}, but is {value:10}.",
                name=name,
                least=least,
                most=most,
                value=value,
            )
        )
    return int(value)


def require_shape(shape: float) -> float:
    if not _FLATTEST <= shape <= _STEEPEST:
        raise InputError(
            msg(
                "The Weibull shape must lie between {least} and {most}, but is {value:6}.",
                least=_FLATTEST,
                most=_STEEPEST,
                value=shape,
            )
        )
    return float(shape)


def require_confidence(confidence: float) -> float:
    require_share(confidence, msg("The confidence"), lowest=0.5)
    return float(confidence)


def require_reliability(reliability: float) -> float:
    require_share(reliability, msg("The reliability"))
    return float(reliability)


def require_risk(risk: float, what: Message) -> float:
    if _SMALLEST_RISK <= risk <= 0.5:
        return float(risk)
    problem = msg("{what} must lie between 0 and 0.5, but is {value:6}.", what=what, value=risk)
    if 1 <= risk <= 50:
        # As it has to be typed, with a point in every language.
        typed = f"{risk / 100:g}"
        hint = msg("A risk is a fraction, not a percentage: write {fraction:6}.", fraction=typed)
    elif 0.5 < risk < 1 or 50 < risk < 100:
        confidence = risk if risk < 1 else risk / 100
        hint = msg(
            "A confidence of {confidence:6} is a risk of {risk:6}.",
            confidence=confidence,
            risk=1 - confidence,
        )
    else:
        hint = msg("Usual risks are 0.05, 0.1 and 0.2.")
    raise InputError(joined(problem, hint))


def joined(first: Message, second: Message) -> Message:
    """Two whole sentences, one after the other."""
    return msg("{first} {second}", first=first, second=second)


def too_many_failures(limit: int) -> InputError:
    return InputError(
        msg(
            "The plan would be too large: it needs more than {limit} failures. "
            "Move the two levels further apart, or allow larger risks.",
            limit=limit,
        )
    )


def require_feasible_size(size: float) -> int:
    if size > MOST_UNITS:
        raise InputError(
            msg(
                "The plan would be too large: it needs {size:3} units or trials, and the limit is "
                "{limit}. Ask for less, or allow larger risks.",
                size=float(size),
                limit=MOST_UNITS,
            )
        )
    return int(size)

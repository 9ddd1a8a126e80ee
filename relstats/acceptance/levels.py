"""The two levels that a test tells apart, and the risks of mistaking one for the other."""

import math
from dataclasses import dataclass

from relstats.acceptance.checks import require_confidence, require_positive, require_risk
from relstats.acceptance.counting import Counting
from relstats.data.estimate import require_share
from relstats.messages import InputError, Note, msg

USUAL_RISK = 0.1

RISK_SLACK = 1.005
"""A true risk this near the stated one meets it: tables and people round a plan's length."""


@dataclass(frozen=True)
class Risks:
    """Of rejecting an item at the acceptable level, and of accepting one at the rejectable."""

    producer: float | None = None
    consumer: float | None = None

    def checked(self) -> "Risks":
        if self.producer is not None:
            require_risk(self.producer, msg("The producer's risk"))
        if self.consumer is not None:
            require_risk(self.consumer, msg("The consumer's risk"))
        return self


@dataclass(frozen=True)
class Levels:
    counting: Counting
    acceptable: float
    rejectable: float

    def checked(self) -> "Levels":
        if self.counting.is_discrete:
            require_share(self.acceptable, msg("The acceptable reliability"))
            require_share(self.rejectable, msg("The rejectable reliability"))
        else:
            require_positive(self.acceptable, "acceptable")
            require_positive(self.rejectable, "rejectable")
        if self.acceptable <= self.rejectable:
            raise InputError(
                msg(
                    "The levels are in the wrong order: the acceptable one ({acceptable:8}) must "
                    "be greater than the rejectable one ({rejectable:8}).",
                    acceptable=self.acceptable,
                    rejectable=self.rejectable,
                )
            )
        return self


@dataclass(frozen=True)
class Goal:
    """All that a plan is designed from."""

    levels: Levels
    producer_risk: float
    consumer_risk: float


def excess_risk_notes(stated: Risks, true: Risks) -> list[Note]:
    """A warning for each true risk that is above the stated one."""
    notes = []
    if stated.producer and true.producer and true.producer > stated.producer * RISK_SLACK:
        problem = msg(
            "The true producer's risk, {true:%}, is above the stated {stated:%}.",
            true=true.producer,
            stated=stated.producer,
        )
        notes.append(Note("producer_risk_exceeded", "warning", problem))
    if stated.consumer and true.consumer and true.consumer > stated.consumer * RISK_SLACK:
        problem = msg(
            "The true consumer's risk, {true:%}, is above the stated {stated:%}.",
            true=true.consumer,
            stated=stated.consumer,
        )
        notes.append(Note("consumer_risk_exceeded", "warning", problem))
    return notes


def consumer_risk_of(risk: float | None, confidence: float | None) -> float | None:
    """The consumer's risk, which may also be given as a confidence."""
    if confidence is None:
        return risk
    complement = round(1 - require_confidence(confidence), 15)
    if risk is not None and not math.isclose(risk, complement):
        raise InputError(
            msg(
                "A confidence of {confidence:6} contradicts a consumer's risk of {risk:6}. "
                "Give one of them.",
                confidence=confidence,
                risk=risk,
            )
        )
    return complement

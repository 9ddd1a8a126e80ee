"""What a test has to show, and its translation to the level that the failure count measures."""

import math
from dataclasses import dataclass, field
from typing import Literal

from relstats.acceptance.levels import USUAL_RISK, Risks
from relstats.messages import Message, msg

Measure = Literal["mtbf", "reliability", "b_life"]


@dataclass(frozen=True, kw_only=True)
class Requirement:
    """One `required` value at a `confidence`, or two levels with their risks.

    With two levels, `required` is the rejectable one. `at` is the mission time, and `percent`
    the share that has failed at a B-life. `law` is set only where a law has to be fitted; a
    known Weibull `shape` needs no fit.
    """

    measure: Measure
    required: float
    confidence: float | None = None
    acceptable: float | None = None
    risks: Risks = field(default_factory=Risks)
    at: float | None = None
    percent: float | None = None
    law: str | None = None
    shape: float | None = None

    @property
    def has_levels(self) -> bool:
        return self.acceptable is not None

    @property
    def lower_risk(self) -> float:
        """The probability that the truth lies below the lower bound."""
        return self._risk(self.risks.consumer)

    @property
    def upper_risk(self) -> float:
        return self._risk(self.risks.producer)

    def _risk(self, stated: float | None) -> float:
        return stated or (round(1 - self.confidence, 15) if self.confidence else USUAL_RISK)

    @property
    def claimed(self) -> float:
        """The value below which an upper bound shows the item to be worse than claimed."""
        return self.acceptable or self.required

    @property
    def is_exponential(self) -> bool:
        return self.law is None and self.shape is None

    @property
    def power(self) -> float:
        """Lives raised to this power are exponential."""
        return self.shape or 1.0

    @property
    def title(self) -> Message:
        if self.measure == "b_life":
            return msg("B{percent:6} life", percent=self.percent)
        if self.measure == "reliability":
            return msg("Reliability")
        return msg("MTBF") if self.is_exponential else msg("Mean life")

    def level_of(self, value: float) -> float:
        """The exponential mean, of lives raised to `power`, at which the measure has this value.

        A reliability with no mission time is a level as it stands.
        """
        if self.measure == "mtbf":
            return math.pow(value / math.gamma(1 + 1 / self.power), self.power)
        if self.measure == "b_life":
            return math.pow(value, self.power) / self._hazard_at_b_life
        return value if self.at is None else math.pow(self.at, self.power) / -math.log(value)

    def value_of(self, measure: Measure, level: float) -> float:
        """The inverse of `level_of`, for any measure that the requirement defines."""
        if measure == "mtbf":
            return math.pow(level, 1 / self.power) * math.gamma(1 + 1 / self.power)
        if measure == "b_life":
            return math.pow(level * self._hazard_at_b_life, 1 / self.power)
        if self.at is None:
            return level
        return math.exp(-math.pow(self.at, self.power) / level) if level else 0.0

    @property
    def _hazard_at_b_life(self) -> float:
        return -math.log1p(-(self.percent or 0.0) / 100)

    def content(self) -> dict[str, object]:
        terms: dict[str, object] = {"required": self.required, "confidence": self.confidence}
        if self.has_levels:
            terms = {
                "acceptable": self.acceptable,
                "rejectable": self.required,
                "producer_risk": self.risks.producer,
                "consumer_risk": self.risks.consumer,
            }
        model = {"at": self.at, "percent": self.percent, "law": self.law, "shape": self.shape}
        return {"measure": self.measure, **terms, **model}

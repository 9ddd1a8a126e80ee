"""A figure with its confidence bounds."""

from dataclasses import dataclass
from typing import Literal, get_args

from relstats.data.result import plain
from relstats.messages import InputError, Message, msg, nearest_spelling

Sided = Literal["two", "lower"]


@dataclass(frozen=True)
class Method:
    """How bounds were found: a fixed name for scripts, and words for people."""

    name: str
    title: Message


@dataclass(frozen=True)
class Estimate:
    """A point estimate and its bounds. Each is None where it does not exist or does not apply."""

    value: float | None
    lower: float | None = None
    upper: float | None = None
    basis: Method | None = None

    @property
    def method(self) -> str | None:
        return self.basis.name if self.basis else None

    def content(self) -> dict[str, object]:
        return {
            "value": self.value,
            "lower": self.lower,
            "upper": self.upper,
            "method": self.method,
        }

    def to_dict(self) -> dict[str, object]:
        return dict(plain(self))

    def __float__(self) -> float:
        return float("nan") if self.value is None else float(self.value)

    def __repr__(self) -> str:
        return f"Estimate({', '.join(f'{key}={item!r}' for key, item in self.content().items())})"


@dataclass(frozen=True)
class Confidence:
    """A confidence level, for an interval or for one bound.

    `sided="lower"` asks for the pessimistic bound alone: the lower one on a life or a
    reliability, and so the upper one on a failure rate or an unreliability.
    """

    level: float = 0.9
    sided: Sided = "two"

    def __post_init__(self) -> None:
        if self.sided not in get_args(Sided):
            hint = nearest_spelling(str(self.sided), get_args(Sided))
            raise InputError(msg("“{name}” is not a side. {hint}", name=self.sided, hint=hint))
        require_share(self.level, msg("The confidence"), lowest=0.5)

    @property
    def tail(self) -> float:
        """The probability that the truth lies beyond one given bound."""
        return (1 - self.level) / 2 if self.sided == "two" else 1 - self.level

    def estimate(
        self,
        value: float | None,
        lower: float | None,
        upper: float | None,
        basis: Method,
        *,
        higher_is_worse: bool = False,
    ) -> Estimate:
        """Keep, of two bounds found at `tail` each, those that were asked for."""
        if self.sided == "lower":
            lower, upper = (None, upper) if higher_is_worse else (lower, None)
        return Estimate(_number(value), _number(lower), _number(upper), basis)


def require_share(value: float, what: Message, lowest: float = 0.0) -> None:
    """Refuse anything but a fraction from `lowest` to below 1, and spot 90 typed for 0.9."""
    if 0 < value < 1 and value >= lowest:
        return
    if 1 < value < 100:
        raise InputError(
            msg(
                "{what} is a fraction, not a percentage: write {fraction:6} for {value:6}.",
                what=what,
                # As it must be typed, with a point, in every language.
                fraction=f"{value / 100:.6g}",
                value=value,
            )
        )
    raise InputError(
        msg(
            "{what} must lie between {lowest} and 1, but is {value:6}.",
            what=what,
            lowest=lowest,
            value=value,
        )
    )


def _number(value: float | None) -> float | None:
    return None if value is None or value != value else float(value)

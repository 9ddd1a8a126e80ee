"""How many failures estimate a mean life within a given relative error.

The error is the distance from the estimate to its farther one-sided confidence bound, as a
share of the estimate.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import TYPE_CHECKING, ClassVar

from scipy import special

from relstats.acceptance.assumptions import known_shape_note, model_note
from relstats.acceptance.checks import (
    require_confidence,
    require_count,
    require_positive,
    require_shape,
)
from relstats.acceptance.counting import IN_TIME, chi_square
from relstats.acceptance.fixed_design import bisect
from relstats.data.defaults import DEFAULT_CONFIDENCE
from relstats.data.estimate import require_share
from relstats.data.result import Result
from relstats.laws import Law, Lognormal, Normal, Weibull
from relstats.messages import InputError, Message, Note, counted, msg, nearest_spelling

if TYPE_CHECKING:
    import pandas as pd

PRECISION_LAWS = ("exponential", "weibull", "normal", "lognormal")
_MOST_FAILURES = 100_000
_WIDEST_CV = 100.0


@dataclass(frozen=True)
class Accuracy:
    failures: int
    error: float


@dataclass(frozen=True)
class Wait:
    """The median calendar time to the last failure needed, with this many units on test."""

    units: int
    unreplaced: float | None
    replaced: float | None


@dataclass(frozen=True, kw_only=True, repr=False)
class PrecisionPlan(Result):
    """Times in `schedule` are multiples of the mean life, unless a `mean` was given."""

    kind: ClassVar[str] = "plan_precision"

    instruction: Message
    law: str
    failures: int
    error: float
    stated_error: float
    confidence: float
    shape: float | None
    cv: float
    mean: float | None
    unit: str | None
    accuracy: tuple[Accuracy, ...]
    schedule: tuple[Wait, ...]
    notes: tuple[Note, ...]

    @property
    def size(self) -> int:
        """The fewest units, none being replaced."""
        return self.failures

    def content(self) -> Mapping[str, object]:
        keys = "instruction law failures size error stated_error confidence shape cv mean unit"
        return {key: getattr(self, key) for key in (*keys.split(), "schedule", "accuracy", "notes")}

    def to_frame(self) -> "pd.DataFrame":
        import pandas as pd

        return pd.DataFrame([asdict(row) for row in self.accuracy])

    def input_files(self) -> tuple[Path, ...]:
        return ()

    def __repr__(self) -> str:
        return f"<PrecisionPlan: {self.instruction}>"


def plan_precision(
    error: float,
    confidence: float = DEFAULT_CONFIDENCE,
    *,
    law: str | None = None,
    shape: float | None = None,
    cv: float | None = None,
    mean: float | None = None,
    units: Sequence[int] = (),
    unit: str | None = None,
) -> PrecisionPlan:
    """The failures needed to estimate a mean life within the relative `error`.

    `law` is exponential (the default), weibull (give `shape` or `cv`), normal or lognormal (give
    `cv`, the expected coefficient of variation). A guess at the `mean` gives calendar times.
    """
    require_share(error, msg("The relative error"))
    confidence = require_confidence(confidence)
    law = _law_name(law, shape, cv)
    shape, cv = _spread(law, shape, cv)
    mean = None if mean is None else require_positive(mean, "mean")
    error_with = _error_function(law, shape, cv, confidence)
    fewest = 1 if shape else 2
    if error_with(_MOST_FAILURES) > error:
        raise InputError(
            msg(
                "The plan would be too large: it needs more than {limit} failures. "
                "Allow a larger error, or ask for less confidence.",
                limit=_MOST_FAILURES,
            )
        )
    failures = int(bisect(lambda n: error_with(int(n)) <= error, fewest, _MOST_FAILURES, 0.25))
    shares = (0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1, 1.25, 1.5, 2, 3)
    counts = sorted({max(round(failures * share), fewest) for share in shares})
    asked = [require_count(count, "units", least=1) for count in units]
    return PrecisionPlan(
        instruction=_instruction(failures, error, confidence, may_stop_early=shape is not None),
        law=law,
        failures=failures,
        error=error_with(failures),
        stated_error=error,
        confidence=confidence,
        shape=shape if law == "weibull" else None,
        cv=cv,
        mean=mean,
        unit=unit,
        accuracy=tuple(Accuracy(count, error_with(count)) for count in counts),
        schedule=_schedule(law, _life(law, shape, cv, mean or 1.0), failures, asked),
        notes=(_assumption(law, shape, cv),),
    )


def _law_name(law: str | None, shape: float | None, cv: float | None) -> str:
    if law is None:
        if cv is not None:
            raise InputError(
                msg("With “cv”, name the “law” too: {names}.", names=list(PRECISION_LAWS[1:]))
            )
        return "exponential" if shape is None else "weibull"
    name = law.strip().lower()
    if name not in PRECISION_LAWS:
        hint = nearest_spelling(law, PRECISION_LAWS)
        raise InputError(msg("The law “{name}” cannot be planned for. {hint}", name=law, hint=hint))
    return name


def _spread(law: str, shape: float | None, cv: float | None) -> tuple[float | None, float]:
    """The Weibull shape, if the law has one, and the coefficient of variation."""
    if law == "exponential":
        if shape is not None or cv is not None:
            raise InputError(msg("The exponential law takes neither “shape” nor “cv”."))
        return 1.0, 1.0
    if cv is not None and require_positive(cv, "cv") > _WIDEST_CV:
        raise InputError(
            msg("“{name}” is {value:8}, which is out of all proportion.", name="cv", value=cv)
        )
    if law != "weibull":
        if cv is None or shape is not None:
            raise InputError(
                msg("This law needs “cv”, the expected coefficient of variation, and no “shape”.")
            )
        return None, cv
    if shape is not None and cv is None:
        return require_shape(shape), _weibull_cv(shape)
    if cv is None or shape is not None:
        raise InputError(msg("The Weibull law needs either “shape” or “cv”."))
    return require_shape(bisect(lambda guess: _weibull_cv(guess) <= cv, 0.05, 1e3, 1e-12)), cv


def _weibull_cv(shape: float) -> float:
    return math.sqrt(math.expm1(math.lgamma(1 + 2 / shape) - 2 * math.lgamma(1 + 1 / shape)))


def _error_function(
    law: str, shape: float | None, cv: float, confidence: float
) -> Callable[[int], float]:
    def chi_square_error(failures: int) -> float:
        upper, lower = (
            math.pow(2 * failures / chi_square(tail, 2 * failures), 1 / (shape or 1))
            for tail in (1 - confidence, confidence)
        )
        return max(upper - 1, 1 - lower)

    def student_error(failures: int) -> float:
        width = float(special.stdtrit(failures - 1, confidence)) / math.sqrt(failures)
        if law == "normal":
            return width * cv
        # Cox's interval for the logarithm of a lognormal mean.
        variance = math.log1p(cv**2)
        spread = math.sqrt(variance + variance**2 / 2 * failures / (failures - 1))
        return math.expm1(min(width * spread, 700))

    return student_error if shape is None else chi_square_error


def _life(law: str, shape: float | None, cv: float, mean: float) -> Law:
    if shape is not None:
        return Weibull(shape, mean / math.gamma(1 + 1 / shape))
    if law == "normal":
        return Normal(mean, cv * mean)
    variance = math.log1p(cv**2)
    return Lognormal(math.log(mean) - variance / 2, math.sqrt(variance))


def _schedule(law: str, life: Law, failures: int, asked: Sequence[int]) -> tuple[Wait, ...]:
    def wait(units: int) -> Wait:
        unreplaced = replaced = None
        if units >= failures:
            failed = special.betaincinv(failures, units - failures + 1, 0.5)
            unreplaced = float(life.quantile(failed))
        if law == "exponential":
            replaced = float(IN_TIME.exposure_for(failures - 1, life.mean, 0.5)) / units
        return Wait(units, unreplaced, replaced)

    if law in ("normal", "lognormal"):
        # Their formulas hold for complete samples, so more units only lengthen the wait.
        return (wait(failures),)
    shares = (0.25, 0.5, 1, 1.25, 1.5, 2, 3, 5) if law == "exponential" else (1, 1.25, 1.5, 2, 3, 5)
    return tuple(map(wait, sorted({math.ceil(failures * share) for share in shares} | {*asked})))


def _instruction(failures: int, error: float, confidence: float, may_stop_early: bool) -> Message:
    if may_stop_early:
        return counted(
            "Test until {count} failure has occurred. The mean life is then known within "
            "{error:%}, with {confidence:%} confidence on each side.",
            "Test until {count} failures have occurred. The mean life is then known within "
            "{error:%}, with {confidence:%} confidence on each side.",
            failures,
            error=error,
            confidence=confidence,
        )
    return counted(
        "Test {count} unit until it fails. The mean life is then known within {error:%}, with "
        "{confidence:%} confidence on each side.",
        "Test {count} units until all have failed. The mean life is then known within "
        "{error:%}, with {confidence:%} confidence on each side.",
        failures,
        error=error,
        confidence=confidence,
    )


def _assumption(law: str, shape: float | None, cv: float) -> Note:
    if law == "exponential":
        return model_note(IN_TIME)
    if shape is not None:
        return known_shape_note(shape)
    assumption = msg(
        "The coefficient of variation is taken as {cv}. If the sample scatters more, the error "
        "will be larger.",
        cv=cv,
    )
    return Note("assumed_cv", "info", assumption)

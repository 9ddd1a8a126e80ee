"""What a user can ask of a solver."""

import math
from dataclasses import dataclass, field
from typing import Literal, get_args

from relstats.data.defaults import DEFAULT_SEED
from relstats.data.estimate import Confidence, require_share
from relstats.messages import InputError, msg, nearest_spelling

SolveMethod = Literal["auto", "exact", "markov", "simulation"]


@dataclass(frozen=True)
class Settings:
    """A `tolerance` of None leaves each solver its own default.

    `target` is a system reliability, for which the elements' own is to be found.
    """

    times: tuple[float, ...] = ()
    method: SolveMethod = "auto"
    truncate: int | None = None
    tolerance: float | None = None
    confidence: Confidence = field(default_factory=Confidence)
    seed: int = DEFAULT_SEED
    target: float | None = None

    def __post_init__(self) -> None:
        if self.method not in get_args(SolveMethod):
            hint = nearest_spelling(str(self.method), get_args(SolveMethod))
            raise InputError(
                msg("There is no method named “{name}”. {hint}", name=self.method, hint=hint)
            )
        for time in self.times:
            if not 0 <= time < math.inf:
                raise InputError(
                    msg("A time must be finite and not negative, but is {value}.", value=time)
                )
        if self.truncate is not None and self.truncate < 1:
            raise InputError(
                msg(
                    "The level of truncation must be 1 or more, but is {value}.",
                    value=self.truncate,
                )
            )
        if self.tolerance is not None:
            require_share(self.tolerance, msg("The tolerance"))
        if self.target is not None:
            require_share(self.target, msg("The target"))

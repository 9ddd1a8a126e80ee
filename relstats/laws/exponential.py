"""The exponential law: reliability exp(-rate · t)."""

from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from relstats.laws.law import Floats, Parameter, Values
from relstats.laws.location_scale import LogLocationScale
from relstats.laws.standard import EXTREME
from relstats.messages import msg


class Exponential(LogLocationScale):
    name = "exponential"
    title = msg("exponential")
    signature = (Parameter("rate", msg("rate λ"), "rate"),)
    standard = EXTREME
    held_spread = 1.0

    def __init__(self, rate: ArrayLike) -> None:
        super().__init__(rate)

    @property
    def rate(self) -> Values:
        return self.parameters["rate"]

    def location_and_spread(self) -> tuple[Values, Values]:
        return -np.log(self._values[0]), 1.0

    @classmethod
    def located(cls, location: Values, spread: Values) -> Self:
        return cls(np.exp(-location))

    def _density_at_zero(self) -> Values:
        return self.rate

    def _log_reliability(self, time: Floats) -> Values:
        return np.where(self.rate == 0, 0.0, -self.rate * np.maximum(time, 0))

    def _hazard(self, time: Floats) -> Values:
        return np.where(time < 0, 0.0, self.rate)

    def _mean(self) -> Values:
        return 1 / self._values[0]

"""The Rayleigh law: reliability exp(-t² / (2 sigma²)), a Weibull law of shape 2."""

from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from relstats.laws.law import Parameter, Values
from relstats.laws.location_scale import LogLocationScale
from relstats.laws.standard import EXTREME
from relstats.messages import msg

_LOG_ROOT_TWO = 0.5 * np.log(2)


class Rayleigh(LogLocationScale):
    name = "rayleigh"
    title = msg("Rayleigh")
    signature = (Parameter("sigma", msg("scale σ"), "time"),)
    standard = EXTREME
    held_spread = 0.5

    def __init__(self, sigma: ArrayLike) -> None:
        super().__init__(sigma)

    def location_and_spread(self) -> tuple[Values, Values]:
        return np.log(self._values[0]) + _LOG_ROOT_TWO, 0.5

    @classmethod
    def located(cls, location: Values, spread: Values) -> Self:
        return cls(np.exp(location - _LOG_ROOT_TWO))

    def _density_at_zero(self) -> Values:
        return 0.0

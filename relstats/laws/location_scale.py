"""Laws that are a standard variate, shifted and stretched, in time or in its logarithm."""

from abc import abstractmethod
from typing import ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike

from relstats.laws.law import Floats, Law, Values
from relstats.laws.standard import Standard


class LocationScale(Law):
    """z = (time - location) / spread is the standard variate."""

    standard: ClassVar[Standard]
    held_spread: ClassVar[float | None] = None
    """The spread of a law with one parameter."""

    def location_and_spread(self) -> tuple[Values, Values]:
        """These are the law's own parameters, unless it overrides this and `located`."""
        location, spread = self._values
        return location, spread

    @classmethod
    def located(cls, location: Values, spread: Values) -> Self:
        return cls(location, spread)

    def standardised(self, time: Floats) -> Values:
        location, spread = self.location_and_spread()
        return (time - location) / spread

    def _log_reliability(self, time: Floats) -> Values:
        return self.standard.log_reliability(self.standardised(time))[0]

    def _log_unreliability(self, time: Floats) -> Values:
        return self.standard.log_unreliability(self.standardised(time))[0]

    def _log_density(self, time: Floats) -> Values:
        spread = self.location_and_spread()[1]
        return self.standard.log_density(self.standardised(time))[0] - np.log(spread)

    def _hazard(self, time: Floats) -> Values:
        spread = self.location_and_spread()[1]
        return -self.standard.log_reliability(self.standardised(time))[1] / spread

    def _time_at(self, failed: Floats, surviving: Floats) -> Values:
        location, spread = self.location_and_spread()
        return location + spread * self.standard.quantile(failed, surviving)

    def _mean(self) -> Values:
        location, spread = self.location_and_spread()
        return location + spread * self.standard.mean

    def _sd(self) -> Values:
        return self.location_and_spread()[1] * self.standard.sd


class LogLocationScale(LocationScale):
    """z = (log(time) - location) / spread is the standard variate."""

    @abstractmethod
    def _density_at_zero(self) -> Values: ...

    def standardised(self, time: Floats) -> Values:
        # An infinite location is a unit that never fails, even in infinite time.
        location, spread = self.location_and_spread()
        z = (np.log(np.maximum(time, 0)) - location) / spread
        return np.where(np.isposinf(location), -np.inf, z)

    def _log_density(self, time: Floats) -> Values:
        inside = super()._log_density(time) - np.log(time)
        inside = np.where(np.isnan(inside) & ~np.isnan(time), -np.inf, inside)
        return np.where(time == 0, np.log(self._density_at_zero()), inside)

    def _hazard(self, time: Floats) -> Values:
        at_start = np.where(time == 0, self._density_at_zero(), 0.0)
        return np.where(time <= 0, at_start, super()._hazard(time) / time)

    def _time_at(self, failed: Floats, surviving: Floats) -> Values:
        return np.where(failed == 0, 0.0, np.exp(super()._time_at(failed, surviving)))

    def _mean(self) -> Values:
        location, spread = self.location_and_spread()
        return np.exp(location + self.standard.log_mean_exp(spread))

    def _sd(self) -> Values:
        spread = self.location_and_spread()[1]
        first, second = (self.standard.log_mean_exp(power * spread) for power in (1, 2))
        variation = np.sqrt(np.expm1(second - 2 * first))
        return np.where(np.isinf(second), np.inf, self._mean() * variation)


def power_law_density_at_zero(shape: Values, scale: Values) -> Values:
    """For laws whose unreliability starts as a multiple of (time / scale) ** shape."""
    return np.where((shape > 1) | np.isinf(scale), 0.0, np.where(shape == 1, 1 / scale, np.inf))


class ShapeScale(LogLocationScale):
    """z = shape · log(time / scale) is the standard variate."""

    def __init__(self, shape: ArrayLike, scale: ArrayLike) -> None:
        super().__init__(shape, scale)

    def location_and_spread(self) -> tuple[Values, Values]:
        shape, scale = self._values
        return np.log(scale), 1 / shape

    @classmethod
    def located(cls, location: Values, spread: Values) -> Self:
        return cls(1 / spread, np.exp(location))

    def _density_at_zero(self) -> Values:
        return power_law_density_at_zero(*self._values)

"""The standard variates behind the location-scale laws.

Each of the three logarithms comes with its first two derivatives in z, which the fitting needs.
"""

from abc import ABC, abstractmethod

import numpy as np
from scipy import special

from relstats.laws.law import Values

Slopes = tuple[Values, Values, Values]
"""A function of z, its first derivative, and its second."""

_LOG_ROOT_TWO_PI = 0.5 * np.log(2 * np.pi)


def log_complement(logarithm: Values) -> Values:
    """log(1 - p) from log(p), accurate at both ends."""
    return np.where(logarithm < -0.7, np.log1p(-np.exp(logarithm)), np.log(-np.expm1(logarithm)))


class Standard(ABC):
    mean: float
    sd: float

    @abstractmethod
    def log_density(self, z: Values) -> Slopes: ...

    @abstractmethod
    def log_reliability(self, z: Values) -> Slopes: ...

    @abstractmethod
    def quantile(self, failed: Values, surviving: Values) -> Values: ...

    @abstractmethod
    def log_mean_exp(self, spread: Values) -> Values:
        """log E[exp(spread · Z)]."""

    def at_hazard(self, hazard: Values) -> Values:
        """The z at which minus the log of the reliability has this value."""
        return self.quantile(-np.expm1(-hazard), np.exp(-hazard))

    def log_unreliability(self, z: Values) -> Slopes:
        """By symmetry; a skew variate overrides it."""
        value, slope, curve = self.log_reliability(-z)
        return value, -slope, curve


class StandardNormal(Standard):
    mean = 0.0
    sd = 1.0

    def log_density(self, z: Values) -> Slopes:
        return -0.5 * z * z - _LOG_ROOT_TWO_PI, -z, -1.0

    def log_reliability(self, z: Values) -> Slopes:
        hazard = self.hazard(z)
        return special.log_ndtr(-z), -hazard, hazard * (z - hazard)

    def hazard(self, z: Values) -> Values:
        return np.sqrt(2 / np.pi) / special.erfcx(z * np.sqrt(0.5))

    def quantile(self, failed: Values, surviving: Values) -> Values:
        return np.copysign(special.ndtri(np.minimum(failed, surviving)), failed - surviving)

    def log_mean_exp(self, spread: Values) -> Values:
        return 0.5 * spread * spread


class StandardExtreme(Standard):
    """The smallest extreme value: reliability exp(-exp(z))."""

    mean = -np.euler_gamma
    sd = np.pi / np.sqrt(6)

    def log_density(self, z: Values) -> Slopes:
        falling = -np.exp(z)
        return z + falling, 1 + falling, falling

    def log_reliability(self, z: Values) -> Slopes:
        falling = -np.exp(z)
        return falling, falling, falling

    def log_unreliability(self, z: Values) -> Slopes:
        exposure = np.exp(np.minimum(z, 700))
        value = np.where(z < -37, z, log_complement(-exposure))
        slope = np.exp(z - exposure - value)
        return value, slope, slope * (1 - exposure - slope)

    def quantile(self, failed: Values, surviving: Values) -> Values:
        return np.log(np.where(failed < 0.5, -np.log1p(-failed), -np.log(surviving)))

    def at_hazard(self, hazard: Values) -> Values:
        return np.log(hazard)

    def log_mean_exp(self, spread: Values) -> Values:
        return special.gammaln(1 + spread)


class StandardLogistic(Standard):
    mean = 0.0
    sd = np.pi / np.sqrt(3)

    def log_density(self, z: Values) -> Slopes:
        failed, surviving = special.expit(z), special.expit(-z)
        value = special.log_expit(z) + special.log_expit(-z)
        return value, surviving - failed, -2 * failed * surviving

    def log_reliability(self, z: Values) -> Slopes:
        failed = special.expit(z)
        return special.log_expit(-z), -failed, -failed * special.expit(-z)

    def quantile(self, failed: Values, surviving: Values) -> Values:
        return np.log(failed) - np.log(surviving)

    def log_mean_exp(self, spread: Values) -> Values:
        return np.where(spread < 1, -np.log(np.sinc(spread)), np.inf)


NORMAL = StandardNormal()
EXTREME = StandardExtreme()
LOGISTIC = StandardLogistic()

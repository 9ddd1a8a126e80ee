"""The gamma law as a family: the position is the log of the mean, the shape the log of k."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from relstats.laws import Floats, Gamma, Law, Values
from relstats.laws.gamma_tails import log_density_of_log, outer_tail
from relstats.life.likelihood.family import LOG_LIMIT, Family, Theta
from relstats.life.likelihood.jet import Jet


@dataclass(frozen=True, eq=False)
class GammaFamily(Family):
    shape_limits = (-9.0, 27.0)

    @property
    def shape_parameter(self) -> str:
        return "shape"

    def log_density(self, theta: Theta, y: Floats) -> Jet:
        k, distance = np.exp(theta[1]), y - theta[0]
        first, second = _digamma_gaps(k)
        excess = k * np.expm1(distance)
        departure = k * distance - excess
        value = log_density_of_log(k, 0.0) + departure
        by_shape = first + departure
        return Jet(value, excess, by_shape, -excess - k, excess, by_shape + second)

    def log_reliability(self, theta: Theta, y: Floats) -> Jet:
        k, distance = np.exp(theta[1]), y - theta[0]
        first, second = _digamma_gaps(k)
        excess = k * np.expm1(distance)
        tail = outer_tail(k, k * np.exp(distance))
        # Derivatives of the tail's logarithm in log x, and in log k with x held.
        by_x = np.where(tail.is_lower, 1, -1) * np.exp(-tail.log_ratio)
        by_xx = -by_x * (excess + by_x)
        by_k = k * (tail.mean + distance) + first
        by_xk = -k * by_x * tail.mean
        by_kk = k * k * tail.variance + second - k + by_k
        value = log_density_of_log(k, distance) + tail.log_ratio
        outer = Jet(value, -by_x, by_x + by_k, by_xx, -by_xx - by_xk, by_xx + 2 * by_xk + by_kk)
        pairs = zip(outer.complement(), outer, strict=True)
        return Jet(*(np.where(tail.is_lower, inner, own) for inner, own in pairs))

    def law(self, theta: Theta) -> Law:
        log_scale = np.clip(self.centre + theta[0] - theta[1], -LOG_LIMIT, LOG_LIMIT)
        return Gamma(np.exp(theta[1]), np.exp(log_scale))

    def theta(self, law: Law) -> Theta:
        shape, scale = np.log(law.parameters["shape"]), np.log(law.parameters["scale"])
        return self.placed(scale + shape - self.centre, shape)

    def quantile_offset(self, failed: Values, surviving: Values, shape: Values) -> Values:
        k = np.exp(shape)
        x = np.where(
            failed < 0.9, special.gammaincinv(k, failed), special.gammainccinv(k, surviving)
        )
        # Where x underflows, the unreliability is x ** k / k! to every digit.
        minute = (np.log(failed) + special.gammaln(k + 1)) / k
        return np.where(x > 1e-200, np.log(x), minute) - shape

    def scale_offset(self, shape: Values) -> Values:
        return -shape

    def starting_shapes(self) -> Floats:
        return np.array([-3, -2, -1, 0, 0.7, 1.4, 2.1, 3, 4, 5.5, 7, 9, 11, 14, 17, 20, 24])

    def likely_shape(self, spread: float) -> float:
        # The variance of the logarithm is ψ'(k), so k is about its inverse, or a little more.
        return float(np.log(spread**-2 + 0.25))


def _digamma_gaps(k: Values) -> tuple[Values, Values]:
    """k (log k - ψ(k)) and k - k² ψ'(k), by series where the differences would cancel."""
    first, second = k * (np.log(k) - special.digamma(k)), k - k * k * special.zeta(2, k)
    if (is_large := k > 300).any():
        first = np.where(is_large, 0.5 + (1 / 12 - 1 / (120 * k * k)) / k, first)
        second = np.where(is_large, -0.5 - (1 / 6 - 1 / (30 * k * k)) / k, second)
    return first, second

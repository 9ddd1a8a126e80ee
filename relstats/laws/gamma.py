"""The gamma law: density proportional to t ** (shape - 1) · exp(-t / scale)."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from relstats.laws.gamma_tails import log_density_of_log, outer_tail
from relstats.laws.law import Floats, Law, Parameter, Values
from relstats.laws.location_scale import power_law_density_at_zero
from relstats.messages import msg

_UNDERFLOW = 1e-280


class Gamma(Law):
    name = "gamma"
    title = msg("gamma")
    signature = (Parameter("shape", msg("shape k")), Parameter("scale", msg("scale θ"), "time"))

    def __init__(self, shape: ArrayLike, scale: ArrayLike) -> None:
        super().__init__(shape, scale)
        self._shape, self._scale = self._values

    def _log_reliability(self, time: Floats) -> Values:
        return self._log_tail(time, special.gammaincc, special.gammainc)

    def _log_unreliability(self, time: Floats) -> Values:
        return self._log_tail(time, special.gammainc, special.gammaincc)

    def _log_tail(self, time: Floats, tail: np.ufunc, other: np.ufunc) -> Values:
        shape, x = np.broadcast_arrays(self._shape, np.maximum(time, 0) / self._scale)
        probability = tail(shape, x)
        logarithm = np.array(np.log(probability))
        near_one = probability > 0.999
        logarithm[near_one] = np.log1p(-other(shape[near_one], x[near_one]))
        remote = (probability < _UNDERFLOW) & (x > 0) & np.isfinite(x)
        if remote.any():
            shape, x = shape[remote], x[remote]
            density = log_density_of_log(shape, np.log(x / shape))
            logarithm[remote] = density + outer_tail(shape, x).log_ratio
        return logarithm

    def _log_density(self, time: Floats) -> Values:
        inside = log_density_of_log(self._shape, np.log(time / self._mean())) - np.log(time)
        at_zero = np.log(power_law_density_at_zero(self._shape, self._scale))
        return np.where(time < 0, -np.inf, np.where(time == 0, at_zero, inside))

    def _hazard(self, time: Floats) -> Values:
        shape, x = np.broadcast_arrays(self._shape, time / self._scale)
        hazard = np.array(super()._hazard(time) * self._scale)
        # Far out, density and reliability are both minute, but their ratio is known directly.
        remote = x > 100 * (shape + 1)
        hazard[remote] = np.exp(-outer_tail(shape[remote], x[remote]).log_ratio) / x[remote]
        return np.where(np.isposinf(x), 1.0, hazard) / self._scale

    def _time_at(self, failed: Floats, surviving: Floats) -> Values:
        shape, failed, surviving = np.broadcast_arrays(self._shape, failed, surviving)
        early = failed < 0.9
        x = np.empty(shape.shape)
        x[early] = special.gammaincinv(shape[early], failed[early])
        x[~early] = special.gammainccinv(shape[~early], surviving[~early])
        return self._scale * x

    def _mean(self) -> Values:
        return self._shape * self._scale

    def _sd(self) -> Values:
        return np.sqrt(self._shape) * self._scale

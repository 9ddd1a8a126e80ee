"""The normal law cut off at zero. `mu` and `sigma` are those of the parent."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from relstats.laws.law import Floats, Law, Parameter, Values
from relstats.laws.standard import NORMAL, log_complement
from relstats.messages import msg

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(4)
_NEAR_ZERO = 0.03


class TruncatedNormal(Law):
    name = "truncated_normal"
    title = msg("truncated normal")
    signature = (
        Parameter("mu", msg("parent mean μ"), "time", positive=False),
        Parameter("sigma", msg("parent standard deviation σ"), "time"),
    )

    def __init__(self, mu: ArrayLike, sigma: ArrayLike) -> None:
        super().__init__(mu, sigma)
        self._sigma = self._values[1]
        self._cut = -self._values[0] / self._sigma

    def _log_reliability(self, time: Floats) -> Values:
        return -exposure(self._cut, np.maximum(time, 0) / self._sigma)

    def _log_unreliability(self, time: Floats) -> Values:
        # Far below the parent's mean the exposure underflows, while its logarithm need not.
        end = self._cut + np.maximum(time, 0) / self._sigma
        below_end = special.log_ndtr(end)
        remote = below_end + log_complement(special.log_ndtr(self._cut) - below_end)
        return np.where(end < -30, remote, log_complement(self._log_reliability(time)))

    def _log_density(self, time: Floats) -> Values:
        parent = NORMAL.log_density(self._cut + time / self._sigma)[0] - np.log(self._sigma)
        return np.where(time < 0, -np.inf, parent - special.log_ndtr(-self._cut))

    def _hazard(self, time: Floats) -> Values:
        return np.where(time < 0, 0.0, NORMAL.hazard(self._cut + time / self._sigma) / self._sigma)

    def _time_at(self, failed: Floats, surviving: Floats) -> Values:
        return self._sigma * standard_time_at(self._cut, failed, surviving)

    def _mean(self) -> Values:
        return self._sigma * (NORMAL.hazard(self._cut) - self._cut)

    def _sd(self) -> Values:
        hazard = NORMAL.hazard(self._cut)
        return self._sigma * np.sqrt(1 - hazard * (hazard - self._cut))


def exposure(cut: Values, length: Values) -> Values:
    """The standard normal hazard, integrated from `cut` over `length`."""
    cut, length = np.broadcast_arrays(cut, length)
    total = np.array(special.log_ndtr(-cut) - special.log_ndtr(-cut - length))
    # The difference above cancels over a short stretch, where quadrature is exact.
    is_short = length * (1 + np.abs(cut)) < _NEAR_ZERO
    if is_short.any():
        half = length[is_short][:, None] / 2
        hazards = NORMAL.hazard(cut[is_short][:, None] + half * (1 + _NODES))
        total[is_short] = (half * hazards) @ _WEIGHTS
    return total


def standard_time_at(cut: Values, failed: Values, surviving: Values) -> Values:
    """The quantile of a standard normal variate's excess over `cut`."""
    wanted = np.where(failed < 0.5, -np.log1p(-failed), -np.log(surviving))
    rough = -special.ndtri_exp(special.log_ndtr(-cut) - wanted) - cut
    # Near zero that subtraction cancels: start from the hazard there, and take a Newton step.
    linear = wanted / NORMAL.hazard(cut)
    is_near = linear * (1 + np.abs(cut)) < 1e-4
    if np.any(is_near):
        better = linear - (exposure(cut, linear) - wanted) / NORMAL.hazard(cut + linear)
        rough = np.where(is_near, better, rough)
    return np.where(failed == 0, 0.0, rough)

"""The truncated normal law as a family: the log of its mean, and asinh(mu / sigma).

As mu / sigma falls the law becomes the exponential one, and the mean stays put.
"""

from dataclasses import dataclass

import numpy as np

from relstats.laws import Floats, Law, TruncatedNormal, Values
from relstats.laws.standard import NORMAL
from relstats.laws.truncated_normal import exposure, standard_time_at
from relstats.life.likelihood.family import Family, Theta
from relstats.life.likelihood.jet import Jet

_LOWEST_RATIO = -30.0
"""At this mu / sigma the failure rate changes by 0.1% in a mean life."""


@dataclass(frozen=True, eq=False)
class TruncatedNormalFamily(Family):
    shape_limits = (float(np.arcsinh(_LOWEST_RATIO)), 20.0)

    def log_density(self, theta: Theta, y: Floats) -> Jet:
        cut, log_length, length = _standardised(theta, y)
        z = cut.plus(length)
        parent = z.through(NORMAL.log_density(z.value))
        return parent.plus(log_length).minus(cut.through(NORMAL.log_reliability(cut.value)))

    def log_reliability(self, theta: Theta, y: Floats) -> Jet:
        cut, _, length = _standardised(theta, y)
        z = cut.plus(length)
        parent = z.through(NORMAL.log_reliability(z.value))
        jet = parent.minus(cut.through(NORMAL.log_reliability(cut.value)))
        return jet._replace(value=-exposure(cut.value, length.value))

    def law(self, theta: Theta) -> Law:
        sigma = np.exp(np.clip(self.centre + theta[0] + self.scale_offset(theta[1]), -650, 650))
        return TruncatedNormal(np.sinh(theta[1]) * sigma, sigma)

    def theta(self, law: Law) -> Theta:
        mu, sigma = law.parameters.values()
        shape = np.arcsinh(mu / sigma)
        return self.placed(np.log(sigma) - self.centre - self.scale_offset(shape), shape)

    def quantile_offset(self, failed: Values, surviving: Values, shape: Values) -> Values:
        length = standard_time_at(-np.sinh(shape), failed, surviving)
        return np.log(length) + self.scale_offset(shape)

    def scale_offset(self, shape: Values) -> Values:
        ratio = np.sinh(shape)
        return -np.log(ratio + NORMAL.hazard(-ratio))

    def starting_shapes(self) -> Floats:
        return np.array([-1.5, -0.5, 0.3, 0.9, 1.4, 1.9, 2.5, 3.2, 4, 5, 6, 7.5, 9, 11, 13, 16])


def _standardised(theta: Theta, y: Floats) -> tuple[Jet, Jet, Jet]:
    """-mu / sigma, log(time / sigma) and time / sigma."""
    position, shape = theta
    ratio = Jet(np.sinh(shape), 0.0, np.cosh(shape), 0.0, 0.0, np.sinh(shape))
    hazard = NORMAL.hazard(-ratio.value)
    # The mean in sigmas, and the first two derivatives of its logarithm in the ratio.
    mean = ratio.value + hazard
    slope = 1 / mean - hazard
    log_mean = ratio.through((np.log(mean), slope, hazard * (mean - slope) - slope * slope))
    log_length = Jet(y - position + log_mean.value, -1.0, log_mean.s, 0.0, 0.0, log_mean.ss)
    length = np.exp(log_length.value)
    return Jet(*(-part for part in ratio)), log_length, log_length.through((length,) * 3)

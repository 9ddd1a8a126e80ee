"""The small-sample correction of the likelihood ratio: Barndorff-Nielsen's r*, after Skovgaard.

The signed root r of the likelihood ratio is normal only to first order; r + log(u / r) / r is
normal to second order. u measures the distance from the maximum in phi(theta), the covariance of
the log-likelihood at theta with the score at the maximum. Such a covariance is itself a
log-likelihood: that of the expected sample, with the weights replaced by their derivatives.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from relstats.data.sample import Mask
from relstats.laws import Floats
from relstats.life.bounds.peak import NUDGES, Peak, slopes_from_nudges
from relstats.life.likelihood.family import Theta
from relstats.life.likelihood.rows import Block, Rows
from relstats.life.schemes.scheme import Scheme


@dataclass(frozen=True, eq=False)
class Correction:
    peak: Peak
    scores: Rows
    """Rows in y with two weights each, one for each part of phi."""

    @classmethod
    @np.errstate(all="ignore")
    def of(cls, peak: Peak, scheme: Scheme) -> "Correction":
        family = peak.family
        neighbours = family.law((peak.theta + NUDGES)[:, :, None])
        expected = scheme.expected(family.law(peak.theta[:, 0]), neighbours)
        blocks = [block for block in expected.mapped(family.reduce) if block.kind != "entered"]
        return cls(peak, Rows(*map(_differentiated, blocks)))

    def _phi(self, theta: Theta) -> Floats:
        """Its value and two derivatives: (3, points, 2)."""
        total = np.zeros((3, theta.shape[1], 2))
        for block in self.scores:
            total += np.array(self.peak.family.terms(theta, block)[:3]) @ block.weight.T
        return total

    @cached_property
    def _at_peak(self) -> tuple[Floats, Floats]:
        value, *slopes = self._phi(self.peak.theta)[:, 0]
        return value, np.array(slopes)

    def with_nuisance(
        self, theta: Theta, tangent: Theta, information: Floats, at_limit: Mask
    ) -> Floats:
        """|u| at the highest point of a path, along which the `information` is known."""
        top, jacobian = self._at_peak
        value, by_position, by_shape = self._phi(theta)
        # In coordinates that agree with theta at the maximum, the Jacobian drops out.
        inverse = np.linalg.inv(jacobian)
        away = (top - value) @ inverse
        along = (by_position * tangent[0, :, None] + by_shape * tangent[1, :, None]) @ inverse
        # Where the path ends while still rising, its own curvature means nothing.
        typical = ((along @ self.peak.information) * along).sum(axis=1)
        information = np.where(at_limit, typical, information)
        area = away[:, 0] * along[:, 1] - away[:, 1] * along[:, 0]
        return np.asarray(
            np.abs(area) * np.sqrt(np.linalg.det(self.peak.information) / information)
        )

    def alone(self, theta: Theta) -> Floats:
        """|u| where the law has one free parameter."""
        top, jacobian = self._at_peak
        tangent = self.peak.tangent
        away = (top - self._phi(theta)[0]) @ tangent / (tangent @ jacobian @ tangent)
        return np.asarray(np.abs(away) * np.sqrt(self.peak.path_information))


def _differentiated(block: Block) -> Block:
    """Rows that no unit is expected to reach are dropped: their terms may not be finite."""
    expected = block.weight.max(axis=0)
    kept = block.sliced(lambda part: part[:, expected > max(1e-12 * expected.max(), 1e-200)])
    return replace(kept, weight=slopes_from_nudges(kept.weight))

"""Fisher-matrix bounds: the normal approximation, which is too narrow for few failures."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from relstats.data.estimate import Method
from relstats.laws import Floats, Law
from relstats.life.bounds.bounder import Bounder, Ends, Lean, ends_from_working, stratified
from relstats.life.bounds.peak import NUDGES, Peak, slopes_from_nudges
from relstats.life.likelihood.location_scale import LocationScaleFamily
from relstats.life.likelihood.quantities import Quantity, Reliability
from relstats.messages import msg

FISHER = Method("fisher", msg("Fisher matrix"))


@dataclass(frozen=True, eq=False)
class FisherBounds(Bounder):
    """Positive figures are taken as normal in their logarithm, a reliability in its z."""

    peak: Peak

    @np.errstate(all="ignore")
    def ends(self, quantities: Sequence[Quantity], tail: float) -> list[Ends]:
        deviations = special.ndtri([[tail], [1 - tail]])
        family = self.peak.family
        return [
            ends_from_working(family, quantity, self._working(quantity, deviations), FISHER)
            for quantity in quantities
        ]

    def _working(self, quantity: Quantity, deviations: Floats) -> Floats:
        peak, family = self.peak, self.peak.family
        if isinstance(quantity, Reliability) and isinstance(family, LocationScaleFamily):
            position, shape = np.hstack([peak.theta + NUDGES, peak.theta])[:, :, None]
            z = np.exp(shape) * family.reduce(quantity.time) - position
            ends = z[4] + deviations * peak.standard_error(slopes_from_nudges(z[:4]))
            return np.asarray(np.log(-family.standard.log_reliability(ends)[0]))
        working, gradient = peak.working_and_gradient(quantity)
        return working + deviations * peak.standard_error(gradient)

    def draws(self, count: int, generator: np.random.Generator, lean: Lean) -> Law:
        peak = self.peak
        normal = special.ndtri([stratified(count, generator), stratified(count, generator)])
        if peak.problem.held is not None:
            theta = peak.problem.path(peak.free + normal[0] / np.sqrt(peak.path_information))
        else:
            theta = peak.theta + np.linalg.cholesky(peak.covariance) @ normal
        return peak.family.law(theta)

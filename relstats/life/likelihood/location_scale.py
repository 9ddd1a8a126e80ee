"""The location-scale laws as a family: z = exp(shape) · y - position is the standard variate.

In these parameters the log-likelihood has no narrow ridge, however heavy the censoring.
"""

from dataclasses import dataclass
from functools import cache
from typing import cast

import numpy as np

from relstats.laws import Floats, GumbelMin, Law, Values
from relstats.laws.location_scale import LocationScale, ShapeScale
from relstats.laws.standard import Slopes, Standard
from relstats.life.likelihood.family import LOG_LIMIT, Family, Theta
from relstats.life.likelihood.jet import Jet
from relstats.life.likelihood.rows import Block


@dataclass(frozen=True, eq=False)
class LocationScaleFamily(Family):
    law_type: type[LocationScale]

    shape_limits = (-16.0, 25.0)

    @property
    def standard(self) -> Standard:
        return self.law_type.standard

    @property
    def shape_parameter(self) -> str | None:
        if self.law_type.held_spread is not None:
            return None
        return self.law_type.signature[0 if issubclass(self.law_type, ShapeScale) else 1].name

    @property
    def held_shape(self) -> float | None:
        spread = self.law_type.held_spread
        return None if spread is None else float(np.log(self.width / spread))

    def spread(self, shape: Values) -> Values:
        return self.width * np.exp(-shape)

    def log_density(self, theta: Theta, y: Floats) -> Jet:
        stretched = np.exp(theta[1]) * y
        jet = _in_parameters(self.standard.log_density(stretched - theta[0]), stretched)
        return Jet(jet.value + theta[1], jet.p, jet.s + 1, jet.pp, jet.ps, jet.ss)

    def log_reliability(self, theta: Theta, y: Floats) -> Jet:
        stretched = np.exp(theta[1]) * y
        return _in_parameters(self.standard.log_reliability(stretched - theta[0]), stretched)

    def summed_terms(self, theta: Theta, block: Block) -> list[Floats]:
        """The usual rows are summed before the chain rule, which halves the work."""
        if block.kind in ("before", "between"):
            return super().summed_terms(theta, block)
        stretched, weight = np.exp(theta[1, :, None]) * block.time, block.weight
        is_exact = block.kind == "exact"
        logarithm = self.standard.log_density if is_exact else self.standard.log_reliability
        value, slope, curve = logarithm(stretched - theta[0, :, None])
        if np.ndim(curve) == 0:
            curve = np.full_like(value, curve)
        weighted = weight * stretched
        by_shape, densities = np.vecdot(slope, weighted), weight.sum(axis=1) if is_exact else 0
        return [
            np.vecdot(value, weight) + densities * theta[1],
            -np.vecdot(slope, weight),
            by_shape + densities,
            np.vecdot(curve, weight),
            -np.vecdot(curve, weighted),
            np.vecdot(curve * stretched, weighted) + by_shape,
        ]

    def law(self, theta: Theta) -> Law:
        location = self.centre + self.width * self.location(theta)
        if self.is_logarithmic:
            location = np.minimum(np.maximum(location, -LOG_LIMIT), LOG_LIMIT)
        return self.law_type.located(location, self.spread(theta[1]))

    def theta(self, law: Law) -> Theta:
        location, spread = cast("LocationScale", law).location_and_spread()
        return self.placed((location - self.centre) / self.width, np.log(self.width / spread))

    def quantile_offset(self, failed: Values, surviving: Values, shape: Values) -> Values:
        return self.standard.quantile(failed, surviving) * np.exp(-shape)

    def mean_offset(self, shape: Values) -> Values:
        if self.is_logarithmic:
            return self.standard.log_mean_exp(self.spread(shape)) / self.width
        return self.standard.mean * np.exp(-shape)

    def starting_shapes(self) -> Floats:
        return np.zeros(1)

    def likely_shape(self, spread: float) -> float:
        return 0.0

    def location(self, theta: Theta) -> Values:
        return theta[0] * np.exp(-theta[1])

    def placed(self, location: Values, shape: Values) -> Theta:
        return super().placed(location * np.exp(shape), shape)


@cache
def standard_family(standard: Standard) -> LocationScaleFamily:
    """The variate itself, shifted and stretched, with y equal to time."""
    law_type = type("StandardLaw", (GumbelMin,), {"standard": standard})
    return LocationScaleFamily(law_type, 0.0, 1.0, is_logarithmic=False)


def _in_parameters(in_z: Slopes, stretched: Floats) -> Jet:
    value, slope, curve = in_z
    if np.ndim(curve) == 0:
        curve = np.full_like(value, curve)
    by_shape = slope * stretched
    bent = curve * stretched
    return Jet(value, -slope, by_shape, curve, -bent, bent * stretched + by_shape)

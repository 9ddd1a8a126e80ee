"""Bounds from the likelihood ratio, plain or corrected for a small sample."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from relstats.data.estimate import Method
from relstats.laws import Floats, Law
from relstats.life.bounds.bounder import Bounder, Ends, Lean, ends_from_working, stratified
from relstats.life.bounds.correction import Correction
from relstats.life.bounds.peak import Peak
from relstats.life.bounds.profile import Profile, free_roots
from relstats.life.likelihood.family import Theta, paired
from relstats.life.likelihood.quantities import Quantity, ShapeParameter
from relstats.messages import msg

LIKELIHOOD_RATIO = Method("likelihood_ratio", msg("likelihood ratio"))
CORRECTED = Method("corrected_likelihood_ratio", msg("corrected likelihood ratio"))

_DEVIATIONS = np.linspace(-3.875, 3.875, 32)
_POSITIONS = np.sinh(np.linspace(-3.7, 3.7, 161))


@dataclass(frozen=True, eq=False)
class LikelihoodRatioBounds(Bounder):
    peak: Peak
    correction: Correction | None = None

    @property
    def method(self) -> Method:
        return LIKELIHOOD_RATIO if self.correction is None else CORRECTED

    def ends(self, quantities: Sequence[Quantity], tail: float) -> list[Ends]:
        targets = special.ndtri([tail, 1 - tail])
        if self.peak.problem.held is not None:
            return self._ends_along_path(quantities, targets)
        solved = Profile(self.peak, self.correction, quantities, targets).solve()
        return [
            ends_from_working(self.peak.family, quantity, working, self.method)
            for quantity, (working, _) in zip(quantities, solved, strict=True)
        ]

    @np.errstate(all="ignore")
    def _ends_along_path(self, quantities: Sequence[Quantity], targets: Floats) -> list[Ends]:
        """A figure need not be monotone in the free parameter, so its whole range is searched."""
        family = self.peak.family
        low, high = free_roots(self.peak, self.correction, targets)
        if np.isnan(low + high):
            nothing = (np.full(quantity.size, np.nan) for quantity in quantities)
            return [Ends(values, values, self.method) for values in nothing]
        theta = self.peak.problem.path(np.linspace(low, high, 65))[:, :, None]
        found = []
        for quantity in quantities:
            working = quantity.working(family, theta)
            extremes = np.array([working.min(axis=0), working.max(axis=0)])
            found.append(ends_from_working(family, quantity, extremes, self.method))
        return found

    @np.errstate(all="ignore")
    def draws(self, count: int, generator: np.random.Generator, lean: Lean) -> Law:
        """The shape follows its signed root; the position, the likelihood at that shape."""
        peak = self.peak
        first = special.ndtri(stratified(count, generator))
        if peak.problem.held is not None:
            free = free_roots(peak, self.correction, _DEVIATIONS)
            is_known = ~np.isnan(free)
            theta = peak.problem.path(np.interp(first, _DEVIATIONS[is_known], free[is_known]))
            return peak.family.law(theta)
        deviations, ridge = self._ridge()
        place = np.interp(first, deviations, np.arange(deviations.size))
        node = np.minimum(place.astype(np.intp), deviations.size - 2)
        second = stratified(count, generator)
        positions = np.empty((2, count))
        for index, (shares, grid) in enumerate(zip(*self._position_laws(ridge), strict=True)):
            for side in (0, 1):
                chosen = node + side == index
                positions[side, chosen] = np.interp(second[chosen], shares, grid)
        position = positions[0] + (place - node) * (positions[1] - positions[0])
        return peak.family.law(np.array([position, np.interp(first, deviations, ridge[1])]))

    def _ridge(self) -> tuple[Floats, Theta]:
        """The deviations at which the shape is known, and there the most likely law."""
        profile = Profile(self.peak, self.correction, [ShapeParameter("shape")], _DEVIATIONS)
        ((shape, position),) = profile.solve()
        is_known = ~np.isnan(shape[:, 0])
        shape = np.clip(shape, *self.peak.family.shape_limits)
        return _DEVIATIONS[is_known], np.array([position, shape])[:, is_known, 0]

    def _position_laws(self, ridge: Theta) -> tuple[Floats, Floats]:
        """For each shape, the normalised likelihood's cumulative shares on a grid of positions."""
        family, rows = self.peak.family, self.peak.rows
        error = (-family.log_likelihood(ridge, rows)[3]) ** -0.5
        grid = ridge[0][:, None] + error[:, None] * _POSITIONS
        theta = paired(grid, ridge[1][:, None]).reshape(2, -1)
        values = family.log_likelihood(theta, rows)[0].reshape(grid.shape)
        values = np.where(np.isfinite(values), values, -np.inf)
        height = np.exp(values - values.max(axis=1, keepdims=True))
        mass = np.cumsum((height[:, 1:] + height[:, :-1]) * np.diff(_POSITIONS), axis=1)
        return np.pad(mass / mass[:, -1:], ((0, 0), (1, 0))), grid

"""The profile likelihood of several figures at once, as signed roots."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from relstats.data.sample import Mask
from relstats.laws import Floats
from relstats.life.bounds.correction import Correction
from relstats.life.bounds.peak import NUDGES, Peak, slopes_from_nudges
from relstats.life.bounds.roots import solve_roots
from relstats.life.likelihood.family import Theta
from relstats.life.likelihood.paths import Crest, Path, climb, trace
from relstats.life.likelihood.quantities import Parameter, Quantity, Reliability, ShapeParameter

_FAR_AND_NEAR = np.sinh(np.linspace(-5, 5, 21))[:, None] / 10
_TOO_NEAR = 0.05
"""The correction is 0/0 at the maximum: within this signed root, the last one found stands."""


def _corrected(root: Floats, distance: Floats, shift: Floats) -> Floats:
    """Update `shift`, the correction, from |u|."""
    fresh = np.log(distance / np.abs(root)) / root
    np.copyto(shift, fresh, where=(np.abs(root) > _TOO_NEAR) & np.isfinite(fresh))
    return root + shift


def _signed(drop: Floats, side: Floats) -> Floats:
    return np.asarray(np.sign(side) * np.sqrt(2 * np.maximum(drop, 0)))


@np.errstate(all="ignore")
def free_roots(peak: Peak, correction: Correction | None, targets: Floats) -> Floats:
    """With one free parameter: its values at which the signed root meets the `targets`."""
    problem, shift = peak.problem, np.zeros(targets.size)
    assert problem.held is not None

    def signed_root(free: Floats, _: Mask) -> Floats:
        theta = problem.path(free)
        drop = peak.value - peak.family.log_likelihood(theta, peak.rows)[0]
        root = _signed(np.where(np.isfinite(drop), drop, np.nan), free - peak.free)
        return root if correction is None else _corrected(root, correction.alone(theta), shift)

    limits = np.clip(problem.held.free_limits(peak.family), peak.free - 600, peak.free + 600)
    error = np.full(targets.size, peak.path_information**-0.5)
    estimate = np.repeat(peak.free, targets.size)
    free = solve_roots(signed_root, estimate, error, targets, limits)
    return np.asarray(np.clip(free, *limits))


class Profile:
    """Every figure of every quantity, once for each target, as one flat batch."""

    @np.errstate(all="ignore")
    def __init__(
        self,
        peak: Peak,
        correction: Correction | None,
        quantities: Sequence[Quantity],
        targets: Floats,
    ) -> None:
        self._peak, self._correction, self._quantities = peak, correction, quantities
        self._targets = targets
        edges = np.cumsum([0, *(quantity.size for quantity in quantities)])
        self._columns = [slice(*pair) for pair in pairwise(edges)]
        table = np.tile(np.hstack([self._describe(q) for q in quantities]), targets.size)
        self._estimate, self._error, self._free, self._drift = table[:4]
        self._limits, self._free_limits = table[4:6], table[6:8]
        self._working = self._estimate.copy()
        self._shift = np.zeros(self._estimate.size)

    def _describe(self, quantity: Quantity) -> Floats:
        peak, family = self._peak, self._peak.family
        working, gradient = peak.working_and_gradient(quantity)
        error = peak.standard_error(gradient)
        free_gradient = slopes_from_nudges(quantity.free(family, peak.theta + NUDGES))
        drift = free_gradient @ peak.covariance @ gradient / error**2
        limits = quantity.limits(family)
        if isinstance(quantity, Reliability):
            # It may be 0 or 1 to every digit, and still have a bound that is not.
            is_remote = ~((working > limits[0]) & (working < limits[1]))
            error, drift = np.where(is_remote, 1.0, error), np.where(is_remote, 0.0, drift)
            working = np.clip(working, limits[0] - 1, limits[1] + 0.1)
        parts = working, error, quantity.free(family, peak.theta), drift
        return np.array(np.broadcast_arrays(*parts, *limits, *quantity.free_limits(family)))

    def _place(self, working: Floats, free: Floats) -> Theta:
        working = working.reshape(self._targets.size, -1)
        grid = free.reshape(*free.shape[:-1], *working.shape)
        theta = np.empty((2, *grid.shape))
        for quantity, columns in zip(self._quantities, self._columns, strict=True):
            figures = working[:, columns], grid[..., columns]
            theta[..., columns] = quantity.place(self._peak.family, *figures)
        return theta.reshape(2, *free.shape)

    def _climb(self, path: Path, start: Floats) -> Crest:
        """A start of NaN is not wanted. Where a climb fails, look widely for a better start."""
        family, rows = self._peak.family, self._peak.rows
        low, high = self._free_limits
        crest = climb(family, rows, path, start, (low, high), 1e-8, iterations=25)
        is_lost = ~crest.found & ~np.isnan(start)
        if not is_lost.any():
            return crest
        others = np.clip(crest.free + _FAR_AND_NEAR, low, high)
        theta = path(others)[:, :, is_lost]
        values = family.log_likelihood(theta.reshape(2, -1), rows)[0].reshape(theta.shape[1:])
        best = np.argmax(np.where(np.isfinite(values), values, -np.inf), axis=0)
        start = crest.free.copy()
        start[is_lost] = others[best, is_lost]
        return climb(family, rows, path, start, (low, high), 1e-8, iterations=40)

    def _signed_root(self, working: Floats, going: Mask) -> Floats:
        def path(free: Floats) -> Theta:
            return self._place(working, free)

        peak, step = self._peak, working - self._working
        reach = 1 + np.abs(self._free) / 2
        guess = self._free + np.clip(self._drift * step, -reach, reach)
        crest = self._climb(path, np.where(going, guess, np.nan))
        is_found = crest.found & going
        drift = (crest.free - self._free) / step
        np.copyto(self._drift, drift, where=is_found & (np.abs(step) > 1e-3 * self._error))
        np.copyto(self._free, crest.free, where=is_found)
        np.copyto(self._working, working, where=is_found)
        root = np.where(
            is_found, _signed(peak.value - crest.value, working - self._estimate), np.nan
        )
        if self._correction is None:
            return root
        theta, tangent, _ = (part[:, is_found] for part in trace(path, crest.free))
        distance = np.full(root.size, np.nan)
        distance[is_found] = self._correction.with_nuisance(
            theta, tangent, crest.information[is_found], crest.at_limit[is_found]
        )
        return _corrected(root, distance, self._shift)

    @np.errstate(all="ignore")
    def solve(self) -> list[tuple[Floats, Floats]]:
        """For each quantity: working values and free variables, each (targets, figures)."""
        targets = np.repeat(self._targets, self._estimate.size // self._targets.size)
        roots = solve_roots(self._signed_root, self._estimate, self._error, targets, self._limits)
        family, grid = self._peak.family, (self._targets.size, -1)
        is_degenerate = self._place(self._working, self._free)[1] <= family.shape_limits[0]
        endless = np.where(is_degenerate, np.copysign(np.inf, targets), roots).reshape(grid)
        found = []
        for quantity, columns in zip(self._quantities, self._columns, strict=True):
            # A parameter that grows without limit as the law degenerates has no bound there.
            escapes = isinstance(quantity, Parameter) and not isinstance(quantity, ShapeParameter)
            working = endless if escapes else roots.reshape(grid)
            found.append((working[:, columns], self._free.reshape(grid)[:, columns]))
        return found

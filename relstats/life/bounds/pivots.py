"""Exact bounds for complete and failure-stopped samples of a location-scale law.

The errors of the estimates, measured in the estimated spread, have a distribution that depends
only on the numbers of units and failures. It is simulated once, and kept.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from relstats.data.estimate import Method
from relstats.laws import Floats, Law
from relstats.laws.standard import Standard
from relstats.life.bounds.bounder import Bounder, Ends, Lean, ends_from_working
from relstats.life.likelihood.family import Theta
from relstats.life.likelihood.location_scale import LocationScaleFamily, standard_family
from relstats.life.likelihood.problem import Problem, centre_and_spread, matched_start
from relstats.life.likelihood.quantities import Quantity
from relstats.life.schemes.stopped import first_hazards, stopped_rows
from relstats.messages import msg

PIVOTAL = Method("pivotal", msg("simulated pivots"))

_DRAWS_AT_ONCE = 500
_DRAWS_PER_TAIL = 100


@lru_cache(maxsize=256)
def standard_estimates(
    standard: Standard, units: int, failures: int, draws: int, seed: int
) -> Floats:
    """Locations and log spreads estimated from samples of the standard variate."""
    generator = np.random.default_rng([seed, units, failures])
    family = standard_family(standard)
    parts: list[Floats] = []
    usual = None
    for _ in range(draws // _DRAWS_AT_ONCE):
        hazards = first_hazards(units, failures, _DRAWS_AT_ONCE, generator)
        values = standard.at_hazard(hazards)
        centre, width = centre_and_spread(stopped_rows(values, units), is_logarithmic=False)
        rows = stopped_rows((values - centre[:, None]) / width[:, None], units)
        start = matched_start(family, rows, np.zeros(1)) if usual is None else usual
        # One more step is taken after this gain, which leaves a thousandth of a standard error.
        theta, _, found, _ = Problem(family).solve(rows, start, tolerance=1e-3)
        # Standardised samples have nearly the same estimates, which makes a good start.
        usual = np.repeat(np.median(theta, axis=1, keepdims=True), _DRAWS_AT_ONCE, axis=1)
        estimates = np.array([centre + width * family.location(theta), np.log(width) - theta[1]])
        parts.append(estimates[:, found])
    return np.hstack(parts)


@dataclass(frozen=True, eq=False)
class PivotalBounds(Bounder):
    family: LocationScaleFamily
    theta: Theta
    units: int
    failures: int
    seed: int

    @cached_property
    def _usual_draws(self) -> int:
        return 20_000 if self.failures <= 15 else 10_000

    def _plausible(self, draws: int) -> Theta:
        """For each simulated error, the truth that would have led to the estimate in hand."""
        standard = self.family.standard
        errors = standard_estimates(standard, self.units, self.failures, draws, self.seed)
        shape = self.theta[1] + errors[1]
        location = self.family.location(self.theta) - errors[0] * np.exp(-shape)
        return self.family.placed(location, shape)

    @np.errstate(all="ignore")
    def ends(self, quantities: Sequence[Quantity], tail: float) -> list[Ends]:
        wanted = _DRAWS_AT_ONCE * round(_DRAWS_PER_TAIL / tail / _DRAWS_AT_ONCE)
        theta = self._plausible(max(self._usual_draws, wanted))[:, :, None]
        beyond = round(tail * theta.shape[1])
        ranks = [beyond - 1, theta.shape[1] - beyond]
        found = []
        for quantity in quantities:
            working = np.sort(quantity.working(self.family, theta).T)[:, ranks].T
            found.append(ends_from_working(self.family, quantity, working, PIVOTAL))
        return found

    def draws(self, count: int, generator: np.random.Generator, lean: Lean) -> Law:
        theta = self._plausible(self._usual_draws)
        chosen = np.resize(generator.permutation(theta.shape[1]), count)
        return self.family.law(theta[:, chosen])

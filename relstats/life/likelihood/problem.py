"""Maximum likelihood for one law, with any of its parameters held."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import reduce
from typing import NamedTuple

import numpy as np

from relstats.data.sample import Mask
from relstats.laws import Floats, Gamma, Law, TruncatedNormal, Values
from relstats.laws.location_scale import LocationScale, LogLocationScale
from relstats.life.likelihood.family import Family, Theta
from relstats.life.likelihood.gamma import GammaFamily
from relstats.life.likelihood.location_scale import LocationScaleFamily
from relstats.life.likelihood.newton import Objective, maximise, straight_climb
from relstats.life.likelihood.paths import climb
from relstats.life.likelihood.quantities import Parameter, ShapeParameter, parameter_of
from relstats.life.likelihood.rows import Block, Index, Rows
from relstats.life.likelihood.truncated_normal import TruncatedNormalFamily

_SCALE_FAMILIES: dict[type[Law], type[Family]] = {
    Gamma: GammaFamily,
    TruncatedNormal: TruncatedNormalFamily,
}


class Maximum(NamedTuple):
    theta: Theta
    value: Floats
    found: Mask
    at_limit: Mask


@dataclass(frozen=True, eq=False)
class Problem:
    """A family, and the working value at which one of its parameters is held."""

    family: Family
    held: Parameter | None = None
    held_at: Values = 0.0

    @property
    def holds_shape(self) -> bool:
        return isinstance(self.held, ShapeParameter)

    def path(self, free: Floats) -> Theta:
        assert self.held is not None
        return self.held.place(self.family, self.held_at, free)

    def may_have_maximum(self, rows: Rows) -> Mask:
        """False where the likelihood is known to rise for ever."""
        longest, earliest = rows.longest_survival(), rows.earliest_failure()
        if self.held is None:
            # Otherwise one instant agrees with every row, and the law shrinks onto it.
            return np.greater(longest, earliest)
        return np.isfinite(earliest) & (np.isfinite(longest) | (not self.holds_shape))

    def solve(
        self, rows: Rows, start: Theta, tolerance: float = 1e-9, iterations: int = 200
    ) -> Maximum:
        """`rows` are in the family's y, and `start` is (2, samples)."""
        family, held = self.family, self.held
        if held is not None:
            free, limits = held.free(family, start), held.free_limits(family)
            crest = climb(family, rows, self.path, free, limits, tolerance, iterations)
            found = crest.found & ~crest.at_limit
            return Maximum(self.path(crest.free), crest.value, found, crest.at_limit)
        summit = maximise(self._objective(rows), start, family.shape_limits, tolerance, iterations)
        found = summit.found & ~summit.at_limit
        return Maximum(summit.point, summit.value, found, summit.at_limit)

    @np.errstate(all="ignore")
    def solve_if_easy(self, rows: Rows, spread: float) -> Theta | None:
        """The maximum for one sample, if Newton's steps lead straight to it from a likely start."""
        family = self.family
        shape = family.likely_shape(spread)
        if shape is None or self.held is not None:
            return None
        start = matched_start(family, rows, np.array([shape]), spread)
        summit = straight_climb(self._objective(rows), start, family.shape_limits)
        return summit.point if summit else None

    def _objective(self, rows: Rows) -> Objective:
        def objective(theta: Floats, members: Index) -> Floats:
            return self.family.log_likelihood(theta[:, members], rows.take(members))

        return objective

    @np.errstate(all="ignore")
    def start(self, rows: Rows, spread: Values) -> Theta:
        """A first guess for one sample, whose y has about this `spread`."""
        family = self.family
        shapes = np.array([self.held_at]) if self.holds_shape else family.starting_shapes()
        if isinstance(family, LocationScaleFamily):
            spread = np.exp(-shapes[0])
        guesses = matched_start(family, rows, shapes, spread)
        if self.held is not None and not self.holds_shape:
            wider = np.linspace(-8, 4, 13)[:, None]
            guesses = self.path((self.held.free(family, guesses) + wider).ravel())
        if guesses.shape[1] == 1:
            return guesses
        values = np.nan_to_num(family.log_likelihood(guesses, rows)[0], nan=-np.inf)
        return guesses[:, [np.argmax(values)]]


def matched_start(family: Family, rows: Rows, shape: Floats, spread: Values = 1.0) -> Theta:
    """Slide each shape until, at y = 0, it agrees with a Weibull-like law of that `spread`."""
    blocks = [block for block in rows if block.kind != "entered"]
    top = reduce(np.maximum, (block.time.max(axis=1) for block in blocks))
    stress = sum(np.vecdot(np.exp((b.time - top[:, None]) / spread), b.weight) for b in blocks)
    log_hazard = np.log(rows.failures() / stress) - top / spread
    hazard = np.exp(np.minimum(np.maximum(log_hazard, -600), 2))
    return family.placed(-family.quantile_offset(-np.expm1(-hazard), np.exp(-hazard), shape), shape)


def centre_and_spread(rows: Rows, is_logarithmic: bool) -> tuple[Floats, Floats]:
    """Where the failures of each sample lie, and how widely, in time or in its logarithm."""

    def straight(block: Block) -> Floats:
        middle = block.midpoints()
        return np.log(np.maximum(middle, 1e-300)) if is_logarithmic else middle

    places = [(block, straight(block)) for block in rows if block.kind != "entered"]
    failed = [(block.weight, place) for block, place in places if block.is_failure]
    count = rows.failures()
    centre = sum(np.vecdot(place, weight) for weight, place in failed) / count
    squares = sum(np.vecdot((place - centre[:, None]) ** 2, weight) for weight, place in failed)
    spread = np.sqrt(squares / count)
    for _, place in places:
        # No unit may start so far out that its term swamps the others.
        spread = np.maximum(spread, (place.max(axis=1) - centre) / 4)
    fallback = 1.0 if is_logarithmic else np.abs(centre)
    return centre, np.where(spread > 1e-13 * np.abs(centre), spread, fallback)


def pose(law_type: type[Law], rows: Rows, fixed: Mapping[str, float]) -> tuple[Problem, float]:
    """The problem for one sample with at most one parameter `fixed`, and the spread of its y."""
    is_linear = issubclass(law_type, LocationScale) and not issubclass(law_type, LogLocationScale)
    centre, spread = (float(part[0]) for part in centre_and_spread(rows, not is_linear))
    family: Family
    if issubclass(law_type, LocationScale):
        width = law_type.held_spread or spread
        family = LocationScaleFamily(law_type, centre, width, not is_linear)
    else:
        family = _SCALE_FAMILIES[law_type](law_type, centre, 1.0)
    return holding(family, fixed), spread / family.width


def holding(family: Family, fixed: Mapping[str, float]) -> Problem:
    if family.held_shape is not None:
        return Problem(family, ShapeParameter("spread"), family.held_shape)
    if not fixed:
        return Problem(family)
    (name,) = fixed
    held = parameter_of(family, name)
    example = family.law_type(*{**family.law(np.zeros(2)).parameters, **fixed}.values())
    return Problem(family, held, float(held.working(family, family.theta(example))))

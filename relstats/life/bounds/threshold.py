"""Bounds for the three-parameter Weibull law: the union of those at each plausible threshold."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import special

from relstats.data.estimate import Method
from relstats.laws import Floats, Law, Weibull, Weibull3
from relstats.life.bounds.bounder import Bounder, Ends, Lean, stratified
from relstats.life.bounds.likelihood_ratio import LikelihoodRatioBounds
from relstats.life.estimators.estimator import FitError
from relstats.life.estimators.likelihood import find_optimum
from relstats.life.estimators.threshold import LOG_GAPS, ThresholdProfile, shifted
from relstats.life.likelihood.quantities import (
    Located,
    Parameter,
    Quantity,
    Reliability,
    parameter_of,
)
from relstats.messages import msg

WIDENED = Method("widened_likelihood_ratio", msg("widened likelihood ratio"))

_SLICES = 17


@dataclass(frozen=True, eq=False)
class ThresholdBounds(Bounder):
    """The likelihood may fall by what would be exact for a normal law with as many parameters.

    Where it rises again towards the first failure, it counts as no higher than at the estimate.
    """

    profile: ThresholdProfile
    threshold: float
    is_threshold_held: bool

    @cached_property
    def _drops(self) -> tuple[Floats, Floats]:
        """Thresholds in rising order, and how far the likelihood lies below the estimate's."""
        if self.is_threshold_held:
            return np.array([self.threshold]), np.zeros(1)
        first = self.profile.rows.earliest_failure()[0]
        gap = first - self.threshold
        fine = first - gap * np.exp(np.sinh(np.linspace(-4, 4, 81)) / 30)
        wide = self.profile.threshold(np.linspace(LOG_GAPS[0], LOG_GAPS[-1], 61))
        thresholds = np.unique(np.concatenate([fine, wide]))
        values = np.array([self.profile.at(np.array([each]))[0, 0] for each in thresholds])
        top = self.profile.at(np.array([self.threshold]))[0, 0]
        return thresholds, np.maximum(top - values, 0)

    def _allowed_drop(self, tail: float) -> float:
        failures = self.profile.rows.failures()[0]
        free = 3 - self.is_threshold_held - len(self.profile.fixed)
        dof = max(failures - free, 1)
        return float(failures / 2 * np.log1p(special.stdtrit(dof, tail) ** 2 / dof))

    def _slice(self, threshold: float) -> LikelihoodRatioBounds | None:
        rows = shifted(self.profile.rows, np.array([threshold]))
        try:
            peak = find_optimum(Weibull, rows, self.profile.fixed).peak()
        except FitError:
            return None
        return LikelihoodRatioBounds(peak)

    def ends(self, quantities: Sequence[Quantity], tail: float) -> list[Ends]:
        thresholds, drops = self._drops
        allowed = self._allowed_drop(tail)
        inside = np.flatnonzero(drops <= allowed)
        lowers, uppers = [], []
        for index in np.unique(inside[np.linspace(0, inside.size - 1, _SLICES).astype(np.intp)]):
            if bounds := self._slice(thresholds[index]):
                left = special.ndtr(-np.sqrt(2 * (allowed - drops[index])))
                pairs = _moved_ends(bounds, quantities, thresholds[index], left)
                lowers.append([lower for lower, _ in pairs])
                uppers.append([upper for _, upper in pairs])
        found = [
            Ends(np.fmin.reduce(lower), np.fmax.reduce(upper), WIDENED)
            for lower, upper in zip(
                zip(*lowers, strict=True), zip(*uppers, strict=True), strict=True
            )
        ]
        return [self._for_parameter(*pair, inside) for pair in zip(quantities, found, strict=True)]

    def _for_parameter(self, quantity: Quantity, ends: Ends, inside: np.ndarray) -> Ends:
        """The threshold's own bounds; and the parameters have none where it has no lower one."""
        thresholds = self._drops[0]
        is_endless = inside[0] == 0 and not self.is_threshold_held
        if not isinstance(quantity, Parameter):
            return ends
        if quantity.name != "threshold":
            return ends._replace(upper=np.array([np.inf])) if is_endless else ends
        outer = np.concatenate([[-np.inf], thresholds, self.profile.rows.earliest_failure()])
        return Ends(outer[[inside[0]]], outer[[inside[-1] + 2]], WIDENED)

    def draws(self, count: int, generator: np.random.Generator, lean: Lean) -> Law:
        """Each threshold is drawn as often as its signed root says, then a Weibull law there."""
        thresholds, drops = self._drops
        roots = np.sign(thresholds - self.threshold) * np.sqrt(2 * drops)
        roots = np.maximum.accumulate(roots * -special.ndtri(0.05) / self._root_allowed)
        levels = special.ndtri((np.arange(_SLICES) + 0.5) / _SLICES)
        slices = [(self._slice(t), t) for t in np.interp(levels, roots, thresholds)]
        usable = [(bounds, threshold) for bounds, threshold in slices if bounds is not None]
        chosen = (stratified(count, generator) * len(usable)).astype(np.intp)
        values = np.empty((3, count))
        for index, (bounds, threshold) in enumerate(usable):
            mine = chosen == index
            values[:2, mine] = list(bounds.draws(mine.sum(), generator, lean).parameters.values())
            values[2, mine] = threshold
        return Weibull3(*values)

    @property
    def _root_allowed(self) -> float:
        return float(np.sqrt(2 * self._allowed_drop(0.05)))


def _moved_ends(
    bounds: LikelihoodRatioBounds, quantities: Sequence[Quantity], threshold: float, tail: float
) -> list[tuple[Floats, Floats]]:
    """Bounds at one threshold, from those of the Weibull law that starts there."""

    def since_threshold(quantity: Quantity) -> Quantity:
        if isinstance(quantity, Reliability):
            return replace(quantity, time=np.maximum(quantity.time - threshold, 1e-300))
        if isinstance(quantity, Parameter):
            name = "scale" if quantity.name == "threshold" else quantity.name
            return parameter_of(bounds.peak.family, name)
        return quantity

    pairs = []
    found = bounds.ends([since_threshold(quantity) for quantity in quantities], tail)
    for quantity, (lower, upper, _) in zip(quantities, found, strict=True):
        if isinstance(quantity, Reliability):
            certain = quantity.of(Weibull3(1.0, 1.0, np.max(quantity.time)))
            lower, upper = np.where(quantity.time <= threshold, certain, [lower, upper])
        elif isinstance(quantity, Located) and not isinstance(quantity, Parameter):
            lower, upper = lower + threshold, upper + threshold
        pairs.append((lower, upper))
    return pairs

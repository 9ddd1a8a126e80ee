"""Exact bounds for a complete sample of the normal or the lognormal law."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from relstats.data.estimate import Method
from relstats.laws import Floats, Law
from relstats.life.bounds.bounder import Bounder, Ends, Lean, ends_from_working, stratified
from relstats.life.bounds.chi_square import CHI_SQUARE
from relstats.life.likelihood.family import Family, Theta
from relstats.life.likelihood.quantities import (
    BLife,
    MeanLife,
    Quantity,
    Reliability,
    ShapeParameter,
)
from relstats.messages import msg

STUDENT = Method("student", msg("Student's t"))
NONCENTRAL_T = Method("noncentral_t", msg("noncentral t"))


@dataclass(frozen=True, eq=False)
class StudentBounds(Bounder):
    """`other` serves the lognormal mean, and tails too remote for the noncentral t function."""

    family: Family
    theta: Theta
    size: int
    other: Bounder

    @property
    def _mean(self) -> float:
        return float(self.family.location(self.theta))

    @property
    def _standard_error(self) -> float:
        return float(np.exp(-self.theta[1]) / np.sqrt(self.size - 1))

    def ends(self, quantities: Sequence[Quantity], tail: float) -> list[Ends]:
        return [self._ends(quantity, tail) for quantity in quantities]

    def _ends(self, quantity: Quantity, tail: float) -> Ends:
        levels, dof = np.array([[tail], [1 - tail]]), self.size - 1
        if isinstance(quantity, ShapeParameter):
            ratio = special.chdtri(dof, 1 - levels) / self.size
            working, method = self.theta[1] + np.log(ratio) / 2, CHI_SQUARE
        elif isinstance(quantity, BLife):
            shift = special.ndtri(quantity.failed) * np.sqrt(self.size)
            factor = special.nctdtrit(dof, shift, levels)
            working, method = self._mean + factor * self._standard_error, NONCENTRAL_T
        elif isinstance(quantity, Reliability):
            working, method = self._log_hazards(quantity.time, levels), NONCENTRAL_T
        else:
            working = self._mean + special.stdtrit(dof, levels) * self._standard_error
            method = STUDENT
        is_lognormal_mean = isinstance(quantity, MeanLife) and self.family.is_logarithmic
        if is_lognormal_mean or np.isnan(working).any():
            return self.other.ends([quantity], tail)[0]
        return ends_from_working(self.family, quantity, working, method)

    @np.errstate(divide="ignore")
    def _log_hazards(self, time: Floats, levels: Floats) -> Floats:
        """Find the noncentrality under which the observed t statistic has each probability."""
        dof = self.size - 1
        statistic = (self.family.reduce(time) - self._mean) / self._standard_error
        # Within 4 of these deviations the function is reliable; the root lies well inside.
        deviation = np.sqrt(1 + statistic**2 / (2 * dof))
        low = statistic + deviation * (special.ndtri(levels) - 2)
        high = low + 4 * deviation
        ends = special.nctdtr(dof, np.array([low, high]), statistic)
        is_bracketed = ~(ends[0] < 1 - levels) & ~(ends[1] > 1 - levels)
        for _ in range(36):
            middle = (low + high) / 2
            probability = special.nctdtr(dof, middle, statistic)
            is_bracketed &= ~np.isnan(probability)
            is_short = probability > 1 - levels
            low, high = np.where(is_short, middle, low), np.where(is_short, high, middle)
        z = (low + high) / 2 / np.sqrt(self.size)
        return np.where(is_bracketed, np.log(-special.log_ndtr(-z)), np.nan)

    def draws(self, count: int, generator: np.random.Generator, lean: Lean) -> Law:
        ratio = special.chdtri(self.size - 1, stratified(count, generator)) / self.size
        shape = self.theta[1] + np.log(ratio) / 2
        error = special.ndtri(stratified(count, generator)) * np.exp(-shape) / np.sqrt(self.size)
        return self.family.law(self.family.placed(self._mean + error, shape))

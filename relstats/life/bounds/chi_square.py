"""Exact bounds for the exponential law, and for any Weibull law whose shape is known."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from relstats.data.estimate import Method
from relstats.laws import Floats, Law, Values
from relstats.laws.location_scale import LocationScale
from relstats.life.bounds.bounder import Bounder, Ends, Lean, stratified
from relstats.life.likelihood.quantities import Quantity
from relstats.life.likelihood.rows import Rows
from relstats.messages import msg

CHI_SQUARE = Method("chi_square", msg("chi-square"))


@dataclass(frozen=True)
class ChiSquareBounds(Bounder):
    """Time to the power of the shape is exponential, and `log_exposure` is the log of its total.

    A test that did not end at a failure might have seen one more in the next instant: its
    pessimistic bound has 2r + 2 degrees of freedom, and errs on the safe side.
    """

    law_type: type[LocationScale]
    spread: float
    log_exposure: float
    failures: int
    is_failure_stopped: bool

    @classmethod
    def of(
        cls, law_type: type[LocationScale], spread: float, rows: Rows, is_failure_stopped: bool
    ) -> "ChiSquareBounds":
        longest = float(rows.longest_survival()[0])
        total = 0.0
        for block in rows:
            exposure = np.vecdot((block.time / longest) ** (1 / spread), block.weight)[0]
            total += -exposure if block.kind == "entered" else exposure
        log_exposure = np.log(total) + np.log(longest) / spread if total > 0 else -np.inf
        return cls(law_type, spread, log_exposure, int(rows.failures()[0]), is_failure_stopped)

    def law_expecting(self, failures: Values) -> Law:
        """The law under which the exposure would bring this many failures on average."""
        with np.errstate(divide="ignore", over="ignore"):
            location = self.spread * (self.log_exposure - np.log(failures))
            return self.law_type.located(location, self.spread)

    def _expected(self, probability: Values, lean: Lean) -> Floats:
        order = self.failures + (lean == "pessimistic" and not self.is_failure_stopped)
        return np.asarray(special.gammaincinv(order, probability) if order else 0.0 * probability)

    def extremes(self, tail: float) -> tuple[Law, Law]:
        """The worst and the best law within the bounds."""
        worst = self.law_expecting(self._expected(1 - tail, "pessimistic"))
        return worst, self.law_expecting(self._expected(tail, "optimistic"))

    def ends(self, quantities: Sequence[Quantity], tail: float) -> list[Ends]:
        worst, best = self.extremes(tail)
        pairs = (np.atleast_1d(quantity.of(worst), quantity.of(best)) for quantity in quantities)
        return [Ends(np.minimum(*pair), np.maximum(*pair), CHI_SQUARE) for pair in pairs]

    def draws(self, count: int, generator: np.random.Generator, lean: Lean) -> Law:
        return self.law_expecting(self._expected(stratified(count, generator), lean))

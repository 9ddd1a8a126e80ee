"""The three-parameter Weibull law: a Weibull life that starts at `threshold`."""

from numpy.typing import ArrayLike

from relstats.laws.law import Floats, Law, Parameter, Values
from relstats.laws.weibull import Weibull
from relstats.messages import msg


class Weibull3(Law):
    name = "weibull3"
    title = msg("three-parameter Weibull")
    signature = (
        *Weibull.signature,
        Parameter("threshold", msg("threshold γ"), "time", positive=False),
    )

    def __init__(self, shape: ArrayLike, scale: ArrayLike, threshold: ArrayLike) -> None:
        super().__init__(shape, scale, threshold)
        self._excess = Weibull(shape, scale)
        self._threshold = self._values[2]

    def _log_reliability(self, time: Floats) -> Values:
        return self._excess.log_reliability(time - self._threshold)

    def _log_unreliability(self, time: Floats) -> Values:
        return self._excess.log_unreliability(time - self._threshold)

    def _log_density(self, time: Floats) -> Values:
        return self._excess.log_density(time - self._threshold)

    def _hazard(self, time: Floats) -> Values:
        return self._excess.hazard(time - self._threshold)

    def _time_at(self, failed: Floats, surviving: Floats) -> Values:
        return self._threshold + self._excess._time_at(failed, surviving)

    def _mean(self) -> Values:
        return self._threshold + self._excess.mean

    def _sd(self) -> Values:
        return self._excess.sd

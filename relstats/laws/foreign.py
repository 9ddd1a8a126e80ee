"""Any frozen continuous scipy distribution as a law. It can be used, but not fitted."""

from typing import Any, Self

import numpy as np

from relstats.laws.law import Floats, Law, Values
from relstats.messages import msg


class Foreign(Law):
    name = "scipy"
    title = msg("given in Python")
    signature = ()

    def __init__(self, frozen: Any) -> None:
        super().__init__()
        self.frozen = frozen

    def _log_reliability(self, time: Floats) -> Values:
        return self.frozen.logsf(time)

    def _log_unreliability(self, time: Floats) -> Values:
        return self.frozen.logcdf(time)

    def _log_density(self, time: Floats) -> Values:
        return self.frozen.logpdf(time)

    def _time_at(self, failed: Floats, surviving: Floats) -> Values:
        return np.where(failed < 0.5, self.frozen.ppf(failed), self.frozen.isf(surviving))

    def _mean(self) -> Values:
        return self.frozen.mean()

    def _sd(self) -> Values:
        return self.frozen.std()

    def rescaled(self, factor: float) -> Self:
        _, shapes, loc, scale = arguments_of(self.frozen)
        return type(self)(self.frozen.dist(*shapes, loc=loc * factor, scale=scale * factor))

    def select(self, index: Any) -> Self:
        return self

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Foreign) and other.frozen is self.frozen

    def __hash__(self) -> int:
        return id(self.frozen)

    def __repr__(self) -> str:
        name, shapes, loc, scale = arguments_of(self.frozen)
        return f"Foreign({name}{(*shapes, loc, scale)})"


def arguments_of(frozen: Any) -> tuple[str, tuple[float, ...], float, float]:
    """The distribution's name, shapes, loc and scale, however they were passed."""
    names = [*(frozen.dist.shapes or "").replace(",", " ").split(), "loc", "scale"]
    given = {"loc": 0.0, "scale": 1.0, **dict(zip(names, frozen.args, strict=False)), **frozen.kwds}
    *shapes, loc, scale = (float(given[name]) for name in names)
    return frozen.dist.name, tuple(shapes), loc, scale

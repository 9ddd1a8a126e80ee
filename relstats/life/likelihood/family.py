"""A law in the coordinates in which it is fitted.

Times are reduced to a variable y of order 1: a shifted time, or a shifted logarithm. Every law
then has a shape, and for each shape slides along y as a whole. The working parameters `theta` are
a position on y and that shape, both on unbounded scales.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from relstats.laws import Floats, Law, Values
from relstats.life.likelihood.jet import Jet
from relstats.life.likelihood.rows import Block, Rows

Theta = Values
"""Position and shape, along the first axis."""

LOG_LIMIT = 690.0
_CELLS_AT_ONCE = 32768


def paired(position: Values, shape: Values) -> Theta:
    theta = np.empty((2, *np.broadcast(position, shape).shape))
    theta[0], theta[1] = position, shape
    return theta


@dataclass(frozen=True, eq=False)
class Family(ABC):
    """y = (time or log time - centre) / width."""

    law_type: type[Law]
    centre: Values
    width: Values
    is_logarithmic: bool = True

    shape_limits: ClassVar[tuple[float, float]]
    """A likelihood that still rises at one of these is taken to have no maximum."""

    def reduce(self, time: Values) -> Values:
        straight = np.log(np.maximum(time, 1e-300)) if self.is_logarithmic else time
        return (straight - self.centre) / self.width

    def restore(self, y: Values) -> Values:
        straight = self.centre + self.width * y
        return np.exp(straight) if self.is_logarithmic else straight

    @property
    def limits(self) -> tuple[float, float]:
        """The range of y in which a time is still a usable number."""
        if not self.is_logarithmic:
            return -1e12, 1e12
        return (-LOG_LIMIT - self.centre) / self.width, (LOG_LIMIT - self.centre) / self.width

    @property
    def shape_parameter(self) -> str | None:
        """The law's parameter that depends on the shape alone."""
        return None

    @property
    def held_shape(self) -> float | None:
        """The shape of a law with one parameter."""
        return None

    @abstractmethod
    def log_density(self, theta: Theta, y: Floats) -> Jet: ...

    @abstractmethod
    def log_reliability(self, theta: Theta, y: Floats) -> Jet: ...

    @abstractmethod
    def law(self, theta: Theta) -> Law: ...

    @abstractmethod
    def theta(self, law: Law) -> Theta: ...

    @abstractmethod
    def quantile_offset(self, failed: Values, surviving: Values, shape: Values) -> Values:
        """How far along y a quantile lies from the location."""

    @abstractmethod
    def starting_shapes(self) -> Floats: ...

    def likely_shape(self, spread: float) -> float | None:
        """A start for most samples whose y has this spread, which spares trying all the others."""
        return None

    def mean_offset(self, shape: Values) -> Values:
        return 0.0 * shape

    def scale_offset(self, shape: Values) -> Values:
        """The offset of the law's parameter that has the dimension of time."""
        return 0.0 * shape

    def location(self, theta: Theta) -> Values:
        return theta[0]

    def placed(self, location: Values, shape: Values) -> Theta:
        return paired(location, shape)

    def terms(self, theta: Theta, block: Block) -> Jet:
        """What one unit of each row adds to the log-likelihood. An entry's term is subtracted."""
        theta = theta[..., None]
        if block.kind == "exact":
            return self.log_density(theta, block.time)
        reached = self.log_reliability(theta, block.time)
        if block.kind == "before":
            return reached.complement()
        if block.since is None:
            return reached
        earlier = self.log_reliability(theta, block.since)
        return earlier.plus(reached.minus(earlier).complement())

    def log_likelihood(self, theta: Theta, rows: Rows) -> Floats:
        """The six parts of a `Jet` by samples, for `theta` of shape (2, samples)."""
        total = np.zeros((6, theta.shape[1]))
        for block in _cache_sized(rows, theta.shape[1]):
            if block.kind == "entered":
                total -= self.summed_terms(theta, block)
            else:
                total += self.summed_terms(theta, block)
        return total

    def summed_terms(self, theta: Theta, block: Block) -> list[Floats]:
        return [np.vecdot(part, block.weight) for part in self.terms(theta, block)]


def _cache_sized(rows: Rows, samples: int) -> Iterator[Block]:
    step = max(_CELLS_AT_ONCE // samples, 32)
    for block in rows:
        if block.width <= step:
            yield block
        else:
            for start in range(0, block.width, step):
                yield _columns(block, slice(start, start + step))


def _columns(block: Block, columns: slice) -> Block:
    return block.sliced(lambda part: part[:, columns])

"""Figures of a law that can be bounded or held: parameters, lives and reliabilities.

Each has a working scale on which it is unbounded, and knows the curve of all laws that share one
value of it. A quantity may stand for several figures, along the last axis of its arrays.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from relstats.laws import Floats, Law, TruncatedNormal, Values
from relstats.life.likelihood.family import Family, Theta, paired


class Quantity(ABC):
    @property
    def size(self) -> int:
        return 1

    @abstractmethod
    def of(self, law: Law) -> Values: ...

    @abstractmethod
    def working(self, family: Family, theta: Theta) -> Values: ...

    @abstractmethod
    def place(self, family: Family, working: Values, free: Values) -> Theta:
        """The law with this working value, at the point `free` of their curve."""

    @abstractmethod
    def natural(self, family: Family, working: Floats) -> Floats:
        """The figure as users know it. An infinite working value gives its limit."""

    def free(self, family: Family, theta: Theta) -> Values:
        return theta[1]

    def free_limits(self, family: Family) -> tuple[float, float]:
        return family.shape_limits

    def limits(self, family: Family) -> tuple[float, float]:
        """A bound beyond these working values is no bound."""
        return family.limits


class Located(Quantity):
    """A time that moves with the law."""

    @abstractmethod
    def offset(self, family: Family, shape: Values) -> Values: ...

    def working(self, family: Family, theta: Theta) -> Values:
        return family.location(theta) + self.offset(family, theta[1])

    def place(self, family: Family, working: Values, free: Values) -> Theta:
        return family.placed(working - self.offset(family, free), free)

    def natural(self, family: Family, working: Floats) -> Floats:
        return np.asarray(family.restore(working))


class MeanLife(Located):
    def of(self, law: Law) -> Values:
        return law.mean

    def offset(self, family: Family, shape: Values) -> Values:
        return family.mean_offset(shape)


@dataclass(frozen=True, eq=False)
class BLife(Located):
    failed: Floats

    @property
    def size(self) -> int:
        return self.failed.size

    def of(self, law: Law) -> Values:
        return law.quantile(self.failed)

    def offset(self, family: Family, shape: Values) -> Values:
        return family.quantile_offset(self.failed, 1 - self.failed, shape)


@dataclass(frozen=True, eq=False)
class Reliability(Quantity):
    """Its working value is the logarithm of the cumulative hazard."""

    time: Floats

    @property
    def size(self) -> int:
        return self.time.size

    def of(self, law: Law) -> Values:
        return law.reliability(self.time)

    def working(self, family: Family, theta: Theta) -> Values:
        return np.log(-family.law(theta).log_reliability(self.time))

    def place(self, family: Family, working: Values, free: Values) -> Theta:
        hazard = np.exp(working)
        offset = family.quantile_offset(-np.expm1(-hazard), np.exp(-hazard), free)
        return family.placed(family.reduce(self.time) - offset, free)

    def natural(self, family: Family, working: Floats) -> Floats:
        return np.exp(-np.exp(working))

    def limits(self, family: Family) -> tuple[float, float]:
        return -600.0, 6.4


@dataclass(frozen=True, eq=False)
class Unreliability(Reliability):
    def of(self, law: Law) -> Values:
        return law.unreliability(self.time)

    def natural(self, family: Family, working: Floats) -> Floats:
        return -np.expm1(-np.exp(working))


@dataclass(frozen=True, eq=False)
class Parameter(Quantity):
    """One of the law's own parameters. `parameter_of` gives the kind that a name needs."""

    name: str

    def of(self, law: Law) -> Values:
        return law.parameters[self.name]

    def natural(self, family: Family, working: Floats) -> Floats:
        def at(values: Values) -> Values:
            return self.of(family.law(self.place(family, values, 0.0)))

        is_positive = next(p.positive for p in family.law_type.signature if p.name == self.name)
        grows = (working > 0) == (at(1.0) > at(0.0))
        limit = np.where(grows, np.inf, 0.0 if is_positive else -np.inf)
        finite = at(np.clip(np.nan_to_num(working), *self.limits(family)))
        return np.where(np.isinf(working), limit, np.where(np.isnan(working), np.nan, finite))


class ShapeParameter(Parameter):
    def working(self, family: Family, theta: Theta) -> Values:
        return theta[1]

    def place(self, family: Family, working: Values, free: Values) -> Theta:
        return paired(free, working)

    def free(self, family: Family, theta: Theta) -> Values:
        return theta[0]

    def free_limits(self, family: Family) -> tuple[float, float]:
        return -np.inf, np.inf

    def limits(self, family: Family) -> tuple[float, float]:
        return family.shape_limits


class ScaleParameter(Parameter, Located):
    def offset(self, family: Family, shape: Values) -> Values:
        return family.scale_offset(shape)


class ParentMean(Parameter):
    """`mu` of the truncated normal law, which may have either sign. `free` is log sigma."""

    def working(self, family: Family, theta: Theta) -> Values:
        return np.sinh(theta[1]) * np.exp(self.free(family, theta))

    def place(self, family: Family, working: Values, free: Values) -> Theta:
        shape = np.arcsinh(working * np.exp(-free))
        return family.placed(free - family.scale_offset(shape), shape)

    def natural(self, family: Family, working: Floats) -> Floats:
        return np.asarray(working * np.exp(family.centre))

    def free(self, family: Family, theta: Theta) -> Values:
        return theta[0] + family.scale_offset(theta[1])

    def free_limits(self, family: Family) -> tuple[float, float]:
        return -30.0, 30.0

    def limits(self, family: Family) -> tuple[float, float]:
        return -1e9, 1e9


def parameter_of(family: Family, name: str) -> Parameter:
    if name == family.shape_parameter:
        return ShapeParameter(name)
    if family.law_type is TruncatedNormal and name == "mu":
        return ParentMean(name)
    return ScaleParameter(name)

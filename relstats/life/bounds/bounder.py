"""What every way of finding confidence bounds gives."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from relstats.data.estimate import Method
from relstats.laws import Floats, Law
from relstats.life.likelihood.family import Family
from relstats.life.likelihood.quantities import Quantity

Lean = Literal["pessimistic", "optimistic"]
LEANS: tuple[Lean, Lean] = ("pessimistic", "optimistic")


class Ends(NamedTuple):
    """Bounds on each figure of a quantity. NaN is a bound that could not be found."""

    lower: Floats
    upper: Floats
    method: Method


class Bounder(ABC):
    @abstractmethod
    def ends(self, quantities: Sequence[Quantity], tail: float) -> list[Ends]:
        """Bounds beyond each of which the truth lies with probability `tail`."""

    @abstractmethod
    def draws(self, count: int, generator: np.random.Generator, lean: Lean) -> Law:
        """Laws whose scatter is the uncertainty of the fit. `lean` matters for counts only."""


def ends_from_working(family: Family, quantity: Quantity, working: Floats, method: Method) -> Ends:
    """`working` holds the low and the high working values. A figure may fall as they rise."""
    with np.errstate(all="ignore"):
        first, second = quantity.natural(family, working)
        at_least, at_most = quantity.natural(family, np.array([[-np.inf], [np.inf]]))
    return Ends(first, second, method) if at_least[0] < at_most[0] else Ends(second, first, method)


def stratified(count: int, generator: np.random.Generator) -> Floats:
    """Uniform variates, one from each of `count` equal slices, in random order."""
    return (generator.permutation(count) + 0.5) / count

"""How failures accumulate in a test: a Poisson count in time, or a binomial count in trials.

Every plan and bound is written once against this interface. A *level* is an MTBF or the
reliability of one trial, and an *exposure* is a total time or a number of trials.
"""

import math
from abc import ABC, abstractmethod
from typing import ClassVar, Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from relstats.laws import Values

ROUNDING = 1e-12
"""Two figures this close, in relative terms, are equal: 3 × 0.1 has reached 0.3."""


def reaches(value: Values, mark: Values) -> Values:
    """`value >= mark` for figures that are not negative, forgiving floating-point rounding."""
    return value >= mark * (1 - ROUNDING)


class Counting(ABC):
    measure: ClassVar[Literal["mtbf", "reliability"]]
    is_discrete: ClassVar[bool]

    @abstractmethod
    def rate(self, level: float) -> float:
        """The mean number of failures in one unit of exposure."""

    @abstractmethod
    def at_most(self, failures: ArrayLike, exposure: ArrayLike, level: float) -> Values:
        """The probability of that many failures or fewer."""

    @abstractmethod
    def more_than(self, failures: ArrayLike, exposure: ArrayLike, level: float) -> Values:
        """The complement of `at_most`, with its own digits."""

    @abstractmethod
    def exactly(self, failures: ArrayLike, exposure: float, level: float) -> Values: ...

    @abstractmethod
    def exposure_for(self, failures: ArrayLike, level: float, probability: float) -> Values:
        """The least exposure at which `at_most` has fallen to the probability."""

    @abstractmethod
    def level_for(self, failures: int, exposure: float, probability: float) -> float:
        """The level at which `at_most` equals the probability: a confidence bound."""

    @abstractmethod
    def exposure_per_failure(self, acceptable: float, rejectable: float) -> float:
        """The slope of the lines along which the two levels keep their likelihood ratio."""

    @abstractmethod
    def level_at(self, position: float) -> float:
        """The level at a position on an unbounded scale, which rises with the level."""

    @abstractmethod
    def position_of(self, level: float) -> float: ...


class _InTime(Counting):
    measure = "mtbf"
    is_discrete = False

    def rate(self, level: float) -> float:
        return 1 / level

    def at_most(self, failures: ArrayLike, exposure: ArrayLike, level: float) -> Values:
        return special.gammaincc(np.add(failures, 1), np.divide(exposure, level))

    def more_than(self, failures: ArrayLike, exposure: ArrayLike, level: float) -> Values:
        return special.gammainc(np.add(failures, 1), np.divide(exposure, level))

    def exactly(self, failures: ArrayLike, exposure: float, level: float) -> Values:
        mean = exposure / level
        return np.exp(special.xlogy(failures, mean) - mean - special.gammaln(np.add(failures, 1)))

    def exposure_for(self, failures: ArrayLike, level: float, probability: float) -> Values:
        return level * special.gammainccinv(np.add(failures, 1), probability)

    def level_for(self, failures: int, exposure: float, probability: float) -> float:
        if failures < 0:
            return math.inf
        return exposure / float(special.gammainccinv(failures + 1, probability))

    def exposure_per_failure(self, acceptable: float, rejectable: float) -> float:
        return math.log(acceptable / rejectable) / (1 / rejectable - 1 / acceptable)

    def level_at(self, position: float) -> float:
        return math.exp(position)

    def position_of(self, level: float) -> float:
        return math.log(level)


class _InTrials(Counting):
    measure = "reliability"
    is_discrete = True

    def rate(self, level: float) -> float:
        return 1 - level

    def at_most(self, failures: ArrayLike, exposure: ArrayLike, level: float) -> Values:
        passes = np.subtract(exposure, failures)
        tail = special.betainc(np.maximum(passes, 1), np.add(failures, 1), level)
        return np.where(passes > 0, tail, 1.0)[()]

    def more_than(self, failures: ArrayLike, exposure: ArrayLike, level: float) -> Values:
        passes = np.subtract(exposure, failures)
        tail = special.betainc(np.add(failures, 1), np.maximum(passes, 1), 1 - level)
        return np.where(passes > 0, tail, 0.0)[()]

    def exactly(self, failures: ArrayLike, exposure: float, level: float) -> Values:
        passes = np.subtract(exposure, failures)
        possible = np.maximum(passes, 0)
        ways = -math.log1p(exposure) - special.betaln(possible + 1, np.add(failures, 1))
        logarithm = ways + special.xlogy(possible, level) + special.xlog1py(failures, -level)
        return np.exp(np.where(passes >= 0, logarithm, -np.inf))

    def exposure_for(self, failures: ArrayLike, level: float, probability: float) -> Values:
        # Passes before the next failure are the whole parts of exponential times, which
        # brackets their number by the Poisson answer.
        counts = np.asarray(failures, dtype=float)
        poisson = special.gammainccinv(counts + 1, probability) / -math.log(level)
        too_few, enough = np.maximum(np.floor(poisson) - 2, counts), np.ceil(poisson) + counts + 1
        for _ in range(int(np.max(counts) + 4).bit_length()):
            middle = np.ceil((too_few + enough) / 2)
            is_enough = reaches(probability, self.at_most(counts, middle, level))
            too_few = np.where(is_enough, too_few, middle)
            enough = np.where(is_enough, middle, enough)
        return enough[()]

    def level_for(self, failures: int, exposure: float, probability: float) -> float:
        if failures < 0:
            return 1.0
        if failures >= exposure:
            return 0.0
        return float(special.betaincinv(exposure - failures, failures + 1, probability))

    def exposure_per_failure(self, acceptable: float, rejectable: float) -> float:
        return 1 + math.log((1 - rejectable) / (1 - acceptable)) / math.log(acceptable / rejectable)

    def level_at(self, position: float) -> float:
        return float(special.expit(position))

    def position_of(self, level: float) -> float:
        return float(special.logit(level))


IN_TIME: Counting = _InTime()
IN_TRIALS: Counting = _InTrials()


def chi_square(probability: float, dof: int) -> float:
    """The quantile that a reviewer looks up in a table."""
    return 2 * float(special.gammaincinv(dof / 2, probability))

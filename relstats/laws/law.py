"""The small interface that all life laws share."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, Literal, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from relstats.messages import InputError, Message, msg

Floats = NDArray[np.float64]
Values = Any
"""A float for a float, and an array for an array: numpy's types cannot say so."""


@dataclass(frozen=True)
class Parameter:
    """`dimension` says how the value follows a change of the time unit.

    A `rate` may be 0 and a positive `time` infinite: that is a unit that never fails.
    """

    name: str
    title: Message
    dimension: Literal["none", "time", "rate", "log_time"] = "none"
    positive: bool = True

    def check(self, value: Floats) -> None:
        if not self.positive:
            is_good = np.isfinite(value)
        elif self.dimension == "time":
            is_good = value > 0
        else:
            is_good = np.isfinite(value) & (value >= 0 if self.dimension == "rate" else value > 0)
        if not is_good.all():
            wrong = float(value.flat[np.argmin(is_good)])
            if self.positive:
                problem = msg(
                    "“{name}” must be above 0, but is {value}.", name=self.name, value=wrong
                )
            else:
                problem = msg(
                    "“{name}” must be finite, but is {value}.", name=self.name, value=wrong
                )
            raise InputError(problem)

    def rescaled(self, value: Values, factor: float) -> Values:
        if self.dimension == "log_time":
            return value + np.log(factor)
        return value * factor ** {"none": 0, "time": 1, "rate": -1}[self.dimension]


class Law(ABC):
    """The distribution of a life.

    Parameters may be arrays, which broadcast against the times: one object is then a whole batch
    of laws. A law supplies logarithms, so that both of its tails keep their digits.
    """

    name: ClassVar[str]
    title: ClassVar[Message]
    signature: ClassVar[tuple[Parameter, ...]]

    def __init__(self, *values: ArrayLike) -> None:
        arrays = [np.asarray(value, dtype=float) for value in values]
        for parameter, array in zip(self.signature, arrays, strict=True):
            parameter.check(array)
        self._values: tuple[Values, ...] = tuple(array[()] for array in arrays)

    @property
    def parameters(self) -> dict[str, Values]:
        pairs = zip(self.signature, self._values, strict=True)
        return {parameter.name: value if value.ndim else float(value) for parameter, value in pairs}

    @abstractmethod
    def _log_reliability(self, time: Floats) -> Values: ...

    @abstractmethod
    def _log_unreliability(self, time: Floats) -> Values: ...

    @abstractmethod
    def _log_density(self, time: Floats) -> Values: ...

    @abstractmethod
    def _time_at(self, failed: Floats, surviving: Floats) -> Values:
        """The time that splits the units so. The two shares sum to 1; the smaller is exact."""

    @abstractmethod
    def _mean(self) -> Values: ...

    @abstractmethod
    def _sd(self) -> Values: ...

    def _hazard(self, time: Floats) -> Values:
        return np.exp(self._log_density(time) - self._log_reliability(time))

    @np.errstate(all="ignore")
    def log_reliability(self, time: ArrayLike) -> Values:
        return _unwrapped(self._log_reliability(_floats(time)))

    @np.errstate(all="ignore")
    def log_unreliability(self, time: ArrayLike) -> Values:
        return _unwrapped(self._log_unreliability(_floats(time)))

    @np.errstate(all="ignore")
    def log_density(self, time: ArrayLike) -> Values:
        times = _floats(time)
        return _unwrapped(np.where(np.isinf(times), -np.inf, self._log_density(times)))

    def reliability(self, time: ArrayLike) -> Values:
        """The probability of surviving beyond `time`."""
        return _unwrapped(np.exp(self.log_reliability(time)))

    def unreliability(self, time: ArrayLike) -> Values:
        """The probability of failing by `time`."""
        return _unwrapped(np.exp(self.log_unreliability(time)))

    def density(self, time: ArrayLike) -> Values:
        return _unwrapped(np.exp(self.log_density(time)))

    @np.errstate(all="ignore")
    def hazard(self, time: ArrayLike) -> Values:
        """The failure rate among the units that have survived to `time`."""
        return _unwrapped(self._hazard(_floats(time)))

    @np.errstate(all="ignore")
    def quantile(self, failed: ArrayLike) -> Values:
        """The time by which this share of the units has failed: 0.1 gives B10."""
        share = _shares(failed)
        return _unwrapped(self._time_at(share, 1 - share))

    @np.errstate(all="ignore")
    def reliable_life(self, surviving: ArrayLike) -> Values:
        """The time that this share of the units survives."""
        share = _shares(surviving)
        return _unwrapped(self._time_at(1 - share, share))

    @np.errstate(all="ignore")
    def time_at_log_reliability(self, log_reliability: ArrayLike) -> Values:
        logarithm = _floats(log_reliability)
        return _unwrapped(self._time_at(-np.expm1(logarithm), np.exp(logarithm)))

    @property
    def mean(self) -> Values:
        with np.errstate(all="ignore"):
            return _unwrapped(self._mean())

    @property
    def sd(self) -> Values:
        with np.errstate(all="ignore"):
            return _unwrapped(self._sd())

    def random(self, size: int | tuple[int, ...], generator: np.random.Generator) -> Floats:
        return np.asarray(self.time_at_log_reliability(-generator.standard_exponential(size)))

    def rescaled(self, factor: float) -> Self:
        """The law of `factor` times this life."""
        pairs = zip(self.signature, self._values, strict=True)
        return type(self)(*(parameter.rescaled(value, factor) for parameter, value in pairs))

    def select(self, index: Any) -> Self:
        """Index a batch as numpy would: `3` is one law, `np.s_[:, None]` a column of them."""
        return type(self)(*(value[index] for value in np.broadcast_arrays(*self._values)))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Law) or type(other) is not type(self):
            return NotImplemented
        return self._identity == other._identity

    def __hash__(self) -> int:
        return hash(self._identity)

    @cached_property
    def _identity(self) -> tuple[object, ...]:
        # Adding 0 turns -0.0 into 0.0, which it equals.
        return self.name, *((value.shape, (value + 0.0).tobytes()) for value in self._values)

    def __repr__(self) -> str:
        values = ", ".join(f"{name}={value!r}" for name, value in self.parameters.items())
        return f"{type(self).__name__}({values})"


def _floats(values: ArrayLike) -> Floats:
    return np.asarray(values, dtype=float)


def _shares(values: ArrayLike) -> Floats:
    shares = _floats(values)
    is_wrong = (shares < 0) | (shares > 1)
    if is_wrong.any():
        raise InputError(
            msg(
                "A share of the units lies between 0 and 1, but {value} was given.",
                value=float(shares.flat[np.argmax(is_wrong)]),
            )
        )
    return shares


def _unwrapped(values: Values) -> Values:
    return values if np.ndim(values) else float(values)

"""Figures by name, and how they are read from a chain, a single item or an assembly of parts."""

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

import numpy as np

from relstats.messages import Message
from relstats.system.dynamic.arrays import Floats
from relstats.system.dynamic.limits import NotConvergedError


class Key(NamedTuple):
    """`point` is a position among the times, None for the long run. `item` is a cause or state."""

    name: str
    point: int | None = None
    item: str | None = None

    @property
    def is_probability(self) -> bool:
        return self.name.endswith(("ility", "causes", "states"))


Figures = dict[Key, float]

MTTF = Key("mttf")
QUEUE_FIGURES = ("mean_failed", "mean_in_repair", "mean_waiting")


@dataclass(frozen=True, eq=False)
class FirstFailure:
    """Along some times. For each cause: the chance that the first failure has come with it, the
    density of that, and the chance that it is present while no failure has come.
    """

    reliability: Floats
    unreliability: Floats
    density: Floats
    causes: Mapping[str, Floats] = field(default_factory=dict)
    cause_density: Mapping[str, Floats] = field(default_factory=dict)
    cause_waiting: Mapping[str, Floats] = field(default_factory=dict)

    @property
    def hazard(self) -> Floats:
        hazard = np.full(len(self.density), np.nan)
        np.divide(self.density, self.reliability, hazard, where=self.reliability > 1e-120)
        return hazard


@dataclass(frozen=True, eq=False)
class Presence:
    availability: Floats
    unavailability: Floats
    states: Mapping[str, Floats] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Balance:
    """The long run. `frequency` is failures per unit of time.

    `is_single` is false where chance decides among several long runs.
    """

    availability: float
    unavailability: float
    frequency: float
    means: Mapping[str, float] = field(default_factory=dict)
    states: Mapping[str, float] = field(default_factory=dict)
    is_single: bool = True


class Subject(Protocol):
    """`allowance` limits the work, in multiplications."""

    def first_failure(self, times: Floats, allowance: float = ...) -> FirstFailure: ...

    def presence(self, times: Floats, allowance: float = ...) -> Presence: ...

    def mission(self, times: Floats) -> Floats: ...

    def balance(self) -> Balance: ...

    def mttf(self) -> float: ...


@dataclass(frozen=True)
class Wanted:
    """`recovery` is all that goes on after the first failure: availability, and the long run."""

    times: tuple[float, ...]
    first_failure: bool = True
    recovery: bool = True
    states: bool = True


def measure(subject: Subject, wanted: Wanted) -> tuple[Figures, list[Message]]:
    """The figures, and the reason for each group of them that a solver could not give."""
    times = np.array(wanted.times, float)
    figures: Figures = {}
    reasons: list[Message] = []

    @contextmanager
    def attempt() -> Iterator[None]:
        try:
            yield
        except NotConvergedError as error:
            reasons.append(error.reason)

    def along(name: str, values: Floats, item: str | None = None) -> None:
        figures.update((Key(name, at, item), float(value)) for at, value in enumerate(values))

    if wanted.first_failure:
        with attempt():
            figures[MTTF] = subject.mttf()
    if wanted.first_failure and len(times):
        with attempt():
            _put_first_failure(subject.first_failure(times), along)
    if (wanted.recovery or wanted.states) and len(times):
        with attempt():
            _put_presence(subject.presence(times), wanted, along)
    if wanted.recovery:
        with attempt():
            figures.update(_long_run(subject.balance()))
            if wanted.first_failure and len(times):
                along("mission_availability", subject.mission(times))
    return {key: value for key, value in figures.items() if not math.isnan(value)}, reasons


def gaps(first: Figures, second: Figures) -> Figures:
    """The relative difference in each figure of `first`."""

    def gap(one: float, other: float) -> float:
        if one == other:
            return 0.0
        return abs(one - other) / abs(one) if one and math.isfinite(one + other) else math.inf

    return {key: gap(value, second.get(key, math.nan)) for key, value in first.items()}


def is_headline(key: Key) -> bool:
    """Whether an approximation must settle this figure. It gives the others as they come."""
    return key.name not in ("states", "hazard", "density")


def _put_first_failure(first: FirstFailure, along: Callable[..., None]) -> None:
    for name in ("reliability", "unreliability", "density", "hazard"):
        along(name, getattr(first, name))
    for cause, values in first.causes.items():
        along("causes", values, cause)


def _put_presence(presence: Presence, wanted: Wanted, along: Callable[..., None]) -> None:
    if wanted.recovery:
        along("availability", presence.availability)
        along("unavailability", presence.unavailability)
    for state, values in presence.states.items() if wanted.states else ():
        along("states", values, state)


def _long_run(balance: Balance) -> Figures:
    named = {
        "availability": balance.availability,
        "unavailability": balance.unavailability,
        **balance.means,
    }
    if balance.frequency > 0:
        named["mean_up_time"] = balance.availability / balance.frequency
        named["mean_down_time"] = balance.unavailability / balance.frequency
    elif not balance.unavailability:
        named["mean_up_time"] = math.inf
    figures = {Key(name): float(value) for name, value in named.items()}
    return figures | {Key("states", None, name): value for name, value in balance.states.items()}

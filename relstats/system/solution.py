"""The figures that a solver gives for one model. None marks a figure that does not apply."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any, Protocol, TypeVar, cast

from relstats.data.estimate import Estimate
from relstats.laws import Floats
from relstats.messages import Note


@dataclass(frozen=True)
class Point:
    """The figures at one time, which is None if nothing depends on it."""

    time: float | None
    reliability: Estimate | None = None
    unreliability: Estimate | None = None
    hazard: Estimate | None = None
    density: Estimate | None = None
    availability: Estimate | None = None
    unavailability: Estimate | None = None
    mission_availability: Estimate | None = None
    causes: Mapping[str, Estimate] = field(default_factory=dict)
    states: Mapping[str, Estimate] = field(default_factory=dict)


@dataclass(frozen=True)
class Steady:
    """The figures in the long run."""

    availability: Estimate | None = None
    unavailability: Estimate | None = None
    mean_up_time: Estimate | None = None
    mean_down_time: Estimate | None = None
    states: Mapping[str, Estimate] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Curves:
    """Figures along `time`, for charts. `lower` and `upper` bound the reliability."""

    time: Floats
    reliability: Floats | None = None
    unreliability: Floats | None = None
    hazard: Floats | None = None
    availability: Floats | None = None
    lower: Floats | None = None
    upper: Floats | None = None
    unavailability: Floats | None = None


@dataclass(frozen=True)
class DataLimit:
    """What the pessimistic bound on a figure would be if one fitted law were known exactly."""

    name: str
    role: str
    failures: int
    figure: str
    time: float | None
    bound: float
    bound_if_known: float


class Details(Protocol):
    """What only one solver knows."""

    def content(self) -> Mapping[str, object]:
        """More keys for the JSON document, such as `truncation`."""


@dataclass(frozen=True)
class Solution:
    """`error` is the solver's own: 0 for an exact method, None where it is not known."""

    method: str
    error: float | None = 0.0
    state_count: int | None = None
    points: tuple[Point, ...] = ()
    mttf: Estimate | None = None
    b10: Estimate | None = None
    steady: Steady | None = None
    curves: Curves | None = None
    notes: tuple[Note, ...] = ()
    details: Details | None = None
    data_limits: tuple[DataLimit, ...] = ()


Key = tuple[str | int, ...]
"""Where a figure stands in a solution: ("mttf",), ("points", 0, "causes", "leak")."""

_Part = TypeVar("_Part")


def figures_of(solution: Solution) -> dict[Key, Estimate]:
    found: dict[Key, Estimate] = {}
    with_figures(solution, found.setdefault)
    return found


def with_figures(part: _Part, change: Callable[[Key, Estimate], Estimate], key: Key = ()) -> _Part:
    """A solution, or a part of one, with each of its estimates passed through `change`."""
    changed: Any = part
    if isinstance(part, Estimate):
        changed = change(key, part)
    elif isinstance(part, Solution | Point | Steady):
        names = [one.name for one in fields(part)]
        inner = {name: with_figures(getattr(part, name), change, (*key, name)) for name in names}
        changed = replace(part, **inner)
    elif isinstance(part, Mapping):
        changed = {name: with_figures(item, change, (*key, name)) for name, item in part.items()}
    elif isinstance(part, tuple):
        changed = tuple(with_figures(item, change, (*key, i)) for i, item in enumerate(part))
    return cast(_Part, changed)

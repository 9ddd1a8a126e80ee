"""The figures that a solver gives for one model. None marks a figure that does not apply."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Protocol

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

"""What the rule of a plan makes of a test, before it is put into words."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from relstats.acceptance.boundaries import Boundaries
from relstats.acceptance.bounds import LevelBounds
from relstats.acceptance.course import Course
from relstats.acceptance.levels import Risks
from relstats.data.estimate import Estimate
from relstats.messages import Note

if TYPE_CHECKING:
    from relstats.life.fitted import Fit

Decision = Literal["accept", "reject", "continue"]
Criterion = Literal["bound", "count", "sequential", "fit"]
"""What decides: the lower bound, the number of failures, a boundary, or a fitted law's bound."""

Scale = Literal["total_time", "weighted_time", "clock", "trials"]


@dataclass(frozen=True)
class Path:
    """The test's failures along one scale, and the boundaries on that scale, if it has any."""

    scale: Scale
    failures: tuple[float, ...]
    end: float
    boundaries: Boundaries | None = None
    planned_end: float | None = None


@dataclass(frozen=True)
class Remaining:
    """How much more failure-free testing passes: in total time, on the clock, or in trials."""

    total_time: float | None = None
    clock: float | None = None
    trials: int | None = None


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """`risks` are the plan's true ones. `shortfall` is what a rejected test lacked to pass."""

    decision: Decision
    criterion: Criterion
    course: Course
    path: Path
    estimates: dict[str, Estimate]
    bounds: LevelBounds | None = None
    fit: "Fit | None" = None
    accept_failures: int | None = None
    risks: Risks = field(default_factory=Risks)
    remaining: Remaining | None = None
    shortfall: Remaining | None = None
    notes: tuple[Note, ...] = ()

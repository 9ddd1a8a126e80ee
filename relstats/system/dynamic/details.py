"""What only these solvers know about an answer, for its JSON and its report."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from relstats.laws import Floats, Law
from relstats.messages import Text
from relstats.system.dynamic.figures import QUEUE_FIGURES, Figures, Key


@dataclass(frozen=True)
class State:
    label: Text
    is_up: bool
    at_start: float


@dataclass(frozen=True)
class Listing:
    """A graph small enough to list. A transition has no rate where that depends on age."""

    states: tuple[State, ...]
    transitions: tuple[tuple[int, int, float | None], ...]
    is_merged: bool = False


@dataclass(frozen=True)
class Level:
    """One level of a truncated graph."""

    level: int
    state_count: int
    optimistic: Figures
    pessimistic: Figures

    def pair(self, key: Key) -> dict[str, float | None]:
        return {"optimistic": self.optimistic.get(key), "pessimistic": self.pessimistic.get(key)}

    def content(self) -> dict[str, object]:
        names = ("availability", "unavailability", "mean_up_time", "mttf")
        points = sorted(key for key in self.optimistic if key.name == "unreliability")
        return {
            "level": self.level,
            "state_count": self.state_count,
            **{name: self.pair(Key(name)) for name in names},
            "points": [{"unreliability": self.pair(key)} for key in points],
        }


@dataclass(frozen=True)
class Expansion:
    """A law that is not exponential, and the phases that stood for it."""

    components: tuple[str, ...]
    is_life: bool
    law: Law
    phases: int
    misfit: float

    def content(self) -> dict[str, object]:
        role = "life" if self.is_life else "repair"
        return {
            "components": self.components,
            "role": role,
            "phases": self.phases,
            "misfit": self.misfit,
        }


@dataclass(frozen=True)
class Part:
    """A part that was solved on its own, once for all its `copies`."""

    name: str
    copies: int
    state_count: int
    listing: Listing | None = None

    def content(self) -> dict[str, object]:
        return {"name": self.name, "copies": self.copies, "state_count": self.state_count}


@dataclass(frozen=True, eq=False)
class Traces:
    """Named probabilities along `time`."""

    time: Floats
    values: Mapping[str, Floats]


@dataclass(frozen=True, eq=False)
class DynamicDetails:
    """`errors` has the solver's relative error in each figure, where it differs among them.

    For the `simulated` figures that is the standard error. `repair` has the long-run means of the
    failed items and the crews.
    """

    figures: Figures = field(default_factory=dict)
    errors: Figures = field(default_factory=dict)
    simulated: frozenset[Key] = frozenset()
    histories: int = 0
    repair: Mapping[str, float] = field(default_factory=dict)
    listing: Listing | None = None
    parts: tuple[Part, ...] = ()
    truncation: tuple[Level, ...] = ()
    expansions: tuple[Expansion, ...] = ()
    causes: Traces | None = None
    states: Traces | None = None

    @property
    def is_merged(self) -> bool:
        listings = [self.listing, *(part.listing for part in self.parts)]
        return any(listing and listing.is_merged for listing in listings)

    def standard_errors(self) -> dict[str, float]:
        """By the place of each simulated figure in the JSON document."""
        return {
            _path(key): self.errors[key] * value if self.errors[key] else 0.0
            for key, value in self.figures.items()
            if key in self.simulated
        }

    def content(self) -> Mapping[str, object]:
        found: dict[str, object] = {
            "truncation": self.truncation,
            "repair": self.repair,
            "parts": self.parts,
            "phases": self.expansions,
        }
        if self.simulated:
            errors = self.standard_errors()
            found["simulation"] = {"histories": self.histories, "standard_errors": errors}
        return {name: value for name, value in found.items() if value}


def _path(key: Key) -> str:
    """Where a figure stands in the JSON document."""
    if key.point is not None:
        return ".".join(["points", str(key.point), key.name, *([key.item] if key.item else [])])
    if key.name in QUEUE_FIGURES:
        return f"repair.{key.name}"
    return key.name if key.name == "mttf" else f"steady.{key.name}"

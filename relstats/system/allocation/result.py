"""What `allocate` returns."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, ClassVar

from relstats.data.estimate import Confidence, Estimate
from relstats.data.result import Result
from relstats.messages import Note
from relstats.system.model import Model

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Design:
    """`units` are the copies in parallel, the first included."""

    units: Mapping[str, int]
    reliability: float
    unreliability: float
    totals: Mapping[str, float]


@dataclass(frozen=True)
class Part:
    """One component in the chosen design. It stands in `places` places, each with `units`."""

    units: int
    places: int
    reliability: float
    group_reliability: float
    costs: Mapping[str, float]


@dataclass(frozen=True, eq=False, repr=False)
class Allocation(Result):
    """`trade_off` has the best designs for a range of budgets on the cost named by `traded`."""

    kind: ClassVar[str] = "allocation"

    model: Model
    time: float | None
    limits: Mapping[str, float]
    target: float | None
    traded: str
    confidence: Confidence
    parts: Mapping[str, Part]
    reliability: Estimate
    unreliability: Estimate
    totals: Mapping[str, float]
    baseline: Design
    trade_off: tuple[Design, ...]
    notes: tuple[Note, ...]

    @property
    def units(self) -> dict[str, int]:
        return {name: part.units for name, part in self.parts.items()}

    def content(self) -> dict[str, object]:
        names = ("time", "limits", "target", "units", "reliability", "unreliability", "totals")
        return {
            "name": self.model.name,
            "unit": self.model.unit,
            "confidence": self.confidence.level,
            "sided": self.confidence.sided,
            "method": "exact",
            "notes": self.notes,
            **{name: getattr(self, name) for name in (*names, "baseline", "traded", "trade_off")},
        }

    def to_frame(self) -> "pd.DataFrame":
        """One row for each component."""
        import pandas as pd

        names = ("units", "places", "reliability", "group_reliability")
        rows = [
            {name: getattr(part, name) for name in names}
            | {f"costs.{cost}": total for cost, total in part.costs.items()}
            for part in self.parts.values()
        ]
        return pd.DataFrame(rows, index=pd.Index(list(self.parts), name="component"))

    def input_files(self) -> tuple[Path, ...]:
        return self.model.files

    def __repr__(self) -> str:
        return f"Allocation(units={self.units}, reliability={self.reliability.value}, ...)"

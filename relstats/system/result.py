"""What `solve` and `sweep` return."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, ClassVar

from relstats.data.estimate import Estimate
from relstats.data.result import Result
from relstats.messages import Note
from relstats.system.model import Model
from relstats.system.settings import Settings
from relstats.system.solution import Point, Solution, Steady, figures_of
from relstats.system.static.cut_sets import CutSets
from relstats.system.static.importance import Importance
from relstats.system.static.requirement import Requirement
from relstats.system.static.weak_links import WeakLinks

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class SystemResult(Result):
    """`outlooks` has the "optimistic" and the "pessimistic" run of a model with ranges."""

    kind: ClassVar[str] = "system"

    model: Model
    settings: Settings
    solution: Solution
    weak_links: WeakLinks | None = None
    outlooks: Mapping[str, Solution] = field(default_factory=dict)
    notes: tuple[Note, ...] = ()

    @property
    def method(self) -> str:
        return self.solution.method

    @property
    def points(self) -> tuple[Point, ...]:
        return self.solution.points

    @property
    def mttf(self) -> Estimate | None:
        return self.solution.mttf

    @property
    def b10(self) -> Estimate | None:
        return self.solution.b10

    @property
    def steady(self) -> Steady | None:
        return self.solution.steady

    @property
    def importance(self) -> Mapping[str, Importance]:
        return self.weak_links.importance if self.weak_links else {}

    @property
    def cut_sets(self) -> CutSets | None:
        return self.weak_links.cut_sets if self.weak_links else None

    @property
    def requirement(self) -> Requirement | None:
        return self.weak_links.requirement if self.weak_links else None

    def content(self) -> dict[str, object]:
        solution, links = self.solution, self.weak_links
        return {
            "name": self.model.name,
            "unit": self.model.unit,
            "parameters": self.model.parameters,
            "confidence": self.settings.confidence.level,
            "sided": self.settings.confidence.sided,
            "method": solution.method,
            "error": solution.error,
            "state_count": solution.state_count,
            "notes": self.notes,
            **_figures(solution),
            "truncation": [],
            **(solution.details.content() if solution.details else {}),
            "cut_sets": self.cut_sets,
            "importance": self.importance,
            "importance_at": links and {"basis": links.basis, "time": links.time},
            "requirement": self.requirement,
            "outlooks": {name: _figures(run) for name, run in self.outlooks.items()},
            "fits": {fitted.key: fitted for fitted in self.model.fits},
            "data_limits": solution.data_limits,
        }

    def to_frame(self) -> "pd.DataFrame":
        """One row for each figure: its name, its time if it has one, its value and its bounds."""
        import pandas as pd

        return pd.DataFrame(_rows(self.solution), columns=_COLUMNS).astype(_NUMBERS)

    def input_files(self) -> tuple[Path, ...]:
        return self.model.files

    def __repr__(self) -> str:
        rows = [f"{name}={value!r}" for name, _, value, *_ in _rows(self.solution)[:3]]
        return f"SystemResult(method={self.method!r}, {', '.join(rows)}, ...)"


@dataclass(frozen=True, eq=False)
class SweepResult(Result):
    """One run for each combination of the values of the `swept` parameters."""

    kind: ClassVar[str] = "system.sweep"

    swept: tuple[str, ...]
    runs: tuple[SystemResult, ...]

    @property
    def notes(self) -> tuple[Note, ...]:
        by_text = {note.text: note for run in self.runs for note in run.notes}
        return tuple(by_text.values())

    def values(self, run: SystemResult) -> dict[str, float]:
        return {name: run.model.parameters[name] for name in self.swept}

    def content(self) -> dict[str, object]:
        return {"notes": self.notes, "swept": self.swept, "runs": self.runs}

    def to_frame(self) -> "pd.DataFrame":
        """The table of each run, under the values of the swept parameters as its index."""
        import pandas as pd

        keys = [tuple(self.values(run).values()) for run in self.runs]
        frames = [run.to_frame() for run in self.runs]
        return pd.concat(frames, keys=keys, names=list(self.swept)).droplevel(-1)

    def input_files(self) -> tuple[Path, ...]:
        return self.runs[0].input_files()


_COLUMNS = ["figure", "time", "value", "lower", "upper"]
_NUMBERS = dict.fromkeys(_COLUMNS[1:], float)


def _figures(solution: Solution) -> dict[str, object]:
    return {name: getattr(solution, name) for name in ("points", "mttf", "b10", "steady")}


def _rows(solution: Solution) -> list[tuple[object, ...]]:
    rows: list[tuple[object, ...]] = []
    for key, estimate in figures_of(solution).items():
        is_point = key[0] == "points"
        time = solution.points[int(key[1])].time if is_point else None
        name = ".".join(map(str, key[2:] if is_point else key))
        rows.append((name, time, estimate.value, estimate.lower, estimate.upper))
    return rows

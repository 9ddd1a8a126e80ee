"""A law of a model that rests on data."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from relstats.messages import Note

if TYPE_CHECKING:
    from relstats.life.fitted import Fit

Role = Literal["life", "repair"]


@dataclass(frozen=True, eq=False)
class FittedLaw:
    """One fit, and so one uncertain law, however many components and copies use it.

    `name` is the first of those components. `unit` is the log's, which `fit` is in.
    """

    name: str
    role: Role
    fit: "Fit"
    unit: str | None = None
    file: Path | None = None
    sheet: str | None = None
    was_chosen: bool = False
    notes: tuple[Note, ...] = ()

    @property
    def key(self) -> str:
        return self.name if self.role == "life" else f"{self.name}.repair"

    def content(self) -> dict[str, object]:
        return {
            "law": self.fit.law.name,
            "parameters": self.fit.parameters,
            "size": self.fit.sample.size,
            "failures": self.fit.sample.failures,
            "unit": self.unit,
            "file": self.file and str(self.file),
            "sheet": self.sheet,
        }

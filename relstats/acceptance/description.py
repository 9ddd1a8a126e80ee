"""A test as its description gives it: the plan, the requirement, the log and the paperwork."""

import datetime as dt
import hashlib
from dataclasses import dataclass, field
from pathlib import Path
from typing import Self

from relstats.acceptance.boundaries import Boundaries
from relstats.acceptance.plan_types import PlanType
from relstats.acceptance.requirement import Requirement
from relstats.messages import Note, Place
from relstats.readers.files import read_bytes

FORMAT_VERSION = 1

Day = dt.date | str
"""A date that is typed as text stays as it was typed."""


@dataclass(frozen=True)
class Procedure:
    """The `plan` of a description. In a sequential plan, `failures` is the one that cuts it off."""

    type: PlanType
    units: int | None = None
    duration: float | None = None
    failures: int | None = None
    total_time: float | None = None
    accept_failures: int | None = None
    boundaries: Boundaries | None = None


@dataclass(frozen=True)
class Entry:
    """A line of the failure log: a failure, or a unit taken off the test in working order.

    `time` is on the test's clock, or the number of the trial. `not_relevant` is the reason why
    a failure is not counted.
    """

    time: float | None
    is_failure: bool = True
    serial: str | None = None
    description: str | None = None
    date: Day | None = None
    not_relevant: str | None = None
    place: Place = field(default_factory=Place)

    @property
    def is_relevant(self) -> bool:
        return self.is_failure and self.not_relevant is None

    @property
    def moment(self) -> float:
        return self.time or 0.0


@dataclass(frozen=True)
class Signer:
    role: str | None
    name: str | None


@dataclass(frozen=True)
class Paperwork:
    """The `report` of a description. Whatever is None stays blank in the report."""

    title: str | None = None
    number: str | None = None
    date: Day | None = None
    laboratory: str | None = None
    customer: str | None = None
    manufacturer: str | None = None
    standard: str | None = None
    departures: str | None = None
    conditions: str | None = None
    equipment: str | None = None
    failure_criteria: str | None = None
    started: Day | None = None
    finished: Day | None = None
    signers: tuple[Signer, ...] = ()


@dataclass(frozen=True)
class InputFile:
    path: Path
    sha256: str

    @classmethod
    def of(cls, path: Path) -> Self:
        return cls(path, hashlib.sha256(read_bytes(path)).hexdigest())

    def content(self) -> dict[str, str]:
        return {"file": self.path.name, "sha256": self.sha256}


@dataclass(frozen=True, kw_only=True)
class Description:
    """`entries` are sorted by time. `elapsed` is None for a test that has run to its end."""

    procedure: Procedure
    requirement: Requirement
    entries: tuple[Entry, ...]
    elapsed: float | None = None
    item: str | None = None
    serial_numbers: str | None = None
    unit: str | None = None
    paperwork: Paperwork = field(default_factory=Paperwork)
    inputs: tuple[InputFile, ...] = ()
    notes: tuple[Note, ...] = ()
    place: Place = field(default_factory=Place)

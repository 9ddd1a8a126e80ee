"""A failure log once it is read, with the account of how it was read."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from relstats.data.events import EventLog
from relstats.data.sample import Sample
from relstats.messages import Message, Note

Layout = Literal["lives", "intervals", "dated_lives", "stoppages", "events_by_age"]


@dataclass(frozen=True)
class RowRemark:
    """A row of the file that was left out or looks suspicious, and why."""

    row: int
    reason: Message
    cells: str


@dataclass(frozen=True)
class Reading:
    """How a file was understood. `columns` gives the header that played each role.

    The counts are exact, while the two lists stop at a limit. Rows that `--where` did not select
    are counted in `rows_filtered` alone. `rows_merged` are among `rows_used`.
    """

    file: str | None
    sheet: str | None
    layout: Layout
    columns: Mapping[str, str]
    rows_used: int
    rows_merged: int = 0
    left_out: tuple[RowRemark, ...] = ()
    suspicious: tuple[RowRemark, ...] = ()
    rows_left_out: int = 0
    rows_suspicious: int = 0
    rows_filtered: int = 0


@dataclass(frozen=True)
class Group:
    """The units of one `--by` value, or of the whole log.

    `repairs` and the two totals come from stoppages with known ends; `events` from any log
    of repairable assets. `rows` gives the file row of each row of `sample`, where it has just one.
    `modes_without_life` holds the mode of each failure that ends no life of `sample`.
    """

    name: str
    sample: Sample
    repairs: Sample | None = None
    events: EventLog | None = None
    up_time: float | None = None
    down_time: float | None = None
    rows: NDArray[np.intp] | None = field(default=None, compare=False, repr=False)
    modes_without_life: tuple[str, ...] = field(default=(), repr=False)


@dataclass(frozen=True)
class Log:
    """Groups sorted by name, all in one unit. An ungrouped log has one group, named "all"."""

    groups: tuple[Group, ...]
    unit: str | None = None
    reading: Reading | None = None
    notes: tuple[Note, ...] = field(default=())

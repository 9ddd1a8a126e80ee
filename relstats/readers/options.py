"""What a user can say about how a log is to be read."""

import datetime as dt
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal


@dataclass(frozen=True)
class ReadOptions:
    """The reading options of `relstats analyze`. `since` is `--from`, and `until` is `--to`."""

    sheet: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    failure: Sequence[str] = ()
    where: Mapping[str, str | Sequence[str]] = field(default_factory=dict)
    by: str | None = None
    since: str | dt.date | None = None
    until: str | dt.date | None = None
    dates: Literal["dmy", "mdy"] | None = None
    input_unit: str | None = None
    unit: str | None = None
    encoding: str | None = None
    skip_bad_rows: bool = False

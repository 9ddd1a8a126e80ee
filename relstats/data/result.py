"""What every result can do: become JSON, a table, or a view in a notebook."""

import datetime as dt
import math
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields, is_dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from relstats.messages import ENGLISH, Message, Note, Wording

if TYPE_CHECKING:
    import pandas as pd

SCHEMA = 1

_ROWS_AT_ONCE = 10_000


class Result(ABC):
    """The answer to one whole job."""

    kind: ClassVar[str]
    """Names the module of `relstats.report.documents` whose `compose` lays this result out."""

    @abstractmethod
    def content(self) -> Mapping[str, object]:
        """The keys of the JSON document, `notes` among them, with values that `plain` takes."""

    @abstractmethod
    def to_frame(self) -> "pd.DataFrame":
        """The main table of the result."""

    @abstractmethod
    def input_files(self) -> tuple[Path, ...]:
        """Every file that was read for this result. No report may be written over one."""

    def to_dict(self, wording: Wording = ENGLISH) -> dict[str, Any]:
        """What the command prints with `--json`."""
        return dict(plain(self.versioned_content(), wording))

    def versioned_content(self) -> dict[str, object]:
        return {"schema": SCHEMA, **self.content()}

    def _repr_html_(self) -> str:
        from relstats.report.notebook import notebook_view

        return notebook_view(self)


@dataclass(frozen=True)
class LongTable:
    """Columns of numbers, which become JSON rows only as they are read."""

    columns: Mapping[str, NDArray[Any]]

    def __iter__(self) -> Iterator[dict[str, object]]:
        length = len(next(iter(self.columns.values())))
        for start in range(0, length, _ROWS_AT_ONCE):
            parts = (column[start : start + _ROWS_AT_ONCE] for column in self.columns.values())
            lists = (part.tolist() if np.isfinite(part).all() else plain(part) for part in parts)
            for row in zip(*lists, strict=True):
                yield dict(zip(self.columns, row, strict=True))


def plain(value: object, wording: Wording = ENGLISH, lazily: bool = False) -> Any:
    """Strict JSON values: infinity is "inf", and whatever is undefined is null.

    An object with a `content` method gives its own keys; any other dataclass gives its fields.
    `lazily` leaves each `LongTable` as it is.
    """
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, float):
        return _plain_number(value)
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, LongTable):
        return value if lazily else list(value)
    if isinstance(value, Message | dt.date):
        return wording.say(value) if isinstance(value, Message) else value.isoformat()
    if isinstance(value, Note):
        return {"code": value.code, "level": value.level, "text": wording.say(value.message)}
    if isinstance(value, Mapping):
        return {str(key): plain(item, wording, lazily) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item, wording, lazily) for item in value]
    if hasattr(value, "content"):
        return plain(value.content(), wording, lazily)
    if is_dataclass(value):
        parts = {part.name: getattr(value, part.name) for part in fields(value)}
        return plain(parts, wording, lazily)
    raise TypeError(f"{type(value).__name__} has no JSON form")


def _plain_number(value: float) -> float | str | None:
    if math.isinf(value):
        return "inf" if value > 0 else "-inf"
    return None if math.isnan(value) else value

"""The one sample type: exact, suspended, inspected and grouped lives are all rows of it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from relstats.laws import Floats
from relstats.messages import InputError, Message, Place, msg

if TYPE_CHECKING:
    import pandas as pd

Mask = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Sample:
    """Lives of like units. A row says that `count` units failed between `lower` and `upper`.

    `lower == upper` is a failure at a known time, an infinite `upper` a suspension, and
    `lower == 0` a failure at some time before `upper`. `entry` is the age at which observation
    began. `mode` holds each failure's mode, "" for none. A row with a count of 0 records an
    interval in which nothing failed. Build a sample with `from_times` or `from_intervals`.
    """

    lower: Floats
    upper: Floats
    count: NDArray[np.int64]
    entry: Floats
    mode: NDArray[np.object_] | None = None
    unit: str | None = None

    @classmethod
    def from_times(
        cls, failures: ArrayLike, suspensions: ArrayLike = (), *, unit: str | None = None
    ) -> Self:
        """Times of failure, and times at which other units were last seen working."""
        failed, survived = _numbers(failures), _numbers(suspensions)
        for times in (failed, survived):
            _require(np.isfinite(times) & (times >= 0), times, _bad_time)
        lower = np.concatenate([failed, survived])
        if not lower.size:
            raise _empty()
        upper = lower.copy()
        upper[failed.size :] = np.inf
        return cls(lower, upper, np.ones(lower.size, np.int64), np.zeros(lower.size), unit=unit)

    @classmethod
    def from_intervals(
        cls,
        lower: ArrayLike,
        upper: ArrayLike,
        count: ArrayLike | None = None,
        *,
        entry: ArrayLike | None = None,
        mode: ArrayLike | None = None,
        unit: str | None = None,
    ) -> Self:
        """Rows as the class describes them. A missing `lower` is 0, a missing `upper` infinite."""
        start, end = _numbers(lower), _numbers(upper)
        counts = np.ones(start.size) if count is None else _numbers(count)
        entries = np.zeros(start.size) if entry is None else _numbers(entry).copy()
        modes = None if mode is None else np.asarray(mode, dtype=object)
        if any(
            part is not None and part.size != start.size for part in (end, counts, entries, modes)
        ):
            raise InputError(msg("The columns of a sample must all have the same length."))
        start = np.where(np.isnan(start) & ~np.isnan(end), 0.0, start)
        end = np.where(np.isnan(end), np.inf, end)
        _require(np.isfinite(start) & (start >= 0), start, _bad_time)
        _require(end >= start, end, _bad_order)
        _require(
            (counts >= 0) & (counts < 2**53) & (counts == np.floor(counts)), counts, _bad_count
        )
        _require(np.isfinite(entries) & (entries >= 0), entries, _bad_time)
        before_upper = (start == 0) & np.isfinite(end) & (entries < end)
        _require((entries <= start) | before_upper, entries, _bad_entry)
        if not counts.any():
            raise _empty()
        return cls(start, end, counts.astype(np.int64), entries, modes, unit)

    @cached_property
    def is_exact(self) -> Mask:
        return np.equal(self.lower, self.upper)

    @cached_property
    def is_suspended(self) -> Mask:
        return np.isinf(self.upper)

    @cached_property
    def is_interval(self) -> Mask:
        return ~(self.is_exact | self.is_suspended)

    @cached_property
    def size(self) -> int:
        return int(self.count.sum())

    @cached_property
    def suspensions(self) -> int:
        return int(self.count[self.is_suspended].sum())

    @property
    def failures(self) -> int:
        return self.size - self.suspensions

    @cached_property
    def has_intervals(self) -> bool:
        return bool(self.count[self.is_interval].any())

    @cached_property
    def is_truncated(self) -> bool:
        return bool(self.count[self.entry > 0].any())

    @property
    def is_complete(self) -> bool:
        """Every unit was watched from new and failed at a known time."""
        return not (self.suspensions or self.has_intervals or self.is_truncated)

    @cached_property
    def is_failure_stopped(self) -> bool:
        """Failure times are known, and any suspensions lie at the last of them."""
        if self.has_intervals or self.is_truncated or not self.failures:
            return False
        present = self.count > 0
        last_failure = self.lower[self.is_exact & present].max()
        return bool((self.lower[self.is_suspended & present] == last_failure).all())

    @cached_property
    def midpoints(self) -> Floats:
        """One time for each row: its own, or the middle of its interval."""
        middle = (np.maximum(self.lower, self.entry) + self.upper) / 2
        return np.where(self.is_interval, middle, self.lower)

    @property
    def total_time(self) -> float:
        """Time under observation of all units. An interval counts to its middle."""
        return float((self.count * (self.midpoints - self.entry)).sum())

    def take(self, rows: Mask | NDArray[np.intp]) -> "Sample":
        mode = None if self.mode is None else self.mode[rows]
        return Sample(
            self.lower[rows], self.upper[rows], self.count[rows], self.entry[rows], mode, self.unit
        )

    def rescaled(self, factor: float, unit: str | None) -> Self:
        """The same lives in another unit, one old unit being `factor` new ones."""
        lower, upper, entry = (times * factor for times in (self.lower, self.upper, self.entry))
        return replace(self, lower=lower, upper=upper, entry=entry, unit=unit)

    def to_frame(self) -> "pd.DataFrame":
        import pandas as pd

        columns = {"lower": self.lower, "upper": self.upper, "count": self.count}
        frame = pd.DataFrame({**columns, "entry": self.entry})
        return frame if self.mode is None else frame.assign(mode=self.mode)

    def __repr__(self) -> str:
        return (
            f"Sample(failures={self.failures}, suspensions={self.suspensions}, unit={self.unit!r})"
        )


def _numbers(values: ArrayLike) -> Floats:
    given = np.asarray(values)
    # numpy would turn dates and durations into nanoseconds without a word.
    if given.dtype.kind in "mM":
        raise InputError(msg("Lives must be plain numbers. Convert dates and durations first."))
    if given.dtype.kind == "b":
        raise InputError(
            msg(
                "True and False are not lives. Give the failures' times and the suspensions' apart."
            )
        )
    try:
        return np.asarray(given, dtype=float).ravel()
    except (TypeError, ValueError) as error:
        raise InputError(msg("Lives must be plain numbers: {cause}", cause=str(error))) from None


def _require(is_good: Mask, values: Floats, problem: Callable[[float], Message]) -> None:
    if not is_good.all():
        row = int(np.argmin(is_good))
        raise InputError(problem(float(values[row])), Place(row=row + 1))


def _empty() -> InputError:
    return InputError(msg("The sample is empty: it needs at least one unit."))


def _bad_time(value: float) -> Message:
    if np.isnan(value):
        return msg("a time is missing. Fill it in or drop the row.")
    return msg("{value:8} is not a life. A time is a finite number, 0 or more.", value=value)


def _bad_order(value: float) -> Message:
    return msg("the interval ends at {value:8}, before it starts. Correct its limits.", value=value)


def _bad_count(value: float) -> Message:
    return msg("{value:8} is not a count. A count is a whole number, 0 or more.", value=value)


def _bad_entry(value: float) -> Message:
    return msg("observation begins at {value:8}, after the life ends. Correct it.", value=value)

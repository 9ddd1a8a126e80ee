"""Which columns hold dates, which hold their times of day, and what each date marks."""

from collections.abc import Sequence
from itertools import islice
from statistics import median

from relstats.readers.cells import Cell
from relstats.readers.dates import DAY, read_clock, read_date
from relstats.readers.table.column import SAMPLE_CELLS, Column

# Where a header has several of these meanings, the first decides.
_MARKS = ("restored", "failed", "removed", "installed", "closed", "startup", "start", "end", "date")
_OF_LIVES = ("life", "usage", "time", "age", "cumulative", "failures", "suspensions", "downtime")
# The years 2000 to 2040 as serial numbers.
_RECENT = (36_526, 51_136)


def mark_of(column: Column) -> str | None:
    """The moment in a unit's history that a column of dates records."""
    meanings = column.meanings
    if "failed" in meanings or "downtime" in meanings:
        if "end" in meanings or "closed" in meanings:
            return "restored"
        if "start" in meanings:
            return "failed"
    return next((mark for mark in _MARKS if mark in meanings), None)


def date_columns(columns: Sequence[Column], named: Sequence[Column]) -> list[Column]:
    """Columns of dates, each joined with its clock column. `named` are so by the user's word."""
    sure = [c for c in columns if (c in named and c.kind != "clock") or _is_surely_date(c)]
    has_count = any(column.strength("count", "failure_count") for column in columns)
    dates = [c for c in columns if c in sure or _is_likely_date(c, bool(sure), has_count)]
    for column in columns:
        if column not in dates and (column in named or _is_clock(column)):
            dates = _with_clock(column, dates, is_named=column in named)
    return dates


def comes_after(column: Column, other: Column) -> bool:
    """Row by row where the rows are known, since an empty cell would shift a column's middle."""
    pairs = islice(zip(column.cells, other.cells, strict=False), SAMPLE_CELLS)
    gaps = [both[0] - both[1] for pair in pairs if len(both := _seconds(pair)) == 2]
    if gaps:
        return median(gaps) >= 0
    return median(_seconds(column.sample) or [0.0]) >= median(_seconds(other.sample) or [0.0])


def _seconds(cells: Sequence[Cell]) -> list[float]:
    return [date.dmy or date.mdy or 0.0 for date in map(read_date, cells) if date]


def _is_serial(column: Column) -> bool:
    fitting = sum(read_date(number) is not None for number in column.numbers)
    return column.kind == "number" and fitting > 0.7 * len(column.numbers)


def _is_surely_date(column: Column) -> bool:
    if column.kind == "date":
        return True
    if column.kind == "number":
        is_amount = column.scale.unit or column.strength(*_OF_LIVES, "lower", "upper")
        says_date = "date" in column.meanings or not (is_amount or mark_of(column) is None)
        return says_date and _is_serial(column)
    return False


def _is_likely_date(column: Column, has_dates: bool, has_count: bool) -> bool:
    if mark_of(column) is None or column.scale.unit:
        return False
    if column.kind in ("empty", "unreadable"):
        return has_dates or "date" in column.meanings
    if column.kind == "text":
        # Dates spelt in some unknown way, or mostly "in service": their rows will say which.
        return "date" in column.meanings and mark_of(column) != "date"
    if not _is_serial(column) or column.strength("life", "usage", "age", "cumulative"):
        return False
    is_recent = all(_RECENT[0] <= number <= _RECENT[1] for number in column.numbers)
    return is_recent and (has_dates or (column.strength("start", "end") > 0 and not has_count))


def _is_clock(column: Column) -> bool:
    if column.strength("life", "usage", "age", "cumulative", "duration", "other"):
        return False
    # "Время восстановления" is a length of time, or the hour of restoration.
    is_length = "downtime" in column.meanings and "restored" not in column.meanings
    if is_length or (column.header and not column.meanings):
        return False
    readable = sum(read_clock(cell) is not None for cell in column.sample)
    if column.kind in ("number", "range", "text"):
        # 10.30, 10-30, or the fraction of a day that a time becomes when it loses its format.
        says_time = column.strength("time", "start", "end")
        return (
            bool(says_time)
            and not (column.is_flag or column.scale.unit)
            and readable == len(column.sample)
        )
    return column.kind == "clock" and readable > 0.7 * len(column.sample)


def _has_times(column: Column) -> bool:
    typed = _seconds(column.sample)
    return sum(seconds % DAY > 0 for seconds in typed) > len(typed) / 2


def _with_clock(clock: Column, dates: list[Column], is_named: bool) -> list[Column]:
    """The dates, with `clock` joined to the one that it belongs to, if any."""
    mark = mark_of(clock)
    free = [date for date in dates if date.clock is None and not _has_times(date)]
    alike = [date for date in free if mark and mark_of(date) == mark]
    beside = [date for step in (-1, 1) for date in free if date.position == clock.position + step]
    if alike or (beside and mark is None and not is_named):
        (alike or beside)[0].clock = clock
        return dates
    # One date may serve both ends of a stoppage: "Date, Stopped, Restarted".
    days = [
        d
        for d in dates
        if d.shares_day or (mark_of(d) in (None, "date", "failed") and (d.clock or d in free))
    ]
    may_be_length = "downtime" in clock.meanings and not any(date.clock for date in dates)
    if not days or not (is_named or (mark and not may_be_length)):
        return dates
    day = days[0]
    joined = Column(day.position, clock.titles, day.sample, clock=clock, shares_day=True)
    is_replaced = day.clock is None and (mark in ("failed", "start") or is_named)
    return [date for date in dates if not (date is day and is_replaced)] + [joined]

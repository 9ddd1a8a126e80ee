"""Many dates at once. Those written in digits to one pattern are read as an array."""

import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from relstats.laws import Floats
from relstats.readers.cells import Cell
from relstats.readers.dates import DAY, LAST_SHORT_YEAR, NUMERIC_DATE, TypedDate, read_date

_WIDEST = 24
_MOST_PATTERNS = 30
_FEWEST_WORTH_IT = 200
_NO_DATE = TypedDate(None, None)

_Numbers = NDArray[np.int64]


def read_dates(cells: Sequence[Cell], uses_1904: bool) -> Floats:
    """What `read_date` gives for each cell, as rows of (dmy, mdy, offset) with NaN for None."""
    found = np.full((len(cells), 3), np.nan)
    if len(cells) >= _FEWEST_WORTH_IT:
        _read_by_pattern(cells, found)
    rest = np.flatnonzero(np.isnan(found[:, :2]).all(axis=1)).tolist()
    if rest:
        found[rest] = np.array([read_date(cells[i], uses_1904) or _NO_DATE for i in rest], float)
    return found


def _read_by_pattern(cells: Sequence[Cell], found: Floats) -> None:
    texts = [cell if isinstance(cell, str) and len(cell) <= _WIDEST else "" for cell in cells]
    characters = np.array(texts, dtype=f"U{_WIDEST}").view(np.uint32).reshape(-1, _WIDEST)
    is_digit = (characters >= ord("0")) & (characters <= ord("9"))
    patterns = (
        np.where(is_digit, ord("0"), characters).astype(np.uint32).view(f"U{_WIDEST}").ravel()
    )
    is_left = patterns != ""
    for _ in range(_MOST_PATTERNS):
        if not is_left.any():
            return
        pattern = str(patterns[np.argmax(is_left)])
        rows = np.flatnonzero(patterns == pattern)
        is_left[rows] = False
        match = NUMERIC_DATE.fullmatch(pattern)
        if match and pattern.isascii() and _is_plain(match):
            found[rows, :2] = _both_orders(match, characters[rows].astype(np.int64) - ord("0"))


def _is_plain(match: re.Match[str]) -> bool:
    has_year = len(match["a"]) == 4 or (len(match["a"]) <= 2 and len(match["c"]) in (2, 4))
    return has_year and not (match["half"] or match["zone"] or len(match["second"] or "") > 2)


def _both_orders(match: re.Match[str], digits: _Numbers) -> Floats:
    def part(name: str) -> _Numbers:
        start, end = match.span(name) if match[name] else (0, 0)
        return np.asarray(digits[:, start:end] @ 10 ** np.arange(end - start)[::-1])

    a, b, c, hour, minute, second = map(part, ("a", "b", "c", "hour", "minute", "second"))
    is_clock = (hour < 24) & (minute < 60) & (second < 60)
    clock = np.where(is_clock, 3600 * hour + 60 * minute + second, np.nan)
    if len(match["a"]) == 4:
        days = [_days(a, b, c)] * 2
    else:
        year = c if len(match["c"]) == 4 else c + np.where(c <= LAST_SHORT_YEAR, 2000, 1900)
        days = [_days(year, b, a), _days(year, a, b)]
    return np.asarray(np.transpose(days) * DAY + clock[:, None])


def _days(year: _Numbers, month: _Numbers, day: _Numbers) -> Floats:
    """Days since 1970, or NaN where there is no such date."""
    months = (12 * (year - 1970) + month - 1).astype("datetime64[M]")
    next_months = months + np.timedelta64(1, "M")
    first, following = (
        each.astype("datetime64[D]").astype(np.int64) for each in (months, next_months)
    )
    exists = (year > 0) & (month >= 1) & (month <= 12) & (day >= 1) & (day <= following - first)
    return np.where(exists, first + day - 1, np.nan)

"""Dates as people type them, in English, Russian and Ukrainian, and as spreadsheets count them."""

import datetime as dt
import re
from typing import Literal, NamedTuple

from relstats.readers.cells import Cell
from relstats.readers.numbers import read_number
from relstats.readers.vocabulary import meanings_of

Order = Literal["dmy", "mdy"]

DAY = 86400.0
EPOCH = dt.datetime(1970, 1, 1)

_SERIAL_ZERO = {False: dt.datetime(1899, 12, 30), True: dt.datetime(1904, 1, 1)}
# From 1927 to 2119. A smaller number is likelier a year or a life than a date.
_SERIALS = (10_000, 80_000)
_UNIX_SECONDS = (5e8, 4e9)
_FIRST_FILLER_YEAR = 2099
LAST_SHORT_YEAR = 49

_CLOCK = (
    r"(?P<hour>\d{1,2})[:.\-](?P<minute>\d\d)(?:[:.\-](?P<second>\d\d(?:[.,]\d+)?))?"
    r"\s*(?:(?P<half>[ap])\.?m\.?)?"
    r"\s*(?P<zone>z|utc|gmt|(?:utc|gmt)?[-+]\d\d(?::?\d\d)?)?"
)
NUMERIC_DATE = re.compile(
    r"(?P<a>\d{1,4})(?P<mark>[./\-]) ?(?P<b>\d{1,2})(?P=mark) ?(?P<c>\d{4}|\d{1,2})"
    rf"(?:\s*[гр]?\.?)(?:(?:[,t_]|\s)\s*(?:[во-] |at )?{_CLOCK})?",
    re.IGNORECASE,
)
_ONLY_CLOCK = re.compile(_CLOCK, re.IGNORECASE)
_CLOCK_WITHIN = re.compile(rf"(?<![\d.:])(?=\d{{1,2}}:){_CLOCK}", re.IGNORECASE)
_ZERO_DATE = re.compile(r"0+[./\-]0+[./\-]0+[ 0:]*")
_TOKEN = re.compile(r"[^\W\d_]+|\d+")
_COMPACT = re.compile(r"((?:19|20)\d\d)(\d\d)(\d\d)(?:[T ]?(\d\d)(\d\d)(\d\d)?)?")


class TypedDate(NamedTuple):
    """A date as seconds since 1970, under each order of day and month. None: no such date."""

    dmy: float | None
    mdy: float | None
    offset: float | None = None
    """Seconds east of UTC, where the cell says so."""

    @property
    def shown_order(self) -> Order | None:
        if (self.dmy is None) == (self.mdy is None):
            return None
        return "dmy" if self.mdy is None else "mdy"


def parse_date(cell: Cell, order: Order | None = None) -> dt.datetime | None:
    """The date in one cell. None if there is none, or if it takes an `order` that is not given."""
    typed = read_date(cell)
    if typed is None:
        return None
    order = order or typed.shown_order or ("dmy" if is_dotted(cell) else None)
    if order is None and typed.dmy != typed.mdy:
        return None
    seconds = typed.mdy if order == "mdy" else typed.dmy
    return None if seconds is None else moment(seconds)


def moment(seconds: float) -> dt.datetime:
    return EPOCH + dt.timedelta(seconds=float(seconds))


def is_dotted(cell: Cell) -> bool:
    """Written as 01.02.2024, which no country reads with the month first."""
    match = NUMERIC_DATE.search(cell) if isinstance(cell, str) else None
    return match is not None and match["mark"] == "."


def is_filler_date(cell: Cell) -> bool:
    """Zeros, the first day of the calendar, or the last day of a year such as 2099 or 9999."""
    if isinstance(cell, str) and _ZERO_DATE.fullmatch(cell):
        return True
    date = parse_date(cell)
    if date is None:
        return False
    is_last_day = (date.month, date.day) == (12, 31) and date.year >= _FIRST_FILLER_YEAR
    return is_last_day or date.year in (1, 9999)


def read_date(cell: Cell, uses_1904: bool = False) -> TypedDate | None:
    if isinstance(cell, dt.datetime):
        return None if as_duration(cell) is not None else _certain(cell)
    if isinstance(cell, float):
        return _counted_date(cell, uses_1904)
    if not isinstance(cell, str) or len(cell) > 80:
        return None
    typed = written_date(cell)
    if typed is None and (number := read_number(cell, "point")) is not None:
        return _counted_date(number, uses_1904)
    return typed or _compact_date(cell)


def written_date(text: str) -> TypedDate | None:
    """A date that could not be taken for a number."""
    if len(text) >= 10 and text[4] == "-" == text[7] and text[10:11] in " T":
        try:
            # fromisoformat would read 10.30 as ten o'clock and a fraction.
            if text[13:14] in ":":
                return _certain(dt.datetime.fromisoformat(text))
        except ValueError:
            pass
    match = NUMERIC_DATE.fullmatch(text)
    return _numeric_date(match) if match else _spelt_date(text)


def read_clock(cell: Cell) -> float | None:
    """Seconds since midnight."""
    if isinstance(cell, dt.datetime):
        cell = as_duration(cell)
    if isinstance(cell, dt.timedelta):
        return cell.total_seconds() if 0 <= cell.total_seconds() <= DAY else None
    if isinstance(cell, str) and (match := _ONLY_CLOCK.fullmatch(cell)):
        return _clock_seconds(match)
    share = read_number(cell, "point") if isinstance(cell, str) else cell
    return round(share * DAY) if isinstance(share, float) and 0 <= share < 1 else None


def as_duration(value: dt.datetime) -> dt.timedelta | None:
    """The length of time that a spreadsheet shows as a date in its very first year."""
    if value.year not in (1899, 1900, 1904):
        return None
    value = value.replace(tzinfo=None)
    # Excel counts a 29 February 1900 that never was.
    is_early = dt.datetime(1899, 12, 31) <= value < dt.datetime(1900, 3, 1)
    return value - _SERIAL_ZERO[value.year == 1904] - dt.timedelta(days=is_early)


def _certain(value: dt.datetime) -> TypedDate:
    offset = value.utcoffset()
    if offset is not None:
        value = value.replace(tzinfo=None)
    seconds = (value - EPOCH).total_seconds()
    return TypedDate(seconds, seconds, None if offset is None else offset.total_seconds())


def _counted_date(number: float, uses_1904: bool) -> TypedDate | None:
    if _SERIALS[0] <= number <= _SERIALS[1]:
        return _certain(_SERIAL_ZERO[uses_1904] + dt.timedelta(seconds=round(number * DAY)))
    if _UNIX_SECONDS[0] <= number <= _UNIX_SECONDS[1]:
        return TypedDate(number, number)
    return _compact_date(f"{number:.0f}") if number.is_integer() else None


def _compact_date(text: str) -> TypedDate | None:
    match = _COMPACT.fullmatch(text)
    if match is None:
        return None
    year, month, day, hour, minute, second = (int(part or 0) for part in match.groups())
    try:
        return _certain(dt.datetime(year, month, day, hour, minute, second))
    except ValueError:
        return None


def _numeric_date(match: re.Match[str]) -> TypedDate | None:
    a, b, c, hour = match.group("a", "b", "c", "hour")
    clock = _clock_seconds(match) if hour else 0.0
    if clock is None or len(a) == 3 or (len(a) < 4 and len(c) == 1):
        return None
    if len(a) == 4:
        dmy = mdy = _seconds(a, int(b), int(c), clock)
    else:
        dmy, mdy = _seconds(c, int(b), int(a), clock), _seconds(c, int(a), int(b), clock)
    return None if dmy is None and mdy is None else TypedDate(dmy, mdy, _offset(match))


def _spelt_date(text: str) -> TypedDate | None:
    first_word, _, rest = text.partition(" ")
    if meanings_of("date_words", first_word) and (match := NUMERIC_DATE.fullmatch(rest)):
        return _numeric_date(match)
    timed = _CLOCK_WITHIN.search(text)
    clock = _clock_seconds(timed) if timed else 0.0
    if timed:
        text = f"{text[: timed.start()]} {text[timed.end() :]}".strip(" ,")
        if clock is not None and (match := NUMERIC_DATE.fullmatch(text)):
            day = _numeric_date(match)
            return day and TypedDate(*(None if s is None else s + clock for s in day[:2]))
    tokens = _TOKEN.findall(text)
    numbers = [token for token in tokens if token.isdecimal()]
    if len(numbers) != 2 or clock is None:
        return None
    words = [t for t in tokens if not (t.isdecimal() or meanings_of("date_words", t))]
    months = meanings_of("months", words[0]) if len(words) == 1 else frozenset()
    day_text, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
    if len(months) != 1 or len(year) not in (2, 4):
        return None
    seconds = _seconds(year, int(min(months)), int(day_text), clock)
    return None if seconds is None else TypedDate(seconds, seconds, timed and _offset(timed))


def _seconds(year: str, month: int, day: int, clock: float) -> float | None:
    number = int(year)
    if len(year) <= 2:
        number += 2000 if number <= LAST_SHORT_YEAR else 1900
    try:
        return (dt.date(number, month, day).toordinal() - EPOCH.toordinal()) * DAY + clock
    except (ValueError, OverflowError):
        return None


def _clock_seconds(match: re.Match[str]) -> float | None:
    hour, minute = int(match["hour"]), int(match["minute"])
    second = float(match["second"].replace(",", ".")) if match["second"] else 0.0
    if match["half"]:
        if hour > 12:
            return None
        hour = hour % 12 + (12 if match["half"] in "pP" else 0)
    seconds = 3600 * hour + 60 * minute + second
    return seconds if minute < 60 and second < 61 and seconds <= DAY else None


def _offset(match: re.Match[str]) -> float | None:
    if not match["zone"]:
        return None
    digits = re.sub(r"\D", "", match["zone"]).ljust(4, "0")
    return (-1 if "-" in match["zone"] else 1) * (3600.0 * int(digits[:2]) + 60 * int(digits[2:]))

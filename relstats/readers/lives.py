"""A life as people type it in one cell: 1200, 1200+, 150–300, over 900, 26:30:00, 3 d 4 h."""

import datetime as dt
import math
import re
from typing import NamedTuple

from relstats.data.units import UNITS
from relstats.readers.cells import Cell, Decimal
from relstats.readers.dates import as_duration
from relstats.readers.numbers import read_number
from relstats.readers.unit_words import Scale, scale_named
from relstats.readers.vocabulary import meanings_of

HOURS = Scale("h")

_LONGEST = 60
_CLOCK = re.compile(r"(?:(\d+) days?,? )?(\d+):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?")
_AMOUNT = re.compile(r"([-+]?[\d.,][\d.,\s]*?)\s*([^\W\d_][^\d]*)")
_DASH = re.compile(r"(?<=[^\s(\[eE^])\s*(?:[-–—−‒÷…;]|\.\.\.?)\s*")
_BRACKETS = re.compile(r"[(\[](.+?)(?:;|, )(.+)[)\]]")
_LEADING_WORDS = re.compile(r"([^\W\d_][^\d]*?)\s*(\d.*)")
_TRAILING_WORDS = re.compile(r"(.+?)\s+([^\W\d_]+ [^\W\d_]+)")
_JOINED_BY_WORD = re.compile(r"(.+?)\s+([^\W\d_]+)\s+(\d.*)")


class Life(NamedTuple):
    """Ended between `lower` and `upper`, as a row of a Sample. `scale` is the cell's own unit."""

    lower: float
    upper: float
    scale: Scale | None = None


def read_life(cell: Cell, decimal: Decimal, language: str | None = None) -> Life | None:
    if isinstance(cell, float):
        return Life(cell, cell) if math.isfinite(cell) else None
    length = as_duration(cell) if isinstance(cell, dt.datetime) else cell
    if isinstance(length, dt.timedelta):
        hours = length.total_seconds() / 3600
        return Life(hours, hours, HOURS)
    if not isinstance(cell, str) or len(cell) > _LONGEST:
        return None
    reader = _Reader(decimal, language)
    return reader.amount(cell) or reader.open_ended(cell) or reader.interval(cell)


class _Reader(NamedTuple):
    decimal: Decimal
    language: str | None

    def amount(self, text: str) -> Life | None:
        text = text.strip()
        number = read_number(text, self.decimal)
        if number is not None:
            return Life(number, number)
        if match := _CLOCK.fullmatch(text):
            days, hours, minutes, seconds = (
                float((part or "0").replace(",", ".")) for part in match.groups()
            )
            hours += 24 * days + minutes / 60 + seconds / 3600
            return Life(hours, hours, HOURS)
        return self._with_units(text)

    def _with_units(self, text: str) -> Life | None:
        pieces = _AMOUNT.findall(text)
        if not pieces or _AMOUNT.sub("", text):
            return None
        parts = []
        for digits, word in pieces:
            number, scale = read_number(digits, self.decimal), scale_named(word, self.language)
            if len(pieces) > 1 and word.strip(" .") in ("m", "м"):
                scale = Scale("min")
            if number is None or scale is None or any(mark in word for mark in "+-–—<>"):
                return None
            parts.append((number, scale))
        first = parts[0][1]
        if len(parts) == 1:
            return Life(parts[0][0], parts[0][0], first)
        units = [UNITS.get(scale.unit or "") for _, scale in parts]
        sizes = [unit.size for unit in units if unit and unit.measures == "time"]
        if len(sizes) < len(parts) or sizes != sorted(set(sizes), reverse=True):
            return None
        total = sum(n * size for (n, _), size in zip(parts, sizes, strict=True)) / sizes[0]
        return Life(total, total, first)

    def open_ended(self, text: str) -> Life | None:
        side, rest = _side(text)
        life = self.amount(rest) if side else None
        if life is None:
            return None
        return life._replace(upper=math.inf) if side == "above" else life._replace(lower=0.0)

    def interval(self, text: str) -> Life | None:
        ends = _ends(text)
        if ends is None or (first := self.amount(ends[0])) is None:
            return None
        if is_infinite(ends[1]):
            return first._replace(upper=math.inf)
        last = self.amount(ends[1])
        if last is None or first.scale not in (None, last.scale):
            return None
        return Life(first.lower, last.lower, last.scale)


def is_infinite(cell: Cell) -> bool:
    if isinstance(cell, str):
        return cell.strip(" +") == "∞" or "infinite" in meanings_of("rows", cell)
    return cell == math.inf


def _side(text: str) -> tuple[str | None, str]:
    if text[:1] in (">", "≥", "<", "≤"):
        return "above" if text[0] in ">≥" else "below", text[1:].lstrip("=")
    if plus := re.fullmatch(r"([^+]+)\+\s*([^\d+]*)", text):
        return "above", f"{plus[1]} {plus[2]}"
    for pattern, words, rest in ((_LEADING_WORDS, 1, 2), (_TRAILING_WORDS, 2, 1)):
        if match := pattern.fullmatch(text):
            sides = meanings_of("bounds", match[words]) & {"above", "below"}
            if sides:
                return min(sides), match[rest]
    return None, text


def _ends(text: str) -> tuple[str, str] | None:
    if match := _BRACKETS.fullmatch(text):
        return match[1], match[2]
    if (match := _LEADING_WORDS.fullmatch(text)) and "from" in meanings_of("bounds", match[1]):
        text = match[2]
    if (match := _JOINED_BY_WORD.fullmatch(text)) and "to" in meanings_of("bounds", match[2]):
        return match[1], match[3]
    parts = _DASH.split(text.strip("[]()"))
    return (parts[0], parts[1]) if len(parts) == 2 and ";" not in text else None

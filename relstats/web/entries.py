"""Numbers as people type them into a form: with a decimal comma, in per cent, or in lists."""

import re
from collections.abc import Callable
from typing import TypeVar

from relstats.messages import InputError, msg
from relstats.readers.numbers import doubtful_mark, number_problem, parse_number

_Value = TypeVar("_Value")
_LARGEST_EXACT_INTEGER = 2**53


def number(text: str) -> float:
    value = None if "%" in text else parse_number(text)
    if value is None:
        raise InputError(number_problem(text))
    return value


def positive(text: str) -> float:
    if (value := number(text)) <= 0:
        raise InputError(msg("Give a number above zero."))
    return value


def whole(text: str) -> int:
    # "2.000" is two to one reader and two thousand to another.
    value = -1.0 if doubtful_mark(text) else number(text)
    if not (0 <= value < _LARGEST_EXACT_INTEGER and value.is_integer()):
        raise InputError(msg("Give a whole number that is not negative."))
    return int(value)


def share(text: str) -> float:
    # Dividing by 100 would turn 99.9% into 0.9990000000000001.
    value = float(f"{percent(text) / 100:.15g}") if text.endswith("%") else number(text)
    if not 0 < value < 1:
        raise InputError(msg("Give a fraction between 0 and 1, such as 0.9, or write 90%."))
    return value


def percent(text: str) -> float:
    return number(text.removesuffix("%").strip())


def listed(text: str, read: Callable[[str], _Value], decimal_mark: str) -> list[_Value]:
    """Neither "100 200" nor, in English, "10,20" may pass for a single number."""
    items = [item.strip() for item in re.split(r";|,\s", text) if item.strip()]
    doubtful = r"\d\s+\d" if decimal_mark == "," else r"\d\s+\d|,"
    if not items or any(re.search(doubtful, item) for item in items):
        raise InputError(
            msg("Put a semicolon between numbers, and no space inside one: 500; 1000; 2500.5")
        )
    return [read(item) for item in items]


def named(text: str, read: Callable[[str], _Value]) -> dict[str, _Value]:
    values: dict[str, _Value] = {}
    for line in filter(str.strip, text.splitlines()):
        name, sign, value = (part.strip() for part in line.partition("="))
        if not (sign and name and value):
            raise InputError(
                msg("Write “name = value” on each line, not “{text}”.", text=line.strip())
            )
        if name in values:
            raise InputError(msg("“{name}” is listed twice.", name=name))
        values[name] = read(value)
    return values

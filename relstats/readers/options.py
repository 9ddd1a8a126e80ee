"""What a user can say about how a log is to be read."""

import datetime as dt
import os
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from numbers import Real
from typing import Any, Literal

from relstats.messages import InputError, Place, msg, nearest_spelling

ROLES = (
    *("time", "status", "count", "mode", "entry", "lower", "upper"),
    *("start", "failed", "end", "asset", "restored", "downtime", "age"),
)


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
    decimal: Literal["point", "comma"] | None = None
    separator: str | None = None

    def __post_init__(self) -> None:
        for role in self.columns:
            if role not in ROLES:
                hint = nearest_spelling(role, ROLES)
                raise InputError(msg("“{name}” is not a role. {hint}", name=role, hint=hint))
        _require_choice("dates", self.dates, ("dmy", "mdy"))
        _require_choice("decimal", self.decimal, ("point", "comma"))
        if isinstance(self.failure, str):
            object.__setattr__(self, "failure", (self.failure,))


def read_options(
    given: Mapping[str, object], place: Place | None = None, ignore: Collection[str] = ("data",)
) -> ReadOptions:
    """Options as a model file, a test file or Python keywords give them."""
    values: dict[str, Any] = {}
    try:
        for key, value in given.items():
            if key in ignore or value is None:
                continue
            spelling = str(key).replace("-", "_")
            if spelling not in _KEYS:
                hint = nearest_spelling(spelling, [*_KEYS, *ignore])
                raise InputError(msg("“{name}” is not an option. {hint}", name=key, hint=hint))
            name, convert = _KEYS[spelling]
            if name in values:
                raise InputError(msg("“{name}” repeats another option. Keep one.", name=key))
            values[name] = convert(key, value)
        return ReadOptions(**values)
    except InputError as error:
        raise InputError(error.problem, place) from None


def _require_choice(option: str, value: str | None, choices: Sequence[str]) -> None:
    if value is not None and value not in choices:
        raise InputError(
            msg(
                "“{option}” cannot be “{value}”. Choose from: {choices}.",
                option=option,
                value=value,
                choices=choices,
            )
        )


def _text(key: str, value: object) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, str | Real | dt.date | os.PathLike):
        return str(value)
    raise InputError(
        msg("“{option}” takes one word or number, not “{value}”.", option=key, value=str(value))
    )


def _listed(value: object) -> list[object]:
    is_many = isinstance(value, Collection) and not isinstance(value, str | Mapping)
    return list(value) if is_many and isinstance(value, Collection) else [value]


def _texts(key: str, value: object) -> tuple[str, ...]:
    return tuple("" if item is None else _text(key, item) for item in _listed(value))


def _pairs(key: str, value: object) -> list[tuple[str, object]]:
    pairs: list[tuple[str, object]] = []
    for item in _listed(value):
        if isinstance(item, Mapping):
            pairs += [(_text(key, name), part) for name, part in item.items()]
            continue
        name, sign, part = _text(key, item).partition("=")
        if not (sign and name.strip()):
            raise InputError(
                msg("{option} takes NAME=VALUE, but got “{text}”.", option=key, text=str(item))
            )
        pairs.append((name.strip(), part.strip()))
    return pairs


def _columns(key: str, value: object) -> dict[str, str]:
    columns: dict[str, str] = {}
    for role, header in _pairs(key, value):
        if role in columns:
            raise InputError(msg("The role “{role}” is given twice. Keep one.", role=role))
        columns[role] = _text(key, header)
    return columns


def _filters(key: str, value: object) -> dict[str, tuple[str, ...]]:
    filters: dict[str, tuple[str, ...]] = {}
    for header, wanted in _pairs(key, value):
        filters[header] = filters.get(header, ()) + _texts(key, wanted)
    return filters


def _date(key: str, value: object) -> str | dt.date:
    return value if isinstance(value, dt.date) else _text(key, value)


def _switch(key: str, value: object) -> bool:
    word = _text(key, value).lower()
    _require_choice(key, word, ("true", "false", "yes", "no", "1", "0"))
    return word in ("true", "yes", "1")


_KEYS: dict[str, tuple[str, Callable[[str, object], object]]] = {
    "sheet": ("sheet", _text),
    "column": ("columns", _columns),
    "columns": ("columns", _columns),
    "failure": ("failure", _texts),
    "where": ("where", _filters),
    "by": ("by", _text),
    "from": ("since", _date),
    "from_": ("since", _date),
    "since": ("since", _date),
    "to": ("until", _date),
    "until": ("until", _date),
    "dates": ("dates", _text),
    "decimal": ("decimal", _text),
    "separator": ("separator", _text),
    "input_unit": ("input_unit", _text),
    "unit": ("unit", _text),
    "encoding": ("encoding", _text),
    "skip_bad_rows": ("skip_bad_rows", _switch),
}

OPTION_KEYS = frozenset(_KEYS)

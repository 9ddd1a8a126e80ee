"""The numbers of a description: formulas over parameters and rates, and ranges."""

import math
import re
from collections.abc import Callable, Collection, Mapping
from numbers import Real
from typing import Literal

from relstats.messages import InputError, Message, msg, nearest_spelling
from relstats.system.arithmetic import value_of
from relstats.system.description.entry import Entry
from relstats.system.syntax import Symbol, Term

Outlook = Literal["nominal", "optimistic", "pessimistic"]

_NUMBER_AND_MORE = re.compile(r"\s*[0-9.]+(?:[eE][-+]?[0-9]+)?(?:\s*%|:[0-9:]+|(?:\s+\w+)+)\s*")


class Calculator:
    """`rate_of` gives NAME.failure_rate and NAME.repair_rate."""

    def __init__(
        self,
        parse: Callable[[str], Term],
        parameters: Mapping[str, Entry],
        rate_of: Callable[[Symbol], float],
        outlook: Outlook,
    ) -> None:
        self.parse, self.rate_of, self.outlook = parse, rate_of, outlook
        self.entries = parameters
        self.values: dict[str, float] = {}
        self.has_ranges = False
        self._pending: set[str] = set()

    def evaluate(self, term: Term) -> float:
        return value_of(term, self._lookup)

    def parameter(self, name: str) -> float:
        if name not in self.values:
            if name in self._pending:
                raise self.entries[name].error(msg("“{name}” depends on itself.", name=name))
            self._pending.add(name)
            self.values[name] = self.number(self.entries[name])
        return self.values[name]

    def number(self, entry: Entry) -> float:
        value = entry.value
        if isinstance(value, str) and _NUMBER_AND_MORE.fullmatch(value):
            problem = msg(
                "“{name}” needs a plain number, with no spaces, percent sign or unit, but is "
                "“{text}”. A law's unit has a key of its own, as in {{mean: 8, unit: d}}.",
                name=entry.key,
                text=entry.shown,
            )
            raise entry.error(problem)
        if isinstance(value, str) and value.strip():
            with entry.blamed():
                return self.evaluate(self.parse(value))
        if isinstance(value, bool) or not isinstance(value, Real) or not math.isfinite(value):
            problem = msg(
                "“{name}” needs a finite number, but is “{text}”.", name=entry.key, text=entry.shown
            )
            raise entry.error(problem)
        return float(value)

    def amount(self, entry: Entry) -> float:
        value = self.number(entry)
        if value < 0:
            problem = msg(
                "“{name}” cannot be negative, but is {value:6}.", name=entry.key, value=value
            )
            raise entry.error(problem)
        return value

    def positive(self, entry: Entry) -> float:
        value = self.number(entry)
        if value <= 0:
            problem = msg("“{name}” must be above 0, but is {value}.", name=entry.key, value=value)
            raise entry.error(problem)
        return value

    def count(self, entry: Entry) -> int:
        value = self.number(entry)
        if value < 1 or not value.is_integer():
            problem = msg(
                "“{name}” must be a whole number from 1, but is {value:6}.",
                name=entry.key,
                value=value,
            )
            raise entry.error(problem)
        return int(value)

    def probability(self, entry: Entry) -> float:
        value = self.number(entry)
        if 0 <= value <= 1:
            return value
        if 1 < value <= 100:
            problem = msg(
                "“{name}” is a probability, from 0 to 1, but is {value:6}. If that is a "
                "percentage, write {fraction:6}.",
                name=entry.key,
                value=value,
                fraction=value / 100,
            )
        else:
            problem = msg(
                "“{name}” is a probability, from 0 to 1, but is {value:6}.",
                name=entry.key,
                value=value,
            )
        raise entry.error(problem)

    def ranged(self, entry: Entry, read: Callable[[Entry], float], more_is_better: bool) -> float:
        """One number, or the one that the outlook takes from [low, high] or [low, usual, high]."""
        if not isinstance(entry.value, list | tuple):
            return read(entry)
        values = [read(item) for item in entry.listed()]
        if len(values) not in (2, 3) or values != sorted(values):
            problem = msg(
                "A range is [lowest, highest] or [lowest, usual, highest], but “{name}” is {text}.",
                name=entry.key,
                text=entry.shown,
            )
            raise entry.error(problem)
        self.has_ranges = True
        if self.outlook == "nominal":
            return values[1] if len(values) == 3 else (values[0] + values[1]) / 2
        return values[-1] if (self.outlook == "optimistic") == more_is_better else values[0]

    def _lookup(self, symbol: Symbol) -> float:
        if symbol.attribute is not None:
            return self.rate_of(symbol)
        if symbol.name not in self.entries:
            raise InputError(unknown_parameter(symbol.name, self.entries))
        return self.parameter(symbol.name)


def unknown_parameter(name: str, known: Collection[str]) -> Message:
    if not known:
        return msg(
            "“{name}” is neither a number nor a parameter: the model has no “parameters”.",
            name=name,
        )
    hint = nearest_spelling(name, known)
    return msg("There is no parameter named “{name}”. {hint}", name=name, hint=hint)

"""The value of a parsed formula."""

import math
import operator
from collections.abc import Callable
from decimal import Decimal

from relstats.messages import InputError, msg, nearest_spelling
from relstats.system.syntax import Call, Numeral, Symbol, Term

Lookup = Callable[[Symbol], float]

_SIGNS: dict[str, Callable[[float, float], float]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": math.pow,
}
_FUNCTIONS: dict[str, Callable[..., float]] = {
    "exp": math.exp,
    "ln": math.log,
    "log10": math.log10,
    "sqrt": math.sqrt,
    "min": min,
    "max": max,
}


def complement(probability: float) -> float:
    """1 - p for a number that was typed, in decimals: 0.999999999 leaves exactly 1e-9."""
    return float(1 - Decimal(repr(float(probability))))


def value_of(term: Term, lookup: Lookup) -> float:
    try:
        value = _value(term, lookup)
    except InputError:
        raise
    except ZeroDivisionError:
        raise InputError(msg("The formula divides by zero.")) from None
    except (OverflowError, ValueError):
        value = math.nan
    if not math.isfinite(value):
        raise InputError(msg("The formula does not give a finite number."))
    return value


def _value(term: Term, lookup: Lookup) -> float:
    if isinstance(term, Numeral):
        return float(term.text)
    if isinstance(term, Symbol):
        return lookup(term)
    if isinstance(term, Call):
        return _called(term, [_value(argument, lookup) for argument in term.arguments])
    value = _value(term.first, lookup)
    for sign, other in term.rest:
        value = _SIGNS[sign](value, _value(other, lookup))
    return value


def _called(call: Call, arguments: list[float]) -> float:
    word = call.word.lower()
    if word not in _FUNCTIONS:
        hint = nearest_spelling(call.word, _FUNCTIONS)
        raise InputError(
            msg("There is no function named “{name}”. {hint}", name=call.word, hint=hint)
        )
    if call.options or not arguments or (len(arguments) > 1) != (word in ("min", "max")):
        raise InputError(msg("“{name}” has the wrong number of arguments.", name=call.word))
    return _FUNCTIONS[word](*arguments)

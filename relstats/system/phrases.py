"""A parsed phrase such as `series(valve, parallel(2 * pump))` becomes an expression."""

from collections.abc import Callable
from typing import cast, get_args

from relstats.messages import InputError, Message, msg, nearest_spelling
from relstats.system.expression import Copies, Expression, Gate, Link, Name, Network, Word
from relstats.system.syntax import Call, Numeral, Operation, Symbol, Term

Evaluate = Callable[[Term], float]

_WORDS = (*get_args(Word), "network")


def expression_of(term: Term, evaluate: Evaluate) -> Expression:
    part = _part(term, evaluate)
    if isinstance(part, Copies):
        if part.count == 1:
            return Gate("series", (part,))
        raise InputError(
            msg(
                "Say how the {count} copies are joined: put them inside series(…), parallel(…) "
                "or another gate.",
                count=part.count,
            )
        )
    return part


def _part(term: Term, evaluate: Evaluate) -> Expression | Copies:
    if isinstance(term, Call):
        return _gate(term, evaluate)
    if not isinstance(term, Operation):
        return Name(_name(term))
    sign, last = term.rest[-1]
    if sign != "*":
        raise InputError(
            msg(
                "“{sign}” has no meaning in a structure. Join parts with words such as "
                "series(a, b), and write copies as 2 * a.",
                sign=sign,
            )
        )
    count: Term = Operation(term.first, term.rest[:-1])
    if isinstance(last, Numeral) and len(term.rest) == 1 and not isinstance(term.first, Numeral):
        count, last = last, term.first
    copies, body = _whole(count, evaluate), _part(last, evaluate)
    if isinstance(body, Copies):
        return Copies(copies * body.count, body.body)
    return Copies(copies, body)


def _name(term: Term) -> str:
    if isinstance(term, Numeral):
        return term.text
    if isinstance(term, Symbol):
        return term.name if term.attribute is None else f"{term.name}.{term.attribute}"
    raise InputError(_bad_link())


def _whole(term: Term, evaluate: Evaluate) -> int:
    value = evaluate(term)
    if abs(value - round(value)) > 1e-9 or value < 0:
        raise InputError(
            msg("A count must be a whole number, not negative, but is {value:6}.", value=value)
        )
    return round(value)


def _gate(call: Call, evaluate: Evaluate) -> Expression:
    word = call.word.lower()
    if word in ("link", "arc"):
        raise InputError(_bad_link())
    if word not in _WORDS:
        hint = nearest_spelling(call.word, _WORDS)
        raise InputError(msg("There is no gate named “{name}”. {hint}", name=call.word, hint=hint))
    switch = 1.0
    for option, value in call.options:
        if option != "switch" or word not in ("standby", "spare"):
            raise InputError(
                msg("“{word}” has no option named “{name}”.", word=call.word, name=option)
            )
        switch = evaluate(value)
    if word == "network":
        return Network(tuple(_link(argument, evaluate) for argument in call.arguments))
    arguments, k = call.arguments, None
    if word in ("k_of_n", "at_least") and arguments:
        arguments, k = arguments[1:], _whole(arguments[0], evaluate)
    parts = [_part(argument, evaluate) for argument in arguments]
    # A sweep over the number of spares may well begin with none.
    inputs = tuple(part for part in parts if not (isinstance(part, Copies) and part.count == 0))
    return Gate(cast(Word, word), inputs, k, switch)


def _link(term: Term, evaluate: Evaluate) -> Link:
    if not isinstance(term, Call) or term.word.lower() not in ("link", "arc"):
        raise InputError(_bad_link())
    if len(term.arguments) != 3 or term.options:
        raise InputError(_bad_link())
    start, end, element = term.arguments
    return Link(
        _name(start), _name(end), expression_of(element, evaluate), term.word.lower() == "arc"
    )


def _bad_link() -> Message:
    return msg(
        "A network is written as network(link(in, a, X), arc(a, out, Y), …): each link or arc "
        "has two nodes and then what joins them."
    )

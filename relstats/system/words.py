"""The words of the model language as Python functions.

>>> series("valve", parallel(copies(2, "pump")))
Phrase('series("valve", parallel(2 * "pump"))')

A plain string is a name. A count, `k` or `switch` may be a formula over the model's parameters.
"""

from dataclasses import dataclass

__all__ = [
    *("and_", "arc", "at_least", "copies", "k_of_n", "link", "network", "not_"),
    *("or_", "pand", "parallel", "series", "spare", "standby", "xor"),
]


@dataclass(frozen=True)
class Phrase:
    """Stands wherever a model takes the text of a structure. `3 * phrase` makes copies."""

    text: str

    def __rmul__(self, count: int | str) -> "Phrase":
        return copies(count, self)

    def __str__(self) -> str:
        return self.text

    def __repr__(self) -> str:
        return f"Phrase({self.text!r})"


Part = Phrase | str


def copies(count: int | str, part: Part) -> Phrase:
    return Phrase(f"{f'({count})' if isinstance(count, str) else count} * {_written(part)}")


def series(*parts: Part) -> Phrase:
    return _call("series", *parts)


def parallel(*parts: Part) -> Phrase:
    return _call("parallel", *parts)


def k_of_n(k: int | str, *parts: Part) -> Phrase:
    return _call("k_of_n", Phrase(str(k)), *parts)


def standby(*parts: Part, switch: float | str = 1.0) -> Phrase:
    return _call("standby", *parts, Phrase(f"switch={switch}"))


def network(*links: Phrase) -> Phrase:
    return _call("network", *links)


def link(start: str, end: str, part: Part) -> Phrase:
    return _call("link", start, end, part)


def arc(start: str, end: str, part: Part) -> Phrase:
    return _call("arc", start, end, part)


def and_(*parts: Part) -> Phrase:
    return _call("and", *parts)


def or_(*parts: Part) -> Phrase:
    return _call("or", *parts)


def at_least(k: int | str, *parts: Part) -> Phrase:
    return _call("at_least", Phrase(str(k)), *parts)


def not_(part: Part) -> Phrase:
    return _call("not", part)


def xor(*parts: Part) -> Phrase:
    return _call("xor", *parts)


def pand(*parts: Part) -> Phrase:
    return _call("pand", *parts)


def spare(*parts: Part, switch: float | str = 1.0) -> Phrase:
    return _call("spare", *parts, Phrase(f"switch={switch}"))


def _call(word: str, *parts: Part) -> Phrase:
    return Phrase(f"{word}({', '.join(map(_written, parts))})")


def _written(part: Part) -> str:
    if isinstance(part, Phrase):
        return part.text
    return f"«{part}»" if '"' in str(part) else f'"{part}"'

"""A life or a repair time that is given by numbers."""

import math

from relstats.laws import Exponential, Law, law_named
from relstats.messages import msg
from relstats.system.description.calculator import Calculator
from relstats.system.description.entry import Entry

_UNIT_SCALE = {
    "exponential": ("rate", 1.0),
    "weibull": ("scale", 1.0),
    "gamma": ("scale", 1.0),
    "loglogistic": ("scale", 1.0),
    "rayleigh": ("sigma", 1.0),
    "lognormal": ("mu", 0.0),
}
"""For these laws a mean, or a reliability at a time, can stand in place of the parameter named."""

_LARGEST_LOGARITHM = 40


def stated_law(entry: Entry, numbers: Calculator, is_life: bool) -> Law:
    with entry["law"].blamed():
        kind = law_named(entry["law"].text()) if entry["law"] else Exponential
    names = [parameter.name for parameter in kind.signature]
    scale, unit_value = _UNIT_SCALE.get(kind.name, ("", 0.0))
    stand_ins = ["mean", "reliability", "at"] if scale else []
    for key in ("shape", "scale", "mu", "sigma", "sd"):
        if entry[key] and not entry["law"]:
            raise entry[key].error(
                msg("“{name}” needs “law”, to say whose parameter it is.", name=key)
            )
    entry.named(dict.fromkeys([*names, *stand_ins, "law", "unit", "data"]))
    ways = [key for key in (scale, "mean", "reliability") if entry[key]]
    if scale and (len(ways) != 1 or bool(entry["at"]) != bool(entry["reliability"])):
        problem = msg(
            "“{name}” needs exactly one of these: “{parameter}”; “mean”; “reliability” with “at”; "
            "or “data”.",
            name=entry.key,
            parameter=scale,
        )
        raise entry.error(problem)
    values = [
        unit_value if name == scale and not entry[name] else _value(entry, name, numbers, is_life)
        for name in names
    ]
    if kind.name == "lognormal" and values[names.index("mu")] > _LARGEST_LOGARITHM:
        problem = msg(
            "“mu” is the mean of the logarithm of the time, so {value:6} is far too large. Give "
            "“mean” in its place, with the “sigma” of the logarithm.",
            value=values[names.index("mu")],
        )
        raise entry["mu"].error(problem)
    with entry.blamed():
        law = kind(*values)
        if scale and not entry[scale]:
            law = _scaled(law, entry, numbers, is_life)
    if not is_life and isinstance(law, Exponential) and law.rate == 0:
        raise entry.error(msg("This repair never ends. Leave “repair” out instead."))
    return law


def _value(entry: Entry, name: str, numbers: Calculator, is_life: bool) -> float:
    given = entry.require(name)
    if name == "rate":
        return numbers.ranged(given, numbers.amount, more_is_better=not is_life)
    if name in ("scale", "mean", "mu", "location"):
        return numbers.ranged(given, numbers.number, more_is_better=is_life)
    return numbers.number(given)


def _scaled(law: Law, entry: Entry, numbers: Calculator, is_life: bool) -> Law:
    if entry["mean"]:
        if not math.isfinite(law.mean):
            raise entry.error(msg("With this shape the law has no mean. Give “scale” instead."))
        return law.rescaled(numbers.ranged(entry["mean"], numbers.positive, is_life) / law.mean)
    surviving = numbers.ranged(entry["reliability"], numbers.probability, is_life)
    if surviving in (0, 1):
        problem = msg("A law cannot be found from a reliability of exactly 0 or 1.")
        raise entry["reliability"].error(problem)
    return law.rescaled(numbers.positive(entry["at"]) / law.reliable_life(surviving))

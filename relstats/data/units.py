"""Units of life: their names, and conversion among those that measure the same thing."""

from dataclasses import dataclass

from relstats.messages import InputError, Message, Text, msg, nearest_spelling


@dataclass(frozen=True)
class Unit:
    measures: str
    size: float
    label: Message


_DAY = 86400.0
_YEAR = 365.25 * _DAY

UNITS = {
    "s": Unit("time", 1.0, msg("s")),
    "min": Unit("time", 60.0, msg("min")),
    "h": Unit("time", 3600.0, msg("h")),
    "d": Unit("time", _DAY, msg("d")),
    "week": Unit("time", 7 * _DAY, msg("wk")),
    "month": Unit("time", _YEAR / 12, msg("mo")),
    "y": Unit("time", _YEAR, msg("yr")),
    "km": Unit("distance", 1.0, msg("km")),
    "mi": Unit("distance", 1.609344, msg("mi")),
    "cycles": Unit("cycles", 1.0, msg("cycles")),
}


def conversion_factor(source: str, target: str) -> float:
    """What a life in `source` units is multiplied by to be in `target` units."""
    if source == target:
        return 1.0
    for name in (source, target):
        if name not in UNITS:
            hint = nearest_spelling(name, UNITS)
            raise InputError(msg("The unit “{name}” is not known. {hint}", name=name, hint=hint))
    if UNITS[source].measures != UNITS[target].measures:
        raise InputError(
            msg(
                "“{source}” cannot be converted to “{target}”: they measure different things.",
                source=source,
                target=target,
            )
        )
    return UNITS[source].size / UNITS[target].size


def unit_label(unit: str) -> Text:
    return UNITS[unit].label if unit in UNITS else unit


def amount(value: object, unit: str | None) -> Message:
    """A life in a sentence, with its unit where that is known."""
    if unit is None:
        return msg("{value}", value=value)
    return msg("{value} {unit}", value=value, unit=unit_label(unit))

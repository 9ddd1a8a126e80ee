"""What each figure of a system is called, and how it is shown."""

from collections.abc import Iterator
from dataclasses import dataclass

from relstats.data.estimate import Confidence, Estimate
from relstats.data.units import amount, unit_label
from relstats.messages import Message, Text, msg
from relstats.report.document import Style
from relstats.system.model import Model
from relstats.system.solution import Key, Solution, figures_of

TITLES = {
    "reliability": msg("Reliability"),
    "unreliability": msg("Probability of failure"),
    "hazard": msg("Failure rate"),
    "availability": msg("Availability"),
    "unavailability": msg("Unavailability"),
    "mission_availability": msg("Mission availability"),
    "mttf": msg("Mean time to failure"),
    "b10": msg("B10 life"),
    "mean_up_time": msg("Mean up time"),
    "mean_down_time": msg("Mean down time"),
}
_IN_THE_LONG_RUN = {
    "availability": msg("Availability in the long run"),
    "unavailability": msg("Unavailability in the long run"),
}
_LIVES = ("mttf", "b10", "mean_up_time", "mean_down_time")


@dataclass(frozen=True)
class Named:
    key: Key
    kind: str
    time: float | None
    label: Message
    estimate: Estimate
    unit: Text | None
    style: Style


def time_unit(model: Model) -> Text | None:
    return unit_label(model.unit) if model.unit else None


def rate_unit(model: Model) -> Text | None:
    return msg("1/{unit}", unit=unit_label(model.unit)) if model.unit else None


def label_of(kind: str, time: float | None, model: Model) -> Message:
    return at_time(TITLES[kind], time, model)


def at_time(figure: Message, time: float | None, model: Model) -> Message:
    if time is None:
        return figure
    return msg(
        "{figure} at {time}", figure=figure, time=amount(msg("{time:10}", time=time), model.unit)
    )


def bounds_title(confidence: Confidence) -> Message:
    if confidence.sided == "two":
        return msg("Figures, with two-sided {level:%} confidence bounds", level=confidence.level)
    return msg("Figures, with one-sided {level:%} confidence bounds", level=confidence.level)


def is_restored(solution: Solution) -> bool:
    """Whether availability says anything that reliability does not."""
    return solution.steady is not None or any(
        point.availability is not None
        and (point.reliability is None or point.availability.value != point.reliability.value)
        for point in solution.points
    )


def named_figures(solution: Solution, model: Model) -> Iterator[Named]:
    """The figures that a summary shows: those at each time, then those of the whole life."""
    shows_availability = is_restored(solution)
    for key, estimate in figures_of(solution).items():
        is_point = key[0] == "points"
        kind = str(key[2] if is_point else key[1] if key[0] == "steady" else key[0])
        time = solution.points[int(key[1])].time if is_point else None
        if estimate.value is None or ("availability" in kind and not shows_availability):
            continue
        if kind == "causes":
            label = at_time(msg("Failure by the cause “{name}”", name=key[-1]), time, model)
        elif key[0] == "steady" and kind in _IN_THE_LONG_RUN:
            label = _IN_THE_LONG_RUN[kind]
        elif kind in TITLES:
            label = label_of(kind, time, model)
        else:
            continue
        unit = (
            time_unit(model) if kind in _LIVES else rate_unit(model) if kind == "hazard" else None
        )
        style: Style = "number" if kind in (*_LIVES, "hazard") else "probability"
        yield Named(key, kind, time, label, estimate, unit, style)

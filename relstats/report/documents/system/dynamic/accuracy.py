"""How near the approximate figures are: truncation levels, phases, standard errors."""

import math
from collections.abc import Iterator, Sequence

from relstats.messages import Text, msg
from relstats.report.document import (
    Axis,
    Block,
    Cell,
    Chart,
    Column,
    Heading,
    Number,
    Paragraph,
    Series,
    Style,
    Table,
)
from relstats.report.documents.system.names import TITLES, label_of, named_figures, time_unit
from relstats.system.dynamic.details import DynamicDetails, Level
from relstats.system.dynamic.figures import MTTF, Key
from relstats.system.result import SystemResult

_Watched = tuple[Key, Text, Style, Text | None]


def truncation(result: SystemResult, details: DynamicDetails) -> list[Block]:
    levels = details.truncation
    if not levels:
        return []
    text = msg(
        "Level n holds the states with n failed items. The optimistic figures assume that nothing "
        "fails beyond that level, and the pessimistic ones count every state of that level as "
        "down. The pessimistic reliability and mean time to failure are lower bounds. All the "
        "others are estimates, which the true values may lie outside."
    )
    return [Paragraph(text), *_closing_in(result, levels), level_table(result, levels)]


def level_table(result: SystemResult, levels: Sequence[Level]) -> Table:
    watched = list(_watched(result, levels))[:2]
    columns = [Column(msg("Level"), "count"), Column(msg("States"), "count")]
    for _, label, style, unit in watched:
        columns.append(Column(msg("{figure}, optimistic", figure=label), style, unit))
        columns.append(Column(msg("{figure}, pessimistic", figure=label), style, unit))
    rows: list[list[Cell]] = [
        [
            one.level,
            one.state_count,
            *(value for key, *_ in watched for value in one.pair(key).values()),
        ]
        for one in levels
    ]
    return Table(columns, rows)


def phases(details: DynamicDetails) -> list[Block]:
    if not details.expansions:
        return []
    text = msg(
        "Each law below was replaced by a row of exponential phases with the same mean. An item "
        "stays in its phase when its load changes, and so keeps its age. The misfit is the "
        "typical relative error in the law's distribution function."
    )
    columns = [
        Column(msg("Components"), "text"),
        Column(msg("Law of"), "text"),
        Column(msg("Phases"), "count"),
        Column(msg("Misfit")),
    ]
    rows: list[list[Cell]] = [
        [
            ", ".join(one.components),
            msg("the life") if one.is_life else msg("the repair time"),
            one.phases,
            _rough(one.misfit),
        ]
        for one in details.expansions
    ]
    return [Heading(msg("Phases")), Paragraph(text), Table(columns, rows)]


def simulation(result: SystemResult, details: DynamicDetails) -> list[Block]:
    errors = details.standard_errors()
    rows: list[list[Cell]] = []
    for one in named_figures(result.solution, result.model):
        error = errors.get(".".join(map(str, one.key)))
        if error:
            label = (
                msg("{figure}, {unit}", figure=one.label, unit=one.unit) if one.unit else one.label
            )
            place = _rough(error).place
            rows.append([label, Number(one.estimate.value, place=place), _rough(error)])
    if not rows:
        return []
    columns = [
        Column(msg("Figure"), "text"),
        Column(msg("Estimate")),
        Column(msg("Standard error")),
    ]
    text = msg(
        "The true value lies within two standard errors of a simulated figure about 19 times in "
        "20. The random seed was {seed}.",
        seed=result.settings.seed,
    )
    return [Heading(msg("Simulated figures")), Paragraph(text), Table(columns, rows)]


def _rough(value: float) -> Number:
    return Number(value, place=math.floor(math.log10(value)) - 1 if value > 0 else None)


def _watched(result: SystemResult, levels: Sequence[Level]) -> Iterator[_Watched]:
    figures, unit = levels[-1].optimistic, time_unit(result.model)
    if Key("availability") in figures:
        name = "availability" if figures[Key("unavailability")] > 1e-4 else "unavailability"
        yield Key(name), TITLES[name], "probability", None
        yield Key("mean_up_time"), TITLES["mean_up_time"], "number", unit
    times = result.settings.times
    if times:
        key = Key("unreliability", times.index(max(times)))
        yield key, label_of("unreliability", max(times), result.model), "probability", None
    yield MTTF, TITLES["mttf"], "number", unit


def _closing_in(result: SystemResult, levels: Sequence[Level]) -> list[Block]:
    if len(levels) < 2:
        return []
    key, label, _, unit = next(_watched(result, levels))
    numbers = [one.level for one in levels]
    hopeful = [one.optimistic.get(key, math.nan) for one in levels]
    wary = [one.pessimistic.get(key, math.nan) for one in levels]
    shape = "polygon" if len(levels) <= 30 else "line"
    series = [
        Series(msg("Optimistic estimate"), numbers, hopeful, shape),  # type: ignore[arg-type]
        Series(msg("Pessimistic estimate"), numbers, wary, shape),  # type: ignore[arg-type]
    ]
    is_steep = 0 < 100 * min(*hopeful, *wary) < max(*hopeful, *wary)
    across, up = Axis(msg("Level"), whole_numbers=True), Axis(label, unit, log=is_steep)
    return [Chart("truncation", msg("The estimates at each level"), across, up, series)]

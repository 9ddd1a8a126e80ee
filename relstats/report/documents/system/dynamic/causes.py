"""Which cause brings the first failure: over time, and as a parameter is swept."""

from itertools import groupby

from relstats.messages import msg
from relstats.report.document import Axis, Block, Cell, Chart, Column, Paragraph, Series, Table
from relstats.report.documents.system.names import at_time, time_unit
from relstats.system.dynamic.details import DynamicDetails
from relstats.system.result import SystemResult
from relstats.system.solution import Point

_MOST_LINES = 6


def blocks(result: SystemResult, details: DynamicDetails) -> list[Block]:
    found: list[Block] = []
    if details.causes is not None:
        time, curves = details.causes.time, details.causes.values
        ranked = sorted(curves, key=lambda name: -curves[name][-1])[:_MOST_LINES]
        series = [Series(name, time, curves[name]) for name in ranked]
        across = Axis(msg("Time"), time_unit(result.model), low=0, high=float(time[-1]))
        title = msg("Probability of failure by each cause")
        found.append(Chart("causes", title, across, Axis(msg("Probability"), low=0), series))
    rows: list[list[Cell]] = [
        [point.time, name, chance.value, _share(point, name)]
        for point in result.points
        for name, chance in sorted(point.causes.items(), key=lambda pair: -float(pair[1]))
    ]
    if rows:
        columns = [
            Column(msg("Time"), unit=time_unit(result.model)),
            Column(msg("Cause of failure"), "text"),
            Column(msg("Probability"), "probability"),
            Column(msg("Share of the failures"), "percent"),
        ]
        found.append(Table(columns, rows))
    text = msg(
        "Causes are read at the first failure of the system. They may overlap or leave some "
        "failures out, so their shares need not add up to the whole."
    )
    return [*found, Paragraph(text, "remark")] if found else []


def sweep_blocks(name: str, values: list[float], results: list[SystemResult]) -> list[Block]:
    """At the latest time asked for."""
    if not results[0].points:
        return []
    latest = [max(run.points, key=lambda point: point.time or 0.0) for run in results]
    runs = sorted(zip(values, latest, strict=True), key=lambda run: run[0])
    causes = [one for one in latest[0].causes if all(one in point.causes for point in latest)]
    if not causes:
        return []
    causes.sort(key=lambda cause: -max(float(point.causes[cause]) for point in latest))
    series = [
        Series(cause, sorted(values), [float(point.causes[cause]) for _, point in runs], "polygon")
        for cause in causes[:_MOST_LINES]
    ]
    label = at_time(msg("Probability"), latest[0].time, results[0].model)
    title = msg("Probability of failure by each cause")
    found: list[Block] = [Chart("sweep_causes", title, Axis(name), Axis(label, low=0), series)]
    leaders = [
        (max(causes, key=lambda cause: float(point.causes[cause])), value) for value, point in runs
    ]
    for leader, stretch in groupby(leaders, key=lambda pair: pair[0]) if len(causes) > 1 else ():
        text = msg(
            "The likeliest cause is “{cause}” for {name} = {values:6}.",
            cause=leader,
            name=name,
            values=[value for _, value in stretch],
        )
        found.append(Paragraph(text))
    return found


def _share(point: Point, cause: str) -> float | None:
    whole = point.unreliability and point.unreliability.value
    return float(point.causes[cause]) / whole if whole else None

"""A system's figures along time."""

import numpy as np

from relstats.laws import Floats
from relstats.messages import msg
from relstats.report.document import Axis, Block, Chart, Column, Section, Series, Table
from relstats.report.documents.system.names import TITLES, rate_unit, time_unit
from relstats.system.result import SystemResult
from relstats.system.solution import Curves

_NEARLY_ONE = 0.999


def main_charts(result: SystemResult) -> list[Block]:
    curves = result.solution.curves
    if curves is None:
        return []
    charts: list[Block] = []
    if curves.reliability is not None:
        charts.append(_reliability(result, curves, curves.reliability))
    if _has_availability(curves):
        assert curves.availability is not None
        is_high = curves.availability.min() > 1 - 1e-5
        name = "unavailability" if is_high and curves.unavailability is not None else "availability"
        line = Series("", curves.time, getattr(curves, name))
        axis = Axis(TITLES[name], high=None if is_high else 1)
        charts.append(Chart("availability", TITLES[name], _time_axis(result, curves), axis, [line]))
    return charts


def time_sections(result: SystemResult) -> list[Section]:
    curves = result.solution.curves
    if curves is None:
        return []
    blocks: list[Block] = []
    if curves.hazard is not None and np.isfinite(curves.hazard).sum() > 1:
        axis = Axis(TITLES["hazard"], rate_unit(result.model), low=0)
        line = Series("", curves.time, curves.hazard)
        blocks.append(Chart("hazard", TITLES["hazard"], _time_axis(result, curves), axis, [line]))
    offered = [
        (Column(msg("Time"), unit=time_unit(result.model)), curves.time),
        (Column(TITLES["reliability"], "probability"), curves.reliability),
        (Column(msg("Lower bound"), "probability"), curves.lower),
        (Column(msg("Upper bound"), "probability"), curves.upper),
        (Column(TITLES["unreliability"], "probability"), curves.unreliability),
        (Column(TITLES["hazard"], unit=rate_unit(result.model)), curves.hazard),
        (
            Column(TITLES["availability"], "probability"),
            curves.availability if _has_availability(curves) else None,
        ),
    ]
    shown = [(column, values) for column, values in offered if values is not None]
    step = max(1, (len(curves.time) - 1) // 20)
    rows = np.column_stack([values for _, values in shown])[::step].tolist()
    return [Section(msg("Over time"), [*blocks, Table([column for column, _ in shown], rows)])]


def _has_availability(curves: Curves) -> bool:
    if curves.availability is None:
        return False
    return curves.reliability is None or not np.allclose(
        curves.availability, curves.reliability, rtol=1e-9, atol=0
    )


def _time_axis(result: SystemResult, curves: Curves) -> Axis:
    return Axis(msg("Time"), time_unit(result.model), low=0, high=float(curves.time[-1]))


def _reliability(result: SystemResult, curves: Curves, reliability: Floats) -> Chart:
    """Where the reliability never leaves 1 for the eye, its complement is drawn instead."""
    worst = reliability if curves.lower is None else curves.lower
    is_flipped = worst.min() > _NEARLY_ONE and curves.unreliability is not None
    name = "unreliability" if is_flipped else "reliability"
    level = result.settings.confidence.level
    series = []
    if curves.lower is not None:
        lower = 1 - curves.lower if is_flipped else curves.lower
        if curves.upper is None:
            label = msg("One-sided {level:%} bound", level=level)
            series.append(Series(label, curves.time, lower, "dashed"))
        else:
            upper = 1 - curves.upper if is_flipped else curves.upper
            label = msg("{level:%} confidence band", level=level)
            series.append(
                Series(
                    label, curves.time, np.minimum(lower, upper), "band", np.maximum(lower, upper)
                )
            )
    series.append(Series(TITLES[name], curves.time, getattr(curves, name)))
    for outlook, label in (
        ("optimistic", msg("Optimistic run")),
        ("pessimistic", msg("Pessimistic run")),
    ):
        other = result.outlooks[outlook].curves if result.outlooks else None
        if other is not None and getattr(other, name) is not None:
            series.append(Series(label, other.time, getattr(other, name), "dashed"))
    asked = [(p.time, getattr(p, name)) for p in result.points if p.time is not None]
    if marks := [
        (time, float(value)) for time, value in asked if value and time <= curves.time[-1]
    ]:
        times, values = zip(*marks, strict=True)
        series.append(Series(msg("Times asked for"), times, values, "points"))
    if is_flipped:
        axis = Axis(TITLES[name], low=0)
    else:
        axis = Axis(TITLES[name], low=0 if worst.min() < 0.5 else None, high=1)
    return Chart("reliability", TITLES[name], _time_axis(result, curves), axis, series)

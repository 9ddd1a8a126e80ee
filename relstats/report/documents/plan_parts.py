"""What the plan and the test report both show: boundaries, risks, the operating characteristic."""

from collections.abc import Sequence
from decimal import Decimal

from relstats.acceptance.boundaries import Boundaries
from relstats.acceptance.levels import Risks
from relstats.data.units import unit_label
from relstats.messages import Message, Text, msg
from relstats.report.document import Axis, Cell, Column, Number, Series, Style, Table


def exact(value: float | None, style: Style = "exact") -> Number:
    """A number that was given or that decides, with all of its digits."""
    if value is None or style != "percent":
        return Number(value, style="exact")
    return Number(value, style=style, place=min(last_place(value), -2))


def last_place(value: float) -> int:
    """The power of ten of the last digit that is not 0."""
    return int(Decimal(f"{value:.10g}").normalize().as_tuple().exponent)


def label_of(unit: str | None) -> Text | None:
    return None if unit is None else unit_label(unit)


def with_unit(label: Message, unit: str | None) -> Message:
    return label if unit is None else msg("{label}, {unit}", label=label, unit=unit_label(unit))


def exposure_axis(is_discrete: bool, unit: str | None) -> Axis:
    if is_discrete:
        return Axis(msg("Trials"), low=0, whole_numbers=True)
    return Axis(msg("Total time on test"), label_of(unit), low=0)


def failures_axis(most: float) -> Axis:
    return Axis(msg("Failures"), low=-0.03 * (most + 1), high=1.08 * most + 0.4, whole_numbers=True)


def risks_table(stated: Risks, true: Risks) -> Table:
    named = [
        (msg("Producer's risk α"), stated.producer, true.producer),
        (msg("Consumer's risk β"), stated.consumer, true.consumer),
    ]
    columns = [
        Column(msg("Risk"), "text"),
        Column(msg("Stated"), "percent"),
        Column(msg("True value"), "percent"),
    ]
    rows: list[list[Cell]] = [
        [label, exact(given, "percent"), _risk(found)]
        for label, given, found in named
        if given is not None or found is not None
    ]
    return Table(columns, rows)


def _risk(risk: float | None) -> Number:
    """To hundredths of a per cent, where a balanced plan differs from its nominal risk."""
    return Number(risk, style="percent", place=-4 if risk and risk >= 0.001 else None)


def boundaries_table(
    boundaries: Boundaries, is_discrete: bool, unit: str | None, stressed: Sequence[int] = ()
) -> Table:
    label = None if is_discrete else label_of(unit)
    columns = [
        Column(msg("Failures"), "count"),
        Column(msg("Reject until"), unit=label),
        Column(msg("Accept from"), unit=label),
    ]
    rows: list[list[Cell]] = [
        [count, exact(reject), exact(accept)] for count, reject, accept in boundaries.rows()
    ]
    title = msg("Boundaries, in trials") if is_discrete else msg("Boundaries, in total time")
    return Table(columns, rows, title, stressed)


def boundary_series(boundaries: Boundaries, *, is_closed: bool = True) -> list[Series]:
    """Both boundaries as staircases: a path that touches one has been decided."""
    longest, fatal = boundaries.longest, boundaries.accept_failures + 1
    accept = [(boundaries.accept_from[0], 0.0)]
    for count, mark in enumerate(boundaries.accept_from[1:], start=1):
        accept += [(accept[-1][0], count - 0.5), (mark, count - 0.5)]
    accept.append((longest, fatal - 0.5))
    reject: list[tuple[float, float]] = []
    for count, mark in enumerate([*boundaries.reject_until, longest * is_closed]):
        if mark > 0:
            reject += [(reject[-1][0] if reject else 0.0, count), (mark, count)]
    return [
        Series(msg("Acceptance boundary"), *_columns(accept), shape="dashed"),
        Series(msg("Rejection boundary"), *_columns(reject), shape="dashed"),
    ]


def _columns(points: Sequence[tuple[float, float]]) -> tuple[list[float], list[float]]:
    return [x for x, _ in points], [y for _, y in points]

"""The report on an allocation of redundancy."""

from relstats.messages import Message, msg
from relstats.report.digits import numeral, stated
from relstats.report.document import (
    Axis,
    Block,
    Cell,
    Chart,
    Column,
    Document,
    Figure,
    Figures,
    Paragraph,
    Section,
    Series,
    Table,
)
from relstats.report.documents.common import notes_blocks, warnings_of
from relstats.report.documents.system.model import fits_sections, model_section
from relstats.report.documents.system.names import TITLES, bounds_title, label_of
from relstats.report.documents.system.summary import subtitle
from relstats.system.allocation.result import Allocation

_MOST_NAMED = 10


def compose(result: Allocation) -> Document:
    opening = [*_opening(result), *warnings_of(result.notes), _figures(result)]
    method = msg(
        "The design is optimal, not merely good: dynamic programming went through every design "
        "that a Lagrangian bound could not rule out, with the exact reliability of each."
    )
    sections = [
        Section(msg("Summary"), [*opening, _units(result), _totals(result), _chart(result)]),
        Section(msg("Trade-off"), [_trade_off(result)]),
        model_section(result.model),
        *fits_sections(result.model, result.confidence),
        Section(msg("Method"), [Paragraph(method), *notes_blocks(result.notes)]),
    ]
    return Document(msg("Allocation of redundancy"), sections, subtitle(result.model))


def summarize(result: Allocation) -> list[Block]:
    return [*_opening(result), *warnings_of(result.notes, most=3), _units(result), _totals(result)]


def _opening(result: Allocation) -> list[Block]:
    figure = label_of("reliability", result.time, result.model)
    value = stated(result.reliability, style="probability", against=result.target)
    if result.target is None:
        text = msg(
            "The most reliable design within the limits. {figure}: {value}.",
            figure=figure,
            value=value,
        )
    else:
        text = msg(
            "The target of {target:10} is reached with “{cost}” at {total:10}, and with no less. "
            "{figure}: {value}.",
            target=result.target,
            cost=result.traded,
            total=result.totals[result.traded],
            figure=figure,
            value=value,
        )
    design = [f"{units} × {name}" for name, units in result.units.items()]
    totals = [
        msg("{name} = {value:10}", name=cost, value=total) for cost, total in result.totals.items()
    ]
    if len(design) <= _MOST_NAMED:
        named = msg("In parallel: {design}. Totals: {totals}.", design=design, totals=totals)
        text = msg("{first} {second}", first=text, second=named)
    before = msg(
        "With no redundancy added, the reliability is {value}.",
        value=numeral(result.baseline.reliability, "probability"),
    )
    return [Paragraph(text, "conclusion"), Paragraph(before)]


def _figures(result: Allocation) -> Figures:
    rows = [
        Figure(
            label_of(kind, result.time, result.model),
            getattr(result, kind),
            None,
            "probability",
            against,
        )
        for kind, against in (("reliability", result.target), ("unreliability", None))
    ]
    return Figures(rows, bounds_title(result.confidence) if result.model.fits else None)


def _units(result: Allocation) -> Table:
    has_places = any(part.places > 1 for part in result.parts.values())
    columns = [
        Column(msg("Component"), "text"),
        *([Column(msg("Places"), "count")] if has_places else []),
        Column(msg("Units in parallel"), "count"),
        Column(msg("Reliability of one"), "probability"),
        Column(msg("Reliability of the group"), "probability"),
        *(Column(cost, "exact") for cost in result.totals),
    ]
    rows: list[list[Cell]] = [
        [
            name,
            *([part.places] if has_places else []),
            part.units,
            part.reliability,
            part.group_reliability,
            *(part.costs.get(cost) for cost in result.totals),
        ]
        for name, part in result.parts.items()
    ]
    return Table(columns, rows, msg("The design"))


def _totals(result: Allocation) -> Table:
    headers = [msg("With no redundancy"), msg("This design"), msg("Limit")]
    columns = [Column(msg("Cost"), "text"), *(Column(header, "exact") for header in headers)]
    columns = columns if result.limits else columns[:-1]
    rows: list[list[Cell]] = [
        [cost, result.baseline.totals[cost], total, result.limits.get(cost)]
        for cost, total in result.totals.items()
    ]
    return Table(columns, [row[: len(columns)] for row in rows], msg("Totals"))


def _trade_off_title(result: Allocation) -> Message:
    return msg("The best reliability for each total of “{cost}”", cost=result.traded)


def _chart(result: Allocation) -> Chart:
    """High reliabilities differ only in their complements, so those are drawn on a log scale."""
    designs, cost = result.trade_off, result.traded
    is_high = 0 < designs[-1].unreliability < 1e-3
    kind = "unreliability" if is_high else "reliability"
    totals = [design.totals[cost] for design in designs]
    series = [
        Series(msg("Best designs"), totals, [getattr(one, kind) for one in designs], "polygon"),
        Series(msg("This design"), [result.totals[cost]], [float(getattr(result, kind))], "points"),
    ]
    if result.target is not None:
        level = 1 - result.target if is_high else result.target
        series.append(Series(msg("Target"), [totals[0], totals[-1]], [level, level], "dashed"))
    axis = Axis(TITLES[kind], log=is_high, high=None if is_high else 1)
    return Chart("trade_off", _trade_off_title(result), Axis(cost), axis, series)


def _trade_off(result: Allocation) -> Table:
    columns = [
        *(Column(cost, "exact") for cost in result.totals),
        Column(TITLES["reliability"], "probability"),
        Column(TITLES["unreliability"], "probability"),
        Column(msg("Units, in the order of the design's table"), "text"),
    ]
    rows: list[list[Cell]] = [
        [
            *(design.totals[cost] for cost in result.totals),
            design.reliability,
            design.unreliability,
            ", ".join(str(design.units[name]) for name in result.parts),
        ]
        for design in result.trade_off
    ]
    chosen = [i for i, design in enumerate(result.trade_off) if design.units == result.units]
    return Table(columns, rows, _trade_off_title(result), chosen)

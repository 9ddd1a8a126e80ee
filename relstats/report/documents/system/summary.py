"""The conclusion and the main figures."""

from collections.abc import Iterator
from pathlib import Path

from relstats.data.estimate import Estimate
from relstats.messages import Message, Text, msg
from relstats.report.digits import numeral, stated
from relstats.report.document import Block, Cell, Column, Figure, Figures, Number, Paragraph, Table
from relstats.report.documents.system.names import Named, bounds_title, named_figures
from relstats.report.documents.system.weak_links import required
from relstats.system.model import Model
from relstats.system.result import SystemResult
from relstats.system.solution import figures_of

_MOST_ROWS_ON_A_SCREEN = 14
_ALMOST_SURE = 1e-4


def subtitle(model: Model) -> Text | None:
    return model.name or (Path(model.files[0]).name if model.files else None)


def headline(result: SystemResult) -> list[Named]:
    """The few figures that answer the question: at the latest time, in the long run, the mean."""
    named = list(named_figures(result.solution, result.model))
    latest = max((one.time or 0.0 for one in named), default=0.0)
    now = {one.kind: one for one in named if one.key[0] == "points" and (one.time or 0.0) == latest}
    whole = {one.kind: one for one in named if one.key[0] != "points"}
    is_tree = result.model.is_fault_tree
    chosen = [_side(now, "reliability", is_tree) or _side(now, "availability", is_tree)]
    if "availability" in whole and whole["availability"].estimate.value:
        chosen.append(_side(whole, "availability", False))
    return [one for one in (*chosen, whole.get("mttf")) if one]


def _side(figures: dict[str, Named], good: str, prefers_bad: bool) -> Named | None:
    """A probability or its complement: 1e-9 reads better than a row of nines."""
    bad = figures.get(f"un{good}")
    if bad and (prefers_bad or 0 < float(bad.estimate) < _ALMOST_SURE):
        return bad
    return figures.get(good)


def conclusion(result: SystemResult) -> list[Block]:
    sentences = [
        msg("{figure}: {value}.", figure=one.label, value=stated(one.estimate, one.unit, one.style))
        for one in headline(result)
    ]
    if not sentences:
        return [no_figures(result)]
    whole = sentences[0]
    for sentence in sentences[1:]:
        whole = msg("{first} {second}", first=whole, second=sentence)
    return [Paragraph(whole, "conclusion"), *(Paragraph(text) for text in _advice(result))]


def no_figures(result: SystemResult) -> Paragraph:
    if result.settings.times or any(note.level == "warning" for note in result.solution.notes):
        return Paragraph(msg("No figure could be given: see the warnings."), "conclusion")
    return Paragraph(msg("Give --time to get the figures of this model."), "conclusion")


def _advice(result: SystemResult) -> Iterator[Message]:
    ranked = [(name, one.joint_criticality) for name, one in result.importance.items()]
    if len(ranked) > 1 and (top := ranked[0][1] or 0) > 0:
        leaders = [name for name, share in ranked if share and share > top * (1 - 1e-9)]
        if len(leaders) == 1:
            yield msg(
                "The weakest link is “{name}”: if it never failed, system failure would be "
                "{share:%} less likely.",
                name=leaders[0],
                share=top,
            )
        elif len(leaders) < min(len(ranked), 6):
            yield msg("The weakest links, all equally so, are: {names}.", names=leaders)
    limits = result.solution.data_limits
    if len(limits) > 1 and limits[0].role == "life":
        yield msg(
            "The data of “{name}” limit the confidence bound most: test that component next.",
            name=limits[0].name,
        )
    elif len(limits) > 1:
        yield msg(
            "The repair times of “{name}” limit the confidence bound most: record more of them.",
            name=limits[0].name,
        )
    if needed := result.requirement:
        if needed.equal is None:
            yield msg(
                "No reliability of the elements gives the system {target:10}.", target=needed.target
            )
        else:
            yield msg(
                "For a system reliability of {target:10}, equal elements each need a reliability "
                "of {value}.",
                target=needed.target,
                value=numeral(required(needed.equal)),
            )


def figures(result: SystemResult, brief: bool = False) -> list[Block]:
    named = list(named_figures(result.solution, result.model))
    if brief and len(named) > _MOST_ROWS_ON_A_SCREEN:
        minor = ("hazard", "unavailability", "mission_availability", "unreliability", "b10")
        leading = {one.kind for one in headline(result)}
        named = [one for one in named if one.kind in leading or one.kind not in minor]
    if not named:
        return []
    rows = [Figure(one.label, one.estimate, one.unit, one.style) for one in named]
    has_bounds = any(_is_bounded(one.estimate) for one in named) and result.model.fits
    return [Figures(rows, bounds_title(result.settings.confidence) if has_bounds else None)]


def _is_bounded(estimate: Estimate) -> bool:
    return estimate.lower is not None or estimate.upper is not None


def outlooks(result: SystemResult) -> list[Block]:
    if not result.outlooks:
        return []
    worst, best = (figures_of(result.outlooks[name]) for name in ("pessimistic", "optimistic"))
    rows: list[list[Cell]] = [
        [
            one.label
            if one.unit is None
            else msg("{figure}, {unit}", figure=one.label, unit=one.unit),
            *(
                Number(estimate.value if estimate else None, style=one.style)
                for estimate in (worst.get(one.key), one.estimate, best.get(one.key))
            ),
        ]
        for one in headline(result)
    ]
    headers = (msg("Pessimistic run"), msg("Usual values"), msg("Optimistic run"))
    columns = [Column(msg("Figure"), "text"), *map(Column, headers)]
    return [Table(columns, rows, msg("Over the ranges given"))]

"""Importance, cut sets, and what a target asks of the elements."""

import math

from relstats.data.units import amount
from relstats.messages import Message, msg
from relstats.report.document import (
    Axis,
    Block,
    Cell,
    Column,
    Number,
    Paragraph,
    Ranking,
    Section,
    Table,
)
from relstats.report.documents.system.names import rate_unit
from relstats.system.result import SystemResult
from relstats.system.static.requirement import Need

_BARS = 15
_MOST_ROWS = 3000
_EXACT_IN_A_CELL = 10**15


def sections(result: SystemResult) -> list[Section]:
    found = []
    if len(result.importance) > 1:
        blocks = [*_ranking(result), _importance(result, _MOST_ROWS), *_definitions(result)]
        found.append(Section(msg("Importance"), blocks))
    if result.cut_sets is not None and result.cut_sets.count != 0:
        found.append(Section(msg("Cut sets"), _cut_sets(result)))
    if result.requirement is not None:
        found.append(Section(msg("Required reliability"), _requirement(result, _MOST_ROWS)))
    return found


def brief(result: SystemResult) -> list[Block]:
    if result.requirement is not None:
        return _requirement(result, 6)
    return [_importance(result, 5, brief=True)] if len(result.importance) > 1 else []


def required(need: Need) -> Number:
    """Rounded up, so that an element with the figure shown does meet the need."""
    if need.reliability == 0:
        return Number(0.0, style="probability")
    place = max(min(math.floor(math.log10(need.unreliability)) - 2, -4), -15)
    return Number(
        math.ceil(need.reliability / 10**place - 1e-6) * 10**place, style="probability", place=place
    )


def _when(result: SystemResult) -> Message:
    links = result.weak_links
    assert links is not None
    if links.basis == "fixed":
        return msg("Importance of the components")
    if links.basis == "long_run":
        return msg("Importance for unavailability in the long run")
    return msg("Importance at {time}", time=amount(links.time, result.model.unit))


def _ranking(result: SystemResult) -> list[Block]:
    ranked = [(name, one.joint_criticality or 0.0) for name, one in result.importance.items()]
    ranked = [pair for pair in ranked if pair[1] > 0]
    if not ranked:
        return []
    labels, values = zip(*ranked[:_BARS], strict=True)
    has_copies = any(one.copies > 1 for one in result.importance.values())
    axis = Axis(msg("Criticality of all copies together") if has_copies else msg("Criticality"))
    return [Ranking("importance", _when(result), labels, values, axis)]


def _importance(result: SystemResult, most: int, brief: bool = False) -> Table:
    headers = {
        "copies": Column(msg("Copies"), "count"),
        "probability": Column(msg("Probability of failure"), "probability"),
        "birnbaum": Column(msg("Birnbaum")),
        "criticality": Column(msg("Criticality")),
        "fussell_vesely": Column(msg("Fussell–Vesely")),
        "achievement_worth": Column(msg("Achievement worth")),
        "reduction_worth": Column(msg("Reduction worth")),
    }
    shown = list(result.importance.items())[:most]
    names = [name for name in headers if any(getattr(one, name) is not None for _, one in shown)]
    has_copies = any(one.copies > 1 for _, one in shown)
    if brief:
        headers["joint_criticality"] = Column(msg("Criticality of all copies together"))
        names = [*names[:3], "joint_criticality" if has_copies else "criticality"]
    if not has_copies:
        names.remove("copies")
    rows = [[label, *(getattr(one, name) for name in names)] for label, one in shown]
    columns = [Column(msg("Component"), "text"), *(headers[name] for name in names)]
    return Table(columns, rows, _when(result))


def _definitions(result: SystemResult) -> list[Block]:
    texts = [
        msg(
            "Birnbaum: the probability that the system fails if the component does, less that if "
            "it does not."
        ),
        msg(
            "Criticality: the share of the system's probability of failure that goes if the "
            "component never fails."
        ),
        msg(
            "Fussell–Vesely: given that the system has failed, the probability that a minimal cut "
            "set with this component has."
        ),
        msg(
            "Achievement worth: how many times likelier system failure is once the component has "
            "failed."
        ),
        msg(
            "Reduction worth: how many times less likely system failure is if the component never "
            "fails."
        ),
    ]
    if any(one.copies > 1 for one in result.importance.values()):
        texts.append(
            msg(
                "Where a component has copies, the table has the measures of its most important "
                "copy."
            )
        )
    if len(result.importance) > _MOST_ROWS:
        texts.append(msg("Only the first {count} components are listed.", count=_MOST_ROWS))
    return [Paragraph(text, "remark") for text in texts]


def _cut_sets(result: SystemResult) -> list[Block]:
    cuts = result.cut_sets
    assert cuts is not None
    count: object = "> 1e300" if cuts.count is None else cuts.count
    if cuts.count is not None and cuts.count >= _EXACT_IN_A_CELL:
        count = float(cuts.count)
    opening = msg(
        "A minimal cut set is a set of components whose failure fails the system, with none to "
        "spare. Number of minimal cut sets: {number}.",
        number=count,
    )
    if not cuts.top:
        return [Paragraph(opening)]
    columns = [
        Column(msg("Components"), "text"),
        Column(msg("Size"), "count"),
        Column(msg("Probability"), "probability"),
    ]
    rows: list[list[Cell]] = [
        [", ".join(cut.components) or "—", len(cut.components), cut.probability] for cut in cuts.top
    ]
    remark = msg("The probabilities are for the same moment as the importance measures.")
    return [
        Paragraph(opening),
        Table(columns, rows, msg("The likeliest cut sets")),
        *([Paragraph(remark, "remark")] if len(result.importance) > 1 else []),
    ]


def _requirement(result: SystemResult, most: int) -> list[Block]:
    needed = result.requirement
    assert needed is not None

    def cells(need: Need | None) -> list[Cell]:
        if need is None:
            return [msg("not enough alone"), None]
        return [required(need), need.failure_rate]

    rows: list[list[Cell]] = [[msg("All, if equal"), None, *cells(needed.equal)]]
    for name, need in list(needed.alone.items())[:most]:
        rows.append([name, 1 - result.importance[name].probability, *cells(need)])
    columns = [
        Column(msg("Component"), "text"),
        Column(msg("Present reliability"), "probability"),
        Column(msg("Required reliability"), "probability"),
        Column(msg("Highest failure rate"), unit=rate_unit(result.model)),
    ][: 4 if needed.time else 3]
    title = msg("What a system reliability of {target:10} asks", target=needed.target)
    remark = msg(
        "Each named component is changed alone, in all its copies; the others stay as they are."
    )
    return [
        Table(columns, [row[: len(columns)] for row in rows], title),
        Paragraph(remark, "remark"),
    ]

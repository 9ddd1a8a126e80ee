"""The model as it was understood, and the fit behind each fitted component."""

from collections.abc import Sequence

from relstats.data.estimate import Confidence
from relstats.laws import Law
from relstats.messages import Message, Text, msg
from relstats.report.document import (
    Block,
    Cell,
    Column,
    Fields,
    Heading,
    Number,
    Paragraph,
    Section,
    Table,
)
from relstats.report.documents.system.drawings import drawing_of
from relstats.report.documents.system.names import label_of, time_unit
from relstats.system.expression import Expression, as_text
from relstats.system.fitted import FittedLaw
from relstats.system.model import Component, Model
from relstats.system.solution import DataLimit

_MOST_ROWS = 3000
_LONGEST_TEXT = 2000
_MOST_FITS_IN_FULL = 20


def model_section(model: Model) -> Section:
    blocks: list[Block] = []
    if model.top is not None:
        blocks += _drawing(model)
        label = msg("The system fails when") if model.is_fault_tree else msg("Structure")
        blocks.append(Fields([(label, _text(model.top)), *_repair_rules(model)]))
    if model.parameters:
        rows = [(name, Number(value, style="exact")) for name, value in model.parameters.items()]
        blocks.append(Fields(rows, msg("Parameters")))
    blocks += _components(model)
    blocks += _rules(model)
    if max(len(model.components), len(model.blocks)) > _MOST_ROWS:
        blocks.append(
            Paragraph(
                msg("Only the first {count} components are listed.", count=_MOST_ROWS), "remark"
            )
        )
    return Section(msg("Model"), blocks or [Paragraph(msg("The model is a state graph."))])


def _drawing(model: Model) -> list[Block]:
    drawing = drawing_of(model)
    if drawing is None:
        return [Paragraph(msg("The structure is too large to draw."), "remark")]
    if not any(node.shaded for node in drawing.nodes):
        return [drawing]
    return [
        drawing,
        Paragraph(msg("A shaded box stands for a part that is not drawn out there."), "remark"),
    ]


def _text(expression: Expression) -> str:
    text = as_text(expression)
    return text if len(text) <= _LONGEST_TEXT else text[:_LONGEST_TEXT] + "…"


def _repair_rules(model: Model) -> list[tuple[Text, Cell]]:
    if not any(component.repair for component in model.components.values()):
        return []
    rules = model.repair
    rows: list[tuple[Text, Cell]] = [
        (msg("Repair crews"), rules.crews or msg("one for each component"))
    ]
    if rules.crews:
        orders = {
            "fifo": msg("first failed, first repaired"),
            "lifo": msg("the latest failure first"),
        }
        order = (
            orders[rules.priority] if isinstance(rules.priority, str) else ", ".join(rules.priority)
        )
        rows.append((msg("Order of repair"), order))
    stops = rules.when_down == "stop"
    meanwhile = msg("nothing ages or fails") if stops else msg("the other components keep running")
    return [*rows, (msg("While the system is down"), meanwhile)]


def _described(law: Law | None) -> Message | None:
    if law is None:
        return None
    values = [
        msg("{name} = {value:6}", name=parameter.title, value=law.parameters[parameter.name])
        for parameter in law.signature
    ]
    return msg("{law}: {parameters}", law=law.title, parameters=values)


def _components(model: Model) -> list[Block]:
    shown = list(model.components.values())[:_MOST_ROWS]
    unit = time_unit(model)
    columns = [
        Column(msg("Component"), "text"),
        Column(msg("Description"), "text"),
        Column(msg("Law of life"), "text"),
        Column(msg("Mean life"), unit=unit),
        Column(msg("Probability of failure"), "exact"),
        Column(msg("Law of repair time"), "text"),
        Column(msg("Mean repair time"), unit=unit),
        Column(msg("Dormancy"), "exact"),
        Column(msg("Correction factor, included"), "exact"),
    ]
    rows = [_component_row(component) for component in shown]
    kept = [i for i in range(len(columns)) if any(row[i] is not None for row in rows)]
    rows = [[row[i] for i in kept] for row in rows]
    return [Table([columns[i] for i in kept], rows, msg("Components"))] if rows else []


def _component_row(component: Component) -> list[Cell]:
    life, repair = component.life, component.repair
    return [
        component.name,
        component.label,
        _described(life),
        life.mean if life else None,
        component.chance[1] if component.chance else None,
        _described(repair),
        repair.mean if repair else None,
        component.dormancy or None,
        component.factor if component.factor != 1 else None,
    ]


def _rules(model: Model) -> list[Block]:
    columns = [Column(msg("Name"), "text"), Column(msg("Expression"), "text")]
    blocks: list[Block] = [
        Table(columns, [[name, _text(one)] for name, one in named.items()][:_MOST_ROWS], title)
        for title, named in ((msg("Blocks"), model.blocks), (msg("Causes"), model.causes))
        if named
    ]
    texts = []
    for load in model.loads:
        name, factor, condition = load.component, load.factor, _text(load.condition)
        if load.while_down:
            texts.append(
                msg(
                    "While “{condition}” is down, the speed of ageing of “{name}” is multiplied "
                    "by {factor:6}.",
                    name=name,
                    factor=factor,
                    condition=condition,
                )
            )
        else:
            texts.append(
                msg(
                    "While “{condition}” is up, the speed of ageing of “{name}” is multiplied by "
                    "{factor:6}.",
                    name=name,
                    factor=factor,
                    condition=condition,
                )
            )
    for trigger in model.triggers:
        texts.append(
            msg(
                "When “{cause}” fails, so do: {names}.",
                cause=_text(trigger.cause),
                names=trigger.victims,
            )
        )
    for sequence in model.sequences:
        texts.append(
            msg("These can fail only in this order: {names}.", names=[*map(_text, sequence)])
        )
    if texts:
        blocks += [Heading(msg("Dependencies")), *(Paragraph(text, "item") for text in texts)]
    return blocks


def fits_sections(
    model: Model, confidence: Confidence, limits: Sequence[DataLimit] = ()
) -> list[Section]:
    if not model.fits:
        return []
    from relstats.report.documents.analysis import fit_blocks

    columns = [
        Column(msg("Component"), "text"),
        Column(msg("Data"), "text"),
        Column(msg("Law"), "text"),
        Column(msg("Sample size"), "count"),
        Column(msg("Failures"), "count"),
    ]
    rows: list[list[Cell]] = [
        [
            _owner(one.name, one.role),
            _source(one),
            one.fit.law.title,
            one.fit.sample.size,
            one.fit.sample.failures,
        ]
        for one in model.fits
    ]
    blocks: list[Block] = [
        Table(columns, rows, msg("Laws fitted to data")),
        *_limits(model, limits),
    ]
    for number, fitted in enumerate(model.fits[:_MOST_FITS_IN_FULL], 1):
        title = _owner(fitted.name, fitted.role)
        blocks += fit_blocks(fitted.fit, name=f"fit_{number}", title=title, confidence=confidence)
    return [Section(msg("Fitted laws"), blocks)]


def _owner(name: str, role: str) -> Message:
    if role == "life":
        return msg("Life of “{name}”", name=name)
    return msg("Repair time of “{name}”", name=name)


def _source(fitted: FittedLaw) -> str | None:
    return (
        ", ".join(filter(None, [fitted.file.name if fitted.file else None, fitted.sheet])) or None
    )


def _limits(model: Model, limits: Sequence[DataLimit]) -> list[Block]:
    if len(limits) < 2:
        return []
    figure = label_of(limits[0].figure, limits[0].time, model)
    columns = [
        Column(msg("Fitted law"), "text"),
        Column(msg("Failures"), "count"),
        Column(msg("Pessimistic bound now")),
        Column(msg("If this law were known exactly")),
    ]
    rows: list[list[Cell]] = [
        [_owner(one.name, one.role), one.failures, one.bound, one.bound_if_known] for one in limits
    ]
    return [Table(columns, rows, msg("What to test next. {figure}", figure=figure), [0])]

"""The report on a sweep: the main figures against the parameters."""

from collections import defaultdict

from relstats.messages import Message, msg
from relstats.report.digits import bounded
from relstats.report.document import (
    Axis,
    Block,
    Cell,
    Chart,
    Column,
    Document,
    Paragraph,
    Section,
    Series,
    Table,
)
from relstats.report.documents.common import notes_blocks, warnings_of
from relstats.report.documents.system.method import method_blocks
from relstats.report.documents.system.model import fits_sections, model_section
from relstats.report.documents.system.names import Named, named_figures
from relstats.report.documents.system.summary import headline, no_figures, subtitle
from relstats.system.result import SweepResult
from relstats.system.solution import Key, figures_of

_MOST_LINES = 6


def compose(result: SweepResult) -> Document:
    first = result.runs[0]
    opening = [
        *_conclusion(result),
        *warnings_of(result.notes),
        *_main_table(result),
    ]
    if len(result.swept) == 1 and first.solution.details is not None:
        from relstats.report.documents.system.dynamic import sweep_blocks

        (name,) = result.swept
        values = [result.values(run)[name] for run in result.runs]
        opening += sweep_blocks(name, values, list(result.runs))
    opening += _charts(result)
    model = model_section(first.model)
    remark = Paragraph(msg("The model is shown with the values of the first run."), "remark")
    sections = [
        Section(msg("Summary"), opening),
        Section(model.title, [remark, *model.blocks]),
        *fits_sections(first.model, first.settings.confidence),
        Section(msg("Method"), [*method_blocks(first), *notes_blocks(result.notes)]),
        Section(msg("All figures"), [_full_table(result)], appendix=True),
    ]
    return Document(msg("Reliability of the system"), sections, subtitle(first.model))


def summarize(result: SweepResult) -> list[Block]:
    return [*_conclusion(result), *warnings_of(result.notes, most=3), *_main_table(result)]


def _values(result: SweepResult, key: Key) -> list[float]:
    found = (figures_of(run.solution).get(key) for run in result.runs)
    return [float("nan") if estimate is None else float(estimate) for estimate in found]


def _setting(result: SweepResult, index: int, skip: int = 0) -> list[Message]:
    values = list(result.values(result.runs[index]).items())[skip:]
    return [msg("{name} = {value:6}", name=name, value=value) for name, value in values]


def _conclusion(result: SweepResult) -> list[Block]:
    for figure in headline(result.runs[0])[:1]:
        values = _values(result, figure.key)
        known = [index for index, value in enumerate(values) if value == value]
        low, high = (pick(known, key=values.__getitem__) for pick in (min, max))
        text = msg(
            "{figure}: from {low} ({low_setting}) to {high} ({high_setting}).",
            figure=_with_unit(figure),
            low=values[low],
            low_setting=_setting(result, low),
            high=values[high],
            high_setting=_setting(result, high),
        )
        return [Paragraph(text, "conclusion")]
    return [no_figures(result.runs[0])]


def _with_unit(figure: Named) -> Message:
    if figure.unit is None:
        return figure.label
    return msg("{figure}, {unit}", figure=figure.label, unit=figure.unit)


def _main_table(result: SweepResult) -> list[Block]:
    first = result.runs[0]
    figures = headline(first)
    latest = figures[0].time if figures else None
    named = named_figures(first.solution, first.model)
    figures += [one for one in named if one.kind == "causes" and one.time == latest][:4]
    columns = [Column(name, "exact") for name in result.swept]
    columns += [Column(one.label, one.style, one.unit) for one in figures]
    values = [_values(result, one.key) for one in figures]
    rows = [
        [*result.values(run).values(), *(column[index] for column in values)]
        for index, run in enumerate(result.runs)
    ]
    return [Table(columns, rows)] if figures else []


def _charts(result: SweepResult) -> list[Block]:
    """Against the first parameter, with a line for each setting of the others."""
    name = result.swept[0]
    along = [result.values(run)[name] for run in result.runs]
    lines = defaultdict(list)
    for index in sorted(range(len(along)), key=along.__getitem__):
        lines[tuple(result.values(result.runs[index]).values())[1:]].append(index)
    is_wide = min(along) > 0 and max(along) >= 100 * min(along)
    across = Axis(
        name, log=is_wide, whole_numbers=not is_wide and all(x.is_integer() for x in along)
    )
    charts: list[Block] = []
    for figure in headline(result.runs[0]) if len(lines) <= _MOST_LINES else []:
        values = _values(result, figure.key)
        series = [
            Series(
                msg("{value}", value=_setting(result, runs[0], skip=1)) if len(lines) > 1 else "",
                [along[index] for index in runs],
                [values[index] for index in runs],
                "polygon",
            )
            for runs in lines.values()
        ]
        is_steep = min(values) > 0 and 100 * min(values) <= max(values) < float("inf")
        axis = Axis(figure.label, figure.unit, log=is_steep)
        tag = figure.kind if figure.key[0] != "steady" else f"steady_{figure.kind}"
        if any(abs(value) < float("inf") for value in values):
            charts.append(Chart(f"sweep_{tag}", figure.label, across, axis, series))
    return charts


def _full_table(result: SweepResult) -> Table:
    columns = [Column(name, "exact") for name in result.swept]
    columns += [Column(msg("Figure"), "text"), Column(msg("Estimate"))]
    has_bounds = bool(result.runs[0].model.fits)
    columns += [Column(msg("Lower bound")), Column(msg("Upper bound"))] if has_bounds else []
    rows: list[list[Cell]] = [
        [*result.values(run).values(), _with_unit(one), *bounded(one.estimate, one.style)]
        for run in result.runs
        for one in named_figures(run.solution, run.model)
    ]
    return Table(columns, [row[: len(columns)] for row in rows])

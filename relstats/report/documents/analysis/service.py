"""Assets in service: the trend of their failures, their repairs, and the failures to come."""

from dataclasses import replace

import numpy as np

from relstats.data.units import amount
from relstats.life.field.forecast import Forecast, Outlook
from relstats.life.field.recurrence import Recurrence
from relstats.life.group_analysis import GroupAnalysis
from relstats.messages import Message, Text, msg
from relstats.report.digits import bounded, numeral, stated
from relstats.report.document import (
    Axis,
    Block,
    Cell,
    Chart,
    Column,
    Fields,
    Figure,
    Figures,
    Paragraph,
    Section,
    Series,
    Table,
)
from relstats.report.documents.analysis.curves import histogram_chart
from relstats.report.documents.analysis.fits import comparison_table, p_value, parameter_figures
from relstats.report.documents.analysis.paper import band_label, paper_chart
from relstats.report.documents.analysis.subject import Subject, bound_columns, thinned, with_unit
from relstats.report.documents.analysis.wording import choice_sentence, sentences

_MOST_STEPS_LISTED = 25
_MOST_FORECASTS_SAID = 2


def service_sentences(subject: Subject, group: GroupAnalysis) -> list[Message]:
    """What belongs in a summary."""
    said = [_trend_sentence(subject, group.recurrence), _repair_sentence(subject, group)]
    said += [_forecast_sentence(subject, each) for each in group.forecast[:_MOST_FORECASTS_SAID]]
    return [sentence for sentence in said if sentence]


def trend_section(subject: Subject, group: GroupAnalysis) -> Section:
    title, recurrence = subject.titled(msg("Trend")), group.recurrence
    if recurrence is None or not recurrence.failures:
        return Section(title, [])
    facts: list[tuple[Text, Cell]] = [
        (msg("Assets"), recurrence.assets),
        (msg("Failures"), recurrence.failures),
    ]
    if test := recurrence.laplace:
        facts += [
            (msg("Laplace statistic (above 0: failures come more often)"), test.statistic),
            (msg("Its two-sided p"), p_value(test.p_value)),
        ]
    guide = msg(
        "The mean cumulative function is the number of failures that an asset has had, on average, "
        "by each age. It is straight if failures come at a steady rate, and bends upward if they "
        "come more and more often."
    )
    blocks: list[Block] = [
        Paragraph(guide),
        _mean_cumulative_chart(subject, recurrence),
        Fields(facts),
    ]
    if model := recurrence.power_law:
        age = amount(model.age, group.lives.sample.unit)
        figures = [
            Figure(msg("Parameter: {name}", name=msg("shape β")), model.shape),
            Figure(msg("Parameter: {name}", name=msg("scale θ")), model.scale, subject.unit),
            Figure(
                msg("Current MTBF, at the age of {age}", age=age), model.current_mtbf, subject.unit
            ),
        ]
        blocks.append(Figures(figures, msg("Power-law model: (t / θ)^β failures by age t")))
    return Section(title, [*blocks, *_mean_cumulative_table(subject, recurrence)])


def repairs_section(subject: Subject, group: GroupAnalysis) -> Section:
    title, repair = subject.titled(msg("Repairs")), group.repair
    figures = []
    if group.availability:
        figures.append(
            Figure(msg("Observed availability"), group.availability, style="probability")
        )
    if repair is None:
        return Section(title, [Figures(figures)] if figures else [])
    own = replace(subject, analysis=repair, scope=f"{subject.scope}repair_")
    counts: list[tuple[Text, Cell]] = [
        (msg("Repairs finished"), repair.sample.failures),
        (msg("Repairs unfinished when the log ends"), repair.sample.suspensions),
        (with_unit(msg("Total time in repair"), subject.unit), repair.sample.total_time),
    ]
    blocks: list[Block] = [Fields(counts)]
    if best := own.estimated:
        figures.append(Figure(msg("Mean repair time"), best.mean_life, subject.unit))
        figures += parameter_figures(best.fit, best.parameters)
        caption = subject.titled(msg("Repair times on the probability paper of their law"))
        name = f"{own.scope}paper"
        paper = paper_chart(best.fit, repair.series, subject.settings.confidence, name, caption)
        histogram = replace(
            histogram_chart(own), title=subject.titled(msg("Histogram of the repair times"))
        )
        points = replace(paper.series[-1], label=msg("Repairs"))
        shares = replace(paper.y, label=msg("Repairs finished"))
        paper = replace(paper, y=shares, series=[*paper.series[:-1], points])
        blocks += [
            Paragraph(choice_sentence(repair)),
            Figures(figures),
            comparison_table(own, msg("Laws of the repair time"), of_repairs=True),
            *(
                replace(chart, x=replace(chart.x, label=msg("Repair time")))
                for chart in (paper, histogram)
            ),
        ]
    elif figures:
        blocks.append(Figures(figures))
    return Section(title, blocks)


def forecast_section(subject: Subject, group: GroupAnalysis) -> Section:
    title = subject.titled(msg("Forecast"))
    if not group.forecast:
        return Section(title, [])
    columns = [
        Column(msg("Operating time t"), "exact", subject.unit),
        *bound_columns(msg("Expected failures")),
        Column(msg("Actual number, from"), "count"),
        Column(msg("Actual number, up to"), "count"),
    ]

    def row(time: float, outlook: Outlook) -> list[Cell]:
        return [time, *bounded(outlook.expected), outlook.fewest, outlook.most]

    guide = msg(
        "Units still running: {running}. Only the first failure of each is counted, by the chosen "
        "law. The bounds are on the expected number. The actual number scatters around it, and "
        "should fall within the last two columns, at {level:%} confidence.",
        running=group.forecast[0].running,
        level=subject.settings.confidence.level,
    )
    within = [row(each.time, each.within) for each in group.forecast]
    by_age = [row(each.time, each.by_age) for each in group.forecast]
    return Section(
        title,
        [
            Paragraph(guide),
            Table(columns, within, msg("If each unit runs for a further time t")),
            Table(columns, by_age, msg("If each unit runs until its age is t")),
        ],
    )


def mean_cumulative_steps(label: Text, recurrence: Recurrence) -> Series:
    return Series(
        label, np.append(0.0, recurrence.mcf.time), np.append(0.0, recurrence.mcf.mean), "steps"
    )


def mean_cumulative_axes(unit: Text | None) -> tuple[Axis, Axis]:
    return Axis(msg("Age of the asset"), unit, low=0.0), Axis(msg("Failures per asset"), low=0.0)


def _trend_sentence(subject: Subject, recurrence: Recurrence | None) -> Message | None:
    if recurrence is None or recurrence.laplace is None:
        return None
    if recurrence.laplace.p_value > subject.settings.significance:
        return msg(
            "The failures show no trend over the assets' age (Laplace test, p = {p:2}).",
            p=recurrence.laplace.p_value,
        )
    # That there is a trend is among the warnings, which send the reader to this figure.
    if recurrence.power_law is None:
        return None
    return msg(
        "By the power-law model, the current MTBF is {mtbf}.",
        mtbf=stated(recurrence.power_law.current_mtbf, subject.unit),
    )


def _repair_sentence(subject: Subject, group: GroupAnalysis) -> Message | None:
    said = []
    if group.availability:
        share = stated(group.availability, style="probability")
        said.append(msg("The observed availability is {availability}.", availability=share))
    if group.repair and group.repair.best:
        mean = stated(group.repair.best.mean_life, subject.unit)
        said.append(msg("The mean repair time is {time}.", time=mean))
    return sentences(*said) if said else None


def _forecast_sentence(subject: Subject, forecast: Forecast) -> Message:
    outlook = forecast.within
    return msg(
        "If the units still running ({running}) each work a further {time}, the expected number of "
        "failures is {expected}; more than {most} is unlikely.",
        running=forecast.running,
        time=amount(forecast.time, subject.analysis.sample.unit),
        expected=numeral(bounded(outlook.expected)[0]) or stated(outlook.expected),
        most=outlook.most,
    )


def _mean_cumulative_chart(subject: Subject, recurrence: Recurrence) -> Chart:
    mcf, drawn = recurrence.mcf, []
    if np.isfinite(mcf.upper).any():
        lower = np.where(np.isnan(mcf.lower), mcf.mean, mcf.lower)
        steps = np.repeat(mcf.time, 2)[1:], np.repeat(lower, 2)[:-1]
        label = band_label(subject.settings.confidence)
        drawn.append(Series(label, *steps, "band", np.repeat(mcf.upper, 2)[:-1]))
    drawn.append(mean_cumulative_steps(msg("From the data"), recurrence))
    if model := recurrence.power_law:
        ages = np.linspace(0, model.age, 81)
        drawn.append(Series(msg("Power-law model"), ages, model.expected_failures(ages)))
    title = subject.titled(msg("Mean cumulative function"))
    return Chart(f"{subject.scope}mcf", title, *mean_cumulative_axes(subject.unit), drawn)


def _mean_cumulative_table(subject: Subject, recurrence: Recurrence) -> list[Block]:
    mcf = recurrence.mcf
    shown = np.unique(np.linspace(0, mcf.time.size - 1, _MOST_STEPS_LISTED).round().astype(int))
    parts = [
        (Column(msg("Age of the asset"), unit=subject.unit), mcf.time),
        (Column(msg("Assets under watch"), "count"), mcf.at_risk),
        (Column(msg("Failures per asset")), mcf.mean),
        (Column(msg("Standard error")), mcf.standard_error),
        (Column(msg("Lower bound")), mcf.lower),
        (Column(msg("Upper bound")), mcf.upper),
    ]
    columns, values = zip(*(part for part in parts if np.isfinite(part[1]).any()), strict=True)
    rows = np.array(values, dtype=float).T[shown].tolist()
    table = Table(columns, rows, msg("Mean cumulative function"))
    return [table, *thinned(mcf.time.size, shown.size)]

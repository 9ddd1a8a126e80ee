"""Groups side by side."""

from dataclasses import replace

from relstats.data.estimate import Estimate
from relstats.life.analysis import Analysis
from relstats.life.group_analysis import GroupAnalysis
from relstats.messages import Message, Text, counted, msg
from relstats.report.digits import bounded, stated
from relstats.report.document import Block, Cell, Chart, Column, Fields, Paragraph, Table
from relstats.report.documents.analysis.curves import (
    empirical_reliability,
    horizon,
    reliability_axis,
)
from relstats.report.documents.analysis.fits import chosen_laws_table, p_value
from relstats.report.documents.analysis.service import mean_cumulative_axes, mean_cumulative_steps
from relstats.report.documents.analysis.subject import (
    MOST_LISTED,
    bound_columns,
    bounds_sentence,
    shortened,
    time_axis,
    time_unit,
    without_empty_columns,
)
from relstats.report.documents.analysis.wording import sentences

_MOST_CURVES = 6


def groups_conclusion(result: Analysis) -> list[Block]:
    count = counted("The log has {count} group.", "The log has {count} groups.", len(result.groups))
    verdict = result.log_rank.verdict if result.log_rank else None
    figures = sentences(_extremes(result), bounds_sentence(result.settings.confidence))
    return [Paragraph(sentences(count, verdict), "conclusion"), Paragraph(figures, "conclusion")]


def groups_table(result: Analysis) -> Table:
    named = [(group.name, group.lives) for group in result.groups[:MOST_LISTED]]
    return chosen_laws_table(
        msg("Group"), named, time_unit(result.unit), msg("The law of each group")
    )


def service_table(result: Analysis) -> Table:
    """Empty unless the log is one of repaired assets."""
    unit, nothing = time_unit(result.unit), Estimate(None)
    columns = [
        Column(msg("Group"), "text"),
        *bound_columns(msg("Availability"), style="probability"),
        Column(msg("Mean repair time"), unit=unit),
        Column(msg("Laplace statistic")),
        Column(msg("Its two-sided p")),
        Column(msg("Current MTBF"), unit=unit),
    ]
    rows: list[list[Cell]] = []
    for group in result.groups[:MOST_LISTED]:
        repair = group.repair.best.mean_life if group.repair and group.repair.best else nothing
        trend = group.recurrence.laplace if group.recurrence else None
        model = group.recurrence.power_law if group.recurrence else None
        rows.append(
            [
                group.name,
                *bounded(group.availability or nothing, "probability"),
                bounded(repair)[0],
                *((trend.statistic, p_value(trend.p_value)) if trend else (None, None)),
                bounded(model.current_mtbf if model else nothing)[0],
            ]
        )
    table = without_empty_columns(Table(columns, rows, msg("Repairs and trend of each group")))
    return table if len(table.columns) > 1 else replace(table, rows=[])


def comparison_blocks(result: Analysis) -> list[Block]:
    laws = groups_table(result)
    tables: list[Block] = [laws, *shortened(len(result.groups), laws.rows), service_table(result)]
    if result.settings.times:
        tables.append(_points_table(result))
    test = result.log_rank
    if test and test.p_value is not None:
        rows: list[tuple[Text, Cell]] = [
            ("χ²", test.statistic),
            (msg("Degrees of freedom"), test.dof),
            ("p", p_value(test.p_value)),
        ]
        tables.append(Fields(rows, msg("Log-rank test")))
    return tables


def comparison_charts(result: Analysis) -> list[Block]:
    largest = sorted(result.groups, key=lambda group: -group.lives.sample.failures)[:_MOST_CURVES]
    shown = [group for group in result.groups if group in largest]
    curves = [empirical_reliability(g.name, g.lives.sample, g.lives.series) for g in shown]
    title = msg("Empirical reliability of the groups")
    across = time_axis(result.unit, high=max(horizon(group.lives) for group in shown))
    blocks: list[Block] = [Chart("groups", title, across, reliability_axis(), curves)]
    if steps := [mean_cumulative_steps(g.name, g.recurrence) for g in shown if g.recurrence]:
        axes = mean_cumulative_axes(time_unit(result.unit))
        blocks.append(Chart("groups_mcf", msg("Mean cumulative function"), *axes, steps))
    if len(shown) < len(result.groups):
        remark = msg("The charts show the {shown} groups with the most failures.", shown=len(shown))
        blocks.append(Paragraph(remark, "remark"))
    return blocks


def _points_table(result: Analysis) -> Table:
    columns = [
        Column(msg("Group"), "text"),
        Column(msg("Operating time t"), "exact", time_unit(result.unit)),
        *bound_columns(msg("Reliability R(t)"), style="probability"),
    ]
    rows: list[list[Cell]] = [
        [group.name, point.time, *bounded(point.reliability, "probability")]
        for group in result.groups[:MOST_LISTED]
        if group.lives.best
        for point in group.lives.best.points
    ]
    return Table(columns, rows, msg("Reliability at the times asked for"))


def _extremes(result: Analysis) -> Message | None:
    """Named only where the groups do differ and their laws stand."""
    test = result.log_rank
    if test is None or test.p_value is None or test.p_value > result.settings.significance:
        return None
    lives: list[tuple[GroupAnalysis, Estimate]] = [
        (group, group.lives.best.b10)
        for group in result.groups
        if group.lives.best and group.lives.best.b10.value is not None
    ]
    if len(lives) < 2 or any(group.lives.choice.all_rejected for group, _ in lives):
        return None
    (weakest, least), *_, (strongest, most) = sorted(lives, key=lambda pair: float(pair[1]))
    return msg(
        "The estimate of B10 is shortest in “{weakest}”, at {least}, and longest in "
        "“{strongest}”, at {most}.",
        weakest=weakest.name,
        least=stated(least, time_unit(result.unit)),
        strongest=strongest.name,
        most=stated(most, time_unit(result.unit)),
    )

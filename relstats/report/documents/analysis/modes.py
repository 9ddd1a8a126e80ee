"""Failure modes: their Pareto chart, each one's law, and the life that they leave together."""

import numpy as np

from relstats.life.field.modes import NO_MODE, OTHER_MODES
from relstats.life.group_analysis import GroupAnalysis
from relstats.messages import Message, Text, msg
from relstats.report.digits import numeral
from relstats.report.document import (
    Axis,
    Block,
    Cell,
    Chart,
    Column,
    Figures,
    Paragraph,
    Ranking,
    Section,
    Series,
    Table,
)
from relstats.report.documents.analysis.curves import longest_time, reliability_axis
from relstats.report.documents.analysis.fits import chosen_laws_table
from relstats.report.documents.analysis.subject import Subject, shortened, time_axis
from relstats.report.documents.analysis.summary import life_figures, point_figures

_MOST_LISTED = 200
_MOST_CURVES = 4


def mode_sentence(group: GroupAnalysis) -> Message | None:
    named = [share for share in group.pareto if share.mode != NO_MODE]
    if len(group.pareto) < 2:
        return None
    first = named[0]
    tied = [share.mode for share in named if share.failures == first.failures]
    share = numeral(first.share, "percent")
    if len(tied) == 1:
        return msg(
            "The most frequent failure mode is “{mode}”, with {share} of the failures.",
            mode=first.mode,
            share=share,
        )
    return msg(
        "No one failure mode leads: none has more than {share} of the failures.", share=share
    )


def modes_section(subject: Subject, group: GroupAnalysis) -> Section:
    title = subject.titled(msg("Failure modes"))
    if len(group.pareto) < 2:
        return Section(title, [])
    pareto = Ranking(
        f"{subject.scope}pareto",
        subject.titled(msg("Pareto chart of the failure modes")),
        [_mode_name(share.mode) for share in group.pareto],
        [share.failures for share in group.pareto],
        Axis(msg("Failures"), whole_numbers=True),
        cumulative=True,
    )
    alone = msg(
        "Each mode's figures are those of a unit that could fail in no other way. A rare mode's "
        "mean life lies far beyond the data; compare the modes by B10."
    )
    named = [(_mode_name(mode), analysis) for mode, analysis in group.modes.items()]
    blocks: list[Block] = [pareto]
    if sum(share.failures for share in group.pareto) > group.lives.sample.failures:
        counting = msg(
            "The chart counts every failure in the log. The laws rest on those that end a life "
            "of known length."
        )
        blocks.append(Paragraph(counting, "remark"))
    if named:
        laws = msg("The law of each mode")
        blocks.append(chosen_laws_table(msg("Failure mode"), named, subject.unit, laws))
        blocks.append(Paragraph(alone, "remark"))
    if together := group.combined:
        figures = life_figures(subject, together) + point_figures(subject, together.points)
        blocks += [Figures(figures, msg("All modes acting together")), _curves(subject, group)]
    return Section(title, [*blocks, *_shares(group)])


def _mode_name(mode: str) -> Text:
    return {NO_MODE: msg("(mode not given)"), OTHER_MODES: msg("(rare modes)")}.get(mode, mode)


def _shares(group: GroupAnalysis) -> list[Block]:
    columns = [
        Column(msg("Failure mode"), "text"),
        Column(msg("Failures"), "count"),
        Column(msg("Share"), "percent"),
        Column(msg("Cumulative share"), "percent"),
    ]
    rows: list[list[Cell]] = [
        [_mode_name(share.mode), share.failures, share.share, share.cumulative]
        for share in group.pareto[:_MOST_LISTED]
    ]
    return [Table(columns, rows, msg("Failures by mode")), *shortened(len(group.pareto), rows)]


def _curves(subject: Subject, group: GroupAnalysis) -> Chart:
    assert group.combined
    sample = group.lives.sample
    times = np.linspace(0, longest_time(sample), 81)
    drawn = [Series(msg("All modes acting together"), times, group.combined.reliability(times))]
    for mode, analysis in list(group.modes.items())[:_MOST_CURVES]:
        if analysis.best:
            drawn.append(Series(_mode_name(mode), times, analysis.best.fit.law.reliability(times)))
    title = subject.titled(msg("Reliability against each of the most frequent modes"))
    return Chart(f"{subject.scope}modes", title, time_axis(sample.unit), reliability_axis(), drawn)

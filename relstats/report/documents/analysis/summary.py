"""The conclusion about one sample, and the figures behind it."""

from collections.abc import Sequence
from dataclasses import replace

from relstats.data.units import amount
from relstats.life.field.modes import Combination
from relstats.life.law_analysis import LawAnalysis, Point
from relstats.messages import msg
from relstats.report.document import Block, Figure, Paragraph
from relstats.report.documents.analysis.curves import longest_time, reliability_chart
from relstats.report.documents.analysis.fits import parameter_figures
from relstats.report.documents.analysis.paper import paper_chart
from relstats.report.documents.analysis.subject import Subject, bounds_sentence
from relstats.report.documents.analysis.wording import (
    choice_sentence,
    lives_sentence,
    sentences,
)


def conclusion(subject: Subject) -> list[Block]:
    analysis = subject.analysis
    blocks: list[Block] = [Paragraph(choice_sentence(analysis), "conclusion")]
    if analysis.best:
        bounds = bounds_sentence(subject.settings.confidence)
        blocks.append(Paragraph(sentences(lives_sentence(analysis.best), bounds), "conclusion"))
    return blocks


def life_figures(subject: Subject, law: LawAnalysis | Combination) -> list[Figure]:
    return [
        Figure(msg("Mean life"), law.mean_life, subject.unit),
        Figure(msg("B10 life (10% failed)"), law.b10, subject.unit),
    ]


def further_figures(subject: Subject, law: LawAnalysis) -> list[Figure]:
    """The parameters, and whatever the user asked for."""
    figures = [
        Figure(
            msg("B{percent} life ({percent}% failed)", percent=life.percent),
            life.life,
            subject.unit,
        )
        for life in law.b_lives
    ]
    return figures + point_figures(subject, law.points) + parameter_figures(law.fit, law.parameters)


def point_figures(subject: Subject, points: Sequence[Point]) -> list[Figure]:
    figures = []
    for point in points:
        time = amount(point.time, subject.analysis.sample.unit)
        figures += [
            Figure(msg("Reliability at {time}", time=time), point.reliability, style="probability"),
            Figure(msg("Failure rate at {time}", time=time), point.hazard, subject.rate_unit),
        ]
    return figures


def summary_charts(subject: Subject) -> list[Block]:
    analysis, best = subject.analysis, subject.estimated
    charts: list[Block] = []
    if best and analysis.series.time.size:
        name = f"{subject.scope}paper_{best.name}"
        paper = paper_chart(best.fit, analysis.series, subject.settings.confidence, name)
        charts.append(replace(paper, title=subject.titled(paper.title)))
    if longest_time(analysis.sample) > 0 and (analysis.best or analysis.series.time.size):
        charts.append(reliability_chart(subject))
    return charts

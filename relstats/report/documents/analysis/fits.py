"""The fitted laws: their figures, their parameters, and each on its own probability paper."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from relstats.data.estimate import Confidence, Estimate, Method
from relstats.data.units import amount
from relstats.laws import LAWS
from relstats.life.fitted import Fit
from relstats.life.law_analysis import LawAnalysis
from relstats.life.likelihood.quantities import MeanLife
from relstats.life.sample_analysis import SampleAnalysis
from relstats.life.series import variation_series
from relstats.messages import Message, Text, msg
from relstats.report.digits import bounded
from relstats.report.document import (
    Block,
    Cell,
    Column,
    Figure,
    Figures,
    Heading,
    Number,
    Paragraph,
    Section,
    Table,
)
from relstats.report.documents.analysis.excel_laws import parameter_key
from relstats.report.documents.analysis.paper import paper_chart
from relstats.report.documents.analysis.subject import (
    Subject,
    bound_columns,
    bounds_sentence,
    parameter_unit,
    time_unit,
    without_empty_columns,
)
from relstats.report.documents.analysis.wording import counts_sentence, sentences


def ranked(subject: Subject) -> list[LawAnalysis]:
    """The chosen law, then the others that stand, then the rejected: each by AICc."""
    analysis = subject.analysis

    def rank(law: LawAnalysis) -> tuple[bool, bool, float]:
        aicc = law.fit.aicc if law.fit.has_estimate else None
        return law is not analysis.best, law.is_rejected, float("inf") if aicc is None else aicc

    return sorted(analysis.fits.values(), key=rank)


def verdict(subject: Subject, law: LawAnalysis) -> Message:
    if law is subject.analysis.best:
        return msg("least bad") if law.is_rejected else msg("chosen")
    if law.is_rejected:
        return msg("rejected by the tests")
    return msg("not rejected") if law.is_tested else msg("not tested")


def comparison_table(
    subject: Subject, title: Text | None = None, *, of_repairs: bool = False
) -> Table:
    columns = [
        Column(msg("Law"), "text"),
        Column("AICc"),
        Column(msg("Kolmogorov p"), "probability"),
        Column(msg("Pearson p"), "probability"),
        Column(msg("Mean repair time") if of_repairs else msg("Mean life"), unit=subject.unit),
        Column("B10", unit=subject.unit),
        Column(msg("Outcome"), "text"),
    ]
    rows: list[list[Cell]] = [
        [
            law.fit.law.title,
            Number(law.fit.aicc if law.fit.has_estimate else None, place=-1),
            p_value(law.kolmogorov.p_value),
            p_value(law.pearson.p_value),
            bounded(law.mean_life)[0],
            None if of_repairs else bounded(law.b10)[0],
            verdict(subject, law),
        ]
        for law in ranked(subject)
    ]
    table = without_empty_columns(Table(columns, rows, title, stressed_rows=[0]))
    return table if subject.estimated else replace(table, rows=[])


def chosen_laws_table(
    kind: Text, named: Sequence[tuple[Text, SampleAnalysis]], unit: Text | None, title: Text
) -> Table:
    """One row for each group or mode."""
    columns = [
        Column(kind, "text"),
        Column(msg("Failures"), "count"),
        Column(msg("Law"), "text"),
        *bound_columns(msg("Mean life"), unit),
        *bound_columns("B10", unit),
    ]
    rows: list[list[Cell]] = []
    for name, analysis in named:
        figures: list[Cell] = [msg("not fitted"), *[None] * 6]
        if best := analysis.best:
            law = best.fit.law.title
            if best.is_rejected:
                law = msg("{law} (rejected)", law=law)
            elif not best.is_tested:
                law = msg("{law} (not tested)", law=law)
            figures = [law, *bounded(best.mean_life), *bounded(best.b10)]
        rows.append([name, analysis.sample.failures, *figures])
    return without_empty_columns(Table(columns, rows, title))


def skipped_sentence(analysis: SampleAnalysis) -> Message | None:
    laws = [LAWS[name].title for name in analysis.skipped]
    return (
        msg("Laws that could not be fitted: {laws}.", laws=laws) if laws and analysis.best else None
    )


def p_value(value: float | None) -> Number:
    """Three decimals, but never a row of zeros."""
    if value is not None and value < 0.001:
        return Number(value)
    return Number(value, style="number", place=-3)


def parameter_figures(fit: Fit, estimates: Mapping[str, Estimate]) -> list[Figure]:
    return [
        Figure(
            msg("Parameter: {name}", name=parameter.title),
            estimates[parameter.name],
            parameter_unit(parameter, fit.sample.unit),
        )
        for parameter in fit.law.signature
    ]


def fits_section(subject: Subject) -> Section:
    laws = ranked(subject)
    blocks: list[Block] = []
    if laws:
        blocks += [Paragraph(bounds_sentence(subject.settings.confidence)), _lives(subject, laws)]
        blocks += [_parameters(subject, laws), *_methods(laws), _scores(subject, laws)]
        if laws[0].points:
            blocks.append(_points(subject, laws))
    by_reason: dict[str, list[str]] = {}
    for name, reason in subject.analysis.skipped.items():
        by_reason.setdefault(str(reason), []).append(name)
    for names in by_reason.values():
        said = msg(
            "Laws that could not be fitted: {laws}.", laws=[LAWS[name].title for name in names]
        )
        blocks.append(Paragraph(sentences(said, subject.analysis.skipped[names[0]])))
    return Section(subject.titled(msg("Fits")), blocks)


def paper_section(subject: Subject) -> Section:
    """The chosen law's paper is in the summary."""
    analysis = subject.analysis
    charts: list[Block] = [
        paper_chart(
            law.fit,
            analysis.series,
            subject.settings.confidence,
            f"{subject.scope}paper_{law.name}",
            msg(
                "Probability paper of the law: {law} ({verdict})",
                law=law.fit.law.title,
                verdict=verdict(subject, law),
            ),
            with_legend=False,
        )
        for law in ranked(subject)[1:]
        if analysis.series.time.size
    ]
    guide = msg(
        "The other laws, each on the paper that makes it a straight line. The points are the "
        "failures, and the band is the law's confidence band. If the law fits, the points follow "
        "the line without a bend."
    )
    return Section(
        subject.titled(msg("Probability paper")), [Paragraph(guide), *charts] if charts else []
    )


def fit_blocks(
    fit: Fit, *, name: str, title: Text, confidence: Confidence | None = None
) -> list[Block]:
    """The fit behind a component of a system. `name` is the name of its plot."""
    confidence = confidence or Confidence()
    quantities = fit.workings.quantities
    (mean,), *found = fit.estimates([MeanLife(), *quantities.values()], confidence)
    estimates = {key: figures[0] for key, figures in zip(quantities, found, strict=True)}
    figures = [Figure(msg("Mean value"), mean, time_unit(fit.sample.unit))]
    about = msg("Law: {law}. {counts}", law=fit.law.title, counts=counts_sentence(fit.sample))
    blocks: list[Block] = [
        Heading(title),
        Paragraph(about),
        Figures(figures + parameter_figures(fit, estimates)),
    ]
    if fit.sample.failures:
        caption = msg("{title}: {name}", title=msg("Probability paper"), name=title)
        blocks.append(paper_chart(fit, variation_series(fit.sample), confidence, name, caption))
    return blocks


def _lives(subject: Subject, laws: Sequence[LawAnalysis]) -> Table:
    columns = [
        Column(msg("Law"), "text"),
        *bound_columns(msg("Mean life"), subject.unit),
        *bound_columns("B10", subject.unit),
    ]
    rows: list[list[Cell]] = [
        [law.fit.law.title, *bounded(law.mean_life), *bounded(law.b10)] for law in laws
    ]
    return Table(columns, rows, msg("Mean life and B10 under each law"), stressed_rows=[0])


def _parameters(subject: Subject, laws: Sequence[LawAnalysis]) -> Table:
    rows: list[list[Cell]] = []
    for law in laws:
        for position, parameter in enumerate(law.fit.law.signature):
            estimate = law.parameters[parameter.name]
            value, lower, upper = bounded(estimate)
            unit = parameter_unit(parameter, law.fit.sample.unit)
            rows.append(
                [
                    None if position else law.fit.law.title,
                    parameter.title,
                    replace(value, key=parameter_key(subject.scope, law.fit.law, parameter.name)),
                    lower,
                    upper,
                    *([unit] if subject.unit else []),
                ]
            )
    columns = [
        Column(msg("Law"), "text"),
        Column(msg("Parameter"), "text"),
        *bound_columns(msg("Estimate")),
        *([Column(msg("Unit"), "text")] if subject.unit else []),
    ]
    return Table(
        columns,
        rows,
        msg("Parameters of the laws"),
        stressed_rows=range(len(laws[0].parameters)),
    )


def _methods(laws: Sequence[LawAnalysis]) -> list[Block]:
    users: dict[Method, dict[str, Text]] = {}
    for law in laws:
        for estimate in (law.mean_life, law.b10, *law.parameters.values()):
            if estimate.basis:
                users.setdefault(estimate.basis, {})[law.name] = law.fit.law.title
    methods = [
        msg("{method} ({laws})", method=method.title, laws=list(titles.values()))
        for method, titles in users.items()
    ]
    return (
        [Paragraph(msg("Method of the bounds: {method}.", method=methods), "remark")]
        if users
        else []
    )


def _scores(subject: Subject, laws: Sequence[LawAnalysis]) -> Table:
    scored = [law for law in laws if law.fit.has_estimate]
    least = min((law.fit.aicc for law in scored if law.fit.aicc is not None), default=0.0)
    columns = [
        Column(msg("Law"), "text"),
        Column(msg("Parameters estimated"), "count"),
        Column("ln L"),
        Column("AICc"),
        Column("ΔAICc"),
        Column(msg("Outcome"), "text"),
    ]
    rows: list[list[Cell]] = [
        [
            law.fit.law.title,
            law.fit.free_parameters,
            Number(law.fit.loglik, place=-2),
            Number(law.fit.aicc, place=-2),
            Number(None if law.fit.aicc is None else round(law.fit.aicc - least, 2), place=-2),
            verdict(subject, law),
        ]
        for law in scored
    ]
    return Table(columns, rows, msg("Likelihood of each law: a lower AICc is better"), [0])


def _points(subject: Subject, laws: Sequence[LawAnalysis]) -> Table:
    columns = [
        Column(msg("Law"), "text"),
        Column(msg("Operating time t"), "text"),
        *bound_columns(msg("R(t)"), style="probability"),
        *bound_columns("λ(t)", subject.rate_unit),
    ]
    rows: list[list[Cell]] = [
        [
            law.fit.law.title,
            amount(point.time, law.fit.sample.unit),
            *bounded(point.reliability, "probability"),
            *bounded(point.hazard),
        ]
        for law in laws
        for point in law.points
    ]
    title = msg("Reliability and failure rate at the times asked for")
    return Table(columns, rows, title, stressed_rows=range(len(laws[0].points)))

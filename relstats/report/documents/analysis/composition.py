"""Which sections the report has, and which blocks fill the terminal."""

from collections.abc import Sequence
from dataclasses import replace

from relstats.life.analysis import Analysis
from relstats.life.group_analysis import GroupAnalysis
from relstats.messages import Message, Note, counted, msg
from relstats.report.document import Block, Document, Figures, Paragraph, Section
from relstats.report.documents.analysis import (
    description,
    fits,
    goodness,
    groups,
    modes,
    reading,
    service,
    summary,
)
from relstats.report.documents.analysis.calculator import calculator_section
from relstats.report.documents.analysis.method import method_section
from relstats.report.documents.analysis.subject import Subject, shortened
from relstats.report.documents.analysis.wording import (
    ageing_sentence,
    choice_sentence,
    counts_sentence,
    sentences,
)
from relstats.report.documents.common import warnings_of

_MOST_IN_FULL = 3
_MOST_IN_BRIEF = 12
_MOST_ON_SCREEN = 12
_WARNINGS_ON_SCREEN = 5


def compose(result: Analysis) -> Document:
    subjects = _subjects(result)
    pairs = list(zip(subjects, result.groups, strict=True))
    how_read = reading.reading_blocks(result.reading)
    if len(pairs) == 1:
        subject, group = pairs[0]
        sections = [
            Section(msg("Summary"), _overview(subject, group, _warnings(group, result.notes))),
            Section(msg("Data"), [*how_read, *description.sample_blocks(subject)]),
            *_evidence(subject, group),
        ]
    else:
        sections = [*_comparison(result), Section(msg("Data"), how_read)]
        for subject, group in pairs if len(pairs) <= _MOST_IN_BRIEF else ():
            in_full = len(pairs) <= _MOST_IN_FULL
            blocks = _overview(subject, group, _warnings(group, group.notes), in_brief=not in_full)
            blocks += description.sample_blocks(subject) if in_full else []
            sections.append(Section(msg("Group “{name}”", name=group.name), blocks))
            sections += _evidence(subject, group) if in_full else []
    sections += [
        method_section(result.settings, subjects, result.notes),
        *reading.remark_sections(result.reading),
        *(map(goodness.kolmogorov_section, subjects) if len(pairs) <= _MOST_IN_FULL else ()),
        reading.lives_section(result.groups, result.unit),
    ]
    title, source = msg("Analysis of failure data"), reading.file_name(result.reading)
    footer = msg("{title}: {name}", title=title, name=source) if source else None
    return Document(title, [section for section in sections if section.blocks], source, footer)


def summarize(result: Analysis) -> Sequence[Block]:
    how_read = reading.reading_sentence(result.reading, result.unit)
    if len(result.groups) > 1:
        tables = groups.groups_table(result), groups.service_table(result)
        first, second = (replace(table, rows=table.rows[:_MOST_ON_SCREEN]) for table in tables)
        return [
            *groups.groups_conclusion(result),
            *warnings_of(result.notes, _WARNINGS_ON_SCREEN),
            first,
            second,
            *shortened(len(result.groups), first.rows),
            *([Paragraph(how_read)] if how_read else []),
        ]
    (subject,), (group,) = _subjects(result), result.groups
    warnings = _warnings(group, result.notes, _WARNINGS_ON_SCREEN)
    blocks = [*summary.conclusion(subject), *warnings, *_findings(subject, group)]
    if best := group.lives.best:
        blocks.append(Figures(summary.further_figures(subject, best)))
    if len(group.lives.fits) > 1:
        blocks.append(fits.comparison_table(subject))
    skipped = fits.skipped_sentence(group.lives)
    return [*blocks, Paragraph(sentences(skipped, counts_sentence(group.lives.sample), how_read))]


def _subjects(result: Analysis) -> list[Subject]:
    if len(result.groups) == 1:
        return [Subject(result.groups[0].lives, result.settings)]
    return [
        Subject(group.lives, result.settings, group.name, f"group{number}_")
        for number, group in enumerate(result.groups, 1)
    ]


def _overview(
    subject: Subject, group: GroupAnalysis, warnings: Sequence[Block], *, in_brief: bool = False
) -> list[Block]:
    blocks = [*summary.conclusion(subject), *warnings, *_findings(subject, group)]
    if best := group.lives.best:
        figures = summary.life_figures(subject, best) + summary.further_figures(subject, best)
        blocks += [
            Paragraph(counts_sentence(group.lives.sample)),
            Figures(figures, msg("Figures of the law: {law}", law=best.fit.law.title)),
        ]
    charts = summary.summary_charts(subject)
    laws = (
        [fits.comparison_table(subject, msg("The laws compared"))]
        if len(group.lives.fits) > 1
        else []
    )
    return [*blocks, *charts[:1], *laws, *([] if in_brief else charts[1:])]


def _warnings(group: GroupAnalysis, notes: Sequence[Note], most: int = 8) -> list[Block]:
    """All but the one that the conclusion has just said."""
    said = str(choice_sentence(group.lives))
    return warnings_of((note for note in notes if note.text not in said), most)


def _findings(subject: Subject, group: GroupAnalysis) -> list[Block]:
    said: list[Message | None] = [
        note.message for note in group.lives.choice.notes if note.level == "info"
    ]
    said += [ageing_sentence(group.lives), modes.mode_sentence(group)]
    said += service.service_sentences(subject, group)
    return [Paragraph(sentence, "item") for sentence in said if sentence]


def _evidence(subject: Subject, group: GroupAnalysis) -> list[Section]:
    return [
        modes.modes_section(subject, group),
        service.trend_section(subject, group),
        service.repairs_section(subject, group),
        service.forecast_section(subject, group),
        description.series_section(subject),
        description.intervals_section(subject),
        fits.fits_section(subject),
        fits.paper_section(subject),
        goodness.tests_section(subject),
        calculator_section(subject),
    ]


def _comparison(result: Analysis) -> list[Section]:
    count = len(result.groups)
    opening = [*groups.groups_conclusion(result), *warnings_of(result.notes)]
    tables, charts = groups.comparison_blocks(result), groups.comparison_charts(result)
    if count > _MOST_IN_FULL:
        remark = counted(
            "With {count} group, the report leaves out each one's tables and working. For the full "
            "report on one group, select it with --where.",
            "With {count} groups, the report leaves out each one's tables and working. For the "
            "full report on one group, select it with --where.",
            count,
        )
        charts.append(Paragraph(remark, "remark"))
    if count <= _MOST_IN_BRIEF:
        return [Section(msg("Summary"), [*opening, *tables, *charts])]
    return [Section(msg("Summary"), [*opening, *charts]), Section(msg("Groups"), tables)]

"""The report on a system."""

from relstats.messages import Text, msg
from relstats.report.document import Block, Document, Section
from relstats.report.documents.common import warnings_of
from relstats.report.documents.system import charts, summary, weak_links
from relstats.report.documents.system.method import method_section
from relstats.report.documents.system.model import fits_sections, model_section
from relstats.system.result import SystemResult


def compose(result: SystemResult) -> Document:
    opening = [
        *summary.conclusion(result),
        *warnings_of(result.notes),
        *summary.figures(result),
        *summary.outlooks(result),
        *charts.main_charts(result),
    ]
    sections = [Section(msg("Summary"), opening), model_section(result.model)]
    sections += weak_links.sections(result)
    if result.solution.details is not None:
        from relstats.report.documents.system.dynamic import sections as state_graph_sections

        sections += state_graph_sections(result)
    sections += charts.time_sections(result)
    sections += fits_sections(result.model, result.settings.confidence, result.solution.data_limits)
    sections.append(method_section(result))
    title: Text = msg("Reliability of the system")
    return Document(title, sections, subtitle=summary.subtitle(result.model))


def summarize(result: SystemResult) -> list[Block]:
    blocks = [
        *summary.conclusion(result),
        *warnings_of(result.notes, most=3),
        *summary.figures(result, brief=True),
        *summary.outlooks(result),
    ]
    if result.solution.details is not None:
        from relstats.report.documents.system.dynamic import summary_blocks

        blocks += summary_blocks(result)
    return [*blocks, *weak_links.brief(result)]

"""The test report that gets signed. Whatever the description does not give stays blank."""

from relstats.acceptance.checks import joined
from relstats.acceptance.verdict import Verdict
from relstats.messages import Message, Text, msg
from relstats.report.document import (
    Block,
    Cell,
    Column,
    Document,
    Fields,
    Paragraph,
    Section,
    Signatures,
    Table,
)
from relstats.report.documents.common import notes_blocks, warnings_of
from relstats.report.documents.verdict.calculation import calculation_blocks
from relstats.report.documents.verdict.charts import charts
from relstats.report.documents.verdict.live_check import live_check
from relstats.report.documents.verdict.results import (
    estimates,
    log_blocks,
    outlook,
    result_fields,
)
from relstats.report.documents.verdict.terms import plan_blocks, requirement_sentence


def summarize(verdict: Verdict) -> list[Block]:
    return [*_opening(verdict), estimates(verdict, with_methods=False), result_fields(verdict)]


def compose(verdict: Verdict) -> Document:
    paperwork = verdict.description.paperwork
    title: Text = paperwork.title or msg("Reliability test report")
    if paperwork.number is not None:
        title = msg("{title} No. {number}", title=title, number=paperwork.number)
    results: list[Block] = [
        result_fields(verdict),
        estimates(verdict),
        *charts(verdict),
        *log_blocks(verdict),
    ]
    closing: list[Block] = [
        # One paragraph, so that the whole verdict stays on the page that is signed.
        Paragraph(joined(_conclusion(verdict), verdict.reason), "conclusion"),
        Signatures(_signers(verdict)),
    ]
    sections = [
        Section(msg("General information"), [*_opening(verdict), _particulars(verdict)]),
        Section(
            msg("Requirement and plan"),
            [Paragraph(requirement_sentence(verdict)), *plan_blocks(verdict)],
        ),
        Section(msg("Test results"), results),
        Section(
            msg("Calculation"),
            [*calculation_blocks(verdict), *notes_blocks(verdict.notes), *_provenance(verdict)],
        ),
        Section(msg("Verdict"), closing),
    ]
    sections += live_check(verdict)
    return Document(title, sections, verdict.description.item)


def _opening(verdict: Verdict) -> list[Block]:
    return [Paragraph(verdict.reason, "conclusion"), *outlook(verdict), *warnings_of(verdict.notes)]


def _particulars(verdict: Verdict) -> Fields:
    description = verdict.description
    paperwork = description.paperwork
    rows: list[tuple[Text, Cell]] = [
        (msg("Report number"), paperwork.number),
        (msg("Date of the report"), paperwork.date),
        (msg("Test laboratory"), paperwork.laboratory),
        (msg("Customer"), paperwork.customer),
        (msg("Manufacturer"), paperwork.manufacturer),
        (msg("Item under test"), description.item),
        (msg("Serial numbers"), description.serial_numbers),
        (msg("Standard or test programme"), paperwork.standard),
        (msg("Departures from it"), paperwork.departures),
        (msg("Test conditions"), paperwork.conditions),
        (msg("Test equipment"), paperwork.equipment),
        (msg("Failure criteria"), paperwork.failure_criteria),
        (msg("Test started"), paperwork.started),
        (msg("Test finished"), paperwork.finished),
    ]
    return Fields(rows)


def _conclusion(verdict: Verdict) -> Message:
    return {
        "accept": msg("The item has passed the test."),
        "reject": msg("The item has not passed the test."),
        "continue": msg("The test is not finished, and this report is an interim one."),
    }[verdict.verdict]


def _signers(verdict: Verdict) -> list[tuple[Text, str | None]]:
    given = verdict.description.paperwork.signers
    if given:
        return [(signer.role or "", signer.name) for signer in given]
    return [(msg("Tested by"), None), (msg("Checked by"), None), (msg("Approved by"), None)]


def _provenance(verdict: Verdict) -> list[Block]:
    maker = msg("Computed by relstats {version}.", version=verdict.program_version)
    program = Paragraph(maker, "remark")
    files = [[source.path.name, source.sha256] for source in verdict.description.inputs]
    if not files:
        return [program]
    columns = [Column(msg("Input file"), "text"), Column("SHA-256", "text")]
    return [Table(columns, files, msg("Checksums of the input files")), program]

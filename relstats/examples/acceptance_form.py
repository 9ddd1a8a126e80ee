"""The blank workbook of a test description: the form, the failure log and the boundaries."""

import io
import math
from pathlib import Path
from typing import Any, Literal, NamedTuple

import xlsxwriter

from relstats.acceptance.description import FORMAT_VERSION
from relstats.acceptance.plan_types import PLAN_TYPES
from relstats.laws import LAWS
from relstats.messages import Message, Wording, msg
from relstats.report.files import write_atomically

_WIDTHS = (34, 26, 36, 62)
_LINE_HEIGHT = 15
_SIGNERS = 3

_Kind = Literal["number", "text", "date"]
# Text cells keep what is typed: 0012 and 17/25 would become a number and a date.
_NUMBER_FORMATS = {"number": "General", "text": "@", "date": 14}


class _Field(NamedTuple):
    key: str
    label: Message
    hint: Message | None = None
    kind: _Kind = "number"


def _plan_fields() -> list[_Field]:
    return [
        _Field(
            "plan.type",
            msg("Type of plan"),
            msg(
                "U: failed units are not replaced. R: they are. The test stops at the duration T, "
                "at failure r, or at the total time HS."
            ),
            "text",
        ),
        _Field("plan.units", msg("Number of units N")),
        _Field("plan.duration", msg("Duration T"), msg("For plans with T.")),
        _Field("plan.failures", msg("Limit on failures r"), msg("For plans with r.")),
        _Field("plan.total_time", msg("Limit on total time HS"), msg("For plans with HS.")),
        _Field(
            "plan.accept_failures",
            msg("Failures allowed"),
            msg("Only if the plan has an acceptance number."),
        ),
        _Field("unit", msg("Unit of time"), msg("For every time in this workbook."), "text"),
        _Field(
            "elapsed",
            msg("Time or trials so far"),
            msg("For a running or sequential test, on the test's clock. Empty if it has ended."),
        ),
        _Field(
            "failures",
            msg("Number of failures"),
            msg("For a pass/fail test. Other tests list their failures on the next sheet."),
        ),
        _Field(
            "withdrawals",
            msg("Units taken off in working order"),
            msg("The time of each, from the start of the test: 400; 900"),
            "text",
        ),
        _Field(
            "data.sheet",
            msg("Sheet of the failure log"),
            msg("Only if you add a sheet of your own for it."),
            "text",
        ),
    ]


def _requirement_fields() -> list[_Field]:
    return [
        _Field(
            "requirement.mtbf",
            msg("Required MTBF"),
            msg("Fill in one of: an MTBF, a reliability, a B-life, or the two levels."),
        ),
        _Field("requirement.reliability", msg("Required reliability"), msg("For example, 0.95.")),
        _Field("requirement.at", msg("Mission time"), msg("For a reliability in a timed test.")),
        _Field("requirement.b_life", msg("Required B-life")),
        _Field("requirement.percent", msg("Per cent failed by that life"), msg("10 for B10.")),
        _Field("requirement.confidence", msg("Confidence, one-sided"), msg("For example, 0.9.")),
        _Field("requirement.acceptable", msg("Acceptable level")),
        _Field("requirement.rejectable", msg("Rejectable level")),
        _Field("requirement.producer_risk", msg("Producer's risk α"), msg("With the two levels.")),
        _Field("requirement.consumer_risk", msg("Consumer's risk β"), msg("With the two levels.")),
        _Field(
            "requirement.law",
            msg("Fitted law"),
            msg("Empty: Weibull for a B-life, otherwise a constant failure rate."),
            "text",
        ),
        _Field("requirement.shape", msg("Weibull shape, taken as known")),
    ]


def _report_fields() -> list[_Field]:
    texts = {
        "item": msg("Item under test"),
        "serial_numbers": msg("Serial numbers"),
        "report.title": msg("Title of the report"),
        "report.number": msg("Report number"),
        "report.date": msg("Date of the report"),
        "report.laboratory": msg("Test laboratory"),
        "report.customer": msg("Customer"),
        "report.manufacturer": msg("Manufacturer"),
        "report.standard": msg("Standard or test programme"),
        "report.departures": msg("Departures from it"),
        "report.conditions": msg("Test conditions"),
        "report.equipment": msg("Test equipment"),
        "report.failure_criteria": msg("Failure criteria"),
        "report.started": msg("Test started"),
        "report.finished": msg("Test finished"),
    }
    for number in range(1, _SIGNERS + 1):
        texts[f"report.signers.{number}.role"] = msg("Signer {number}: position", number=number)
        texts[f"report.signers.{number}.name"] = msg("Signer {number}: name", number=number)
    dates = ("report.date", "report.started", "report.finished")
    return [
        _Field(key, label, None, "date" if key in dates else "text") for key, label in texts.items()
    ]


def write_form(path: Path, wording: Wording) -> None:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        form = _Form(book, wording)
        form.description()
        form.table(
            msg("Failure log"),
            {
                msg("Time from the start of the test, or trial number"): (28, "number"),
                msg("Serial number"): (20, "text"),
                msg("Description"): (45, "text"),
                msg("Not relevant because"): (45, "text"),
                msg("Date"): (19, "date"),
            },
            msg("On the test's clock, from its start. In a pass/fail test, the trial's number."),
        )
        form.table(
            msg("Boundaries"),
            dict.fromkeys(
                (msg("Failures"), msg("Reject until"), msg("Accept from")), (18, "number")
            ),
            msg("Only for a sequential plan of your own: 0, 1, 2 and so on, against total time."),
        )
    write_atomically(path, content.getvalue())


class _Form:
    def __init__(self, book: Any, wording: Wording) -> None:
        self.book, self.say = book, wording.say
        wrapped = {"text_wrap": True, "valign": "top"}
        boxed = {**wrapped, "border": 1, "border_color": "#BFBFBF", "bg_color": "#FFFBE6"}
        self.plain = book.add_format(wrapped)
        self.grey = book.add_format({**wrapped, "font_color": "#767676", "font_size": 9})
        self.header = book.add_format({**wrapped, "bold": True, "bg_color": "#DDE5F0"})
        self.inputs = {
            kind: book.add_format({**boxed, "align": "left", "num_format": style})
            for kind, style in _NUMBER_FORMATS.items()
        }

    def description(self) -> None:
        sheet = self.book.add_worksheet(self.say(msg("Test description")))
        for position, width in enumerate(_WIDTHS):
            sheet.set_column(position, position, width)
        sheet.hide_gridlines(2)
        sheet.set_paper(9)
        sheet.fit_to_pages(1, 0)
        title = self.book.add_format({"bold": True, "font_size": 14})
        sheet.write_string(0, 0, self.say(msg("Test description")), title)
        guide = msg(
            "Fill in the yellow cells that apply, and leave the grey keys as they are. Whatever "
            "stays empty is left blank in the report."
        )
        sheet.write_string(1, 0, self.say(guide))
        row = 3
        for heading, fields in (
            (msg("Test plan"), _plan_fields()),
            (msg("Requirement"), _requirement_fields()),
            (msg("General information"), _report_fields()),
        ):
            sheet.write_row(row, 0, [self.say(heading), "", "", ""], self.header)
            for offset, field in enumerate(fields, start=1):
                self.field(sheet, row + offset, field)
            row += len(fields) + 2
        sheet.write_row(row, 0, [self.say(msg("Format version")), "version"], self.grey)
        sheet.write_number(row, 2, FORMAT_VERSION, self.book.add_format({"align": "left"}))

    def field(self, sheet: Any, row: int, field: _Field) -> None:
        label, hint = self.say(field.label), self.say(field.hint or "")
        sheet.write_string(row, 0, label, self.plain)
        sheet.write_string(row, 1, field.key, self.grey)
        sheet.write_blank(row, 2, None, self.inputs[field.kind])
        sheet.write_string(row, 3, hint, self.grey)
        lines = max(math.ceil(len(label) / _WIDTHS[0]), math.ceil(len(hint) / _WIDTHS[3] / 1.15))
        if lines > 1:
            sheet.set_row(row, lines * _LINE_HEIGHT)
        choices = {"plan.type": PLAN_TYPES, "requirement.law": LAWS}.get(field.key)
        if isinstance(choices, dict):
            offer = {"validate": "list", "source": list(choices), "show_error": False}
            sheet.data_validation(row, 2, row, 2, offer)

    def table(
        self, name: Message, columns: dict[Message, tuple[int, _Kind]], hint: Message
    ) -> None:
        sheet = self.book.add_worksheet(self.say(name))
        for position, (header, (width, kind)) in enumerate(columns.items()):
            style = self.book.add_format({"num_format": _NUMBER_FORMATS[kind], "align": "left"})
            sheet.set_column(position, position, width, style)
            sheet.write_string(0, position, self.say(header), self.header)
        sheet.set_row(0, 2 * _LINE_HEIGHT)
        sheet.freeze_panes(1, 0)
        sheet.set_paper(9)
        sheet.fit_to_pages(1, 0)
        sheet.data_validation(1, 0, 5000, 0, {"validate": "any", "input_message": self.say(hint)})

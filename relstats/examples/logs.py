"""Worked examples of failure logs, and a blank workbook for each layout."""

import io
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, Literal

from relstats.data.units import UNITS
from relstats.examples.example import Example
from relstats.messages import Message, Wording, msg

_HEADER_ROW = 3
_PREPARED_ROWS = 2000
_LISTED_NAMES = 200
_OFFERED_UNITS = ("h", "d", "month", "y", "min", "km", "mi", "cycles")


@dataclass(frozen=True)
class _Field:
    """`choices` fill a drop-down list. A `name` gets its list from the sheet of lists."""

    header: Message
    holds: Literal["life", "count", "date", "choice", "name", "text"]
    choices: tuple[Message, ...] = ()


@dataclass(frozen=True)
class _Blank:
    title: Message
    help: Message
    fields: tuple[_Field, ...]


_ASSET = _Field(msg("Asset or machine"), "name")
_SERIAL = _Field(msg("Serial no."), "text")
_MODE = _Field(msg("Mode of failure"), "name")
_COUNT = _Field(msg("Number of items"), "count")
_FAILED = _Field(msg("Date of failure"), "date")

_LIVES = _Blank(
    msg("Log of lives"),
    msg(
        "One row for each unit. Enter units that have not failed too, with the time that they have "
        "run. Only the life and its status are needed. Choose the unit under the header."
    ),
    (
        _SERIAL,
        _Field(msg("Operating time or use"), "life"),
        _Field(msg("Status of the item"), "choice", (msg("has failed"), msg("still running"))),
        _MODE,
    ),
)
_INTERVALS = _Blank(
    msg("Failures by interval"),
    msg(
        "One row for each interval, with the number of units that failed in it. For units still "
        "running, leave the upper limit empty. Choose the unit under the headers."
    ),
    (
        _Field(msg("Lower limit of the interval"), "life"),
        _Field(msg("Upper limit of the interval"), "life"),
        _COUNT,
    ),
)
_DATED_LIVES = _Blank(
    msg("Log of dated lives"),
    msg(
        "One row for each unit. Give the date of failure, or the date of removal if the unit was "
        "taken out working. Leave both empty if it is still running."
    ),
    (
        _SERIAL,
        _Field(msg("Date of installation"), "date"),
        _FAILED,
        _Field(msg("Date of removal"), "date"),
        _MODE,
    ),
)
_STOPPAGES = _Blank(
    msg("Log of stoppages"),
    msg(
        "One row for each failure, with its date and time. Leave planned stops out. The order of "
        "the rows does not matter."
    ),
    (_ASSET, _FAILED, _Field(msg("Date of restoration"), "date"), _MODE),
)
_EVENTS = _Blank(
    msg("Log of events by age"),
    msg(
        "One row for each failure, with the reading of the asset's meter. Close each asset with an "
        "end of observation at its present reading. Choose the unit under the header."
    ),
    (
        _ASSET,
        _Field(msg("Meter reading"), "life"),
        _Field(msg("Event type"), "choice", (msg("has failed"), msg("end of observation"))),
        _MODE,
    ),
)


def _write_blank(blank: _Blank, path: Path, wording: Wording) -> None:
    import xlsxwriter

    from relstats.report.files import write_atomically

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        _BlankWriter(book, wording).write(blank)
    write_atomically(path, content.getvalue())


class _BlankWriter:
    def __init__(self, book: Any, wording: Wording) -> None:
        self._book, self._say = book, wording.say
        self._sheet = book.add_worksheet(self._say(msg("Failure log")))
        self._lists: Any = None
        self._listed = 0
        frame = {"border": 1, "border_color": "#BFC7D1", "align": "center", "valign": "vcenter"}
        self._header = book.add_format(
            frame | {"bold": True, "bg_color": "#DDE6F0", "text_wrap": True}
        )
        self._unit = book.add_format(frame | {"italic": True, "bg_color": "#FFF8DC"})

    def write(self, blank: _Blank) -> None:
        book, sheet = self._book, self._sheet
        sheet.write_string(
            0, 0, self._say(blank.title), book.add_format({"bold": True, "font_size": 14})
        )
        style = book.add_format({"text_wrap": True, "valign": "top", "font_color": "#555555"})
        sheet.merge_range(1, 0, 1, len(blank.fields) - 1, self._say(blank.help), style)
        sheet.set_row(1, 50)
        sheet.set_row(_HEADER_ROW, 32)
        has_units = any(field.holds == "life" for field in blank.fields)
        first_record = _HEADER_ROW + 1 + has_units
        for column, field in enumerate(blank.fields):
            self._write_field(field, column, first_record)
        sheet.freeze_panes(first_record, 0)
        sheet.set_selection(first_record, 0, first_record, 0)
        sheet.repeat_rows(_HEADER_ROW, first_record - 1)
        sheet.fit_to_pages(1, 0)

    def _write_field(self, field: _Field, column: int, first_record: int) -> None:
        sheet, header = self._sheet, self._say(field.header)
        # As text, so that the serial number 0017 keeps its zeros.
        shown_as = {"date": "yyyy-mm-dd hh:mm", "text": "@", "name": "@"}.get(
            field.holds, "General"
        )
        sheet.set_column(column, column, 25, self._book.add_format({"num_format": shown_as}))
        sheet.write_string(_HEADER_ROW, column, header, self._header)
        below = _HEADER_ROW + 1
        if field.holds == "life":
            units = [self._say(UNITS[name].label) for name in _OFFERED_UNITS]
            sheet.write_string(below, column, units[0], self._unit)
            sheet.data_validation(
                below, column, below, column, {"validate": "list", "source": units}
            )
        elif first_record > below:
            sheet.write_blank(below, column, None, self._header)
        if rule := self._rule(field):
            sheet.data_validation(first_record, column, first_record + _PREPARED_ROWS, column, rule)

    def _rule(self, field: _Field) -> dict[str, object] | None:
        if field.holds == "choice":
            return {"validate": "list", "source": [self._say(word) for word in field.choices]}
        if field.holds == "name":
            return {"validate": "list", "source": self._name_list(field), "show_error": False}
        if field.holds == "text":
            return None
        kind, lowest, problem = {
            "life": ("decimal", 0, msg("Enter a number, 0 or more.")),
            "count": ("integer", 0, msg("Enter a whole number, 0 or more.")),
            "date": ("decimal", 10_000, msg("Enter a date, with its time if that is known.")),
        }[field.holds]
        return {
            "validate": kind,
            "criteria": ">=",
            "value": lowest,
            "error_message": self._say(problem),
        }

    def _name_list(self, field: _Field) -> str:
        """A range on the second sheet, where the user lists the names to choose from."""
        if self._lists is None:
            self._lists = self._book.add_worksheet(self._say(msg("Lists")))
            advice = msg("Names entered below are offered in the drop-down lists of the log.")
            self._lists.write_string(0, 0, self._say(advice))
        column, self._listed = self._listed, self._listed + 1
        self._lists.set_column(column, column, 32, self._book.add_format({"num_format": "@"}))
        self._lists.write_string(2, column, self._say(field.header), self._header)
        letter = chr(ord("A") + column)
        return f"='{self._lists.name}'!${letter}$4:${letter}${3 + _LISTED_NAMES}"


def _blank(name: str, description: Message, blank: _Blank, options: str = "") -> Example:
    file = f"{name}.xlsx"
    command = f"relstats analyze {file}{options} -o report.xlsx"
    return Example(f"blank_{name}", description, (file,), command, partial(_write_blank, blank))


EXAMPLES = (
    Example(
        "pump_stoppages",
        msg("A stoppage log of six pumps of two models, with failure modes (made up)"),
        ("pump_stoppages.csv",),
        "relstats analyze pump_stoppages.csv --from 2022-01-01 --to 2025-01-01 --by Model "
        "-o pumps.xlsx",
    ),
    Example(
        "truck_repairs",
        msg("Repairs of twelve trucks by odometer reading, with a worsening trend (made up)"),
        ("truck_repairs.csv",),
        "relstats analyze truck_repairs.csv -o trucks.xlsx",
    ),
    Example(
        "bearings_ru",
        msg("A Russian workbook of a bearing test, with a cover sheet and totals (made up)"),
        ("bearings_ru.xlsx",),
        "relstats analyze bearings_ru.xlsx --lang ru -o bearings_report.xlsx",
    ),
    _blank("lives", msg("Blank workbook: the life of each unit"), _LIVES),
    _blank("intervals", msg("Blank workbook: failures counted by interval"), _INTERVALS),
    _blank("dated_lives", msg("Blank workbook: dates of installation and failure"), _DATED_LIVES),
    _blank("stoppages", msg("Blank workbook: dates of failure and restoration"), _STOPPAGES),
    _blank("events_by_age", msg("Blank workbook: failures by a meter's reading"), _EVENTS),
)

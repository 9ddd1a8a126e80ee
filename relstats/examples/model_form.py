"""The model workbook, blank or filled in, in the user's language."""

import io
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import xlsxwriter

from relstats.laws import LAWS
from relstats.messages import Message, Wording, msg
from relstats.report.files import write_atomically
from relstats.system.description.keys import FORMAT_VERSION
from relstats.system.files import workbook_words as words

_ROWS = 200
_WIDTHS = {"name": 20, "key": 24, "value": 60, "label": 28, "life": 28, "repair": 28}
_TEXT_COLUMNS = ("name", "label", "life", "repair", "factors", "life.data", "repair.data")

_HELP = (
    msg("Fill in the first two sheets. The others may stay empty, or be deleted."),
    msg(
        "On the first sheet, give either the structure, which says when the system works, or the "
        "failure, which says when it has failed."
    ),
    msg("A structure: series(valve, parallel(2 * pump), k_of_n(2, a, b, c), standby(x, y))."),
    msg("A network: network(link(in, a, X), link(a, out, Y), arc(in, out, Z))."),
    msg("A failure: or(valve, and(pump1, pump2), at_least(2, a, b, c))."),
    msg(
        "A name is one physical item wherever it is written. 2 * pump makes two independent copies."
    ),
    msg(
        "Give each component one of these: a log, a failure rate, a mean life, a reliability (with "
        "or without a time), or a probability of failure."
    ),
    msg(
        "A log is the name of a sheet of this workbook, or of a file beside it. With no law named, "
        "the best one is fitted."
    ),
    msg(
        "The columns for other keys take a law's parameters (shape: 1.3, scale: 9000) or a log's "
        "reading options (from: 2023-01-01)."
    ),
    msg("Separate correction factors, and the two ends of a range, with semicolons: 1e-5; 3e-5."),
    msg("Any number may be a formula over the parameters, written as text with no equals sign."),
    msg(
        "To allocate redundancy, give each cost a column, headed like the last one of the "
        "components."
    ),
    msg("A state graph goes on the sheets of states and transitions, in place of a structure."),
)

_MOTOR_FAILURES = (1310, 2140, 2690, 3020, 3480, 3950, 4410, 5230, 5900, 7150)
_MOTOR_SUSPENSIONS = (2500, 4000, 6000, 6000)


def write_form(path: Path, wording: Wording, filled: bool = False) -> None:
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True, "strings_to_formulas": False}) as book:
        form = _Form(book, wording)
        content = _conveyor(form) if filled else {}
        settings = {"version": FORMAT_VERSION, "unit": "h", **content.get("model", [{}])[0]}
        keys = words.MODEL_KEYS.items()
        content["model"] = [{"key": n[form.language], "value": settings.get(k)} for k, n in keys]
        for part in words.COLUMNS:
            if part in content or not filled:
                form.part(part, content.get(part, []))
        if filled:
            _motor_log(form)
        form.help()
    write_atomically(path, buffer.getvalue())


class _Form:
    def __init__(self, book: Any, wording: Wording) -> None:
        self.book, self.say = book, wording.say
        self.language = words.LANGUAGES.index(getattr(wording, "code", "en"))
        self.header = book.add_format(
            {
                "bold": True,
                "bg_color": "#E4EAF1",
                "text_wrap": True,
                "valign": "vcenter",
                "border": 1,
            }
        )
        # As text, so that Excel does not turn "1.5" or "3-4" into a date.
        self.text = book.add_format({"num_format": "@"})
        self.left = book.add_format({"align": "left", "valign": "top", "text_wrap": True})

    def sheet(self, name: str, headers: Sequence[str]) -> Any:
        sheet = self.book.add_worksheet(name)
        sheet.write_row(0, 0, headers, self.header)
        sheet.set_column(0, len(headers) - 1, 17)
        sheet.freeze_panes(1, 1)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        return sheet

    def part(self, part: str, rows: Sequence[Mapping[str, object]]) -> None:
        columns = {key: names[self.language] for key, names in words.COLUMNS[part].items()}
        if part == "components":
            columns["costs"] = f"{words.COST[self.language]}: {self.say(msg('weight'))}"
        sheet = self.sheet(words.SHEETS[part][self.language], list(columns.values()))
        sheet.set_row(0, 48 if part == "components" else 20)
        for position, key in enumerate(columns):
            style = self.text if key in _TEXT_COLUMNS else self.left if key == "value" else None
            sheet.set_column(position, position, _WIDTHS.get(key, 17), style)
            sheet.write_column(1, position, [row.get(key) for row in rows])
            if key == "life.law" or (part, key) == ("states", "value"):
                states = [names[self.language] for names in words.STATES.values()]
                choices = {
                    "validate": "list",
                    "source": list(LAWS) if key == "life.law" else states,
                }
                sheet.data_validation(1, position, _ROWS, position, choices)

    def help(self) -> None:
        sheet = self.sheet(
            words.SHEETS["help"][self.language], [self.say(msg("How to fill this in"))]
        )
        sheet.set_column(0, 0, 130, self.left)
        for row, line in enumerate(_HELP, 1):
            sheet.set_row(row, 32)
            sheet.write_string(row, 0, self.say(line), self.left)


def _log_name() -> Message:
    return msg("Motor log")


def _conveyor(form: _Form) -> dict[str, list[dict[str, object]]]:
    return {
        "model": [
            {
                "name": form.say(msg("Conveyor (made-up example)")),
                "structure": "series(parallel(2 * motor), belt, 12 * roller, relay)",
            }
        ],
        "components": [
            {"name": "motor", "life.data": form.say(_log_name()), "life.law": "weibull"},
            {"name": "belt", "life.law": "weibull", "life": "shape: 3, scale: 9000"},
            {"name": "roller", "life.rate": 2e-7, "factors": "2; 3"},
            {"name": "relay", "reliability": 0.999},
        ],
    }


def _motor_log(form: _Form) -> None:
    headers = [
        ("Time, h", "Наработка, ч", "Наробіток, год")[form.language],
        ("Failure", "Отказ", "Відмова")[form.language],
    ]
    sheet = form.sheet(form.say(_log_name()), headers)
    rows = [(time, 1) for time in _MOTOR_FAILURES] + [(time, 0) for time in _MOTOR_SUSPENSIONS]
    for number, row in enumerate(sorted(rows), 1):
        sheet.write_row(number, 0, row)

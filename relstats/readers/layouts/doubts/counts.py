"""Signs that the units were miscounted."""

import re

import numpy as np

from relstats.laws import Floats
from relstats.messages import InputError, msg
from relstats.readers.layouts.doubts.unused import unused_columns
from relstats.readers.layouts.ledger import Ledger
from relstats.readers.table import Column
from relstats.readers.table.candidates import is_vague_count, names_each_row
from relstats.readers.table.kinds import cell_kind
from relstats.readers.vocabulary import find_phrases, words_of

_FEWEST_RISING = 4
_SIZE = re.compile(r"\bN[0₀]? ?= ?(\d+)")
_DATE = re.compile(r"\d+[./-]\d+[./-]\d+|\b(?:19|20)\d\d\b")


def check_exposure(count: Floats, ledger: Ledger) -> None:
    """Each machine's hours and number of failures are totals, and no sample of lives."""
    roles = ledger.table.roles
    column = roles.get("count")
    if (
        column is None
        or "count" in ledger.options.columns
        or "time" not in roles
        or "status" in roles
    ):
        return
    is_per_asset = "asset" in roles and count[ledger.active].max(initial=0) > 1
    is_of_usage = (count[ledger.active] == 0).any() and (np.diff(roles["time"].numbers) < 0).any()
    if column.strength("failure_count", "failures") and (is_per_asset or is_of_usage):
        problem = msg(
            "each row seems to give a total time and the failures within it, which are not lives. "
            "List each failure with its age. If so many units did fail at that time, give --column "
            '"count={header}".',
            header=column.name,
        )
        raise InputError(problem, ledger.table.place(None, column))


def check_count_column(ledger: Ledger) -> None:
    """A count multiplies its row, so a doubtful one is made known, whether it is used or not."""
    table = ledger.table
    if "count" in ledger.options.columns:
        return
    if column := table.roles.get("count"):
        is_rising = len(column.numbers) >= _FEWEST_RISING and (np.diff(column.numbers) > 0).all()
        is_of_one_unit = column.strength("count") and names_each_row(table.roles.get("asset"))
        is_odd = table.layout != "intervals" and (is_vague_count(column) or is_of_one_unit)
        if is_rising or (is_odd and max(column.numbers, default=0) > 1):
            text = msg(
                "Each row is counted as many times as “{header}” says. If that column is something "
                "else, such as a row number or a running total, give --column count= with no "
                "header.",
                header=column.name,
            )
            ledger.note("count_assumed", "warning", text)
        return
    for column in unused_columns(ledger):
        if table.layout in ("lives", "intervals") and _is_running_total(column):
            text = msg(
                "“{header}” seems to be a running total. Give intervals, with the number of "
                "failures in each. If each row is one unit, give --column count= with no header.",
                header=column.name,
            )
            ledger.doubt("status" not in table.roles, "column_unused", text)
        is_numbering = column.counts_up and column is table.columns[0]
        if column.kind == "number" and column.strength("count") and not is_numbering:
            text = msg(
                "Each row is taken as one unit. If “{header}” gives the number of units, give "
                '--column "count={header}".',
                header=column.name,
            )
            ledger.note("column_unused", "warning", text)


def _is_running_total(column: Column) -> bool:
    """Failures that add up down the column, by more than one in some row."""
    steps = np.diff(column.numbers)
    is_growing = steps.size > 1 and steps.min() >= 0 and steps.max() > 1
    return bool(is_growing) and column.strength("running_total") > 0


def flag_ranges_of_rows(ledger: Ledger) -> None:
    """A row numbered "3–20" stands for many units."""
    column = ledger.table.columns[0]
    if column.is_row_number and "count" not in ledger.table.roles:
        is_range = [
            isinstance(c, str) and not c.isdigit() and cell_kind(c) == "range" for c in column.cells
        ]
        ledger.flag(
            np.array(is_range),
            msg("The row is numbered as several units, but is taken as one. Add a count column."),
        )


def check_stated_size(size: int, ledger: Ledger) -> None:
    """Where the table has only failures, a title or a footnote may tell of the other units."""
    for line in ledger.table.margin:
        if (stated := _stated_sizes(line)) and str(size) not in stated:
            text = msg(
                "Every unit in the table failed, but the file also says “{text}”. If other units "
                "survived, add them to the table: without them the lives come out too short.",
                text=line[:120],
            )
            ledger.note("survivors_outside_table", "warning", text)
            return


def _stated_sizes(line: str) -> list[str]:
    """The numbers in "N = 20", "20 units tested" and "the other 16"."""
    words = words_of(_DATE.sub(" ", line))
    return _SIZE.findall(line) + [
        word
        for hit in find_phrases("rows", words)
        if hit.phrase.meaning == "sample_size"
        for word in words[max(hit.start - 3, 0) : hit.end + 1]
        if word.isdigit()
    ]

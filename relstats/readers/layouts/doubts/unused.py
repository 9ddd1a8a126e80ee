"""Columns that were given no role, but perhaps ought to have one."""

from relstats.messages import InputError, msg
from relstats.readers.cells import cell_text
from relstats.readers.layouts.ledger import Ledger
from relstats.readers.status_words import is_plain_status, status_meaning
from relstats.readers.table import Column
from relstats.readers.table.naming import columns_named


def unused_columns(ledger: Ledger) -> list[Column]:
    table, options = ledger.table, ledger.options
    named = [*options.where, *filter(None, [options.by])]
    used = [
        *table.roles.values(),
        *(c for name in named for c in columns_named(name, table.columns)),
    ]
    positions = {column.position for column in used}
    positions |= {column.clock.position for column in used if column.clock}
    return [
        c for c in table.columns if c.position not in positions and c.sample and not c.is_row_number
    ]


def check_unused_columns(ledger: Ledger, has_survivors: bool) -> None:
    """With no status, every row is a failure. That must not rest on a column being overlooked."""
    roles, unused = ledger.table.roles, unused_columns(ledger)
    for column in unused:
        if column.strength("at_risk"):
            text = msg(
                "The column “{header}” counts the units still working, and is not read. Give the "
                "failures in a count column, and add a row for the units that never failed.",
                header=column.name,
            )
            ledger.doubt("count" not in roles, "column_unused", text)
    if has_survivors or "status" in roles or "status" in ledger.options.columns:
        return
    for column in ledger.table.columns:
        if column.strength("status") and not column.sample:
            text = msg(
                "The column “{header}” is empty, so every row is taken as a failure. Colours are "
                "not seen: mark the survivors in words.",
                header=column.name,
            )
            ledger.note("status_empty", "warning", text)
    # "Reason for removal" lists planned removals too.
    reasons = [
        column for role, column in roles.items() if role == "mode" and "removed" in column.meanings
    ]
    for column in (*unused, *reasons):
        is_likely = column in unused and _tells_outcomes(column)
        is_two_valued = len(set(column.cells)) == 2 < len(column.cells) and not column.meanings
        if is_likely or is_two_valued or column in reasons:
            text = msg(
                "Every row is taken as a failure, but “{header}” may tell which units failed. If "
                'it does, give --column "status={header}" and --failure. If not, give --column '
                "status= with no header.",
                header=column.name,
            )
            ledger.doubt(is_likely, "status_overlooked", text)


def _tells_outcomes(column: Column) -> bool:
    if column.kind == "number" and column.strength("failed_flag", "survived_flag"):
        return True
    values = set(column.cells)
    if column.known_statuses == 1 and 2 <= len(values) <= 3:
        return "other" not in column.meanings
    words = (cell for cell in set(column.sample) if len(cell_text(cell)) > 2)
    return any(is_plain_status(cell) and status_meaning(cell) != "failed" for cell in words)


def check_unused_beside_stoppages(ledger: Ledger) -> None:
    """Counts of failures by date are no stoppages, and a second date may be the missing end."""
    roles = ledger.table.roles
    for column in unused_columns(ledger):
        is_tally = column.kind == "number" and column.strength("failures", "failure_count")
        if is_tally and set(column.numbers) != {1} and "failed" not in ledger.options.columns:
            text = msg(
                "“{header}” counts failures by date, but a stoppage log needs one row for each. "
                'To take each row as one failure, give --column "failed={date}".',
                header=column.name,
                date=roles["failed"].name,
            )
            raise InputError(text, ledger.table.place())
        if column.kind == "date" and not {"restored", "downtime"} & set(roles):
            text = msg(
                "The dates in “{header}” are not used. If they are restorations, give --column "
                '"restored={header}". If lives start at them, give --column "start={header}".',
                header=column.name,
            )
            ledger.note("column_unused", "warning", text)


def check_unused_usage(ledger: Ledger) -> None:
    """Lives were taken from dates, although the table has a column of hours or miles run."""
    for column in unused_columns(ledger):
        # Beside the dates of a stoppage, plain "Hours" are its length.
        is_plain = column.strength("unit_only") and ledger.table.layout == "dated_lives"
        is_usage = is_plain or column.strength("life", "usage", "age", "cumulative")
        if column.kind == "number" and is_usage:
            text = msg(
                "Lives are calendar time between the dates, and “{header}” is not used. To use it, "
                'give --column "time={header}", or --column "age={header}" for a meter.',
                header=column.name,
            )
            ledger.note("column_unused", "warning", text)

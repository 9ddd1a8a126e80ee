"""Signs that a table of lives is something else, or has a column that ought to have been used."""

import math

import numpy as np

from relstats.data.sample import Mask
from relstats.laws import Floats
from relstats.messages import InputError, Message, msg
from relstats.readers.cells import Indices, cell_text
from relstats.readers.layouts.ledger import Ledger
from relstats.readers.status_words import is_plain_status, status_meaning
from relstats.readers.table import Column
from relstats.readers.table.naming import columns_named

_BY_CHANCE = 0.05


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


def check_meter(assets: Indices, times: Floats, is_suspended: Mask, ledger: Ledger) -> None:
    """Times that only grow within each asset are likelier readings of a meter than lives."""
    column = ledger.table.roles["time"]
    if "time" in ledger.options.columns or column.strength("life"):
        return
    records = np.flatnonzero(ledger.active)
    order = records[np.argsort(assets[records], kind="stable")]
    has_next = np.diff(assets[order]) == 0
    steps = np.diff(times[order])[has_next]
    is_one_series = (np.diff(times[records]) >= 0).all() and not has_next.all()
    is_ordered = steps.size > 1 and ((steps >= 0).all() or (steps <= 0).all()) and not is_one_series
    has_dates = steps.size > 0 and any(other.kind == "date" for other in ledger.table.columns)
    if not (is_ordered or has_dates):
        return
    sizes = np.bincount(assets[records])
    chance = math.exp(-sum(math.lgamma(size + 1) for size in sizes[sizes > 1].tolist()))
    # A history closes with the end of observation. A sorted sample has suspensions anywhere.
    closes_each = (
        is_suspended[order].sum() == (~has_next).sum() + 1
        and not is_suspended[order[:-1]][has_next].any()
    )
    text = msg(
        "Assets repeat, so “{header}” may be the reading of a meter and not the time since the "
        'last failure. For a meter give --column "age={header}", and for lives --column '
        '"time={header}".',
        header=column.name,
    )
    is_certain = is_ordered and chance < _BY_CHANCE and (has_dates or closes_each)
    _stop_or_warn(bool(is_certain), "meter_or_life", text, ledger)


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
            _stop_or_warn("count" not in roles, "column_unused", text, ledger)
    if has_survivors or "status" in roles or "status" in ledger.options.columns:
        return
    for column in unused:
        is_likely = _tells_outcomes(column)
        is_two_valued = len(set(column.cells)) == 2 < len(column.cells) and not column.meanings
        if is_likely or is_two_valued:
            text = msg(
                "Every row is taken as a failure, but “{header}” may tell which units failed. If "
                'it does, give --column "status={header}" and --failure. If not, give --column '
                "status= with no header.",
                header=column.name,
            )
            _stop_or_warn(is_likely, "status_overlooked", text, ledger)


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


def _stop_or_warn(must_stop: bool, code: str, text: Message, ledger: Ledger) -> None:
    if must_stop:
        raise InputError(text, ledger.table.place())
    ledger.note(code, "warning", text)

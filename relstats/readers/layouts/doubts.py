"""Signs that a table of lives is something else, or has a column that ought to have been used."""

import math

import numpy as np

from relstats.laws import Floats
from relstats.messages import InputError, Message, msg
from relstats.readers.cells import Indices
from relstats.readers.layouts.ledger import Ledger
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


def check_meter(assets: Indices, times: Floats, ledger: Ledger) -> None:
    """Times that only grow within each asset are likelier readings of a meter than lives."""
    column = ledger.table.roles["time"]
    if "time" in ledger.options.columns or column.strength("life"):
        return
    records = np.flatnonzero(ledger.active)
    order = records[np.argsort(assets[records], kind="stable")]
    steps = np.diff(times[order])[np.diff(assets[order]) == 0]
    if not steps.size:
        return
    sizes = np.bincount(assets[records])
    log_chance = -sum(math.lgamma(size + 1) for size in sizes[sizes > 1].tolist())
    is_ordered = (steps >= 0).all() or (steps <= 0).all()
    is_sorted_series = (np.diff(times[records]) >= 0).all() and np.count_nonzero(sizes) > 1
    has_dates = any(other.kind == "date" for other in ledger.table.columns)
    is_telling = (
        is_ordered and steps.any() and not is_sorted_series and log_chance < math.log(_BY_CHANCE)
    )
    text = msg(
        "Assets repeat, so “{header}” may be the reading of a meter and not the time since the "
        'last failure. For a meter give --column "age={header}", and for lives --column '
        '"time={header}".',
        header=column.name,
    )
    if is_telling or has_dates:
        _stop_or_warn(bool(is_telling and has_dates), "meter_or_life", text, ledger)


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
        outcomes = len(set(column.cells))
        is_yes_or_no = column.known_statuses == 1 and 2 <= outcomes <= 3
        has_some_words = column.kind == "text" and column.known_statuses > 0.2 and outcomes > 1
        is_two_valued = outcomes == 2 < len(column.cells) and not column.meanings
        if is_yes_or_no or has_some_words or is_two_valued:
            text = msg(
                "Every row is taken as a failure, but “{header}” may tell which units failed. If "
                'it does, give --column "status={header}" and --failure. If not, give --column '
                "status= with no header.",
                header=column.name,
            )
            must_stop = is_yes_or_no and "other" not in column.meanings
            _stop_or_warn(must_stop, "status_overlooked", text, ledger)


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

"""Signs that a table of lives is something else, or has a column that ought to have been used."""

import math

import numpy as np

from relstats.laws import Floats
from relstats.messages import InputError, msg
from relstats.readers.cells import Indices
from relstats.readers.layouts.ledger import Ledger
from relstats.readers.table import Column
from relstats.readers.table.date_columns import mark_of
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
    if is_telling and has_dates:
        raise InputError(text, ledger.table.place())
    if is_telling or has_dates:
        ledger.note("meter_or_life", "warning", text)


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
            if "count" not in roles:
                raise InputError(text, ledger.table.place())
            ledger.note("column_unused", "warning", text)
    if has_survivors or "status" in roles or "status" in ledger.options.columns:
        return
    for column in unused:
        if "other" in column.meanings and not column.known_statuses or len(column.cells) < 3:
            continue
        values = set(column.cells)
        is_yes_or_no = len(values) > 1 and column.known_statuses == 1 and len(values) <= 3
        text = msg(
            "Every row is taken as a failure, but “{header}” may tell which units failed. If it "
            'does, give --column "status={header}" and --failure. If not, give --column status= '
            "with no header.",
            header=column.name,
        )
        if is_yes_or_no and ledger.table.layout == "lives":
            raise InputError(text, ledger.table.place())
        is_dated_failure = (
            column.kind == "date" and mark_of(column) in ("failed", "removed") and None in values
        )
        if (
            is_dated_failure
            or (column.known_statuses > 0.2 and column.kind == "text")
            or (len(values) == 2 and not column.meanings)
        ):
            ledger.note("status_overlooked", "warning", text)

"""From a file or a DataFrame to a Log, through the three stages."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from relstats.data.log import Group, Layout, Log
from relstats.messages import InputError, msg
from relstats.readers.files import FilePath
from relstats.readers.layouts.ages import read_ages
from relstats.readers.layouts.dated import read_dated
from relstats.readers.layouts.doubts.counts import check_count_column
from relstats.readers.layouts.doubts.unused import check_unused_usage, unused_columns
from relstats.readers.layouts.labels import apply_filters
from relstats.readers.layouts.ledger import Ledger
from relstats.readers.layouts.stoppages import read_stoppages
from relstats.readers.layouts.timed import read_timed
from relstats.readers.options import ReadOptions
from relstats.readers.quoting import quoted
from relstats.readers.table import EmptyLogError, Table, find_table

if TYPE_CHECKING:
    import pandas as pd

_DATED = ("dated_lives", "stoppages")
_READERS: dict[Layout, Callable[[Ledger], tuple[list[Group], str | None]]] = {
    "lives": read_timed,
    "intervals": read_timed,
    "dated_lives": read_dated,
    "stoppages": read_stoppages,
    "events_by_age": read_ages,
}


def read_log(source: "FilePath | pd.DataFrame", options: ReadOptions | None = None) -> Log:
    """Read a failure log in any of the five layouts. Raises InputError where it would guess."""
    options = options or ReadOptions()
    return log_of(find_table(source, options), options)


def log_of(table: Table, options: ReadOptions) -> Log:
    layout = _require_layout(table, options)
    ledger = Ledger(table, options)
    is_doubtful = np.zeros(len(table), dtype=bool)
    is_doubtful[list(table.doubtful)] = True
    ledger.reject(is_doubtful, table.doubtful.__getitem__)
    apply_filters(ledger)
    groups, unit = _READERS[layout](ledger)
    if layout in _DATED:
        check_unused_usage(ledger)
    if layout != "stoppages":
        check_count_column(ledger)
    if unused := quoted((column.name for column in unused_columns(ledger)), most=15):
        ledger.note("columns_unused", "info", msg("Columns not used: {headers}.", headers=unused))
    reading = ledger.reading()
    groups.sort(key=lambda group: group.name)
    return Log(tuple(groups), unit, reading, tuple(ledger.notes))


def _require_layout(table: Table, options: ReadOptions) -> Layout:
    if not len(table):
        problem = msg(
            "the table has no rows of data. Fill it in, or choose another sheet with --sheet."
        )
        raise EmptyLogError(problem, table.place())
    if table.problem:
        raise InputError(table.problem, table.place())
    if table.layout is None:
        problem = msg(
            "no column was recognised as the lives or the dates of failure. Name it with --column "
            '"time=HEADER" or --column "failed=HEADER". The columns are: {headers}.',
            headers=quoted(column.name for column in table.columns),
        )
        raise InputError(problem, table.place())
    if (options.since or options.until) and table.layout not in _DATED:
        problem = msg(
            "--from and --to apply to a log of dates, but this one is read by its times. Leave "
            'them out, or name the dates with --column "failed=HEADER".'
        )
        raise InputError(problem, table.place())
    if options.failure and "status" not in table.roles:
        problem = msg(
            "--failure needs a status column, and none was found. Name it with --column "
            "status=HEADER."
        )
        raise InputError(problem, table.place())
    return table.layout

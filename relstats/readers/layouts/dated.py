"""The dated lives layout: when each unit went into service, and when it failed or was removed."""

import numpy as np

from relstats.data.log import Group
from relstats.data.sample import Mask
from relstats.laws import Floats
from relstats.messages import Message, msg
from relstats.readers.cells import distinct
from relstats.readers.dates import moment
from relstats.readers.layouts.amounts import read_counts
from relstats.readers.layouts.doubts.failures import check_failures
from relstats.readers.layouts.labels import flag_duplicates
from relstats.readers.layouts.ledger import Ledger
from relstats.readers.layouts.moments import Calendar, Moments
from relstats.readers.layouts.samples import Lives, gather_groups
from relstats.readers.layouts.scales import seconds_in
from relstats.readers.layouts.statuses import read_failures


def read_dated(ledger: Ledger) -> tuple[list[Group], str | None]:
    unit, length = seconds_in(ledger.options.unit)
    calendar = Calendar(ledger, ("start", "failed", "end"))
    started, failed, removed = (calendar.moments(role) for role in ("start", "failed", "end"))
    assert started is not None
    started.reject_empty(ledger)
    start = started.seconds
    end, is_failure = _ends(failed, removed, ledger)
    ledger.reject(end < start, lambda i: ends_before_start(start[i], end[i]))
    count = read_counts(ledger.table.roles.get("count"), ledger)
    is_running = np.isnan(end)
    until = calendar.until
    if (is_running & ledger.active).any():
        until = calendar.end_of_observation()
    _flag_odd_rows(start, end, is_failure, ledger)
    check_failures(is_failure, ledger)
    if until is not None:
        ledger.leave_out(
            start > until, msg("The unit went into service after the end of observation.")
        )
        if (ledger.active & is_failure & (end > until)).any():
            text = msg(
                "Units that failed after {date} are taken as still running then.",
                date=moment(until),
            )
            ledger.note("failed_after_end", "info", text)
        is_failure &= end <= until
        end = np.where(is_running, until, np.minimum(end, until))
    entry = np.zeros(start.size)
    if calendar.since is not None:
        ledger.leave_out(end <= calendar.since, msg("The life ended before observation began."))
        entry = np.maximum(calendar.since - start, 0) / length
    life = (end - start) / length
    lives = Lives(life, np.where(is_failure, life, np.inf), count, entry)
    return gather_groups([lives], unit, ledger), unit


def ends_before_start(start: float, end: float) -> Message:
    return msg(
        "the end, {end}, is before the start, {start}. Correct the dates.",
        end=moment(end),
        start=moment(start),
    )


def _ends(failed: Moments | None, removed: Moments | None, ledger: Ledger) -> tuple[Floats, Mask]:
    """When each life ended, NaN if it has not; and whether it ended in a failure."""
    status = ledger.table.roles.get("status")
    first = failed or removed
    assert first is not None
    end, is_failure = first.seconds, ~first.is_empty
    if failed and removed:
        end = np.where(failed.is_empty, removed.seconds, end)
    if status is None:
        return end, is_failure
    has_status = np.array([cell is not None for cell in status.cells])
    said_failed = read_failures(
        status, ledger, needed=has_status & ~np.isnan(end) if failed else ~np.isnan(end)
    )
    ledger.reject(
        said_failed & has_status & np.isnan(end),
        msg("the status says that the unit failed, but no date says when. Fill it in."),
        first.column,
    )
    if failed is None or ledger.options.failure:
        return end, said_failed & ~np.isnan(end)
    ledger.flag(
        is_failure & has_status & ~said_failed,
        msg(
            "The row has a failure date, but its status says otherwise. It is taken as a "
            "suspension."
        ),
    )
    return end, np.where(has_status, said_failed, is_failure)


def _flag_odd_rows(start: Floats, end: Floats, is_failure: Mask, ledger: Ledger) -> None:
    ledger.flag(is_failure & (end == start), msg("The unit fails at time 0."))
    column = ledger.table.roles.get("asset")
    if column is None:
        return
    assets = distinct(column.cells)[1]
    last_seen = np.nan_to_num(end, nan=np.inf)
    flag_duplicates(ledger, assets, start, last_seen)
    records = np.flatnonzero(ledger.active)
    order = records[np.lexsort((last_seen[records], start[records], assets[records]))]
    earlier, later = order[:-1], order[1:]
    overlaps = np.zeros(start.size, dtype=bool)
    is_twin = (start[later] == start[earlier]) & (last_seen[later] == last_seen[earlier])
    overlaps[later] = (
        (assets[later] == assets[earlier]) & (start[later] < last_seen[earlier]) & ~is_twin
    )
    ledger.flag(
        overlaps,
        msg(
            "The life overlaps another of the same asset. If the rows are repairs of one machine, "
            "give --column start= with no header to read them as stoppages."
        ),
    )

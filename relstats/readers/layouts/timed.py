"""The lives and intervals layouts, in which each record gives its own times."""

from itertools import compress

import numpy as np

from relstats.data.log import Group
from relstats.data.sample import Mask
from relstats.laws import Floats
from relstats.messages import msg
from relstats.readers.cells import cell_text, distinct
from relstats.readers.layouts.amounts import Amounts, read_amounts, read_counts
from relstats.readers.layouts.doubts.counts import (
    check_exposure,
    check_stated_size,
    flag_ranges_of_rows,
)
from relstats.readers.layouts.doubts.failures import check_failures
from relstats.readers.layouts.doubts.times import (
    check_grid,
    check_meter,
    check_readings,
    flag_far_lives,
)
from relstats.readers.layouts.doubts.unused import check_unused_columns
from relstats.readers.layouts.labels import flag_duplicates
from relstats.readers.layouts.ledger import Ledger
from relstats.readers.layouts.samples import Lives, gather_groups
from relstats.readers.layouts.scales import unify_units
from relstats.readers.layouts.statuses import read_failures
from relstats.readers.quoting import quoted
from relstats.readers.status_words import status_meaning
from relstats.readers.table.kinds import is_nothing

_TIME_ROLES = ("time", "interval", "upper", "lower", "suspensions", "entry")


def read_timed(ledger: Ledger) -> tuple[list[Group], str | None]:
    roles = ledger.table.roles
    check_readings(ledger)
    amounts = {
        role: read_amounts(roles[role], ledger, allow_infinite=role == "upper")
        for role in _TIME_ROLES
        if role in roles
    }
    unit = unify_units(list(amounts.values()), ledger)
    entry = np.zeros(len(ledger.table))
    if "entry" in amounts:
        amounts["entry"].reject_inexact(ledger)
        entry = np.nan_to_num(amounts["entry"].lower)
    if "suspensions" in amounts:
        parts = _side_by_side(amounts, entry, ledger)
    else:
        parts = _one_life_a_row(*_limits(amounts, ledger), entry, ledger)
    for part in parts:
        _check_lives(part, ledger)
    if "time" in roles:
        _doubt_lives(parts[0], ledger)
    groups = gather_groups(parts, unit, ledger)
    has_survivors = any(group.sample.suspensions for group in groups)
    check_unused_columns(ledger, has_survivors)
    if "time" in roles:
        check_grid(ledger)
    if not has_survivors:
        check_stated_size(sum(group.sample.size for group in groups), ledger)
    return groups, unit


def _doubt_lives(lives: Lives, ledger: Ledger) -> None:
    roles, is_suspended = ledger.table.roles, np.isinf(lives.upper)
    flag_far_lives(lives.lower, ledger)
    flag_ranges_of_rows(ledger)
    if "asset" in roles and roles["asset"].repeats:
        assets = distinct(roles["asset"].cells)[1]
        flag_duplicates(ledger, assets, lives.lower)
        check_meter(assets, lives.lower, is_suspended, ledger)
    if "status" in roles and roles["status"].kind == "date":
        check_failures(~is_suspended, ledger)


def _limits(amounts: dict[str, Amounts], ledger: Ledger) -> tuple[Floats, Floats]:
    if whole := amounts.get("time") or amounts.get("interval"):
        whole.reject_empty(ledger)
        return whole.lower, whole.upper
    start, end = amounts["lower"], amounts["upper"]
    start.reject_empty(ledger, end.is_empty)
    end.reject_inexact(ledger)
    # "over 900" may stand in the first column alone.
    is_alone = end.is_empty & (start.lower < start.upper)
    ledger.reject(
        (start.lower < start.upper) & ~is_alone,
        lambda i: msg(
            "“{value}” is not a number. Correct it.", value=cell_text(start.column.cells[i])
        ),
        start.column,
    )
    lower = np.where(start.is_empty, 0.0, start.lower)
    upper = np.where(is_alone, start.upper, np.where(end.is_empty, np.inf, end.lower))
    ledger.reject(
        upper < lower,
        lambda i: msg(
            "the interval ends at {upper}, before its start at {lower}. Correct its limits.",
            upper=cell_text(end.column.cells[i]),
            lower=cell_text(start.column.cells[i]),
        ),
        end.column,
    )
    return lower, upper


def _side_by_side(amounts: dict[str, Amounts], entry: Floats, ledger: Ledger) -> list[Lives]:
    roles, survived = ledger.table.roles, amounts["suspensions"]
    parts = []
    if failed := amounts.get("time"):
        count = read_counts(roles.get("count"), ledger, ~failed.is_empty)
        parts.append(Lives(failed.lower, failed.upper, count, entry))
        if "count" in roles:
            failed.reject_empty(ledger, count > 0)
    count = read_counts(roles.get("suspension_count"), ledger, ~survived.is_empty)
    if "suspension_count" in roles:
        survived.reject_empty(ledger, count > 0)
    survived.reject_empty(ledger, failed.is_empty if failed else True)
    ledger.reject(
        (survived.lower < survived.upper) & np.isfinite(survived.upper),
        msg("a suspension needs one time, not an interval. Correct it."),
        survived.column,
    )
    return [*parts, Lives(survived.lower, np.full(count.size, np.inf), count, entry)]


def _one_life_a_row(lower: Floats, upper: Floats, entry: Floats, ledger: Ledger) -> list[Lives]:
    roles = ledger.table.roles
    if "suspension_count" in roles:
        return _counted_outcomes(lower, upper, entry, ledger)
    count = read_counts(roles.get("count"), ledger)
    check_exposure(count, ledger)
    is_open = np.isinf(upper)
    if "status" in roles:
        is_failure = read_failures(roles["status"], ledger, ~is_open)
        ledger.reject(
            is_failure & is_open & np.array([not is_nothing(c) for c in roles["status"].cells])
            if is_open.any()
            else is_open,
            msg(
                "the status says that the unit failed, but its time says that it did not. Correct "
                "one."
            ),
            roles["status"],
        )
        ledger.reject(
            ~is_failure & (lower < upper) & ~is_open,
            msg(
                "a unit that did not fail needs one time, not an interval. If the two numbers are "
                "the ages at the start and the end of observation, name them with --column "
                "entry=HEADER and --column time=HEADER."
            ),
            roles["status"],
        )
    else:
        is_failure = _failures_by_mode(is_open, ledger)
    return [Lives(lower, np.where(is_failure, upper, np.inf), count, entry)]


def _counted_outcomes(lower: Floats, upper: Floats, entry: Floats, ledger: Ledger) -> list[Lives]:
    """Each record counts both the failures and the suspensions at its time or in its interval."""
    roles = ledger.table.roles
    survived = read_counts(roles["suspension_count"], ledger, needed=False)
    failed = (
        read_counts(roles["count"], ledger, survived == 0) if "count" in roles else 0 * survived
    )
    is_interval = (lower < upper) & np.isfinite(upper)
    if (is_interval & (survived > 0) & ledger.active).any():
        text = msg("Units suspended within an interval are taken to have run to its middle.")
        ledger.note("suspended_at_midpoint", "info", text)
    seen_until = np.where(is_interval, (lower + upper) / 2, lower)
    return [
        Lives(np.where((failed > 0) | is_interval, lower, np.nan), upper, failed, entry),
        Lives(
            np.where(survived > 0, seen_until, np.nan), np.full(lower.size, np.inf), survived, entry
        ),
    ]


def _failures_by_mode(is_open: Mask, ledger: Ledger) -> Mask:
    """With no status column, the column of modes may be what tells survivors from failures."""
    column = ledger.table.roles.get("mode")
    if column is None or "status" in ledger.options.columns:
        return np.ones(is_open.size, dtype=bool)
    values, codes = distinct(column.cells)
    is_named = np.array(
        [
            status_meaning(cell) in ("survived", "planned") and len(cell_text(cell)) > 1
            for cell in values
        ]
    )
    is_blank = np.array([is_nothing(cell) for cell in values])
    # Where survivors are marked in some other way, an empty mode is only an unknown one.
    is_survivor = is_named if is_named.any() or is_open.any() or is_blank.all() else is_blank
    if is_survivor.any():
        text = msg(
            "There is no status column, so rows with {values} in “{column}” are taken as "
            "suspensions. If every row is a failure, give --column status= with no header.",
            values=quoted(map(cell_text, compress(values, is_survivor)), most=8),
            column=column.name,
        )
        ledger.note("status_from_mode", "warning", text)
    return np.asarray(~is_survivor[codes])


def _check_lives(part: Lives, ledger: Ledger) -> None:
    ledger.reject(np.isinf(part.lower), msg("the time is too large. Correct it."))
    is_before_upper = (part.lower == 0) & np.isfinite(part.upper) & (part.entry < part.upper)
    ledger.reject(
        (part.entry > part.lower) & ~is_before_upper,
        msg("observation begins after the life ends. Correct it."),
        ledger.table.roles.get("entry"),
    )
    ledger.flag((part.upper == 0) & (part.count > 0), msg("The unit fails at time 0."))

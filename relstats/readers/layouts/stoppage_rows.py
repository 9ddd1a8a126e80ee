"""The rows of a stoppage log, checked and cut to the period of observation."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from relstats.data.sample import Mask
from relstats.laws import Floats
from relstats.messages import counted, msg
from relstats.readers.dates import DAY, moment
from relstats.readers.layouts.amounts import read_amounts
from relstats.readers.layouts.dated import ends_before_start
from relstats.readers.layouts.doubts.failures import check_failures
from relstats.readers.layouts.doubts.unused import check_unused_beside_stoppages
from relstats.readers.layouts.labels import (
    Labels,
    flag_duplicates,
    read_assets,
    read_groups,
    read_modes,
)
from relstats.readers.layouts.ledger import Ledger
from relstats.readers.layouts.moments import Calendar, Moments
from relstats.readers.layouts.scales import unify_units
from relstats.readers.layouts.statuses import read_failures

_LONGEST_STOPPAGE = 1000 * 365 * DAY


@dataclass(frozen=True)
class StoppageRows:
    """Seconds for each record. `restored` is infinite for an asset that is still down.

    `is_watched` also holds for sound records that were left out: they show that an asset exists.
    """

    failed: Floats
    restored: Floats
    assets: Labels
    groups: Labels
    modes: NDArray[np.object_] | None
    is_watched: Mask
    since: float | None
    until: float
    has_ends: bool
    ends_with_log: bool


def read_stoppage_rows(ledger: Ledger) -> StoppageRows:
    roles = ledger.table.roles
    check_unused_beside_stoppages(ledger)
    assets, groups = read_assets(ledger), read_groups(ledger)
    is_watched = ledger.active.copy()
    if "status" in roles:
        ledger.leave_out(
            ~read_failures(roles["status"], ledger), msg("The stoppage is not a failure.")
        )
    calendar = Calendar(ledger, ("failed", "restored"))
    started = calendar.moments("failed")
    assert started is not None
    started.reject_empty(ledger)
    failed, modes = started.seconds, read_modes(ledger)
    restored = _ends(started, calendar.moments("restored"), ledger)
    has_ends = bool((ledger.active & ~np.isnan(restored)).any())
    restored = restored if has_ends else failed
    ledger.reject(restored < failed, lambda i: ends_before_start(failed[i], restored[i]))
    until = calendar.end_of_observation(restored[ledger.active]) if ledger.active.any() else 0.0
    ledger.leave_out(
        failed > until,
        msg("The stoppage begins after {date}, the end of observation.", date=moment(until)),
    )
    if calendar.since is not None:
        ledger.leave_out(
            (failed < calendar.since) & (restored <= calendar.since),
            msg(
                "The stoppage ends before {date}, the start of observation.",
                date=moment(calendar.since),
            ),
        )
    restored = _with_open_ends(failed, restored, assets, ledger)
    ledger.settle()
    if calendar.since is not None:
        ledger.flag(
            failed < calendar.since,
            msg("The stoppage began before observation. Only its time down since then is counted."),
        )
    flag_duplicates(ledger, assets.codes, failed)
    check_failures(ledger.active, ledger)
    _warn_of_filtered_assets(assets, is_watched, ledger)
    return StoppageRows(
        failed,
        restored,
        assets,
        groups,
        modes,
        is_watched,
        calendar.since,
        until,
        has_ends,
        calendar.until is None,
    )


def _ends(failed: Moments, restored: Moments | None, ledger: Ledger) -> Floats:
    """When each stoppage ended, by its date or by its length. NaN where the log does not say."""
    ends = np.full(failed.seconds.size, np.nan) if restored is None else restored.seconds
    if restored and restored.column.shares_day:
        # 23:30 to 01:15 on one line of the log.
        ends = np.where(ends < failed.seconds, ends + DAY, ends)
    column = ledger.table.roles.get("downtime")
    if column is None or not column.sample:
        return ends
    has_unit = (
        bool(column.scale.unit or ledger.options.input_unit)
        or column.kind == "clock"
        or "unit" in ledger.table.roles
    )
    is_known = ~np.isnan(ends)
    # Whole days say less about the length of a stoppage than its hours do.
    is_rough = not (np.concatenate([ends[is_known], failed.seconds[is_known]]) % DAY > 0).any()
    if is_known.any() and not (has_unit and (is_rough or not is_known[ledger.active].all())):
        ledger.drop_role("downtime")
        return ends
    amounts = read_amounts(column, ledger)
    amounts.reject_inexact(ledger)
    if has_unit or len(amounts.scales) > 1:
        unify_units([amounts], ledger, target="s")
    else:
        text = msg(
            "“{header}” names no unit and is taken to be in hours. If it is not, give "
            "--input-unit.",
            header=column.name,
        )
        ledger.note("unit_assumed", "warning", text)
        amounts.lower = amounts.lower * 3600
    ledger.reject(
        amounts.lower > _LONGEST_STOPPAGE, msg("the time is too large. Correct it."), column
    )
    by_length = np.round(failed.seconds + amounts.lower, 3)
    first, second = (by_length, ends) if is_rough else (ends, by_length)
    return np.where(np.isnan(first), second, first)


def _with_open_ends(failed: Floats, restored: Floats, assets: Labels, ledger: Ledger) -> Floats:
    """An asset's last stoppage may have no end yet. Any other must have one."""
    is_open = np.isnan(restored)
    latest = np.full(len(assets.names), -np.inf)
    np.maximum.at(latest, assets.codes[ledger.active], failed[ledger.active])
    roles = ledger.table.roles
    ledger.reject(
        is_open & (failed < latest[assets.codes]),
        msg("the stoppage has no end, although its asset fails again later. Fill it in."),
        roles.get("restored") or roles.get("downtime"),
    )
    ledger.flag(is_open, msg("The stoppage has no end, so its asset is taken to be still down."))
    return np.where(is_open, np.inf, restored)


def _warn_of_filtered_assets(assets: Labels, is_watched: Mask, ledger: Ledger) -> None:
    """--where on the kind of stoppage hides the assets that never had that kind."""
    kept, dropped = np.unique(assets.codes[is_watched]), np.unique(assets.codes[~is_watched])
    hidden = [code for code in np.setdiff1d(dropped, kept).tolist() if assets.names[code]]
    if hidden and np.intersect1d(kept, dropped).size and ledger.options.where:
        text = counted(
            "{count} asset has no row that --where selects, so its time without failure is not "
            "counted: {names}. To count it, select with --failure instead.",
            "{count} assets have no row that --where selects, so their time without failure is not "
            "counted: {names}. To count it, select with --failure instead.",
            len(hidden),
            names=[assets.names[code] for code in hidden[:10]],
        )
        ledger.note("assets_filtered", "warning", text)

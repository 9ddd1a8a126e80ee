"""The stoppages layout: when each asset failed and was restored."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from relstats.data.events import EventLog
from relstats.data.log import Group
from relstats.data.sample import Sample
from relstats.laws import Floats
from relstats.messages import InputError, counted, msg
from relstats.readers.cells import Indices
from relstats.readers.layouts.histories import (
    note_zero_lives,
    running_maxima,
    running_totals,
    starts_of_runs,
)
from relstats.readers.layouts.labels import modes_among, modes_of, split_groups
from relstats.readers.layouts.ledger import Ledger
from relstats.readers.layouts.samples import note_empty_group
from relstats.readers.layouts.scales import seconds_in
from relstats.readers.layouts.stoppage_rows import StoppageRows, read_stoppage_rows


@dataclass(frozen=True)
class _Stoppages:
    """Merged rows, sorted by asset and then by time. `record` is the first row of each."""

    asset: Indices
    failed: Floats
    restored: Floats
    record: Indices


def read_stoppages(ledger: Ledger) -> tuple[list[Group], str | None]:
    unit, length = seconds_in(ledger.options.unit)
    rows = read_stoppage_rows(ledger)
    watched = np.flatnonzero(rows.is_watched)
    groups, zero_lives = [], 0
    for name, own in split_groups(rows.groups, watched):
        records = watched[own]
        present = np.unique(rows.assets.codes[records])
        records = records[ledger.active[records]]
        stoppages = _merge(np.searchsorted(present, rows.assets.codes[records]), records, rows)
        ledger.merged += records.size - stoppages.asset.size
        names = [rows.assets.names[code] for code in present.tolist()]
        history = _History(stoppages, names, rows, unit, length)
        zero_lives += int((history.lives == 0).sum())
        if group := history.group(name, rows.modes):
            groups.append(group)
        else:
            note_empty_group(name, ledger)
    if not groups:
        problem = msg(
            "the log gives no lives, since a life runs from one stoppage to the next. Give the "
            "period of observation with --from and --to."
        )
        raise InputError(problem, ledger.table.place())
    note_zero_lives(zero_lives, ledger)
    _note_assumptions(groups, rows, ledger)
    return groups, unit


def _merge(asset: Indices, records: Indices, rows: StoppageRows) -> _Stoppages:
    """Rows of one asset that overlap or touch are one stoppage."""
    order = np.lexsort((rows.failed[records], asset))
    asset, records = asset[order], records[order]
    failed = rows.failed[records]
    down_until = running_maxima(rows.restored[records], asset)
    is_new = starts_of_runs(asset) | (failed > np.roll(down_until, 1))
    return _Stoppages(
        asset[is_new], failed[is_new], down_until[np.roll(is_new, -1)], records[is_new]
    )


class _History:
    """One group's stoppages within the period of observation, in seconds."""

    def __init__(
        self, stoppages: _Stoppages, names: list[str], rows: StoppageRows, unit: str, length: float
    ) -> None:
        self._stoppages, self._names, self._rows = stoppages, names, rows
        self._unit, self._length = unit, length
        since = np.nan if rows.since is None else rows.since
        self._is_first = starts_of_runs(stoppages.asset)
        renewed = np.where(self._is_first, since, np.roll(stoppages.restored, 1))
        self.lives = stoppages.failed - renewed
        """The life that ends in each stoppage: NaN or below 0 where its start was not seen."""
        last_renewed = np.full(len(names), since)
        last_renewed[stoppages.asset] = stoppages.restored
        self._survived = np.nan_to_num(np.maximum(rows.until - last_renewed, 0))

    def group(self, name: str, modes: NDArray[np.object_] | None) -> Group | None:
        is_life = self.lives > 0
        lives, survived = self.lives[is_life], self._survived[self._survived > 0]
        if not (lives.size or survived.size):
            return None
        lower = np.concatenate([lives, survived]) / self._length
        is_failure = np.arange(lower.size) < lives.size
        sources = np.concatenate(
            [self._stoppages.record[is_life], np.zeros(survived.size, np.intp)]
        )
        sample = Sample.from_intervals(
            lower,
            np.where(is_failure, lower, np.inf),
            mode=modes_of(modes, sources, is_failure),
            unit=self._unit,
        )
        events = self._events(lives, self._stoppages.asset[is_life])
        without_life = modes_among(modes, self._stoppages.record[~is_life & ~(self.lives < 0)])
        group = Group(name, sample, events=events, modes_without_life=without_life)
        if not self._rows.has_ends:
            return group
        return replace(
            group, repairs=self._repairs(), up_time=sample.total_time, down_time=self._down_time()
        )

    def _events(self, lives: Floats, asset: Indices) -> EventLog:
        ages = running_totals(lives, asset)
        end = np.zeros(len(self._names))
        end[asset] = ages
        end += self._survived
        is_seen = end > 0
        # An end that is only the log's last date was set by this very failure.
        ends_at_failure = (self._survived == 0) & self._rows.ends_with_log
        return EventLog(
            tuple(name for name, seen in zip(self._names, is_seen.tolist(), strict=True) if seen),
            end[is_seen] / self._length,
            ends_at_failure[is_seen],
            (np.cumsum(is_seen) - 1)[asset],
            ages / self._length,
        )

    def _repairs(self) -> Sample | None:
        stoppages, until = self._stoppages, self._rows.until
        spent = (np.minimum(stoppages.restored, until) - stoppages.failed) / self._length
        is_done = stoppages.restored <= until
        is_seen = ~(self.lives < 0) & (is_done | (spent > 0))
        if not is_seen.any():
            return None
        upper = np.where(is_done, spent, np.inf)
        return Sample.from_intervals(spent[is_seen], upper[is_seen], unit=self._unit)

    def _down_time(self) -> float:
        """Time down while the clock ran. Without --from it starts after the first stoppage."""
        stoppages, rows = self._stoppages, self._rows
        ends = np.minimum(stoppages.restored, rows.until)
        if rows.since is None:
            return float((ends - stoppages.failed)[~self._is_first].sum() / self._length)
        return float((ends - np.maximum(stoppages.failed, rows.since)).sum() / self._length)


def _note_assumptions(groups: list[Group], rows: StoppageRows, ledger: Ledger) -> None:
    if ledger.merged:
        text = counted(
            "{count} row overlaps or touches another of its asset, and is merged into that "
            "stoppage.",
            "{count} rows overlap or touch others of their asset, and are merged into those "
            "stoppages.",
            ledger.merged,
        )
        ledger.note("rows_merged", "info", text)
    if rows.since is None:
        text = msg(
            "Each asset's clock starts when its first stoppage ends. To count the time before "
            "that, give --from."
        )
    else:
        text = msg(
            "Each asset is taken as renewed at the start of observation. Assets that are not in "
            "the log are not counted."
        )
    ledger.note("start_assumed", "info", text)
    if not rows.has_ends:
        ledger.note(
            "no_repair_times",
            "info",
            msg("The log gives no ends, so stoppages are taken to last no time."),
        )
    ledger.note(
        "calendar_time",
        "info",
        msg("Lives are calendar time: an asset is taken to run whenever it is not stopped."),
    )
    if count := sum(int((g.repairs.upper == 0).sum()) for g in groups if g.repairs):
        text = counted(
            "{count} repair takes no time by the log, so the time down may be too low.",
            "{count} repairs take no time by the log, so the time down may be too low.",
            count,
        )
        ledger.note("zero_repairs", "warning", text)

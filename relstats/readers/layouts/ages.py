"""The events by age layout: failures of repairable assets at readings of a cumulative meter."""

import numpy as np
from numpy.typing import NDArray

from relstats.data.events import EventLog
from relstats.data.log import Group
from relstats.data.sample import Mask, Sample
from relstats.laws import Floats
from relstats.messages import InputError, counted, msg
from relstats.readers import limits
from relstats.readers.cells import Indices
from relstats.readers.layouts.amounts import read_amounts, read_counts
from relstats.readers.layouts.histories import note_zero_lives, starts_of_runs
from relstats.readers.layouts.labels import (
    Labels,
    flag_duplicates,
    modes_among,
    modes_of,
    read_assets,
    read_groups,
    read_modes,
    split_groups,
)
from relstats.readers.layouts.ledger import Ledger
from relstats.readers.layouts.samples import note_empty_group
from relstats.readers.layouts.scales import unify_units
from relstats.readers.layouts.statuses import read_failures


def read_ages(ledger: Ledger) -> tuple[list[Group], str | None]:
    roles = ledger.table.roles
    ages = read_amounts(roles["age"], ledger)
    ages.reject_empty(ledger)
    unit = unify_units([ages], ledger)
    age, is_failure = ages.lower, np.isfinite(ages.upper)
    ledger.reject(
        is_failure & (age < ages.upper),
        msg("an event needs one age, not an interval. Correct it."),
        ages.column,
    )
    if "status" in roles:
        is_failure &= read_failures(roles["status"], ledger, is_failure)
    count = read_counts(roles.get("count"), ledger, is_failure)
    is_failure &= count > 0
    assets, modes, groups = read_assets(ledger), read_modes(ledger), read_groups(ledger)
    # With --failure, the other rows are events of any kind, and not ends of observation.
    if not ledger.options.failure:
        _flag_late_failures(assets, age, is_failure, ledger)
    ledger.settle()
    flag_duplicates(ledger, assets.codes, age)
    repeats = np.where(is_failure, count, 1)[ledger.active]
    limits.check_extent(int(repeats.sum()), 1, ledger.table.place())
    records = np.repeat(np.flatnonzero(ledger.active), repeats.astype(np.intp))
    found = []
    for name, own in split_groups(groups, records):
        group = _group(name, records[own], assets, age, is_failure, modes, unit)
        if group is None:
            note_empty_group(name, ledger)
        else:
            found.append(group)
    if not found:
        raise InputError(msg("there are no lives: every age is 0."), ledger.table.place())
    _note_assumptions(found, ledger)
    return found, unit


def _flag_late_failures(assets: Labels, age: Floats, is_failure: Mask, ledger: Ledger) -> None:
    ends = np.full(len(assets.names), -np.inf)
    is_end = ledger.active & ~is_failure
    np.maximum.at(ends, assets.codes[is_end], age[is_end])
    end = ends[assets.codes]
    ledger.flag(
        is_failure & np.isfinite(end) & (age > end),
        msg("The failure comes after its asset's end of observation, which is moved up to it."),
    )


def _group(
    name: str,
    records: Indices,
    assets: Labels,
    age: Floats,
    is_failure: Mask,
    modes: NDArray[np.object_] | None,
    unit: str | None,
) -> Group | None:
    present, asset = np.unique(assets.codes[records], return_inverse=True)
    end = np.zeros(present.size)
    np.maximum.at(end, asset, age[records])
    has_end = np.zeros(present.size, dtype=bool)
    has_end[asset[~is_failure[records] & (age[records] == end[asset])]] = True
    order = np.lexsort((age[records], asset))
    order = order[is_failure[records[order]]]
    failures, owner = records[order], asset[order]
    failed_at = age[failures]
    lives = np.where(starts_of_runs(owner), failed_at, np.diff(failed_at, prepend=0.0))
    last_failure = np.zeros(present.size)
    last_failure[owner] = failed_at
    survived = (end - last_failure)[end > last_failure]
    without_life = modes_among(modes, failures[lives <= 0])
    failures, lives = failures[lives > 0], lives[lives > 0]
    if not (lives.size or survived.size):
        return None
    ended_in_failure = np.arange(lives.size + survived.size) < lives.size
    lower = np.concatenate([lives, survived])
    sources = np.concatenate([failures, np.zeros(survived.size, dtype=np.intp)])
    sample = Sample.from_intervals(
        lower,
        np.where(ended_in_failure, lower, np.inf),
        mode=modes_of(modes, sources, ended_in_failure),
        unit=unit,
    )
    names = tuple(assets.names[code] for code in present.tolist())
    events = EventLog(names, end, ~has_end, owner, failed_at)
    return Group(name, sample, events=events, modes_without_life=without_life)


def _note_assumptions(groups: list[Group], ledger: Ledger) -> None:
    logs = [(group.sample, group.events) for group in groups if group.events]
    note_zero_lives(sum(events.age.size - sample.failures for sample, events in logs), ledger)
    if count := sum(int(events.ends_at_failure.sum()) for _, events in logs):
        text = counted(
            "{count} asset has no end of observation, so its history ends at its last failure. "
            "Add a row with its present age and status 0.",
            "{count} assets have no end of observation, so their histories end at their last "
            "failures. Add a row for each, with its present age and status 0.",
            count,
        )
        ledger.note("no_end_of_observation", "warning", text)

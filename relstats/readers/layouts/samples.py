"""Records that are lives already, gathered into groups."""

from dataclasses import dataclass

import numpy as np

from relstats.data.log import Group
from relstats.data.sample import Sample
from relstats.laws import Floats
from relstats.messages import InputError, msg
from relstats.readers.cells import Indices
from relstats.readers.layouts.labels import modes_of, read_groups, read_modes, split_groups
from relstats.readers.layouts.ledger import Ledger


@dataclass(frozen=True)
class Lives:
    """One life for each record, or none where `lower` is NaN. A record may be in several."""

    lower: Floats
    upper: Floats
    count: Floats
    entry: Floats


def gather_groups(parts: list[Lives], unit: str | None, ledger: Ledger) -> list[Group]:
    modes, groups = read_modes(ledger), read_groups(ledger)
    ledger.settle()
    chosen = [np.flatnonzero(ledger.active & ~np.isnan(part.lower)) for part in parts]
    records: Indices = np.concatenate(chosen)
    lower, upper, count, entry = (
        np.concatenate(
            [getattr(part, name)[kept] for part, kept in zip(parts, chosen, strict=True)]
        )
        for name in ("lower", "upper", "count", "entry")
    )
    found = []
    for name, own in split_groups(groups, records):
        if not count[own].any():
            note_empty_group(name, ledger)
            continue
        mode = modes_of(modes, records[own], np.isfinite(upper[own]))
        sample = Sample.from_intervals(
            lower[own], upper[own], count[own], entry=entry[own], mode=mode, unit=unit
        )
        found.append(Group(name, sample, rows=ledger.table.rows[records[own]]))
    if not found:
        raise InputError(msg("there are no units: every count is 0."), ledger.table.place())
    return found


def note_empty_group(name: str, ledger: Ledger) -> None:
    ledger.note(
        "empty_group", "warning", msg("The group “{name}” has no lives and is left out.", name=name)
    )

"""What the two layouts of repairable assets share: sums and neighbours within each asset."""

import numpy as np

from relstats.data.sample import Mask
from relstats.laws import Floats
from relstats.messages import counted
from relstats.readers.cells import Indices
from relstats.readers.layouts.ledger import Ledger


def starts_of_runs(keys: Indices) -> Mask:
    """Which of the sorted `keys` differ from the one before."""
    return np.asarray(np.diff(keys, prepend=-1) != 0)


def running_totals(values: Floats, keys: Indices) -> Floats:
    """Cumulative sums that start anew with each run of equal keys."""
    totals = np.cumsum(values)
    is_first = starts_of_runs(keys)
    return np.asarray(totals - (totals - values)[is_first][np.cumsum(is_first) - 1])


def running_maxima(values: Floats, keys: Indices) -> Floats:
    """Cumulative maxima that start anew with each run of the sorted `keys`."""
    levels, ranks = np.unique(values, return_inverse=True)
    offsets = keys.astype(np.int64) * levels.size
    return np.asarray(levels[np.maximum.accumulate(offsets + ranks) - offsets])


def note_zero_lives(count: int, ledger: Ledger) -> None:
    if count:
        text = counted(
            "{count} life of zero length is left out of the fits.",
            "{count} lives of zero length are left out of the fits.",
            count,
        )
        ledger.note("zero_lives", "info", text)

"""When each unit of a sample was watched, or would have been had it not failed."""

from typing import NamedTuple

import numpy as np

from relstats.data.sample import Sample
from relstats.laws import Floats
from relstats.life.sums import sums_by

_MOST_CLASSES = 100
_GOLDEN = (np.sqrt(5) - 1) / 2


class Watches(NamedTuple):
    """So many `units` are watched from `entry` to `end`, and inspected every `period`.

    One inspection falls at `phase`. A period of 0 is a constant watch, and an infinite one is a
    single look at the end.
    """

    end: Floats
    entry: Floats
    period: Floats
    phase: Floats
    units: Floats


def watches_of(sample: Sample, share: float) -> Watches:
    """The watches of an even selection of the units, in a bounded number of classes by end."""
    failed = _thinned(sample.take(~sample.is_suspended), share)
    failed = failed.take(np.repeat(np.arange(failed.count.size), failed.count))
    survived = _thinned(sample.take(sample.is_suspended & (sample.lower > sample.entry)), share)
    period = failed.upper - np.maximum(failed.lower, failed.entry)
    if sample.has_intervals and (failed.lower <= failed.entry).all():
        period, end = np.full(period.size, np.inf), failed.upper
    else:
        end = _imputed_ends(failed, survived)
    # Nothing says how a survivor was inspected: it takes after one of the failed units.
    borrowed = period[(_even_shares(survived.count.size) * period.size).astype(np.intp)]
    periods = np.concatenate([period, borrowed])
    is_periodic = (periods > 0) & np.isfinite(periods)
    classes, row = np.unique(
        [
            np.concatenate([end, survived.lower]),
            np.concatenate([failed.entry, survived.entry]),
            periods,
            np.where(is_periodic, np.concatenate([failed.upper, survived.lower]), 0.0),
        ],
        axis=1,
        return_inverse=True,
    )
    count = sums_by(row.ravel(), np.concatenate([failed.count, survived.count]))
    if count.size > _MOST_CLASSES:
        steps = np.linspace(0, count.sum(), _MOST_CLASSES + 1)
        classes = classes[:, np.searchsorted(np.cumsum(count), (steps[:-1] + steps[1:]) / 2)]
        count = np.diff(np.round(steps)).astype(float)
    return Watches(classes[0], classes[1], classes[2], classes[3], count)


def _thinned(sample: Sample, share: float) -> Sample:
    ordered = sample.take(np.lexsort((sample.entry, sample.upper, sample.lower)))
    count = np.diff(np.round(share * np.cumsum(ordered.count)), prepend=0).astype(np.int64)
    return Sample(ordered.lower, ordered.upper, count, ordered.entry).take(count > 0)


def _even_shares(size: int) -> Floats:
    """Numbers in (0, 1) of which any run is spread more evenly than random ones would be."""
    return np.asarray((0.5 + _GOLDEN * np.arange(size)) % 1)


def _imputed_ends(failed: Sample, survived: Sample) -> Floats:
    """Draw each from the Kaplan-Meier law of the watches' lengths, given that it saw a failure."""
    reached = failed.upper - failed.entry
    lengths, row = np.unique(survived.lower - survived.entry, return_inverse=True)
    ended = sums_by(row, survived.count)
    failed_later = reached.size - np.searchsorted(np.sort(reached), lengths, side="right")
    lasting = np.cumprod(1 - ended / (np.cumsum(ended[::-1])[::-1] + failed_later))
    so_far = np.append(1.0, lasting)[np.searchsorted(lengths, reached)]
    chosen = np.searchsorted(-lasting, -so_far * _even_shares(reached.size))
    return np.asarray(failed.entry + np.append(lengths, np.inf)[chosen])

"""Turnbull's estimate of the unreliability, for intervals that overlap."""

import numpy as np

from relstats.data.sample import Sample
from relstats.laws import Floats
from relstats.life.sums import sums_by

_TOLERANCE = 1e-10
_MOST_ITERATIONS = 20_000
_MOST_ROW_STEPS = 2e7


def turnbull(sample: Sample, ends: Floats) -> Floats:
    """At each of the failures' distinct upper `ends`, where all of the estimate's mass can lie."""
    rows = sample.take(sample.count > 0)
    since = np.maximum(rows.lower, rows.entry)
    # Each row covers the points from `first` to before `stop`; one more point is "later still".
    first = np.searchsorted(ends, since, side="right") - rows.is_exact
    stop = np.where(rows.is_suspended, ends.size + 1, np.searchsorted(ends, rows.upper) + 1)
    joins = np.where(
        rows.entry > 0, np.minimum(np.searchsorted(ends, rows.entry, "right"), first), 0
    )
    (first, stop, joins), row = np.unique([first, stop, joins], axis=1, return_inverse=True)
    count = sums_by(row.ravel(), rows.count)
    size = ends.size + 1
    # The maximum has no mass on a point unless some row begins just before it.
    mass = (np.bincount(first, minlength=size) > 0).astype(float)
    mass /= mass.sum()
    for _ in range(int(min(_MOST_ITERATIONS, max(_MOST_ROW_STEPS / count.size, 100)))):
        below = np.append(0.0, np.cumsum(mass))
        seen = count / np.maximum(below[stop] - below[first], 1e-300)
        # Each unit that entered late stands for others that failed before they could.
        unseen = count / np.maximum(1 - below[joins], 1e-300) * (joins > 0)
        changes = sums_by(first, seen, size + 1) - sums_by(stop, seen, size + 1)
        changes -= sums_by(joins, unseen, size + 1)
        fresh = mass * np.maximum(np.cumsum(changes)[:-1] + unseen.sum(), 0)
        mass, before = fresh / fresh.sum(), mass
        if np.abs(mass - before).max() < _TOLERANCE:
            break
    return np.asarray(np.minimum(np.cumsum(mass)[:-1], 1.0))

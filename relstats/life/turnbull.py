"""Turnbull's estimate of the unreliability, for intervals that overlap."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from relstats.data.sample import Sample
from relstats.laws import Floats
from relstats.life.sums import sums_by

_TOLERANCE = 1e-11
_MOST_ITERATIONS = 3000
_MOST_ROW_STEPS = 1e7


@dataclass(frozen=True, eq=False)
class _Spans:
    """`count` units failed at some point from `first` to before `stop`, having lived to `joins`.

    The methods take the probability `below` each point, with a last entry of 1.
    """

    first: NDArray[np.intp]
    stop: NDArray[np.intp]
    joins: NDArray[np.intp]
    count: Floats

    def log_likelihood(self, below: Floats) -> float:
        inside = below[self.stop] - below[self.first]
        return float(self.count @ np.log(inside / (1 - below[self.joins])))

    def _slopes(self, below: Floats, power: int) -> tuple[Floats, Floats, Floats]:
        seen = self.count / np.maximum(below[self.stop] - below[self.first], 1e-100) ** power
        unseen = self.count / np.maximum(1 - below[self.joins], 1e-100) * (self.joins > 0)
        at_first, at_stop = (sums_by(ends, seen, below.size) for ends in (self.first, self.stop))
        return at_first, at_stop, sums_by(self.joins, unseen, below.size)

    def redistributed(self, below: Floats) -> Floats:
        """Turnbull's step. Each late entry stands for others that failed before entering."""
        at_first, at_stop, unseen = self._slopes(below, 1)
        gain = np.cumsum(at_first - at_stop - unseen)[:-1] + unseen.sum()
        fresh = np.append(0.0, np.cumsum(np.diff(below) * np.maximum(gain, 0)))
        return np.asarray(fresh / fresh[-1])

    def projected(self, below: Floats) -> Floats:
        """A convex minorant step, which empties the points that Turnbull's only drains."""
        from scipy.optimize import isotonic_regression

        at_first, at_stop, unseen = self._slopes(below, 1)
        curve = (sum(self._slopes(below, 2)[:2]) + np.full(below.size, 1e-100))[1:-1]
        wanted = below[1:-1] + (at_stop - at_first + unseen)[1:-1] / curve
        target = np.concatenate(
            [[0], np.clip(isotonic_regression(wanted, weights=curve).x, 0, 1), [1]]
        )
        height = self.log_likelihood(below)
        for share in (1, 0.5, 0.1):
            trial = below + share * (target - below)
            if height <= self.log_likelihood(trial) < np.inf:
                return np.asarray(trial)
        return below


@np.errstate(divide="ignore", invalid="ignore")
def turnbull(sample: Sample, ends: Floats) -> Floats:
    """At each of the failures' distinct upper `ends`, where all of the estimate's mass can lie."""
    rows = sample.take(sample.count > 0)
    # One point more than the ends stands for "later still".
    first = np.searchsorted(ends, np.maximum(rows.lower, rows.entry), side="right") - rows.is_exact
    stop = np.where(rows.is_suspended, ends.size + 1, np.searchsorted(ends, rows.upper) + 1)
    joins = np.minimum(np.searchsorted(ends, rows.entry, "right"), first) * (rows.entry > 0)
    (first, stop, joins), row = np.unique([first, stop, joins], axis=1, return_inverse=True)
    spans = _Spans(first, stop, joins, sums_by(row.ravel(), rows.count))
    # The maximum has no mass on a point unless some row begins just before it.
    starts = np.cumsum(np.bincount(first, minlength=ends.size + 1) > 0)
    below = np.append(0.0, starts / starts[-1])
    for _ in range(int(min(_MOST_ITERATIONS, max(_MOST_ROW_STEPS / first.size, 30)))):
        below, before = spans.redistributed(spans.projected(below)), below
        if np.abs(below - before).max() < _TOLERANCE:
            break
    return np.asarray(below[1:-1])

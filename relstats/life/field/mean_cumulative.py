"""The mean cumulative function: failures per asset by age, with no law assumed."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from relstats.data.estimate import Confidence
from relstats.data.events import EventLog
from relstats.data.result import LongTable
from relstats.laws import Floats
from relstats.life.sums import sums_by


@dataclass(frozen=True, eq=False)
class MeanCumulative:
    """At each distinct age of failure. With one asset, the errors and bounds are NaN."""

    time: Floats
    mean: Floats
    standard_error: Floats
    lower: Floats
    upper: Floats
    at_risk: Floats

    def content(self) -> LongTable:
        return LongTable(vars(self))


def mean_cumulative(events: EventLog, confidence: Confidence) -> MeanCumulative:
    """Nelson's estimate, with bounds that are symmetric in its logarithm."""
    time, row, failures = np.unique(events.age, return_inverse=True, return_counts=True)
    assets = events.end.size
    at_risk = (assets - np.searchsorted(np.sort(events.end), time)).astype(float)
    mean = np.cumsum(failures / at_risk)
    error = np.full(time.size, np.nan)
    if assets > 1 and time.size:
        error = np.sqrt(_variance(events, time, row, failures, at_risk))
    factor = np.exp(-special.stdtrit(max(assets - 1, 1), confidence.tail) * error / mean)
    lower = mean / factor if confidence.sided == "two" else np.full(time.size, np.nan)
    return MeanCumulative(time, mean, error, lower, mean * factor, at_risk)


def _variance(
    events: EventLog, time: Floats, row: np.ndarray, failures: np.ndarray, at_risk: np.ndarray
) -> Floats:
    """Lawless and Nadeau's: the sum over assets of (own share - common share)², term by term.

    Both shares stop growing when the asset's observation ends.
    """
    common = np.cumsum(failures / at_risk**2)
    step = 1 / at_risk[row]
    own_total = sums_by(events.asset, step, events.end.size)
    own = np.cumsum(step) - (np.cumsum(own_total) - own_total)[events.asset]
    own_squares = np.cumsum(sums_by(row, step * (2 * own - step)))
    first_missed = np.searchsorted(time, events.end, side="right")
    frozen = np.append(0.0, common)[first_missed]

    def over_ended(values: Floats) -> Floats:
        return np.cumsum(sums_by(first_missed, values, time.size + 1))[:-1]

    own_watched = np.cumsum(failures / at_risk) - over_ended(own_total)
    watched = common * (at_risk * common - 2 * own_watched)
    variance = own_squares + watched + over_ended(frozen * (frozen - 2 * own_total))
    # Where all assets have failed equally often, the terms cancel but for rounding.
    return np.where(variance > 1e-13 * own_squares, variance, 0.0)

"""The failures to expect among the units that are still running."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from relstats.data.estimate import Confidence, Estimate, Method
from relstats.laws import Floats, Law
from relstats.life.bounds.bounder import LEANS
from relstats.life.fitted import Fit
from relstats.life.sums import sums_by
from relstats.messages import msg

CARRIED = Method("carried_from_fit", msg("carried from the fit"))

_DRAWS = 4000
_MOST_AGES = 100


@dataclass(frozen=True)
class Outlook:
    """`expected` is the mean count. The count itself will lie from `fewest` to `most`."""

    expected: Estimate
    fewest: int | None
    most: int


@dataclass(frozen=True)
class Forecast:
    """First failures among the `running` units; none is replaced.

    `within` is for a further `time` of operation by each unit, and `by_age` for each unit
    running on until its age is `time`.
    """

    time: float
    running: int
    within: Outlook
    by_age: Outlook


def forecasts(
    fit: Fit, times: Sequence[float], confidence: Confidence, seed: int
) -> tuple[Forecast, ...]:
    sample = fit.sample
    if not (len(times) and sample.suspensions) or fit.workings.bounder(confidence.tail) is None:
        return ()
    ages, row = np.unique(sample.lower[sample.is_suspended], return_inverse=True)
    counts = sums_by(row, sample.count[sample.is_suspended])
    worst, best = (fit.draws(_DRAWS, seed, lean).select(np.s_[:, None]) for lean in LEANS)
    generator = np.random.default_rng(seed)

    def outlook(further: Floats) -> Outlook:
        value = float(_failing(fit.law, ages, further) @ counts) if fit.has_estimate else None
        start, span, units = _few_classes(ages, further, counts)
        ends = []
        for law, level in ((best, confidence.tail), (worst, 1 - confidence.tail)):
            shares = _failing(law, start, span)
            failed = generator.binomial(units.astype(np.int64), shares).sum(axis=1)
            count = np.quantile(failed, level, method="inverted_cdf")
            ends.append((np.quantile(shares @ units, level), int(count)))
        (lower, fewest), (upper, most) = ends
        expected = confidence.estimate(value, lower, upper, CARRIED, higher_is_worse=True)
        return Outlook(expected, fewest if confidence.sided == "two" else None, most)

    return tuple(
        Forecast(
            float(time),
            sample.suspensions,
            outlook(np.full(ages.size, float(time))),
            outlook(np.maximum(time - ages, 0)),
        )
        for time in times
    )


@np.errstate(invalid="ignore")
def _failing(law: Law, age: Floats, further: Floats) -> Floats:
    hazard = law.log_reliability(age) - law.log_reliability(age + further)
    return np.where(further > 0, np.nan_to_num(-np.expm1(-np.maximum(hazard, 0)), nan=1.0), 0.0)


def _few_classes(ages: Floats, further: Floats, counts: Floats) -> tuple[Floats, Floats, Floats]:
    """Merge neighbouring ages, to keep the cost of the draws bounded."""
    is_exposed = (further > 0) & (counts > 0)
    ages, further, counts = ages[is_exposed], further[is_exposed], counts[is_exposed]
    if ages.size <= _MOST_AGES:
        return ages, further, counts
    # Even in age as well as in rank, since the few oldest units may bring most of the failures.
    place = (np.arange(ages.size) / ages.size + (ages - ages[0]) / np.ptp(ages)) / 2
    _, merged = np.unique((place * _MOST_AGES).astype(np.intp), return_inverse=True)
    units = sums_by(merged, counts)
    return (
        sums_by(merged, counts * ages) / units,
        sums_by(merged, counts * further) / units,
        units,
    )

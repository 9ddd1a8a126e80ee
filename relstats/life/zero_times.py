"""The rule for failures at time 0, where the density of most laws is 0 or infinite."""

from dataclasses import replace

import numpy as np

from relstats.data.sample import Sample
from relstats.data.units import amount
from relstats.life.estimators.estimator import FitError
from relstats.messages import Note, counted, msg


def without_zero_times(sample: Sample, share: float = 0.5) -> tuple[Sample, tuple[Note, ...]]:
    """A failure at 0 is taken to have come at this share of the shortest recorded time."""
    if sample.lower.min() > 0:
        return sample, ()
    times = np.concatenate([sample.lower, sample.upper])[np.tile(sample.count > 0, 2)]
    times = times[(times > 0) & np.isfinite(times)]
    if not times.size:
        raise FitError(msg("Every time is 0, so there is nothing to fit."))
    at_zero = sample.upper == 0
    failures = int(sample.count[at_zero].sum())
    if not failures:
        return sample, ()
    stand_in = float(share * times.min())
    lower, upper = (np.where(at_zero, stand_in, ends) for ends in (sample.lower, sample.upper))
    message = counted(
        "{count} failure at time 0 is fitted as if it came at {time}, half the shortest recorded "
        "time. If that unit never worked, leave it out and report it apart.",
        "{count} failures at time 0 are fitted as if they came at {time}, half the shortest "
        "recorded time. If those units never worked, leave them out and report them apart.",
        count=failures,
        time=amount(stand_in, sample.unit),
    )
    notes = (Note("zero_times", "warning", message),)
    return replace(sample, lower=lower, upper=upper), notes

"""The availability that a stoppage log shows: up time over all time."""

import numpy as np
from scipy import special

from relstats.data.estimate import Confidence, Estimate, Method
from relstats.data.log import Group
from relstats.data.sample import Sample
from relstats.messages import msg

F_RATIO = Method("f_ratio", msg("F distribution"))


def observed_availability(group: Group, confidence: Confidence) -> Estimate | None:
    up, down = group.up_time, group.down_time
    if up is None or down is None or not up + down:
        return None
    value = up / (up + down)
    if group.repairs is None or not (
        up and down and group.sample.failures and group.repairs.failures
    ):
        return Estimate(value)
    levels = [1 - confidence.tail, confidence.tail]
    ratio = down / up * special.fdtri(_freedom(group.sample), _freedom(group.repairs), levels)
    lower, upper = 1 / (1 + ratio)
    return confidence.estimate(value, lower, upper, F_RATIO)


def _freedom(sample: Sample) -> float:
    """Exact for exponential times, and fewer for times that scatter more than those."""
    times, count = sample.midpoints, sample.count
    mean = np.average(times, weights=count)
    squared_variation = np.average((times / mean - 1) ** 2, weights=count) if mean else 1.0
    return float(2 * sample.failures / max(squared_variation, 1.0))

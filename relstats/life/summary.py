"""A sample's counts and moments, and Student's bounds on its mean."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from relstats.data.estimate import Confidence, Estimate
from relstats.data.sample import Sample
from relstats.life.bounds.student import STUDENT
from relstats.life.life_table import life_table
from relstats.messages import Message, msg

_NORMAL_UP_TO = 0.33


@dataclass(frozen=True)
class Summary:
    """The moments are None where units are suspended or enter late: they would mislead."""

    size: int
    failures: int
    suspensions: int
    total_time: float
    mean: float | None = None
    sd: float | None = None
    cv: float | None = None
    hint: Message | None = None
    """The handbooks' first guess at the law, from the coefficient of variation."""


def summarise(sample: Sample) -> Summary:
    counts = sample.size, sample.failures, sample.suspensions, sample.total_time
    if sample.suspensions or sample.is_truncated:
        return Summary(*counts)
    failed = sample.take(~sample.is_suspended)
    mean = float(np.average(failed.midpoints, weights=failed.count))
    if sample.size < 2 or not mean:
        return Summary(*counts, mean)
    sd = float(np.sqrt(failed.count @ (failed.midpoints - mean) ** 2 / (sample.size - 1)))
    return Summary(*counts, mean, sd, sd / mean, _hint(sd / mean))


def _hint(cv: float) -> Message:
    if cv <= _NORMAL_UP_TO:
        return msg(
            "The coefficient of variation is {cv:3}. By the handbooks' rule, a value up to about "
            "0.33 suggests the normal law.",
            cv=cv,
        )
    return msg(
        "The coefficient of variation is {cv:3}. By the handbooks' rule, a value above about "
        "0.33 suggests the Weibull law.",
        cv=cv,
    )


def student_mean(sample: Sample, summary: Summary, confidence: Confidence) -> Estimate | None:
    """For complete and grouped samples. It takes the mean of the sample to be normal."""
    if summary.mean is None or not summary.sd:
        return None
    if sample.has_intervals and life_table(sample) is None:
        return None
    margin = -special.stdtrit(sample.size - 1, confidence.tail) * summary.sd / np.sqrt(sample.size)
    return confidence.estimate(summary.mean, summary.mean - margin, summary.mean + margin, STUDENT)

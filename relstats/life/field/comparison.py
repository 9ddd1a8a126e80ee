"""Do the groups differ in their lives? The log-rank test, which assumes no law."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from relstats.data.sample import Sample
from relstats.messages import Message, msg

_MOST_GROUPS = 200
_MOST_UNITS = 5_000_000
_MOST_CELLS = 2e7
_LEAST_FAILURES_A_GROUP = 5


@dataclass(frozen=True)
class LogRank:
    """`verdict` says what the test shows, or why it could not be made."""

    verdict: Message
    statistic: float | None = None
    dof: int | None = None
    p_value: float | None = None


def log_rank(samples: Sequence[Sample], significance: float) -> LogRank:
    if obstacle := _obstacle(samples):
        return LogRank(obstacle)
    from statsmodels.duration.survfunc import survdiff

    first_failure = min(s.upper[s.count > 0].min() for s in samples)
    # A group with no unit at risk at any failure has no say, and would make the variance singular.
    compared = [s for s in samples if s.lower[s.count > 0].max() >= first_failure]
    time, failed, entry = (
        np.concatenate([np.repeat(getattr(s, column), s.count) for s in compared])
        for column in ("lower", "is_exact", "entry")
    )
    group = np.repeat(np.arange(len(compared)), [s.size for s in compared])
    nothing_shared = msg(
        "The groups were not at risk at the same ages, so they cannot be compared."
    )
    if len(compared) < 2:
        return LogRank(nothing_shared)
    # A unit is at risk only after it enters, but statsmodels counts it from that very age.
    since = np.where(entry > 0, np.minimum(np.nextafter(entry, np.inf), time), -1.0)
    try:
        with np.errstate(all="ignore"):
            statistic, _ = survdiff(time, failed, group, entry=since if entry.any() else None)
    except np.linalg.LinAlgError:
        return LogRank(nothing_shared)
    dof = len(compared) - 1
    p_value = float(special.chdtrc(dof, statistic))
    is_rough = failed.sum() < _LEAST_FAILURES_A_GROUP * len(compared)
    return LogRank(_verdict(p_value, significance, is_rough), float(statistic), dof, p_value)


def _obstacle(samples: Sequence[Sample]) -> Message | None:
    if any(sample.has_intervals for sample in samples):
        return msg("The log-rank test needs exact failure times. Compare the groups' bounds.")
    if not any(sample.failures for sample in samples):
        return msg("No unit failed, so the groups cannot be compared.")
    cells = len(samples) * sum(sample.count.size for sample in samples)
    units = sum(sample.size for sample in samples)
    if len(samples) > _MOST_GROUPS or cells > _MOST_CELLS or units > _MOST_UNITS:
        return msg("There are too many groups or units for the log-rank test. Compare the bounds.")
    return None


def _verdict(p_value: float, significance: float, is_rough: bool) -> Message:
    if p_value <= significance:
        verdict = msg("The groups differ in their lives (log-rank test, p = {p:2}).", p=p_value)
    else:
        verdict = msg(
            "The data show no difference between the groups (log-rank test, p = {p:2}).", p=p_value
        )
    if is_rough:
        return msg(
            "{verdict} With so few failures in each, that p-value is rough.", verdict=verdict
        )
    return verdict

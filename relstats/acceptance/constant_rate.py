"""Laplace's test of a constant failure rate, on the scale of total time on test.

At a constant rate the failures fall evenly along that scale, whether units are replaced or not.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from relstats.messages import Note, msg

FEWEST_FAILURES = 5
SIGNIFICANCE = 0.1


@dataclass(frozen=True)
class RateTest:
    """`statistic` is standard normal at a constant rate, and positive if the rate rises."""

    failures: int
    mean_share: float
    statistic: float
    p_value: float

    @property
    def is_doubtful(self) -> bool:
        return self.p_value < SIGNIFICANCE


def rate_test(totals: Sequence[float], end: float, *, stopped_at_failure: bool) -> RateTest | None:
    """`totals` are the total times at the failures. None if there are too few to tell."""
    if len(totals) < FEWEST_FAILURES or end <= 0:
        return None
    # A failure that stopped the test is its end, and says nothing of the trend.
    free = totals[:-1] if stopped_at_failure else totals
    share = math.fsum(free) / (len(free) * end)
    statistic = (share - 0.5) * math.sqrt(12 * len(free))
    return RateTest(len(free), share, statistic, math.erfc(abs(statistic) / math.sqrt(2)))


def rate_note(test: RateTest | None, shape: float | None) -> list[Note]:
    if test is None:
        remark = msg(
            "With fewer than {count} failures, the assumed law cannot be tested.",
            count=FEWEST_FAILURES,
        )
        return [Note("rate_not_tested", "info", remark)]
    if not test.is_doubtful:
        return []
    if shape not in (None, 1):
        doubt = msg(
            "The failure times do not agree with the Weibull shape {shape} (p = {p:2}). "
            "The bounds and the verdict rest on that shape, so they are in doubt.",
            shape=shape,
            p=test.p_value,
        )
        return [Note("shape_doubtful", "warning", doubt)]
    if test.statistic > 0:
        doubt = msg(
            "The failure rate does not look constant: it rises, as in wear-out (p = {p:2}). "
            "The bounds and the verdict assume a constant rate, and may flatter the item.",
            p=test.p_value,
        )
    else:
        doubt = msg(
            "The failure rate does not look constant: it falls, as with early failures "
            "(p = {p:2}). The bounds and the verdict assume a constant rate, so they are in doubt.",
            p=test.p_value,
        )
    return [Note("rate_not_constant", "warning", doubt)]

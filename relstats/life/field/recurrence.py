"""Repairable assets: is the rate of their failures rising or falling?"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from relstats.data.estimate import Confidence
from relstats.data.events import EventLog
from relstats.life.field.mean_cumulative import MeanCumulative, mean_cumulative
from relstats.life.field.power_law import PowerLaw, power_law
from relstats.messages import Note, msg


@dataclass(frozen=True)
class LaplaceTest:
    """Standard normal if failures come at a constant rate; positive if the rate rises."""

    statistic: float
    p_value: float


@dataclass(frozen=True, eq=False)
class Recurrence:
    assets: int
    failures: int
    laplace: LaplaceTest | None
    power_law: PowerLaw | None
    mcf: MeanCumulative


def recurrence_of(events: EventLog, confidence: Confidence) -> Recurrence:
    parts = laplace_test(events), power_law(events, confidence), mean_cumulative(events, confidence)
    return Recurrence(len(events.assets), events.age.size, *parts)


def laplace_test(events: EventLog) -> LaplaceTest | None:
    """A failure that ends its asset's observation is that end, and is not counted again."""
    failures = np.bincount(events.asset, minlength=events.end.size)
    closes = events.ends_at_failure & (failures > 0)
    inner = failures - closes
    variance = inner @ events.end**2 / 12
    if not variance:
        return None
    total = events.age.sum() - events.end[closes].sum()
    statistic = float((total - inner @ events.end / 2) / np.sqrt(variance))
    return LaplaceTest(statistic, float(2 * special.ndtr(-abs(statistic))))


def trend_notes(recurrence: Recurrence, significance: float) -> tuple[Note, ...]:
    test = recurrence.laplace
    if test is None or test.p_value > significance:
        return ()
    if test.statistic > 0:
        message = msg(
            "Failures are coming more often as the assets age (Laplace trend test, p = {p:2}). "
            "One life law does not describe them, and flatters the present state: "
            "use the current MTBF of the power-law model.",
            p=test.p_value,
        )
    else:
        message = msg(
            "Failures are coming less often as the assets age (Laplace trend test, p = {p:2}). "
            "One life law does not describe them: use the current MTBF of the power-law model.",
            p=test.p_value,
        )
    return (Note("trend", "warning", message),)

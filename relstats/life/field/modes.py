"""Failure modes: each one's share, and the life that they leave together."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from relstats.data.estimate import Confidence, Estimate
from relstats.data.sample import Sample
from relstats.laws import Floats, Law
from relstats.life.bounds.bounder import LEANS
from relstats.life.field.forecast import CARRIED
from relstats.life.fitted import Fit
from relstats.life.law_analysis import Point

NO_MODE = "(none)"
OTHER_MODES = "(other)"
MOST_FITTED_MODES = 20

_DRAWS = 2000
_NODES = 257


@dataclass(frozen=True)
class ModeShare:
    """One bar of the Pareto chart. `cumulative` includes all the more frequent modes."""

    mode: str
    failures: int
    share: float
    cumulative: float


@dataclass(frozen=True)
class Combination:
    """A unit that fails by the first of its modes, taken as independent, each by its best law."""

    laws: tuple[Law, ...]
    mean_life: Estimate
    b10: Estimate
    points: tuple[Point, ...]

    def reliability(self, time: Floats) -> Floats:
        return np.exp(-_hazard(self.laws, time))

    def content(self) -> dict[str, object]:
        return {"mean_life": self.mean_life, "b10": self.b10, "points": self.points}


def pareto(sample: Sample, further: Sequence[str] = ()) -> tuple[ModeShare, ...]:
    """The sample's failures, and one for each of the `further` modes. Empty if none has a mode."""
    if sample.mode is None and not further:
        return ()
    failed = sample.take(~sample.is_suspended & (sample.count > 0))
    totals = Counter(mode or NO_MODE for mode in further)
    for mode, count in zip(_labels(failed).tolist(), failed.count.tolist(), strict=True):
        totals[mode] += count
    if not totals.keys() - {NO_MODE}:
        return ()
    ranked = sorted(totals.items(), key=lambda pair: (-pair[1], pair[0]))
    failures = totals.total()
    running = np.cumsum([count for _, count in ranked]) / failures
    return tuple(
        ModeShare(mode, count, count / failures, float(so_far))
        for (mode, count), so_far in zip(ranked, running, strict=True)
    )


def samples_by_mode(sample: Sample, shares: Sequence[ModeShare]) -> dict[str, Sample]:
    """In each, the other modes' failures are suspensions. The rarest modes are taken together."""
    if not shares:
        return {}
    labels = _labels(sample)
    kept = shares if len(shares) <= MOST_FITTED_MODES else shares[: MOST_FITTED_MODES - 1]
    members = {share.mode: labels == share.mode for share in kept}
    if len(kept) < len(shares):
        members[OTHER_MODES] = ~np.any(list(members.values()), axis=0)
    samples = {}
    for mode, is_own in members.items():
        is_kept = is_own | (sample.count == 0)
        lower = np.where(is_kept, sample.lower, np.maximum(sample.lower, sample.entry))
        upper = np.where(is_kept, sample.upper, np.inf)
        samples[mode] = Sample(lower, upper, sample.count, sample.entry, unit=sample.unit)
    return samples


def _labels(sample: Sample) -> np.ndarray:
    if sample.mode is None:
        return np.full(sample.count.size, NO_MODE, object)
    return np.where(sample.mode == "", NO_MODE, sample.mode)


def combination(
    fits: Sequence[Fit], times: Sequence[float], confidence: Confidence, seed: int
) -> Combination:
    laws, ages = tuple(fit.law for fit in fits), np.array(times, float)
    values = _figures(laws, ages)[0]
    ends = np.full((2, values.size), np.nan)
    if all(fit.workings.bounder(confidence.tail) for fit in fits):
        for side, lean in enumerate(LEANS):
            drawn = [
                fit.draws(_DRAWS, [seed, index], lean).select(np.s_[:, None])
                for index, fit in enumerate(fits)
            ]
            level = 1 - confidence.tail if side else confidence.tail
            ends[side] = np.quantile(_figures(drawn, ages), level, axis=0)
    mean_life, b10, *reliabilities = (
        confidence.estimate(value, lower, upper, CARRIED)
        for value, lower, upper in zip(values, *ends, strict=True)
    )
    points = (
        Point(time, reliability, Estimate(float(sum(law.hazard(time) for law in laws))))
        for time, reliability in zip(ages.tolist(), reliabilities, strict=True)
    )
    return Combination(laws, mean_life, b10, tuple(points))


def _hazard(laws: Sequence[Law], time: Floats) -> Floats:
    return np.asarray(sum(-law.log_reliability(time) for law in laws))


@np.errstate(all="ignore")
def _figures(laws: Sequence[Law], times: Floats) -> Floats:
    """For each draw: the mean life, B10, and the reliability at each time."""

    def first_to_reach(hazard: float) -> Floats:
        reached = [np.reshape(law.time_at_log_reliability(-hazard), (-1, 1)) for law in laws]
        return np.asarray(np.log(np.clip(np.min(reached, axis=0), 1e-290, 1e290)))

    high = first_to_reach(36)
    low = np.maximum(first_to_reach(1e-7), np.minimum(first_to_reach(1), high - 1) - 16)
    grid = np.exp(low + (high - low) * np.linspace(0, 1, _NODES))
    heights = grid * np.exp(-_hazard(laws, grid))
    simpson = np.array([1, *[4, 2] * (_NODES // 2 - 1), 4, 1]) / (3 * (_NODES - 1))
    mean = heights[:, :1] + (high - low) * (heights @ simpson)[:, None]
    tenth = -np.log(0.9)
    low, high = first_to_reach(tenth / len(laws)), first_to_reach(tenth)
    for _ in range(44):
        middle = (low + high) / 2
        is_past = _hazard(laws, np.exp(middle)) > tenth
        low, high = np.where(is_past, low, middle), np.where(is_past, middle, high)
    reliabilities = np.exp(-_hazard(laws, times)).reshape(len(mean), times.size)
    return np.hstack([mean, np.exp(high), reliabilities])

"""Probability paper: axes on which a fitted law is a straight line."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from relstats.data.estimate import Confidence
from relstats.laws import Floats, Law
from relstats.life.fitted import Fit
from relstats.life.series import Series as VariationSeries
from relstats.messages import Message, Text, msg
from relstats.report.digits import numeral
from relstats.report.document import Axis, Chart, Series
from relstats.report.documents.analysis.subject import time_unit

_LOGARITHMIC = ("weibull", "weibull3", "lognormal", "loglogistic", "gamma")
# Where marks would overlap, the earlier ones here are kept.
_PER_CENT = (50, 10, 90, 1, 99, 0.1, 99.9, 0.01, 99.99, 1e-3, 1e-4, 1e-5, 30, 70, 20, 5, 95, 2, 80)
_FINE_PER_CENT = (40, 60, 15, 25, 3, 0.5, 0.2, 0.05, 0.02, 98, 99.5)
_BAND_POINTS = 13


@dataclass(frozen=True)
class Paper:
    """A share of failed units stands as high as the time by which the law gives that share."""

    law: Law

    @property
    def is_logarithmic(self) -> bool:
        return self.law.name in _LOGARITHMIC

    @property
    def origin(self) -> float:
        return float(self.law.parameters.get("threshold", 0.0))

    @np.errstate(all="ignore")
    def height_at(self, time: ArrayLike) -> Floats:
        middle = self.law.quantile(0.5) - self.origin
        age = np.asarray(time, dtype=float) - self.origin
        return np.asarray(np.log(age / middle) if self.is_logarithmic else age / self.law.sd)

    def height(self, failed: ArrayLike) -> Floats:
        return self.height_at(self.law.quantile(np.clip(failed, 0, 1)))

    def share_axis(self, least: float, most: float) -> Axis:
        shares = np.array([*_PER_CENT, *_FINE_PER_CENT]) / 100
        shares = shares[shares >= least]
        labels = [msg("{value}", value=numeral(100 * share, "exact")) for share in shares]
        starts_at_zero = not self.is_logarithmic and self.law.quantile(0.0) == 0
        low, high = self.height([0.0 if starts_at_zero else least, most]).tolist()
        ticks = list(zip(self.height(shares).tolist(), labels, strict=True))
        return Axis(msg("Unreliability F(t)"), "%", low=low, high=high, ticks=ticks)

    def time_axis(self, unit: str | None) -> Axis:
        label = msg("Time beyond the threshold") if self.origin else msg("Operating time t")
        return Axis(label, time_unit(unit), log=self.is_logarithmic)

    def points(self, label: Text, series: VariationSeries) -> Series:
        return Series(label, series.time - self.origin, self.height(_positions(series)), "points")

    def grid(self, times: Floats, count: int) -> Floats:
        """Times across the paper, reaching a little beyond the given ones."""
        ages = times[times > self.origin] - self.origin
        first, last = (ages.min(), ages.max()) if ages.size else (1.0, 1.0)
        if self.is_logarithmic:
            room = max((last / first) ** 0.08, 1.0 + (first == last))
            return self.origin + np.geomspace(first / room, last * room, count)
        room = 0.08 * (last - first) or last
        return np.linspace(max(first - room, first / 20), last + room, count)


def paper_chart(
    fit: Fit,
    series: VariationSeries,
    confidence: Confidence,
    name: str,
    title: Text | None = None,
    *,
    with_legend: bool = True,
) -> Chart:
    paper = Paper(fit.law)
    times = paper.grid(series.time, _BAND_POINTS)
    across = times - paper.origin
    labels: Sequence[Text] = (band_label(confidence), msg("Fitted law"), msg("Failures"))
    band, line, points = labels if with_legend else ("", "", "")
    lower, upper = fit.band(times, confidence.level, confidence.sided)
    lowest, highest = paper.height(1 - upper), paper.height(1 - lower)
    axis = paper.share_axis(*share_range(series))
    heights = paper.height_at(times)
    drawn = [Series(line, across, heights), paper.points(points, series)]
    if np.isfinite(lower).any():
        is_one_sided = confidence.sided == "lower"
        drawn.insert(0, Series(band, across, heights if is_one_sided else lowest, "band", highest))
    title = title or msg("Probability paper of the law: {law}", law=fit.law.title)
    return Chart(name, title, paper.time_axis(fit.sample.unit), axis, drawn)


def share_range(series: VariationSeries) -> tuple[float, float]:
    """Shares of failed units a little beyond those of the points."""
    shares = _positions(series)
    shares = shares[(shares > 0) & (shares < 1)]
    least, most = (shares.min(), shares.max()) if shares.size else (0.2, 0.8)
    odds = np.array([least / (1 - least) / 2, 1.8 * most / (1 - most)])
    low, high = (odds / (1 + odds)).tolist()
    return low, high


def _positions(series: VariationSeries) -> Floats:
    """An iterated estimate only nears 1. That is still all the units, and lies off the paper."""
    is_all = series.position > 1 - 0.01 / series.count.sum()
    return np.where(is_all, 1.0, series.position)


def band_label(confidence: Confidence) -> Message:
    if confidence.sided == "two":
        return msg("{level:%} confidence band", level=confidence.level)
    return msg("One-sided {level:%} bound", level=confidence.level)

"""The empirical reliability, density and failure rate, each with the fitted law's."""

from dataclasses import replace

import numpy as np

from relstats.data.sample import Sample
from relstats.laws import Floats
from relstats.life.sample_analysis import SampleAnalysis
from relstats.life.series import Series as VariationSeries
from relstats.messages import Message, Text, msg
from relstats.report.document import Axis, Chart, Series
from relstats.report.documents.analysis.paper import band_label
from relstats.report.documents.analysis.subject import Subject, time_axis

_CURVE_POINTS = 81
_BAND_POINTS = 19
_NOTICEABLE_SHARE = 0.25
_NEARLY_ALL = 0.97


def longest_time(sample: Sample) -> float:
    seen = np.where(sample.is_suspended, sample.lower, sample.upper)[sample.count > 0]
    return float(seen.max())


def horizon(analysis: SampleAnalysis) -> float:
    """How far a chart of reliability runs: a few very long lives must not squeeze the rest."""
    series, longest = analysis.series, longest_time(analysis.sample)
    spent = series.time[(series.unreliability >= _NEARLY_ALL) & (series.time > 0)]
    return 1.05 * min(longest, 2 * float(spent[0])) if spent.size else 1.05 * longest


def empirical_reliability(label: Text, sample: Sample, series: VariationSeries) -> Series:
    """Steps where failure times are known. Between inspections nothing is."""
    surviving = 1 - series.unreliability
    if sample.has_intervals:
        return Series(label, series.time, surviving, "points")
    heights = np.append(1.0, surviving)
    times = np.concatenate([[0.0], series.time, [longest_time(sample)]])
    return Series(label, times, np.append(heights, heights[-1]), "steps")


def reliability_axis(*, low: float | None = None) -> Axis:
    return Axis(msg("Reliability R(t)"), low=low, high=1.0)


def reliability_chart(subject: Subject) -> Chart:
    analysis, confidence = subject.analysis, subject.settings.confidence
    sample, end = analysis.sample, horizon(analysis)
    drawn = []
    if analysis.best:
        fit = analysis.best.fit
        # Closer together at the start, where the band opens fastest.
        times = end * np.linspace(0, 1, _BAND_POINTS) ** 1.5
        lower, upper = fit.band(times, confidence.level, confidence.sided)
        if confidence.sided == "lower":
            upper = fit.law.reliability(times)
        drawn.append(Series(band_label(confidence), times, lower, "band", upper))
    if subject.estimated:
        law, times = subject.estimated.fit.law, np.linspace(0, end, _CURVE_POINTS)
        drawn.append(Series(_fitted_label(subject), times, law.reliability(times)))
    drawn.append(empirical_reliability(msg("From the data"), sample, analysis.series))
    falls_far = analysis.series.unreliability.max(initial=0) > 0.7
    return Chart(
        f"{subject.scope}reliability",
        subject.titled(msg("Empirical and fitted reliability")),
        time_axis(sample.unit, high=end),
        reliability_axis(low=0.0 if falls_far else None),
        drawn,
    )


def histogram_chart(subject: Subject) -> Chart:
    intervals = subject.analysis.intervals
    density = np.array([interval.density for interval in intervals])
    polygon = Series(
        msg("Polygon"), [interval.midpoint for interval in intervals], density, "polygon"
    )
    chart = _bars_and_curve(subject, "density", msg("Histogram"), msg("Density f(t)"), density)
    return replace(
        chart,
        name=f"{subject.scope}histogram",
        title=subject.titled(msg("Histogram and polygon, with the fitted density")),
        series=[chart.series[0], polygon, *chart.series[1:]],
    )


def hazard_chart(subject: Subject) -> Chart:
    intervals = subject.analysis.intervals
    hazard = np.array([interval.hazard for interval in intervals], dtype=float)
    chart = _bars_and_curve(
        subject, "hazard", msg("From the data"), msg("Failure rate λ(t)"), hazard
    )
    if subject.estimated is None:
        return chart
    law = subject.estimated.fit.law
    lower, upper = np.array([(interval.lower, interval.upper) for interval in intervals]).T
    with np.errstate(invalid="ignore"):
        failing = -np.expm1(law.log_reliability(upper) - law.log_reliability(lower))
    if not (failing > _NOTICEABLE_SHARE).any():
        return chart
    # Here the bars fall well short of the true rate, so they need a like figure to stand beside.
    label = msg("The law, counted as the data are")
    alike = Series(label, (lower + upper) / 2, failing / (upper - lower), "points")
    return replace(chart, series=[*chart.series, alike])


def _bars_and_curve(
    subject: Subject, function: str, label: Message, quantity: Message, heights: Floats
) -> Chart:
    intervals = subject.analysis.intervals
    edges = np.array([intervals[0].lower, *(interval.upper for interval in intervals)])
    drawn = [Series(label, edges, heights, "bars")]
    top = float(np.nan_to_num(heights).max())
    room = 0.04 * (edges[-1] - edges[0])
    if subject.estimated:
        times = np.linspace(max(edges[0] - room, room / 8), edges[-1] + room, _CURVE_POINTS)
        curve = getattr(subject.estimated.fit.law, function)(times)
        drawn.append(Series(_fitted_label(subject), times, curve))
        # A curve that is infinite at 0 must not flatten the bars.
        top = max(top, min(float(np.nan_to_num(curve).max()), 2.5 * top))
    return Chart(
        f"{subject.scope}failure_rate",
        subject.titled(msg("Empirical and fitted failure rate")),
        replace(time_axis(subject.analysis.sample.unit), low=max(edges[0] - room, 0)),
        Axis(quantity, subject.rate_unit, low=0.0, high=1.06 * top),
        drawn,
    )


def _fitted_label(subject: Subject) -> Message:
    assert subject.estimated
    return msg("Law: {law}", law=subject.estimated.fit.law.title)

"""What a chart shows, whoever draws it: its usable points, its looks and its limits."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from relstats.laws import Floats
from relstats.messages import Text, msg
from relstats.report.document import Axis, Chart, Ranking, Series

INK = "#222B33"
ACCENT = "#1F4E79"
GRID = "#DDE1E5"
FILL = "#DCE6F0"

_COLOURS = (ACCENT, "#B4531F", "#2E7D4F", "#6B4C9A", "#8A6D00", "#A8326A", "#50606E")
DASH_PATTERNS = 6
MARKER_SHAPES = 5
_MOST_POINTS = 1500
_MOST_BARS = 20
_WIDEST_RATIO = 1e24
_AS_GOOD_AS_INFINITE = 1e100
_TICKS_UP, _TICKS_ACROSS = 17, 11


@dataclass(frozen=True)
class Trace:
    """A series ready to draw. Dashes and markers tell series apart in black and white."""

    series: Series
    x: Floats
    y: Floats
    y_upper: Floats
    colour: str
    dash: int
    marker: int


@dataclass(frozen=True)
class Bars:
    labels: Sequence[Text]
    values: Sequence[float]
    shares_so_far: Sequence[float]


def traces_of(chart: Chart) -> list[Trace]:
    traces = []
    lines = markers = dashed = 0
    shapes = [series.shape for series in chart.series]
    has_solid = "line" in shapes or "steps" in shapes
    is_comparison = shapes.count("points") + shapes.count("polygon") > 1
    for series in chart.series:
        colour, dash, marker = _COLOURS[lines % len(_COLOURS)], lines % DASH_PATTERNS, 0
        if series.shape in ("points", "polygon"):
            colour = _COLOURS[markers % len(_COLOURS)] if is_comparison else INK
            dash, marker = 0, markers % MARKER_SHAPES
            markers += 1
        elif series.shape == "dashed":
            # From the far end of the patterns, so that it meets no solid series' own.
            dash = DASH_PATTERNS - 1 - dashed % (DASH_PATTERNS - 1)
            colour = _COLOURS[-1] if has_solid and not dashed else colour
            lines += bool(dashed) or not has_solid
            dashed += 1
        elif series.shape == "steps" and shapes.count("steps") == 1 and "line" in shapes:
            # The data behind a fitted curve.
            colour, dash = INK, 0
        elif series.shape in ("line", "steps"):
            lines += 1
        x, y, y_upper = _usable(series, chart)
        if y.size:
            traces.append(Trace(series, x, y, y_upper, colour, dash, marker))
    return traces


def limits(axis: Axis, values: Sequence[Floats]) -> tuple[float, float]:
    """The stated limits, or else those of the values. They are never equal."""
    shown = np.concatenate([*values, np.empty(0)])
    shown = shown[np.isfinite(shown) & ((shown > 0) | (not axis.log))]
    least, most = (float(shown.min()), float(shown.max())) if shown.size else (1.0, 1.0)
    low = axis.low if axis.low is not None and (axis.low > 0 or not axis.log) else least
    high = axis.high if axis.high is not None and math.isfinite(axis.high) else most
    if axis.log and low == least:
        low = max(low, high / _WIDEST_RATIO)
    if high - low > 1e-13 * abs(high):
        return low, high
    if axis.log:
        return low / 2, low * 2
    room = abs(low) / 10 or 1.0
    if axis.low is not None:
        return low, low + room
    return low - room, (high if axis.high is not None else high + room)


def chart_limits(
    chart: Chart, traces: Sequence[Trace]
) -> tuple[tuple[float, float], tuple[float, float]]:
    heights = [part for trace in traces for part in (trace.y, trace.y_upper)]
    heights += [np.zeros(1) for trace in traces if trace.series.shape == "bars"]
    return limits(chart.x, [trace.x for trace in traces]), limits(chart.y, heights)


def spaced_ticks(axis: Axis, low: float, high: float, *, upright: bool) -> list[tuple[float, Text]]:
    """The axis's own marks, less those that would overlap. Marks listed earlier are kept."""
    scale = math.log if axis.log else float
    room = (scale(high) - scale(low)) / (_TICKS_UP if upright else _TICKS_ACROSS)
    kept: list[tuple[float, Text]] = []
    for position, label in axis.ticks:
        if low <= position <= high and all(
            abs(scale(position) - scale(other)) >= room for other, _ in kept
        ):
            kept.append((position, label))
    return sorted(kept, key=lambda tick: tick[0])


def stepped(trace: Trace) -> tuple[Floats, Floats]:
    """The corners of steps, or of the outline of bars."""
    if trace.series.shape == "steps":
        return np.repeat(trace.x, 2)[1:], np.repeat(trace.y, 2)[:-1]
    ground = np.zeros(trace.y.size)
    x = np.column_stack([trace.x[:-1], trace.x[:-1], trace.x[1:], trace.x[1:]])
    return x.ravel(), np.column_stack([ground, trace.y, trace.y, ground]).ravel()


def bars_of(ranking: Ranking) -> Bars:
    """Longest first. A Pareto chart gathers its tail into one bar; other rankings drop it."""
    pairs = zip(ranking.labels, ranking.values, strict=True)
    ranked = sorted((pair for pair in pairs if math.isfinite(pair[1])), key=lambda pair: -pair[1])
    if len(ranked) > _MOST_BARS:
        rest = sum(value for _, value in ranked[_MOST_BARS - 1 :])
        last = (msg("All others"), rest) if ranking.cumulative else ranked[_MOST_BARS - 1]
        ranked = [*ranked[: _MOST_BARS - 1], last]
    values = [float(value) for _, value in ranked]
    shares = np.cumsum(values) / (sum(values) or 1.0)
    return Bars([label for label, _ in ranked], values, shares.tolist())


def _usable(series: Series, chart: Chart) -> tuple[Floats, Floats, Floats]:
    x, y = np.asarray(series.x, dtype=float), np.asarray(series.y, dtype=float)
    if series.shape == "bars":
        count = max(int(np.isfinite(x).sum()) - 1, 0)
        y = np.where(np.isfinite(y), y, 0.0)[:count]
        return x[: count + 1], y, y
    y_upper = y if series.y_upper is None else np.asarray(series.y_upper, dtype=float)
    if series.shape == "band":
        # A band that runs off the chart is drawn up to its edge.
        low, high = chart.y.low, chart.y.high
        if low is not None and high is not None and chart.y.ticks and not chart.y.log:
            # Well beyond the edge, so that the band crosses it at its true slope.
            low, high = 2 * low - high, 2 * high - low
        if low is not None or high is not None:
            y, y_upper = np.clip(y, low, high), np.clip(y_upper, low, high)
    is_usable = (np.abs([x, y, y_upper]) < _AS_GOOD_AS_INFINITE).all(axis=0)
    is_usable &= (x > 0) | (not chart.x.log)
    is_usable &= (y > 0) | (not chart.y.log)
    kept = np.flatnonzero(is_usable)
    if kept.size > _MOST_POINTS:
        # Denser towards both ends, where single points matter.
        spread = (1 - np.cos(np.linspace(0, np.pi, _MOST_POINTS))) / 2
        kept = kept[np.unique(np.round(spread * (kept.size - 1)).astype(int))]
    return x[kept], y[kept], y_upper[kept]

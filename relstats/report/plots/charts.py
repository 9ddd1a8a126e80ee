"""Charts and rankings on matplotlib axes."""

import math
import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib import ticker
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis as PlotAxis
from matplotlib.axis import YAxis
from matplotlib.transforms import ScaledTranslation

from relstats.messages import msg
from relstats.report.digits import round_column
from relstats.report.document import Axis, Chart, Ranking
from relstats.report.language import Language
from relstats.report.plots.traces import (
    ACCENT,
    FILL,
    GRID,
    INK,
    Trace,
    bars_of,
    chart_limits,
    spaced_ticks,
    stepped,
    traces_of,
)

FONT_SIZE = 8.5
PLAIN_TEXT: dict[str, Any] = {"parse_math": False, "usetex": False, "color": INK}
"""Keeps a `$` in users' text from starting a formula."""

_DASHES = ("-", (0, (7, 2)), (0, (6, 2, 1, 2)), (0, (1, 1.5)), (0, (6, 2, 1, 2, 1, 2)), (0, (3, 2)))
_MARKERS = "os^Dv"
_LEGEND_CHARACTERS = 88


def draw_chart(chart: Chart, ax: Axes, language: Language) -> None:
    traces = traces_of(chart)
    _frame(ax)
    ax.set_xscale("log" if chart.x.log else "linear")
    ax.set_yscale("log" if chart.y.log else "linear")
    drawn = [(_draw(trace, ax), language.say(trace.series.label)) for trace in traces]
    across, up = chart_limits(chart, traces)
    ax.set_xlim(_padded(chart.x, *across, margin=0.02))
    ax.set_ylim(_padded(chart.y, *up, margin=0.05))
    _mark(ax.xaxis, chart.x, language)
    _mark(ax.yaxis, chart.y, language)
    _legend(ax, [(artist, label) for artist, label in drawn if label])


def draw_ranking(ranking: Ranking, ax: Axes, language: Language) -> None:
    """Bars lie flat, so that long names stay readable."""
    bars = bars_of(ranking)
    _frame(ax)
    ax.grid(False, axis="y")
    positions = np.arange(len(bars.values))
    ax.set_xscale("log" if ranking.axis.log else "linear")
    drawn = ax.barh(positions, bars.values, 0.68, color=FILL, edgecolor=ACCENT, linewidth=0.8)
    names = [wrapped(language.say(label), 36, 2) for label in bars.labels]
    ax.set_yticks(positions, names, size=FONT_SIZE, **PLAIN_TEXT)
    ax.set_ylim(max(len(names), 1) - 0.4, -0.6)
    total = sum(bars.values)
    if ranking.cumulative and total > 0:
        so_far = np.multiply(bars.shares_so_far, total)
        (line,) = ax.plot(so_far, positions, "o-", color=INK, linewidth=1, markersize=3.5)
        ax.set_xlim(0, total * 1.03)
        top = ax.secondary_xaxis("top")
        top.set_xticks(np.linspace(0, total, 6), [f"{share}%" for share in range(0, 101, 20)])
        top.tick_params(labelsize=FONT_SIZE, colors=INK, length=2.5)
        _mark(ax.xaxis, ranking.axis, language)
        _legend(ax, [(line, language.say(msg("Cumulative share")))])
        return
    figures = [language.say(figure and figure.numeral()) for figure in round_column(bars.values)]
    ax.bar_label(drawn, figures, padding=3, size=FONT_SIZE - 0.5, **PLAIN_TEXT)
    ax.margins(x=0.16)
    _mark(ax.xaxis, ranking.axis, language)


def wrapped(text: str, width: int, most_lines: int) -> str:
    lines = [line for part in text.split("\n") for line in textwrap.wrap(part, width)]
    return "\n".join(lines[:most_lines]) + ("…" if len(lines) > most_lines else "")


def _frame(ax: Axes) -> None:
    ax.set_axisbelow(True)
    ax.grid(True, color=GRID, linewidth=0.6)
    ax.spines[["top", "right"]].set_visible(False)
    ax.spines[["left", "bottom"]].set(color="#7A858F", linewidth=0.7)
    ax.tick_params(labelsize=FONT_SIZE, labelcolor=INK, color="#7A858F", length=2.5)
    ax.tick_params(which="minor", length=0)


def _draw(trace: Trace, ax: Axes) -> Artist:
    shape, colour = trace.series.shape, trace.colour
    if shape == "band":
        return ax.fill_between(trace.x, trace.y, trace.y_upper, color=colour, alpha=0.15, lw=0)
    if shape == "bars":
        return ax.fill(*stepped(trace), facecolor=FILL, edgecolor="#7F9AB5", linewidth=0.7)[0]
    if shape in ("points", "polygon"):
        is_crowded = trace.x.size > 150
        return ax.plot(
            trace.x,
            trace.y,
            color=colour,
            linestyle="-" if shape == "polygon" else "",
            linewidth=0.8,
            marker=_MARKERS[trace.marker],
            markersize=2 if is_crowded else 6 if trace.x.size == 1 else 4,
            markerfacecolor=colour if is_crowded or trace.x.size == 1 else "white",
            markeredgewidth=0 if is_crowded else 0.9,
            zorder=3 if is_crowded else 5,
        )[0]
    x, y = stepped(trace) if shape == "steps" else (trace.x, trace.y)
    width = 1.6 if shape == "line" else 0.9 if colour == INK else 1.2
    return ax.plot(x, y, color=colour, linestyle=_DASHES[trace.dash], linewidth=width, zorder=4)[0]


def _padded(axis: Axis, low: float, high: float, margin: float) -> tuple[float, float]:
    if axis.log:
        factor = (high / low) ** margin
        below, above = low / factor, high * factor
    else:
        room = (high - low) * margin
        below, above = (low - room if low else low), high + room
    # A line along a stated top edge, such as a reliability of 1, must not be cut in half.
    edge = high if axis.log or axis.ticks else high + (high - low) * 0.01
    return (low if axis.low == low else below), (edge if axis.high == high else above)


def _mark(plot_axis: PlotAxis, axis: Axis, language: Language) -> None:
    label = language.with_unit(axis.label, axis.unit)
    upright = isinstance(plot_axis, YAxis)
    width = 33 if upright else 90
    plot_axis.set_label_text(wrapped(label, width, 2), size=FONT_SIZE, **PLAIN_TEXT)
    low, high = sorted(plot_axis.get_view_interval())
    plot_axis.set_minor_formatter(ticker.NullFormatter())
    if axis.ticks:
        ticks = spaced_ticks(axis, low, high, upright=upright)
        labels = [language.say(label) for _, label in ticks]
        plot_axis.set_ticks([position for position, _ in ticks], labels, **PLAIN_TEXT)
        return
    plot_axis.set_major_formatter(_Numerals(language))
    if axis.log and high / low > 6:
        marks = (1, 2, 3, 5, 7) if high / low < 25 else (1, 2, 5) if high / low < 500 else (1,)
        plot_axis.set_major_locator(ticker.LogLocator(subs=marks, numticks=9))
        if high / low < 1e5:
            plot_axis.grid(True, which="minor", color=GRID, linewidth=0.3)
    else:
        locator = ticker.MaxNLocator(8, steps=[1, 2, 5, 10], integer=axis.whole_numbers)
        plot_axis.set_major_locator(locator)


class _Numerals(ticker.Formatter):
    """Marks in the language's notation, each in full, with no common offset or factor."""

    def __init__(self, language: Language) -> None:
        self.language = language

    def __call__(self, x: float, pos: int | None = None) -> str:
        return self.language.number(float(x), 6)

    def format_ticks(self, values: list[float]) -> list[str]:
        step = float(np.diff(values).min()) if len(values) > 1 else 0.0
        if step <= 0:
            return [self(value) for value in values]
        decimals = -math.floor(math.log10(step) + 1e-6)
        rounded = [round(float(value), decimals) + 0.0 for value in values]
        is_even = np.allclose(np.diff(values), step, rtol=1e-3, atol=0)
        if is_even and 1e-3 <= max(map(abs, rounded)) < 1e9:
            return [self.language.numeral(f"{value:.{max(decimals, 0)}f}") for value in rounded]
        if min(abs(value) or 1 for value in rounded) < 1e-4 or max(map(abs, rounded)) < 1e-3:
            return [self._power(value) for value in rounded]
        return [self(value) for value in rounded]

    def _power(self, value: float) -> str:
        if value in (0, 1):
            return self(value)
        mantissa, exponent = f"{value:.6e}".split("e")
        text = self.language.numeral(f"{mantissa.rstrip('0').rstrip('.')}e{int(exponent)}")
        return text.removeprefix("1·")


def _legend(ax: Axes, entries: Sequence[tuple[Artist, str]]) -> None:
    """Below the chart, where it can cover nothing."""
    if not entries:
        return
    labels = [wrapped(label, 42, 2) for _, label in entries]
    longest = max(len(line) for label in labels for line in label.split("\n"))
    fits_one_row = sum(len(label) + 8 for label in labels) <= _LEGEND_CHARACTERS
    below = ax.transAxes + ScaledTranslation(0, -0.42, ax.figure.dpi_scale_trans)
    legend = ax.legend(
        [artist for artist, _ in entries],
        ["-"] * len(entries),
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        bbox_transform=below,
        ncols=len(labels) if fits_one_row else max(_LEGEND_CHARACTERS // (longest + 8), 2),
        frameon=False,
        fontsize=FONT_SIZE - 0.5,
        handlelength=2.6,
        columnspacing=1.4,
    )
    # Set afterwards, since a legend drops a label that starts with an underscore.
    for text, label in zip(legend.get_texts(), labels, strict=True):
        text.set(text=label, **PLAIN_TEXT)

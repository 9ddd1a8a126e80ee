"""Excel's own charts, drawn from a sheet of their data."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from relstats.laws import Floats
from relstats.messages import Text, msg
from relstats.report.document import Axis, Chart, Ranking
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
from relstats.report.writers.xlsx.book import Book
from relstats.report.writers.xlsx.measures import text_width

_Options = dict[str, Any]

_DASHES = ("solid", "long_dash", "dash_dot", "round_dot", "long_dash_dot_dot", "dash")
_MARKERS = ("circle", "square", "triangle", "diamond", "x")
_FONT = {"name": "Calibri", "size": 10, "color": INK, "bold": False}
_GRID_LINE = {"color": GRID, "width": 0.5}
_CHART_PIXELS = 360
_FIRST_DATA_ROW = 2


class ChartMaker:
    def __init__(self, book: Book) -> None:
        self.book = book
        self._columns = 0

    def chart_of(self, plot: Chart | Ranking) -> tuple[Any, int]:
        """The chart, and its height in pixels."""
        title = self.book.language.say(plot.title)
        self.book.write_text(self._data, 0, self._columns, title, {"bold": True})
        chart, height = self._scatter(plot) if isinstance(plot, Chart) else self._ranking(plot)
        font = {**_FONT, "size": 12, "bold": True}
        chart.set_title({"name": self._literal(title), "name_font": font})
        chart.set_chartarea({"border": {"color": GRID}})
        self._columns += 1
        return chart, height

    @cached_property
    def _data(self) -> Any:
        sheet = self.book.add_sheet(msg("Chart data"))
        sheet.set_tab_color("#A6A6A6")
        sheet.freeze_panes(_FIRST_DATA_ROW, 0)
        sheet.fit_to_pages(1, 1)
        sheet.set_landscape()
        sheet.set_row(1, 48)
        return sheet

    def _literal(self, text: object) -> str:
        """XlsxWriter reads a name with "=" or "Sheet!A1" in it as a reference."""
        said = self.book.language.say(text)[:250].replace("!", "!\u200b")
        return f"\u200b{said}" if said.startswith("=") else said

    def _column(self, header: Text, values: Iterable[float | str]) -> list[object]:
        """Store a column, and give its range. NaN leaves a gap in a line."""
        column, row = self._columns, _FIRST_DATA_ROW
        self._columns += 1
        self._data.set_column(column, column, 15)
        look = {"text_wrap": True, "bottom": 1, "valign": "bottom"}
        self.book.write_text(self._data, 1, column, self.book.language.say(header), look)
        for row, value in enumerate(values, _FIRST_DATA_ROW):
            if isinstance(value, str):
                self.book.write_text(self._data, row, column, value, {})
            elif math.isfinite(value):
                self._data.write_number(row, column, value)
        return [self._data.name, _FIRST_DATA_ROW, column, row, column]

    def _scatter(self, plot: Chart) -> tuple[Any, int]:
        traces = traces_of(plot)
        across, up = chart_limits(plot, traces)
        if plot.y.ticks and plot.x.log and not plot.x.ticks:
            # Excel's own logarithmic axis runs over whole decades, most of which would be empty.
            plot = replace(plot, x=replace(plot.x, ticks=_logarithmic_ticks(*across)))
        x_axis, y_axis = self._axis(plot.x, *across), self._axis(plot.y, *up)
        series = [
            *self._marks(plot.y, y_axis, x_axis, upright=True),
            *self._marks(plot.x, x_axis, y_axis, upright=False),
            *(options for trace in traces for options in self._series(trace, plot, up)),
        ] or [self._line(plot.x.label, "", [math.nan], [math.nan])]
        chart = self.book.workbook.add_chart({"type": "scatter", "subtype": "straight"})
        for options in series:
            chart.add_series(options)
        unnamed = [number for number, options in enumerate(series) if not options["name"]]
        legend = {"position": "bottom", "font": _FONT, "delete_series": unnamed}
        chart.set_legend({"none": True} if len(unnamed) == len(series) else legend)
        if plot.y.ticks or plot.x.ticks:
            # Excel leaves no room for marks that it takes for the labels of points.
            height = 0.72 if len(unnamed) == len(series) else 0.64
            chart.set_plotarea({"layout": {"x": 0.11, "y": 0.12, "width": 0.85, "height": height}})
            wide, tall = (3.2 * text_width(axis["name"]) for axis in (x_axis, y_axis))
            x_axis["name_layout"] = {"x": max(0.53 - wide / 700, 0.01), "y": height + 0.19}
            middle = 0.12 + height / 2
            y_axis["name_layout"] = {"x": 0.015, "y": max(middle - tall / _CHART_PIXELS, 0.01)}
        chart.set_x_axis(x_axis)
        chart.set_y_axis(y_axis)
        return chart, _CHART_PIXELS

    def _line(
        self, x_label: Text, label: Text, x: Iterable[float], y: Iterable[float], **look: Any
    ) -> _Options:
        return {
            "name": self._literal(label),
            "categories": self._column(x_label, x),
            "values": self._column(label, y),
            "marker": {"type": "none"},
            **look,
        }

    def _series(self, trace: Trace, plot: Chart, up: tuple[float, float]) -> list[_Options]:
        shape, label = trace.series.shape, trace.series.label
        width = 1 if trace.colour == INK else 1.75
        line: _Options = {"color": trace.colour, "width": width, "dash_type": _DASHES[trace.dash]}
        if shape == "band":
            # Excel cannot shade between curves: the two edges are one thin line with a gap.
            x = np.concatenate([trace.x, [math.nan], trace.x])
            y = np.concatenate([trace.y, [math.nan], trace.y_upper])
            if plot.y.ticks:
                y = np.where((y > up[0]) & (y < up[1]), y, math.nan)
            thin = {**line, "width": 0.75, "dash_type": "square_dot", "transparency": 35}
            return [self._line(plot.x.label, label, x, y, line=thin)]
        x, y = stepped(trace) if shape in ("steps", "bars") else (trace.x, trace.y)
        look: _Options = {"line": line}
        if shape == "bars":
            look = {"line": {"color": "#7F9AB5", "width": 1.25}}
        elif shape in ("points", "polygon"):
            look = {
                "line": {**line, "width": 0.75} if shape == "polygon" else {"none": True},
                "marker": {
                    "type": _MARKERS[trace.marker],
                    "size": 5 if x.size <= 150 else 2,
                    "border": {"color": trace.colour},
                    "fill": {"color": trace.colour},
                },
            }
        return [self._line(plot.x.label, label, x, y, **look)]

    def _marks(
        self, axis: Axis, own: _Options, other: _Options, *, upright: bool
    ) -> list[_Options]:
        """Excel has no probability scale: its grid is a series, and its marks label another."""
        ticks = spaced_ticks(axis, own["min"], own["max"], upright=upright) if axis.ticks else []
        if not ticks:
            return []
        places = np.array([position for position, _ in ticks])
        ends: Floats = np.tile([other["min"], other["max"], math.nan], places.size)
        order = 1 if upright else -1
        grid = (ends, np.repeat(places, 3))[::order]
        # A point exactly on the edge may be rounded off the chart, and its label with it.
        edge = other["min"] + 1e-9 * (other["max"] - other["min"])
        anchors = (np.full(places.size, edge), places)[::order]
        labels = {
            "value": True,
            "position": "left" if upright else "below",
            "font": _FONT,
            "custom": [{"value": self._literal(label), "font": _FONT} for _, label in ticks],
        }
        return [
            self._line(msg("Grid lines"), "", *grid, line=_GRID_LINE),
            self._line(msg("Axis marks"), "", *anchors, line={"none": True}, data_labels=labels),
        ]

    def _axis(self, axis: Axis, low: float, high: float) -> _Options:
        options = self._plain_axis(axis) | {"crossing": "min"}
        if axis.ticks:
            hidden = {"label_position": "none", "major_tick_mark": "none"}
            options |= {**hidden, "major_gridlines": {"visible": False}}
            return options | {"min": low, "max": high, "log_base": 10 if axis.log else None}
        if axis.log:
            least, most = math.floor(math.log10(low)), math.ceil(math.log10(high))
            minor = {"visible": most - least <= 5, "line": {"color": "#EEF0F2", "width": 0.25}}
            options |= {"log_base": 10, "minor_gridlines": minor}
            pattern = "General" if least >= -4 else "0E+00"
            return options | {"min": 10.0**least, "max": 10.0**most, "num_format": pattern}
        step = _round_step((high - low) / 7)
        if axis.whole_numbers:
            step, low = max(step, 1), 0 if -1 < low < 0 else low
        decimals = -math.floor(math.log10(step) + 1e-9)
        pattern = "0." + "0" * decimals if decimals > 0 else "0"
        return options | {
            "min": round(math.floor(low / step + 1e-9) * step, decimals),
            "max": round(math.ceil(high / step - 1e-9) * step, decimals),
            "major_unit": step,
            "num_format": pattern if max(abs(low), abs(high)) >= 1e-3 else "0.0E+00",
        }

    def _plain_axis(self, axis: Axis) -> _Options:
        return {
            "name": self._literal(self.book.language.with_unit(axis.label, axis.unit)),
            "name_font": _FONT,
            "num_font": _FONT,
            "line": {"color": "#7A858F"},
            "major_gridlines": {"visible": True, "line": _GRID_LINE},
        }

    def _ranking(self, plot: Ranking) -> tuple[Any, int]:
        bars = bars_of(plot)
        names = self._column("", [_shortened(self.book.language.say(n)) for n in bars.labels])
        chart = self.book.workbook.add_chart({"type": "column" if plot.cumulative else "bar"})
        chart.add_series(
            {
                "name": self._literal(plot.axis.label),
                "categories": names,
                "values": self._column(plot.axis.label, bars.values),
                "fill": {"color": FILL},
                "border": {"color": ACCENT},
                "gap": 45,
            }
        )
        values = self._plain_axis(plot.axis) | {"log_base": 10 if plot.axis.log else None}
        if not plot.cumulative:
            # In a bar chart XlsxWriter's y axis is the upright one, with the names.
            chart.set_y_axis({"reverse": True, "num_font": _FONT, "crossing": "max"})
            chart.set_x_axis(values)
            chart.set_legend({"none": True})
            return chart, 120 + 24 * len(bars.values)
        chart.combine(self._cumulative_line(names, bars.shares_so_far))
        chart.set_x_axis({"num_font": _FONT})
        chart.set_y_axis(values | {"min": 0, "max": sum(bars.values) or 1})
        chart.set_legend({"position": "bottom", "font": _FONT})
        return chart, _CHART_PIXELS + 60

    def _cumulative_line(self, names: Sequence[object], shares: Sequence[float]) -> Any:
        label = msg("Cumulative share")
        line = self.book.workbook.add_chart({"type": "line"})
        line.add_series(
            {
                "name": self._literal(label),
                "categories": names,
                "values": self._column(label, shares),
                "y2_axis": True,
                "line": {"color": INK, "width": 1},
                "marker": {"type": "circle", "fill": {"color": INK}, "border": {"color": INK}},
            }
        )
        line.set_y2_axis({"min": 0, "max": 1, "num_format": "0%", "num_font": _FONT})
        return line


def _logarithmic_ticks(low: float, high: float) -> list[tuple[float, Text]]:
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    factors = (1, 5, 2) if high / low > 20 else (1, 5, 2, 3, 7, 1.5, 4, 6, 8, 9, 1.2, 2.5)
    places = [float(f"{factor}e{power}") for factor in factors for power in powers]
    if high / low < 2:
        step = _round_step((high - low) / 6)
        places = [step * n for n in range(math.ceil(low / step), math.floor(high / step) + 1)]
    return [(place, msg("{value:8}", value=place)) for place in places]


def _shortened(name: str) -> str:
    return name if len(name) <= 40 else f"{name[:39]}…"


def _round_step(least: float) -> float:
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least * 0.85)

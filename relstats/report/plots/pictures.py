"""A plot as a matplotlib figure, or as a picture for a page."""

import io
import threading
import warnings
from dataclasses import dataclass
from typing import Literal

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from relstats.messages import Message, counted
from relstats.report.document import Chart, Drawing, Ranking
from relstats.report.language import Language
from relstats.report.plots import Plot
from relstats.report.plots.charts import PLAIN_TEXT, draw_chart, draw_ranking, wrapped
from relstats.report.plots.drawings import draw_layout, lay_out
from relstats.report.plots.traces import bars_of

ImageFormat = Literal["svg", "png"]

_PAGE_POINTS = (480.0, 620.0)
_CHART_INCHES = (6.6, 3.3)
_DOTS_PER_INCH = 170
_MOST_NODES = 250
_MOST_EDGES = 500
_SMALLEST_SCALE = 0.45
_LARGEST_SIDE_POINTS = 2400.0
# matplotlib's settings are global, and the web page writes reports from several threads.
_ONE_AT_A_TIME = threading.Lock()


@dataclass(frozen=True)
class Picture:
    """`width` and `height` are in points."""

    content: bytes
    width: float
    height: float


class _NotebookFigure(Figure):
    """Shows itself in a notebook that has never loaded pyplot."""

    def _repr_png_(self) -> bytes:
        image = io.BytesIO()
        self.savefig(image, format="png", dpi=110)
        return image.getvalue()


def titled_figure(plot: Plot, language: Language, ax: Axes | None) -> Figure:
    if ax is None:
        width, height = _inches(plot)
        ax = _NotebookFigure((width, height + 0.3), layout="constrained").add_subplot()
    if isinstance(plot, Drawing):
        box = ax.get_window_extent()
        room = (72 * box.width / ax.figure.dpi, 72 * box.height / ax.figure.dpi)
        layout = lay_out(plot, language, room)
        draw_layout(layout, ax, min(room[0] / layout.size[0], room[1] / layout.size[1]))
    else:
        _draw(plot, ax, language)
    ax.set_title(wrapped(language.say(plot.title), 75, 2), loc="left", size=10, **PLAIN_TEXT)
    return ax.figure.figure


def picture_of(
    plot: Plot, language: Language, image_format: ImageFormat, *, on_paper: bool
) -> Picture | Message:
    """The picture, the same on every run, or else the sentence that stands in its place."""
    with (
        _ONE_AT_A_TIME,
        matplotlib.style.context(["default", {"svg.hashsalt": "relstats"}]),
        warnings.catch_warnings(),
    ):
        warnings.filterwarnings("ignore", "Glyph .* missing")
        if isinstance(plot, Drawing):
            figure = _drawing_figure(plot, language, on_paper)
            if figure is None:
                return counted(
                    "A drawing of {count} element is too large to be read here, and is left out.",
                    "A drawing of {count} elements is too large to be read here, and is left out.",
                    len(plot.nodes),
                )
        else:
            figure = Figure(_inches(plot), layout="constrained")
            _draw(plot, figure.add_subplot(), language)
        image = io.BytesIO()
        unsigned = {"Date": None, "Creator": None} if image_format == "svg" else {"Software": None}
        figure.savefig(image, format=image_format, dpi=_DOTS_PER_INCH, metadata=unsigned)
    width, height = 72 * figure.get_size_inches()
    return Picture(image.getvalue(), float(width), float(height))


def _drawing_figure(drawing: Drawing, language: Language, on_paper: bool) -> Figure | None:
    if not 0 < len(drawing.nodes) <= _MOST_NODES or len(drawing.edges) > _MOST_EDGES:
        return None
    layout = lay_out(drawing, language, _PAGE_POINTS)
    scale = layout.scale_within(_PAGE_POINTS)
    if not on_paper:
        # A screen scrolls, so there a drawing is kept readable rather than narrow.
        scale = min(max(scale, 0.8), layout.scale_within((_LARGEST_SIDE_POINTS,) * 2))
    if scale < _SMALLEST_SCALE:
        return None
    figure = Figure((layout.size[0] * scale / 72, layout.size[1] * scale / 72))
    draw_layout(layout, figure.add_axes((0, 0, 1, 1)), scale)
    return figure


def _inches(plot: Plot) -> tuple[float, float]:
    if isinstance(plot, Ranking):
        return _CHART_INCHES[0], (1.3 if plot.cumulative else 0.8) + 0.3 * len(bars_of(plot).values)
    if isinstance(plot, Chart) and not any(series.label for series in plot.series):
        return _CHART_INCHES[0], _CHART_INCHES[1] - 0.65
    return _CHART_INCHES


def _draw(plot: Chart | Ranking, ax: Axes, language: Language) -> None:
    if isinstance(plot, Chart):
        draw_chart(plot, ax, language)
    else:
        draw_ranking(plot, ax, language)

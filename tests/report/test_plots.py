from itertools import combinations

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg

from relstats.messages import Message
from relstats.report.document import Axis, Chart, Drawing, Edge, Node, Ranking, Series
from relstats.report.language import wording_for
from relstats.report.plots import drawings
from relstats.report.plots.pictures import picture_of, titled_figure
from relstats.report.plots.traces import bars_of, traces_of
from tests.report.specimen import curves, diagram, state_graph, tree

ENGLISH = wording_for("en", typeset=True)


def tangle():
    nodes = [Node(name, name, "circle") for name in "abcxyz"]
    edges = [Edge(first, second, "0.1") for first in "abc" for second in "xyz"]
    return Drawing("tangle", "Tangle", nodes, [*edges, Edge("z", "a", "2"), Edge("x", "x", "3")])


def marks(series, language=ENGLISH, log=False):
    figure = titled_figure(Chart("c", "", Axis("x"), Axis("y", log=log), [series]), language, None)
    figure.draw_without_rendering()
    low, high = figure.axes[0].get_ylim()
    labels = figure.axes[0].get_yticklabels()
    return [label.get_text() for label in labels if low <= label.get_position()[1] <= high]


@pytest.mark.parametrize("has_graphviz", [True, False])
@pytest.mark.parametrize("drawing", [diagram, tree, state_graph, tangle])
def test_no_labels_of_a_drawing_overlap(drawing, has_graphviz, monkeypatch):
    monkeypatch.setattr(drawings, "find_spec", lambda name: has_graphviz)
    figure = titled_figure(drawing(), ENGLISH, None)
    FigureCanvasAgg(figure).draw()
    boxes = [text.get_window_extent() for text in figure.axes[0].texts if text.get_text()]
    assert len(boxes) >= 6
    assert not any(first.overlaps(second) for first, second in combinations(boxes, 2))


@pytest.mark.parametrize("has_graphviz", [True, False])
def test_every_arrow_runs_from_its_source_to_its_target(has_graphviz, monkeypatch):
    monkeypatch.setattr(drawings, "find_spec", lambda name: has_graphviz)
    layout = drawings.lay_out(tangle(), ENGLISH, (480, 620))
    centres = np.array(layout.placement.centres)
    for link, route in zip(layout.sketch.links, layout.placement.routes, strict=True):
        ends = [np.hypot(*(centres - route.points[at]).T).argmin() for at in (0, -1)]
        assert ends == [link.source, link.target]


def test_a_drawing_too_large_to_read_becomes_a_sentence():
    drawing = Drawing("big", "", [Node(str(n), str(n)) for n in range(300)], [])
    sentence = picture_of(drawing, ENGLISH, "svg", on_paper=True)
    assert isinstance(sentence, Message)
    assert "300 elements" in str(sentence)


def test_marks_near_one_stay_distinct_and_use_the_decimal_comma():
    labels = marks(Series("", [0, 1], [0.9999991, 0.9999997]), wording_for("ru", typeset=True))
    assert len(set(labels)) == len(labels) > 3
    assert all(label.startswith("0,999999") for label in labels)


def test_marks_of_a_logarithmic_axis():
    assert marks(Series("", [0, 1], [1e-6, 1e-2]), log=True) == [f"10⁻{n}" for n in "⁶⁵⁴³²"]


@pytest.mark.parametrize("values", [[], [np.nan, np.inf], [0.0, 0.0], [1.0, 1.0], [1e-300, 1.0]])
@pytest.mark.parametrize("log", [False, True])
def test_a_chart_with_little_to_show_is_still_drawn(values, log):
    assert marks(Series("s", list(range(len(values))), values), log=log)


def test_a_legend_keeps_every_label_as_typed():
    chart = curves()
    legend = titled_figure(chart, ENGLISH, None).axes[0].get_legend()
    assert [text.get_text() for text in legend.get_texts()] == [s.label for s in chart.series]


def test_a_long_series_is_thinned_but_keeps_its_ends():
    x = np.arange(1e5)
    (trace,) = traces_of(Chart("c", "", Axis(""), Axis(""), [Series("", x, x, "points")]))
    assert trace.x.size <= 1500
    assert [*trace.x[:3], trace.x[-1]] == [0, 1, 2, 99999]


def test_a_pareto_chart_gathers_its_tail_and_keeps_the_total():
    bars = bars_of(Ranking("p", "", list(map(str, range(50))), range(50), Axis(""), True))
    assert (len(bars.values), bars.labels[0], sum(bars.values)) == (20, "49", 1225)

import re
import subprocess
import sys

import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy import stats

from relstats.laws import LAWS
from relstats.life.analysis import analyze
from relstats.messages import InputError
from relstats.report.document import Axis, Chart, Paragraph, Table
from relstats.report.documents import document_of
from relstats.report.documents.analysis import fit_blocks
from relstats.report.language import wording_for
from relstats.report.plots import plot, plot_names
from relstats.report.plots.traces import limits
from relstats.report.terminal import print_summary
from tests.report.analyses import CASES, analysis


def blocks_of(result, kind):
    sections = document_of(result).sections
    return [block for section in sections for block in section.blocks if isinstance(block, kind)]


def words_of(result):
    return " ".join(str(block.text) for block in blocks_of(result, Paragraph))


def chart_named(result, name):
    return next(chart for chart in blocks_of(result, Chart) if chart.name == name)


@pytest.mark.parametrize("name", CASES)
def test_the_summary_fits_a_screen_and_shows_nothing_undefined(name, capsys):
    print_summary(analysis(name), wording_for("en"))
    screen = capsys.readouterr().out
    assert 2 <= len(screen.splitlines()) <= 50
    assert not re.search(r"\b(nan|None|inf)\b|[{}]", screen)


@pytest.mark.parametrize("lang", ["ru", "uk"])
def test_a_translated_summary_has_no_english_and_no_decimal_points(lang, capsys):
    print_summary(analysis("suspended"), wording_for(lang))
    screen = capsys.readouterr().out
    assert re.findall(r"[a-z]{4,}|\d\.\d", screen) == []
    assert re.search(r"\d,\d", screen)


def test_the_report_opens_with_the_conclusion():
    sections = document_of(analysis("grouped")).sections
    assert str(sections[0].blocks[0].text).startswith("Chosen law: Weibull.")
    titles = {str(section.title) for section in sections}
    assert titles >= {"Summary", "Data", "Variation series", "Intervals", "Fits", "Tests"}


def test_a_rejected_law_is_said_first_and_once(capsys):
    print_summary(analysis("only exponential"), wording_for("en"))
    screen = capsys.readouterr().out
    assert screen.startswith("The tests reject this law")
    assert screen.count("The tests reject this law") == 1


@pytest.mark.parametrize(
    ("law", "scale"),
    [
        ("weibull", lambda share: np.log(-np.log1p(-share))),
        ("exponential", lambda share: -np.log1p(-share)),
        ("rayleigh", lambda share: np.sqrt(-np.log1p(-share))),
        ("normal", stats.norm.ppf),
        ("lognormal", stats.norm.ppf),
        ("loglogistic", stats.logistic.ppf),
    ],
)
def test_probability_paper_has_the_textbook_scale(law, scale):
    ticks = chart_named(analysis("complete"), f"paper_{law}").y.ticks
    heights, shares = np.array([(height, float(str(label)) / 100) for height, label in ticks]).T
    assert np.corrcoef(heights, scale(shares))[0, 1] == pytest.approx(1, abs=1e-12)


@pytest.mark.parametrize("law", LAWS)
def test_a_law_is_straight_on_its_paper_and_inside_its_band(law):
    chart = chart_named(analysis("complete"), f"paper_{law}")
    band, line, _ = chart.series
    across = np.log(line.x) if chart.x.log else line.x
    assert np.corrcoef(across, line.y)[0, 1] == pytest.approx(1, abs=1e-12)
    assert not ((band.y > line.y) | (band.y_upper < line.y)).any()
    assert (band.y_upper > line.y).any()


def test_the_points_stand_at_their_median_ranks():
    chart = chart_named(analysis("complete"), "paper_normal")
    middle = {str(label): height for height, label in chart.y.ticks}["50"]
    ranks = (np.arange(1, 31) - 0.3) / 30.4
    assert chart.series[-1].y - middle == pytest.approx(stats.norm.ppf(ranks))


def test_the_last_step_of_an_iterated_estimate_does_not_stretch_the_paper():
    chart = chart_named(analysis("overlapping"), "paper_weibull")
    assert chart.y.high < {str(label): height for height, label in chart.y.ticks}["99.99"]


def test_a_flat_reliability_has_no_axis_above_one():
    assert limits(Axis("", high=1.0), [np.ones(2)]) == (0.9, 1.0)


def test_long_reports_say_what_they_shortened():
    assert "Of the 2100 rows, 2000 are listed" in words_of(analysis("long"))
    assert "With 30 groups, the report leaves out" in words_of(analysis("many groups"))
    assert len(document_of(analysis("many groups")).sections) <= 6


def test_rows_left_out_are_listed_and_no_folder_is_named(tmp_path):
    log = tmp_path / "log.csv"
    log.write_text("time\n10\n20\noops\n35\n")
    result = analyze(log, laws="exponential", resamples=19, skip_bad_rows=True)
    (table,) = [
        table for table in blocks_of(result, Table) if str(table.columns[0].header) == "Row"
    ]
    assert [(row[0], row[2]) for row in table.rows] == [(4, "oops")]
    assert tmp_path.name not in repr(document_of(result))


def test_every_plot_of_a_field_log_is_drawn_on_the_axes_given():
    result = analysis("stoppages")
    names = plot_names(result)
    assert {"pareto", "mcf", "histogram", "failure_rate", "paper_weibull", "repair_paper"} <= set(
        names
    )
    for name in ("pareto", "mcf"):
        ax = Figure().add_subplot()
        assert plot(result, name, ax, lang="uk") is ax.figure
        assert ax.has_data()
    with pytest.raises(InputError, match="Did you mean “pareto”"):
        plot(result, "paretto")


def test_the_fit_behind_a_component_needs_no_failures():
    for name, charts in (("suspended", 1), ("no failures", 0)):
        fit = analysis(name).groups[0].lives.best.fit
        blocks = fit_blocks(fit, name="pump", title="pump")
        assert sum(isinstance(block, Chart) for block in blocks) == charts


def test_a_notebook_shows_the_summary():
    view = analysis("grouped")._repr_html_()
    assert "Chosen law: Weibull." in view
    assert "<html" not in view


def test_reports_load_no_pyplot_and_change_no_settings():
    script = """
import sys, matplotlib
from relstats.report.files import render
from relstats.report.document import Axis, Chart, Document, Section, Series
matplotlib.rcParams["font.size"] = 30
chart = Chart("c", "", Axis(""), Axis(""), [Series("", [0, 1], [0, 1])])
render(Document("", [Section("", [chart])]), "html")
print("matplotlib.pyplot" in sys.modules, matplotlib.rcParams["font.size"])
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stdout.split() == ["False", "30.0"]

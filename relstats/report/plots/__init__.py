"""Charts and drawings, drawn by matplotlib without pyplot."""

from typing import TYPE_CHECKING

from relstats.data.result import Result
from relstats.messages import InputError, msg, nearest_spelling
from relstats.report.document import Chart, Drawing, Ranking
from relstats.report.documents import document_of
from relstats.report.language import wording_for

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Plot = Chart | Ranking | Drawing


def plot(result: Result, name: str, ax: "Axes | None" = None, *, lang: str = "en") -> "Figure":
    """Draw one of a result's plots, on `ax` or on a new figure, and give the figure."""
    from relstats.report.plots.pictures import titled_figure

    language = wording_for(lang, typeset=True)
    plots = _plots_of(result)
    if name not in plots:
        hint = nearest_spelling(name, plots)
        raise InputError(msg("This result has no plot “{name}”. {hint}", name=name, hint=hint))
    return titled_figure(plots[name], language, ax)


def plot_names(result: Result) -> list[str]:
    """The names that `plot` takes for this result."""
    return list(_plots_of(result))


def _plots_of(result: Result) -> dict[str, Plot]:
    blocks = (block for section in document_of(result).sections for block in section.blocks)
    return {block.name: block for block in blocks if isinstance(block, Plot)}

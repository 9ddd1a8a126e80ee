"""A result in a notebook: the terminal's summary, as HTML."""

from relstats.data.result import Result
from relstats.report.documents import summary_of
from relstats.report.language import wording_for
from relstats.report.writers.html import fragment


def notebook_view(result: Result) -> str:
    return fragment(summary_of(result), wording_for("en", typeset=True))

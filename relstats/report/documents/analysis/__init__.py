"""The report of `relstats analyze`."""

from relstats.report.documents.analysis.composition import compose, summarize
from relstats.report.documents.analysis.fits import fit_blocks

__all__ = ["compose", "fit_blocks", "summarize"]

"""Result → document.

The module or package named by a result's `kind` has two functions: `compose(result)` gives the
whole `Document`, and `summarize(result)` the few blocks that fill one terminal screen.
"""

from collections.abc import Sequence
from importlib import import_module

from relstats.data.result import Result
from relstats.report.document import Block, Document


def document_of(result: Result) -> Document:
    document: Document = import_module(f"{__name__}.{result.kind}").compose(result)
    return document


def summary_of(result: Result) -> Sequence[Block]:
    blocks: Sequence[Block] = import_module(f"{__name__}.{result.kind}").summarize(result)
    return blocks

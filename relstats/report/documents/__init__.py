"""Result → document.

The module or package named by a result's `kind` has two functions: `compose(result)` gives the
whole `Document`, and `summarize(result)` the few blocks that fill one terminal screen.
"""

import weakref
from collections.abc import Sequence
from importlib import import_module

from relstats.data.result import Result
from relstats.messages import InputError, msg
from relstats.report.document import Block, Document

_composed: dict[int, Document] = {}
"""Confidence bands are costly, so the formats and plots of a result share one document."""


def require_result(given: object) -> None:
    if not isinstance(given, Result):
        raise InputError(
            msg(
                "A report or a plot needs the result of a whole job, but got a {kind}. "
                "For a sample or a fit, use relstats.analyze(sample).",
                kind=type(given).__name__,
            )
        )


def document_of(result: Result) -> Document:
    require_result(result)
    key = id(result)
    if key not in _composed:
        _composed[key] = import_module(f"{__name__}.{result.kind}").compose(result)
        weakref.finalize(result, _composed.pop, key, None)
    return _composed[key]


def summary_of(result: Result) -> Sequence[Block]:
    blocks: Sequence[Block] = import_module(f"{__name__}.{result.kind}").summarize(result)
    return blocks

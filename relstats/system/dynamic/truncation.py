"""The truncated graph: level n holds the states with n failed items."""

from dataclasses import replace

import numpy as np

from relstats.data.progress import report_progress
from relstats.messages import InputError, Message, msg
from relstats.system.dynamic.answer import Answer
from relstats.system.dynamic.chain import Chain
from relstats.system.dynamic.details import Level
from relstats.system.dynamic.figures import (
    MTTF,
    QUEUE_FIGURES,
    Figures,
    Key,
    Wanted,
    gaps,
    is_headline,
    measure,
)
from relstats.system.dynamic.graph import Graph
from relstats.system.dynamic.layout import Layout
from relstats.system.dynamic.limits import TooLargeError, UnsolvedError
from relstats.system.dynamic.markov import Fits, Workshop, chain_of, phases_of

DEFAULT_TOLERANCE = 1e-4
_CHEAP_STATES = 2000


def truncate(
    layout: Layout,
    wanted: Wanted,
    workshop: Workshop,
    fits: Fits,
    *,
    last: int | None,
    tolerance: float | None,
) -> Answer:
    """Grow the graph to the level `last`, or until its two readings agree within `tolerance`.

    The figures are the optimistic ones, and the error of each is its gap to the pessimistic.
    """
    wanted = replace(wanted, states=False)
    end = min(last or len(layout.items) + 1, len(layout.items) + 1)
    levels: list[Level] = []
    answer: Answer | None = None
    generated, graph = 0, None
    for level in range(1, end + 1):
        report_progress(msg("Growing the truncated graph"), level)
        try:
            if graph is None or level > generated:
                generated, graph = _grown(layout, workshop, fits, level, end, graph)
        except TooLargeError as error:
            if answer is None:
                raise
            return replace(answer, obstacle=error.reason)
        chain = _cut(layout, fits, graph, level)
        if chain.is_up.all() and level <= len(layout.items):
            continue
        is_below = chain.counts["mean_failed"] < level
        hopeful, reasons = measure(chain, wanted)
        wary, more_reasons = measure(replace(chain, is_up=chain.is_up & is_below), wanted)
        levels.append(Level(level, len(chain), hopeful, wary))
        answer = Answer(
            "truncation",
            hopeful,
            _errors(hopeful, wary),
            (*reasons, *more_reasons),
            subject=chain,
            state_count=len(chain),
            truncation=tuple(levels),
        )
        if is_below.all() or answer.reasons or _agree(answer, layout, wanted, tolerance):
            break
    if answer is None:
        raise InputError(_nothing_fails(end)) if last else UnsolvedError(_nothing_fails(end))
    return answer


def at_level(layout: Layout, wanted: Wanted, workshop: Workshop, fits: Fits, level: int) -> Answer:
    """The optimistic figures of one level."""
    chain = _cut(layout, fits, workshop.graph(layout, fits, level)[0], level)
    return Answer("truncation", measure(chain, replace(wanted, states=False))[0], subject=chain)


def _grown(
    layout: Layout, workshop: Workshop, fits: Fits, level: int, end: int, graph: Graph | None
) -> tuple[int, Graph]:
    """A narrow graph is generated some levels ahead, so that it is not made anew for each."""
    if graph is not None and len(graph) < _CHEAP_STATES / 4:
        ahead = min(2 * level, end)
        try:
            return ahead, workshop.graph(layout, fits, ahead, _CHEAP_STATES)[0]
        except TooLargeError:
            pass
    return level, workshop.graph(layout, fits, level)[0]


def _cut(layout: Layout, fits: Fits, graph: Graph, level: int) -> Chain:
    """The chain in which nothing ages once `level` items have failed."""
    clocks = layout.clocks
    sizes = [2 * len(phases_of(clock, fits)) for clock in clocks]
    is_repair = np.repeat([not clock.is_life for clock in clocks], sizes).astype(bool)
    kept = np.repeat(graph.failed < level, np.diff(graph.starts)) | is_repair[graph.ticks]
    return chain_of(layout, fits, graph, None, kept)


def _errors(hopeful: Figures, wary: Figures) -> Figures:
    errors = gaps(hopeful, wary)
    # Some long-run figures, such as the mean number failed, agree at any level, right or not.
    doubt = errors.get(Key("unavailability"), 0.0)
    return {
        key: max(gap, doubt) if key.name in (*QUEUE_FIGURES, "mean_down_time") else gap
        for key, gap in errors.items()
    }


def _agree(answer: Answer, layout: Layout, wanted: Wanted, tolerance: float | None) -> bool:
    # Without repair the optimistic mean life is infinite until the graph is whole.
    left_out = MTTF if layout.is_permanent and wanted.times else None
    errors = [gap for key, gap in answer.errors.items() if is_headline(key) and key != left_out]
    return tolerance is not None and max(errors, default=0.0) <= tolerance


def _nothing_fails(level: int) -> Message:
    return msg(
        "Up to level {level} there is no state in which the system is down. Truncate at a higher "
        "level.",
        level=level,
    )

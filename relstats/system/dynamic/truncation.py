"""The truncated graph: level n holds the states with n failed items."""

import math
from collections.abc import Container
from dataclasses import replace
from itertools import pairwise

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
from relstats.system.dynamic.limits import CHAIN_ERROR, TooLargeError, UnsolvedError
from relstats.system.dynamic.markov import Fits, Workshop, chain_of, phases_of

DEFAULT_TOLERANCE = 1e-4
_CHEAP_STATES = 2000
_BEFORE_FAILURE = ("reliability", "unreliability", "density", "hazard", "causes", "mttf")


def truncate(
    layout: Layout,
    wanted: Wanted,
    workshop: Workshop,
    fits: Fits,
    *,
    last: int | None,
    tolerance: float | None,
    known: Container[Key] = (),
) -> Answer:
    """Grow the graph to the level `last`, or until its two readings agree within `tolerance`.

    The figures are the optimistic ones, and the error of each is at least its gap to the other.
    Those that are `known` in another way need not agree.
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
            dict.fromkeys(hopeful, 0.0) if is_below.all() else _errors(levels),
            (*reasons, *more_reasons),
            subject=chain,
            state_count=len(chain),
            truncation=tuple(levels),
        )
        open_errors = {key: error for key, error in answer.errors.items() if key not in known}
        if is_below.all() or answer.reasons or _agree(open_errors, layout, wanted, tolerance):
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


def _errors(levels: list[Level]) -> Figures:
    """The gap between the two readings, and for what follows a failure also the drift by level.

    Where every state of a level is down the readings are the same, though further failures would
    keep the system down for longer.
    """
    errors = gaps(levels[-1].optimistic, levels[-1].pessimistic)
    steps = [gaps(late.optimistic, early.optimistic) for early, late in pairwise(levels[-3:])]
    for key in [key for key in errors if key.name not in _BEFORE_FAILURE]:
        drift = steps[-1][key] if steps else math.inf
        earlier = steps[0].get(key, math.inf) if len(steps) > 1 else math.inf
        if drift > CHAIN_ERROR:
            # The steps still to come, if each shrinks as the last did.
            drift *= max(1, drift / (earlier - drift)) if earlier > drift else math.inf
        errors[key] = max(errors[key], drift)
    # Some figures, such as the mean down time, may hold still at levels that are far too low.
    doubt = errors.get(Key("unavailability"), 0.0)
    return {
        key: max(error, doubt) if key.name in (*QUEUE_FIGURES, "mean_down_time") else error
        for key, error in errors.items()
    }


def _agree(errors: Figures, layout: Layout, wanted: Wanted, tolerance: float | None) -> bool:
    # Without repair the optimistic mean life is infinite until the graph is whole.
    left_out = MTTF if layout.is_permanent and wanted.times else None
    counted = [error for key, error in errors.items() if is_headline(key) and key != left_out]
    return tolerance is not None and max(counted, default=0.0) <= tolerance


def _nothing_fails(level: int) -> Message:
    return msg(
        "Up to level {level} there is no state in which the system is down. Truncate at a higher "
        "level.",
        level=level,
    )

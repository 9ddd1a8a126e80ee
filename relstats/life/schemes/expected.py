"""The sample that a set of watches is expected to give, under each of a column of laws."""

import numpy as np

from relstats.laws import Floats, Law
from relstats.life.likelihood.rows import Block, Rows
from relstats.life.schemes.watches import Watches

_SPANNING_HAZARDS = np.exp(np.concatenate([np.arange(-9, -3, 0.75), np.arange(-3, 2.4, 0.25)]))
_MOST_INSPECTIONS = 12
"""A unit inspected more often than this in its likely life is as good as watched."""


def hazard_before(law: Law, entry: Floats) -> Floats:
    return np.where(entry > 0, -law.log_reliability(entry), 0.0)


def expected_rows(law: Law, neighbours: Law, watches: Watches) -> Rows:
    spent = hazard_before(law, watches.entry)
    first = np.maximum(law.time_at_log_reliability(-spent - 1e-3), watches.entry)
    last = np.minimum(law.time_at_log_reliability(-spent - 7), watches.end)
    is_inspected = (watches.period > 0) & (last - first <= _MOST_INSPECTIONS * watches.period)
    blocks: list[Block] = []
    if is_inspected.any():
        inspected = Watches(*(column[is_inspected] for column in watches))
        blocks += _inspected(neighbours, inspected, np.minimum(first, last)[is_inspected])
    if not is_inspected.all():
        blocks += _watched(law, neighbours, Watches(*(column[~is_inspected] for column in watches)))
    return Rows(*blocks)


@np.errstate(invalid="ignore")
def _inspected(neighbours: Law, watches: Watches, first: Floats) -> list[Block]:
    """One row for each class and each of its inspections from the age `first` on."""
    end, entry, period, phase = (column[:, None] for column in watches[:4])
    turns = np.floor((first[:, None] - phase) / period) + np.arange(1, _MOST_INSPECTIONS + 2)
    due = np.where(np.isinf(period), end, np.minimum(phase + period * turns, end))
    since = np.hstack([entry, due[:, :-1]])
    alive = watches.units * np.exp(hazard_before(neighbours, watches.entry))
    blocks = [Block("survived", due[None, :, -1], alive * neighbours.reliability(due[:, -1]))]
    for is_first in (True, False):
        owner, turn = np.nonzero((due > since) & ((since == 0) == is_first))
        start, stop = since[owner, turn], due[owner, turn]
        share = np.exp(-hazard_before(neighbours, start)) - neighbours.reliability(stop)
        weight = alive[:, owner] * share
        before = Block("before", stop[None], weight)
        blocks.append(before if is_first else Block("between", stop[None], weight, start[None]))
    return blocks


def _watched(law: Law, neighbours: Law, watches: Watches) -> list[Block]:
    """Cut time at every entry and end, and finely between; put each cell's failures mid-cell."""
    end, entry, _, _, count = watches
    entered, ended = hazard_before(law, entry), -law.log_reliability(end)
    spanning = _SPANNING_HAZARDS * min(ended.max() / 2, 1)
    spanning = np.append(spanning, entered.max() + _SPANNING_HAZARDS[_SPANNING_HAZARDS > 0.3])
    inner = spanning[(spanning > entered.min()) & (spanning < ended.max())]
    starts = np.where(entry > 0, entry, -np.inf)
    cuts = np.unique(np.concatenate([starts, end, law.time_at_log_reliability(-inner)]))
    logarithms = law.log_reliability(cuts)
    middles = law.time_at_log_reliability(np.logaddexp(logarithms[:-1], logarithms[1:]) - np.log(2))
    alive = count * np.exp(hazard_before(neighbours, entry))
    covers = (starts[:, None] <= cuts[:-1]) & (end[:, None] >= cuts[1:])
    failed = (alive @ covers) * np.diff(neighbours.unreliability(cuts))
    stops, usable = np.isfinite(end), np.isfinite(middles)
    survived = alive[:, stops] * neighbours.reliability(end[stops])
    return [
        Block("exact", middles[None, usable], failed[:, usable]),
        Block("survived", end[None, stops], survived),
    ]

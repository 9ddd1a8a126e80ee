"""Kaplan and Meier's estimate of the reliability, for a batch of samples."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from relstats.laws import Floats
from relstats.life.likelihood.rows import Block, Rows
from relstats.life.sums import sums_by


@dataclass(frozen=True, eq=False)
class RiskSets:
    """At each `time`, in rising order, `failed` of the units `at_risk` failed.

    Arrays are (samples, times). A unit suspended at t is still at risk at t, and one that enters
    at t is not yet.
    """

    time: Floats
    failed: Floats
    at_risk: Floats

    @classmethod
    def of(cls, rows: Rows) -> "RiskSets":
        """`rows` are in order. A failure found by inspection counts at its interval's end."""
        failures = [block for block in rows if block.is_failure]
        time = np.hstack([block.time for block in failures])
        size = rows.batch_size
        failed = np.hstack([np.broadcast_to(b.weight, (size, b.width)) for b in failures])
        at_risk = _from_here_on(failed)[:, :-1]
        if survived := rows.find("survived"):
            at_risk = at_risk + _reaching(survived, time)
        if entered := rows.find("entered"):
            at_risk = at_risk - _reaching(entered, time)
        return cls(time, failed, np.maximum(at_risk, np.maximum(failed, 1e-300)))

    @cached_property
    def reliability(self) -> Floats:
        """Just after each time."""
        return np.asarray(np.cumprod(1 - self.failed / self.at_risk, axis=1))

    def median_ranks(self, units: int) -> Floats:
        """Benard's plotting position at Johnson's adjusted rank of each row's last failure."""
        left = np.cumprod(1 - self.failed / (self.at_risk + 1), axis=1)
        return np.asarray(((units + 1) * (1 - left) - 0.3) / (units + 0.4))


def at_risk_when_suspended(rows: Rows) -> Floats:
    """For exact rows in order: the units at risk at the time of each row of suspensions."""
    exact, survived = rows.blocks[0], rows.find("survived")
    assert survived is not None
    size, stride = rows.batch_size, survived.width + 1
    if survived.width == 1:
        later = np.vecdot(exact.time >= survived.time, exact.weight)[:, None]
    else:
        reached = np.searchsorted(survived.time[0], exact.time, side="right")
        slot = reached + stride * np.arange(size)[:, None]
        failed = sums_by(
            slot.ravel(), np.broadcast_to(exact.weight, slot.shape).ravel(), size * stride
        )
        later = _from_here_on(failed.reshape(size, stride))[:, 1:-1]
    at_risk = later + _from_here_on(survived.weight)[:, :-1]
    entered = rows.find("entered")
    return np.asarray(at_risk - _reaching(entered, survived.time) if entered else at_risk)


def in_order(rows: Rows) -> Rows:
    """One sample of exact times, with each block sorted and its equal times merged."""

    def merged(block: Block) -> Block:
        times, row = np.unique(block.time[0], return_inverse=True)
        return Block(block.kind, times[None], sums_by(row, block.weight[0])[None])

    return Rows(*(merged(block) for block in rows))


def _from_here_on(weight: Floats) -> Floats:
    totals = np.zeros((len(weight), weight.shape[1] + 1))
    totals[:, :-1] = np.cumsum(weight[:, ::-1], axis=1)[:, ::-1]
    return totals


def _reaching(block: Block, time: Floats) -> Floats:
    """The weight of the block's rows that lie at or after each time."""
    if block.width == 1:
        return np.asarray(block.weight * (block.time >= time))
    first = np.searchsorted(block.time[0], time)
    return np.take_along_axis(_from_here_on(block.weight), first, axis=1)

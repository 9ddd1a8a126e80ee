"""Kolmogorov's and Anderson and Darling's distances between data and a law."""

from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from relstats.data.sample import Mask
from relstats.laws import Floats
from relstats.laws.standard import log_complement
from relstats.life.goodness.replicates import Batch
from relstats.life.goodness.results import KolmogorovWorking
from relstats.life.likelihood.rows import Rows
from relstats.life.product_limit import RiskSets, at_risk_when_suspended

_ENOUGH_AT_RISK = 5
_LEVELS = (np.arange(24) + 0.5) / 24


class Distances(NamedTuple):
    """For each sample. `working` is that of the first."""

    greatest: Floats
    weighted: Floats
    """Anderson and Darling's integral, before it is multiplied by the number of units."""
    working: KolmogorovWorking


class Window(NamedTuple):
    """The fewest units at risk with which a product-limit estimate is begun, and carried on."""

    to_begin: float = 0.0
    to_go_on: float = 0.0

    def times(self, factor: float) -> "Window":
        return Window(self.to_begin * factor, self.to_go_on * factor)


@lru_cache(maxsize=1)
def window_of(observed: Rows, share: float) -> Window:
    """For replicas of this `share` of the sample's size."""
    least = min(_ENOUGH_AT_RISK, share * RiskSets.of(observed).at_risk.max() / 2)
    return Window(least, least if observed.find("survived") else 0.0)


def _first_steady_time(rows: Rows, risk: RiskSets, least: float) -> Floats:
    """For each sample, the age after which this many have entered; -inf if they had from new."""
    entered = rows.find("entered")
    if entered is None:
        return np.full((rows.batch_size, 1), -np.inf)
    units = sum(block.weight.sum(axis=1, keepdims=True) for block in rows if block is not entered)
    joined = np.cumsum(np.pad(entered.weight, ((0, 0), (1, 0))), axis=1)
    enough = np.argmax(units - joined[:, -1:] + joined >= least, axis=1)
    is_early = (np.cumsum(risk.at_risk >= least, axis=1) == 0) & (risk.failed > 0)
    last_early = np.where(is_early, risk.time, -np.inf).max(axis=1)
    return np.asarray(np.maximum(np.append(-np.inf, entered.time)[enough], last_early))[:, None]


def _since(start: Floats) -> float | None:
    return float(start[0, 0]) if np.isfinite(start[0, 0]) else None


def _last_steady_time(rows: Rows, risk: RiskSets, least: float) -> Floats:
    """For each sample, the last age that this many of the units at risk reached."""
    last = np.where((risk.at_risk >= least) & (risk.failed > 0), risk.time, -np.inf).max(axis=1)
    if survived := rows.find("survived"):
        is_steady = (at_risk_when_suspended(rows) >= least) & (survived.weight > 0)
        last = np.maximum(last, np.where(is_steady, survived.time, -np.inf).max(axis=1))
    return np.asarray(last)[:, None]


class _Steps(NamedTuple):
    """The Kaplan-Meier unreliability `before` and `after` each time inside the window."""

    time: Floats
    is_inside: Mask
    before: Floats
    after: Floats
    start: Floats
    last_time: Floats


def _steps(rows: Rows, window: Window) -> _Steps:
    risk = RiskSets.of(rows)
    last_time = _last_steady_time(rows, risk, window.to_go_on)
    start = _first_steady_time(rows, risk, window.to_begin)
    is_inside = (risk.time > start) & (risk.time <= last_time) & (risk.failed > 0)
    after = 1 - replace(risk, failed=risk.failed * is_inside).reliability
    before = np.pad(after[:, :-1], ((0, 0), (1, 0)))
    return _Steps(risk.time, is_inside, before, after, start, last_time)


_observed_steps = lru_cache(maxsize=1)(_steps)
"""The sample in hand is measured against one law after another."""


@np.errstate(all="ignore")
def timed_distances(batch: Batch, window: Window) -> Distances:
    """Against the Kaplan-Meier estimate, within the window."""
    find = _observed_steps if batch.size == 1 else _steps
    time, is_inside, before, after, start, last_time = find(batch.rows, window)
    spent = batch.hazard(start)
    hazard = np.maximum(batch.hazards.blocks[0].time - spent, 1e-300)
    fitted = -np.expm1(-hazard)
    last_hazard = np.maximum(batch.hazard(last_time) - spent, 1e-300)[:, 0]
    last, last_fitted = after[:, -1], -np.expm1(-last_hazard)
    gaps = np.where(is_inside, np.maximum(after - fitted, fitted - before), 0.0)
    greatest = np.maximum(gaps.max(axis=1), np.abs(last - last_fitted))
    # The integral of (empirical - u)² / (u (1 - u)) over u, summed by parts.
    steps = (after - before) * ((2 - after - before) * hazard - (after + before) * np.log(fitted))
    closing = last**2 * log_complement(-last_hazard) + (1 - last) ** 2 * last_hazard - last_fitted
    weighted = steps.sum(axis=1) + np.where(last < 1, closing, -1.0)
    columns = [np.broadcast_to(part, after.shape)[0, is_inside[0]] for part in (time, fitted)]
    columns += [after[0, is_inside[0]], before[0, is_inside[0]]]
    if not columns[0].size or last_time[0, 0] > columns[0][-1]:
        ends = last_time[0, 0], last_fitted[0], last[0], last[0]
        columns = [np.append(column, end) for column, end in zip(columns, ends, strict=True)]
    working = KolmogorovWorking(columns[0], columns[1], columns[2], columns[3], _since(start))
    return Distances(greatest, weighted, working)


def grid_distances(batch: Batch, window: Window) -> Distances:
    """Against the life table, at the edges of its cells."""
    risk = RiskSets.of(batch.rows)
    start = _first_steady_time(batch.rows, risk, window.to_begin)
    is_inside = risk.time > start
    empirical = 1 - replace(risk, failed=risk.failed * is_inside).reliability
    hazard = np.hstack([block.time for block in batch.hazards if block.is_failure])
    fitted = -np.expm1(np.minimum(batch.hazard(start) - hazard, 0))
    # Once the last unit has been withdrawn, nothing more is seen.
    gaps = np.where(is_inside & ((risk.at_risk >= 1) | (empirical == 1)), empirical - fitted, 0.0)
    padded = np.pad(fitted, ((0, 0), (1, 1)), constant_values=(0, 1))
    weight = (padded[:, 2:] - padded[:, :-2]) / 2 / np.maximum(fitted * (1 - fitted), 1e-12)
    shown = is_inside[0] & (risk.at_risk[0] >= 1)
    working = KolmogorovWorking(
        risk.time[0, shown],
        fitted[0, shown],
        empirical[0, shown],
        since=_since(start),
    )
    return Distances(np.abs(gaps).max(axis=1), (gaps**2 * weight).sum(axis=1), working)


def levels_of(observed: Batch) -> Floats:
    """Unreliabilities spread evenly over the range in which the sample was seen."""
    return np.asarray(_LEVELS * -np.expm1(-max(block.time.max() for block in observed.hazards)))


@np.errstate(all="ignore")
def residual_distances(batch: Batch, levels: Floats) -> Distances:
    """For overlapping intervals: spread each unit over what is known of it, as the law would.

    That is one step of Turnbull's iteration from the fitted law, which it leaves in place if true.
    """
    failed = np.zeros((batch.size, levels.size))
    units = np.zeros((batch.size, 1))
    for block in batch.hazards.mapped(lambda hazard: -np.expm1(-hazard)):
        low = block.time * (block.kind != "before") if block.since is None else block.since
        high = block.time if block.is_failure else 1.0
        weight = -block.weight if block.kind == "entered" else block.weight
        reach = 1 / np.maximum(high - low, 1e-300)
        for column, level in enumerate(levels):
            failed[:, column] += np.vecdot(np.clip((level - low) * reach, 0, 1), weight)
        units += np.maximum(weight, 0).sum(axis=1, keepdims=True)
        failed -= weight.sum(axis=1, keepdims=True) * levels
    gaps = failed / units
    weighted = (gaps**2 / (levels * (1 - levels))).sum(axis=1) * 2 * levels[0]
    times = batch.law.select(0).quantile(levels)
    working = KolmogorovWorking(times, levels, levels + gaps[0])
    return Distances(np.abs(gaps).max(axis=1), weighted, working)

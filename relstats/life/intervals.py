"""The interval table of the handbooks: failures counted into intervals of time."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from relstats.data.sample import Mask, Sample
from relstats.laws import Floats
from relstats.life.life_table import life_table
from relstats.life.series import Series
from relstats.life.sums import sums_by
from relstats.messages import InputError, Note, msg

_ROUND_WIDTHS = np.array([1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10])
_MOST_INTERVALS = 128
_MOST_LOOKS = 20


@dataclass(frozen=True)
class Interval:
    """It holds the failures after `lower`, up to and including `upper`.

    `working` units were at risk at its start, or entered within it. `reliability` is the empirical
    one at its end. `hazard` is failures / (working × width).
    """

    lower: float
    upper: float
    midpoint: float
    failures: int
    suspensions: int
    working: int
    frequency: float
    cumulative_frequency: float
    reliability: float
    density: float
    hazard: float | None


def checked_edges(edges: Sequence[float]) -> Floats:
    values = np.array(edges, dtype=float)
    is_usable = 2 <= values.size <= _MOST_INTERVALS + 1 and np.isfinite(values).all()
    if not (is_usable and values[0] >= 0 and (np.diff(values) > 0).all()):
        raise InputError(
            msg(
                "The edges must be from 2 to {most} times in rising order, from 0 up, "
                "such as 0,100,200,300.",
                most=_MOST_INTERVALS + 1,
            )
        )
    return values


def interval_edges(sample: Sample, given: Sequence[float] | None = None) -> Floats:
    """The user's edges, widened to hold every failure; or the file's; or Sturges' rule's."""
    table = life_table(sample)
    is_failure = ~sample.is_suspended & (sample.count > 0)
    times = _counted_at(sample, overlap=table is None)[is_failure]
    if given is not None:
        edges = checked_edges(given)
        before = [0.0] if times.min() < edges[0] else []
        after = [sample.upper[is_failure].max()] if times.max() > edges[-1] else []
        return np.concatenate([before, edges, after])
    if table is not None and table.failed.size <= _MOST_INTERVALS:
        listed = sample.take(sample.is_interval)
        is_listed = (table.edges >= listed.lower.min()) & (table.edges <= listed.upper.max())
        return np.asarray(table.edges[is_listed])
    if table is None and sample.has_intervals:
        looks = np.union1d(0.0, times)
        if looks.size <= _MOST_LOOKS + 1:
            return np.asarray(looks, float)
        return sturges_edges(sample.lower[is_failure].min(), times.max(), sample.failures)
    return sturges_edges(times.min(), times.max(), sample.failures)


def _counted_at(sample: Sample, overlap: bool) -> Floats:
    """Where spans overlap, a failure counts when it was found, as in the variation series."""
    return sample.upper if overlap else sample.midpoints


def sturges_edges(first: float, last: float, failures: int) -> Floats:
    """About 1 + log2(failures) equal intervals, of a round width."""
    rough = (last - first) / (1 + math.log2(failures)) or last or 1.0
    power = 10.0 ** math.floor(math.log10(rough))
    width = power * _ROUND_WIDTHS[np.argmin(np.abs(np.log(_ROUND_WIDTHS * power / rough)))]
    start = max(math.ceil(first / width - 1e-9) - 1, 0)
    stop = max(math.ceil(last / width - 1e-9), start + 1)
    edges = np.array([float(f"{step * width:.15g}") for step in range(start, stop + 1)])
    edges[-1] = max(edges[-1], last)
    return edges


def interval_table(
    sample: Sample, series: Series, given: Sequence[float] | None = None
) -> tuple[tuple[Interval, ...], tuple[Note, ...]]:
    if not sample.failures:
        return (), ()
    edges = interval_edges(sample, given)
    width = np.diff(edges)

    def up_to(times: Floats, rows: Mask, side: Literal["left", "right"] = "left") -> Floats:
        """The units of these rows with a time up to each edge, or, to the "right", before it."""
        cell = np.searchsorted(edges, times[rows], side)
        return np.cumsum(sums_by(cell, sample.count[rows], edges.size + 1))[:-1]

    overlap = series.estimator == "turnbull"
    failed = up_to(_counted_at(sample, overlap), ~sample.is_suspended)
    failed[0] = 0
    suspended = up_to(sample.lower, sample.is_suspended)
    entered = up_to(sample.entry, sample.count > 0, side="right")
    working = entered[1:] - failed[:-1] - suspended[:-1]
    failures = np.diff(failed)
    if sample.suspensions or sample.is_truncated or overlap:
        unreliability = series.unreliability_at(edges[1:])
    else:
        unreliability = failed[1:] / sample.size
    density = np.diff(unreliability, prepend=0.0) / width
    if overlap:
        rates, at_start = density, 1 - np.append(0.0, unreliability[:-1])
    else:
        rates, at_start = failures / width, working
    columns = zip(
        edges[:-1].tolist(),
        edges[1:].tolist(),
        (edges[:-1] + width / 2).tolist(),
        failures.astype(int).tolist(),
        np.diff(suspended).astype(int).tolist(),
        working.astype(int).tolist(),
        (failures / sample.size).tolist(),
        (failed[1:] / sample.size).tolist(),
        (1 - unreliability).tolist(),
        density.tolist(),
        [rate / base if base > 1e-9 else None for rate, base in zip(rates, at_start, strict=True)],
        strict=True,
    )
    return tuple(Interval(*row) for row in columns), _notes(sample, edges, given, overlap)


def _cuts_intervals(sample: Sample, edges: Floats) -> bool:
    inspected = sample.take(sample.is_interval & (sample.count > 0))
    since = np.maximum(inspected.lower, inspected.entry)
    return bool(
        (np.searchsorted(edges, since, "right") < np.searchsorted(edges, inspected.upper)).any()
    )


def _notes(
    sample: Sample, edges: Floats, given: Sequence[float] | None, overlap: bool
) -> tuple[Note, ...]:
    notes = []
    if given is not None and edges.size > len(given):
        message = msg(
            "Some failures lie outside the given edges, so the interval table is widened to run "
            "from {first:6} to {last:6}.",
            first=edges[0],
            last=edges[-1],
        )
        notes.append(Note("edges_widened", "warning", message))
    if overlap:
        message = msg(
            "The spans within which units failed overlap. The interval table counts each failure "
            "when it was found, and takes the reliability, density and failure rate from "
            "Turnbull's estimate. Kolmogorov's distance is smoothed by the fitted law, and is "
            "smaller than the gap to that estimate."
        )
        notes.append(Note("overlapping_intervals", "info", message))
    elif _cuts_intervals(sample, edges):
        message = msg(
            "In the interval table, a failure known only to lie within a span of time is counted "
            "at the middle of that span. The fits use the whole span."
        )
        notes.append(Note("counted_at_midpoints", "info", message))
    return tuple(notes)

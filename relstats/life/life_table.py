"""Grouped or inspected lives whose intervals all lie on one grid."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from relstats.data.sample import Sample
from relstats.laws import Floats
from relstats.life.likelihood.rows import Block, Rows
from relstats.life.sums import sums_by

_MOST_EMPTY_CELLS = 100


@dataclass(frozen=True, eq=False)
class LifeTable:
    """Cell j runs from `edges[j]` to `edges[j + 1]`, and the first edge is 0.

    `entered` units join at a cell's start, and `withdrawn` ones leave unfailed at its end.
    `failed` and `withdrawn` may have a leading axis of samples.
    """

    edges: Floats
    entered: Floats
    failed: Floats
    withdrawn: Floats

    @cached_property
    def at_risk(self) -> Floats:
        gone = self.failed + self.withdrawn
        return np.cumsum(self.entered) - np.cumsum(gone, axis=-1) + gone

    def rows(self) -> Rows:
        failed, withdrawn = np.atleast_2d(self.failed, self.withdrawn)
        starts, ends = self.edges[None, :-1], self.edges[None, 1:]
        leaves, joins = withdrawn.any(axis=0), (self.entered > 0) & (starts[0] > 0)
        return Rows(
            Block("before", ends[:, :1], failed[:, :1]),
            Block("between", ends[:, 1:], failed[:, 1:], starts[:, 1:]),
            Block("survived", ends[:, leaves], withdrawn[:, leaves]),
            Block("entered", starts[:, joins], self.entered[None, joins]),
        )


def life_table(sample: Sample) -> LifeTable | None:
    """None where some failure time is exact, or some interval overlaps another row."""
    if not sample.has_intervals or sample.count[sample.is_exact].any():
        return None
    is_present = sample.count > 0
    inspected = sample.take(sample.is_interval)
    suspended = sample.take(sample.is_suspended & is_present)
    since = np.maximum(inspected.lower, inspected.entry)
    marks = [np.zeros(1), since, inspected.upper, suspended.lower, sample.entry[is_present]]
    edges = _with_omitted_cells(np.unique(np.concatenate(marks)), inspected.upper - since)
    cell = np.searchsorted(edges, since)
    if (np.searchsorted(edges, inspected.upper) != cell + 1).any():
        return None

    def tally(times: Floats, rows: Sample) -> Floats:
        return sums_by(np.searchsorted(edges, times), rows.count, edges.size).astype(float)

    present = sample.take(is_present)
    entered, withdrawn = tally(present.entry, present), tally(suspended.lower, suspended)
    # A unit suspended at the last edge at which it could enter, or at 0, was never at risk.
    entered[0] -= withdrawn[0]
    withdrawn[-1] -= entered[-1]
    return LifeTable(edges, entered[:-1], tally(since, inspected)[:-1], withdrawn[1:])


def _with_omitted_cells(edges: Floats, widths: Floats) -> Floats:
    """People leave out the rows of a regular grid in which nothing failed."""
    width = widths[0]
    steps = np.diff(edges) / width
    whole = np.round(steps)
    is_gap = (whole > 1) & (np.abs(steps - whole) < 1e-9)
    if not np.allclose(widths, width, atol=0) or whole[is_gap].sum() > _MOST_EMPTY_CELLS:
        return edges
    inner = [edges[gap] + width * np.arange(1, whole[gap]) for gap in np.flatnonzero(is_gap)]
    return np.sort(np.concatenate([edges, *inner]))

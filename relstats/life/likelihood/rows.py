"""A batch of samples, sorted by what each row adds to the likelihood."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from relstats.data.sample import Mask, Sample
from relstats.laws import Floats
from relstats.life.sums import sums_by

Kind = Literal["exact", "survived", "entered", "before", "between"]
Index = NDArray[np.intp] | slice

_PANELS = 128


@dataclass(frozen=True, eq=False)
class Block:
    """Rows of one kind. Arrays are (samples, rows), or (1, rows) where all samples agree.

    Units failed `exact`ly at `time`, `before` it, or `between` `since` and it; or `survived` it;
    or `entered` observation then. A weight of 0 pads a row, whose time must still be usable.
    """

    kind: Kind
    time: Floats
    weight: Floats
    since: Floats | None = None

    @property
    def is_failure(self) -> bool:
        return self.kind not in ("survived", "entered")

    @property
    def width(self) -> int:
        return int(self.time.shape[1])

    def mapped(self, change: Callable[[Floats], Floats]) -> "Block":
        since = None if self.since is None else change(self.since)
        return Block(self.kind, change(self.time), self.weight, since)

    def sliced(self, cut: Callable[[Floats], Floats]) -> "Block":
        return replace(self.mapped(cut), weight=cut(self.weight))

    def midpoints(self) -> Floats:
        if self.kind == "before":
            return self.time / 2
        return self.time if self.since is None else (self.since + self.time) / 2


class Rows:
    def __init__(self, *blocks: Block) -> None:
        self.blocks = tuple(block for block in blocks if block.width)

    @classmethod
    def of(cls, sample: Sample) -> "Rows":
        """A batch of one. Suspensions at time 0 say nothing, and are left out."""
        present = sample.count > 0
        count = sample.count.astype(float)

        def block(kind: Kind, time: Floats, rows: Mask, since: Floats | None = None) -> Block:
            start = None if since is None else since[rows][None]
            return Block(kind, time[rows][None], count[rows][None], start)

        blocks = [
            block("exact", sample.lower, sample.is_exact & present),
            block("survived", sample.lower, sample.is_suspended & present & (sample.lower > 0)),
        ]
        if sample.has_intervals:
            since = np.maximum(sample.lower, sample.entry)
            inspected = sample.is_interval & present
            blocks.append(block("before", sample.upper, inspected & (since == 0)))
            blocks.append(block("between", sample.upper, inspected & (since > 0), since))
        if sample.is_truncated:
            blocks.append(block("entered", sample.entry, present & (sample.entry > 0)))
        return cls(*blocks)

    def __iter__(self) -> Iterator[Block]:
        return iter(self.blocks)

    @property
    def width(self) -> int:
        return sum(block.width for block in self)

    @property
    def batch_size(self) -> int:
        return max(max(len(block.time), len(block.weight)) for block in self)

    def find(self, kind: Kind) -> Block | None:
        return next((block for block in self if block.kind == kind), None)

    def mapped(self, change: Callable[[Floats], Floats]) -> "Rows":
        return Rows(*(block.mapped(change) for block in self))

    def take(self, samples: Index) -> "Rows":
        if isinstance(samples, slice) and samples == slice(None):
            return self
        return Rows(
            *(block.sliced(lambda part: part[samples] if len(part) > 1 else part) for block in self)
        )

    def failures(self) -> Floats:
        counts = (block.weight.sum(axis=1) for block in self if block.is_failure)
        return sum(counts, np.zeros(self.batch_size))

    def longest_survival(self) -> Floats:
        """The greatest time that some unit is known to have reached."""
        longest = np.full(self.batch_size, -np.inf)
        for block in self:
            if block.kind not in ("before", "entered"):
                reached = block.time if block.since is None else block.since
                longest = np.maximum(longest, np.where(block.weight > 0, reached, -np.inf).max(1))
        return longest

    def earliest_failure(self) -> Floats:
        """The least time by which some unit is known to have failed."""
        earliest = np.full(self.batch_size, np.inf)
        for block in self:
            if block.is_failure:
                times = np.where(block.weight > 0, block.time, np.inf)
                earliest = np.minimum(earliest, times.min(axis=1))
        return earliest

    def condensed(self) -> "Rows":
        """One sample in a few hundred rows, with nearly the same likelihood for any smooth law."""
        return Rows(*(_condensed(block) if block.width > 4 * _PANELS else block for block in self))


def _condensed(block: Block) -> Block:
    if block.since is not None:
        pairs, row = np.unique(block.since[0] + 1j * block.time[0], return_inverse=True)
        weight = sums_by(row, block.weight[0])
        return Block(block.kind, pairs.imag[None], weight[None], pairs.real[None])
    nodes, weights = _two_point_rules(block.time[0], block.weight[0])
    return Block(block.kind, nodes[None], weights[None])


def _two_point_rules(values: Floats, weight: Floats) -> tuple[Floats, Floats]:
    """Replace the values in each narrow panel by two that keep its first three moments."""
    glance = values[:: max(values.size // 1000, 1)]
    low, middle, high = np.quantile(glance, [0.25, 0.5, 0.75])
    offset = values - middle
    offset /= high - low or np.ptp(values) / 1000 or 1.0
    # Single precision is several times as fast, and only has to choose the panel.
    place = np.arcsinh(np.clip(offset, -1e30, 1e30, out=offset), dtype=np.float32)
    place -= place.min()
    place *= _PANELS / (float(place.max()) or 1.0)
    panel = place.astype(np.intp)
    mass = sums_by(panel, weight)
    filled = mass > 0
    mass[~filled] = 1.0
    moment = weight * values
    mean = sums_by(panel, moment) / mass
    np.subtract(values, mean.take(panel, out=offset, mode="clip"), out=offset)
    np.multiply(weight, offset, out=moment)
    moment *= offset
    sd = np.sqrt(sums_by(panel, moment) / mass)
    moment *= offset
    half_skew = sums_by(panel, moment) / mass / np.maximum(2 * sd**3, 1e-300)
    root = np.hypot(1, half_skew)
    nodes = mean + sd * np.array([half_skew - root, half_skew + root])
    weights = mass * np.array([root + half_skew, root - half_skew]) / (2 * root)
    return nodes[:, filled].ravel(), weights[:, filled].ravel()

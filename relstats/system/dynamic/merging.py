"""Give states that differ only in which of some identical blocks is which one and the same form."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from relstats.system.dynamic.arrays import Floats, Ints
from relstats.system.dynamic.gates import Gates
from relstats.system.dynamic.keys import key_weights
from relstats.system.dynamic.symmetry import Alike


@dataclass(frozen=True, eq=False)
class _Batch:
    """Groups of one shape. `rows` and `items` are groups by blocks by what is in a block.

    `in_use` has, for members of spare gates with memory, that memory's row and the first position.
    """

    rows: Ints
    items: Ints
    weights: Ints
    are_spares: bool
    in_use: list[tuple[int, int, int]]


class Merger:
    def __init__(
        self,
        groups: Sequence[Alike],
        rows: Sequence[Sequence[int]],
        highest: Sequence[int],
        gates: Gates,
    ) -> None:
        shaped: dict[tuple[object, ...], list[Alike]] = {}
        for group in groups:
            first = group.blocks[0]
            ranges = tuple(highest[row] for node in first for row in rows[node])
            items = sum(node < gates.size for node in first)
            key = group.height, len(group.blocks), ranges, items, group.spare is not None
            shaped.setdefault(key, []).append(group)
        self._batches = []
        for alike in shaped.values():
            blocks = [group.blocks for group in alike]
            all_rows = np.array(
                [[[row for node in block for row in rows[node]] for block in one] for one in blocks]
            )
            all_items = np.array(
                [[[node for node in block if node < gates.size] for block in one] for one in blocks]
            )
            in_use = [
                (position, gates.rows[group.spare[0]], group.spare[1])
                for position, group in enumerate(alike)
                if group.spare and group.spare[0] in gates.rows
            ]
            weights = key_weights([highest[row] for row in all_rows[0, 0][::-1]])[0][::-1]
            self._batches.append(_Batch(all_rows, all_items, weights, bool(alike[0].spare), in_use))

    def sort(self, states: Ints) -> None:
        """Put the blocks of each group in order, the failed ones first."""
        for batch in self._batches:
            blocks = states[batch.rows]
            if blocks.shape[1:3] == (2, 1):
                blocks = np.stack([blocks.max(axis=1), blocks.min(axis=1)], axis=1)
            elif blocks.shape[2] == 1:
                blocks = np.sort(blocks, axis=1, kind="stable")[:, ::-1]
            else:
                keys = np.einsum("gbrs,r->gbs", blocks, batch.weights)
                order = np.argsort(keys, axis=1)[:, ::-1, None]
                blocks = np.take_along_axis(blocks, order, axis=1)
            states[batch.rows] = blocks
            for group, row, first in batch.in_use:
                is_ours = (states[row] >= first) & (states[row] < first + blocks.shape[1])
                states[row, is_ours] = first + np.count_nonzero(blocks[group, :, 0], 0)[is_ours]

    def gather(self, states: Ints, speeds: Floats) -> None:
        """Of blocks in the same state, let the first act for all, at their joint speed."""
        for batch in self._batches:
            blocks = states[batch.rows]
            groups, count, _, columns = blocks.shape
            is_first = np.ones((groups, count + 1, columns), bool)
            is_first[:, 1:-1] = (blocks[:, 1:] != blocks[:, :-1]).any(axis=2)
            if batch.are_spares:
                # The first that works may be in use, unlike the others.
                is_first[:, 1:-1] |= is_first[:, :-2] & (blocks[:, :-1, 0] == 0)
            positions = np.arange(count + 1, dtype=np.int32)[:, None]
            firsts = np.where(is_first, positions, count)
            following = np.minimum.accumulate(firsts[:, :0:-1], axis=1)[:, ::-1]
            speeds[batch.items] *= ((following - positions[:-1]) * is_first[:, :-1])[:, :, None]

"""Who is repaired next.

An item's status is 0 while it works. Once it has failed, the status is its place in the queue.
All arrays are items by states.
"""

import numpy as np

from relstats.system.dynamic.arrays import Flags, Ints
from relstats.system.dynamic.layout import Layout


class OwnCrews:
    """Nobody waits, so the order of failures need not be kept."""

    def __init__(self, layout: Layout) -> None:
        self.is_repairable = np.array([item.repair is not None for item in layout.items])
        self.last_place = np.ones(len(layout.items), int)

    def in_repair(self, status: Ints) -> Flags:
        return np.asarray((status > 0) & self.is_repairable[:, None])

    def toggle(self, status: Ints, items: Ints) -> None:
        """In each state, let one item fail, or end its repair."""
        status[items, np.arange(len(items))] ^= 1


class FirstCome(OwnCrews):
    """Those in repair share place 1, since their order no longer matters."""

    def __init__(self, layout: Layout, crews: int) -> None:
        super().__init__(layout)
        self.crews = crews
        self.last_place[self.is_repairable] = len(layout.repairable) - crews + 1

    def in_repair(self, status: Ints) -> Flags:
        return np.asarray((status == 1) & self.is_repairable[:, None])

    def toggle(self, status: Ints, items: Ints) -> None:
        states = np.arange(len(items))
        is_ending = status[items, states] > 0
        queued = np.count_nonzero(status[self.is_repairable], axis=0)
        place = np.maximum(queued - self.crews + 2, 1)
        status -= (status > 1) & is_ending
        status[items, states] = np.where(
            is_ending, 0, np.where(self.is_repairable[items], place, 1)
        )


class Interrupting(OwnCrews):
    """A queue for each rank. The crews serve the first in line, and leave others for them."""

    def __init__(self, layout: Layout, crews: int) -> None:
        super().__init__(layout)
        self.crews = crews
        self.is_lifo = layout.is_lifo
        self.ranks = np.array([item.rank for item in layout.items])
        repairable = np.array(layout.repairable)
        sizes = np.bincount(self.ranks[repairable])
        self.last_place[repairable] = sizes[self.ranks[repairable]]
        self.queues = [repairable[self.ranks[repairable] == rank] for rank in range(len(sizes))]

    def in_repair(self, status: Ints) -> Flags:
        served = np.zeros(status.shape, bool)
        free = np.full(status.shape[1], self.crews)
        for queue in self.queues:
            places = status[queue]
            served[queue] = (places > 0) & (places <= free)
            free -= places.max(axis=0)
        return served

    def toggle(self, status: Ints, items: Ints) -> None:
        if self.last_place.max() == 1:
            return super().toggle(status, items)
        states = np.arange(len(items))
        place = status[items, states]
        is_joining = place == 0
        in_line = (self.ranks[:, None] == self.ranks[items]) & self.in_line(status, items)
        new_place = 1 if self.is_lifo else np.count_nonzero(in_line, axis=0) + 1
        status -= in_line & (status > place) & ~is_joining
        if self.is_lifo:
            status += in_line & is_joining
        status[items, states] = np.where(is_joining, new_place, 0)
        return None

    def in_line(self, status: Ints, items: Ints) -> Flags:
        return np.asarray((status > 0) & self.is_repairable[:, None] & self.is_repairable[items])


def queue_of(layout: Layout) -> OwnCrews:
    if layout.crews is None:
        return OwnCrews(layout)
    if layout.is_lifo or any(item.rank for item in layout.items):
        return Interrupting(layout, layout.crews)
    return FirstCome(layout, layout.crews)

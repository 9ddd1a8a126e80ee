"""The decision diagram of a network, built a link at a time.

Once some links are decided, all that matters for the rest is who can reach whom among the nodes
that still have undecided links: the frontier. A state holds one bit mask for each frontier slot,
and all the states of a level advance together as one array.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from relstats.messages import msg
from relstats.system.expression import SINK, SOURCE
from relstats.system.limits import MAX_FRONTIER, MAX_NETWORK_STATES, TooLargeError
from relstats.system.static.diagram import FAILED, WORKS, Diagram, Ints
from relstats.system.static.logic import Ends

States = NDArray[Any]
"""(slots, states). Slot 0 is the source; bit 0 stands for the sink, and bit i for slot i."""


def network_diagram(links: Sequence[Ends]) -> tuple[Diagram, list[int]]:
    """The diagram, and for each of its variables the position of its link."""
    order = link_order(links)
    ordered = [links[position] for position in order]
    steps = _slots(ordered)
    width = 1 + max(max(start, end) for start, end, _ in steps)
    if width > MAX_FRONTIER:
        raise _too_dense()
    ends = [{link[0], link[1]} for link in ordered]
    last_source = max(i for i, pair in enumerate(ends) if SOURCE in pair)
    last_sink = max(i for i, pair in enumerate(ends) if SINK in pair)
    states: States = np.zeros((width, 1), np.min_scalar_type(2**width - 1))
    layers, total = [], 0
    for index, (link, (start, end, leaving)) in enumerate(zip(ordered, steps, strict=True)):
        joined = states.copy()
        for tail, head, way in ((start, end, link[:2]), (end, start, link[1::-1])):
            if way[0] != SINK and way[1] != SOURCE:
                _connect(joined, tail, head)
            if link[2]:
                break
        both = np.concatenate([joined, states], axis=1)
        states, targets = _settle(both, leaving, index >= last_source, index >= last_sink)
        layers.append(targets.reshape(2, -1))
        total += states.shape[1]
        if total > MAX_NETWORK_STATES or 2 * states.size > MAX_NETWORK_STATES:
            raise _too_dense()
    return _reduced(layers), order


def link_order(links: Sequence[Ends]) -> list[int]:
    """The positions of the links that are connected to the terminals, in the order of deciding."""
    return min((_sweep(links, start) for start in (SOURCE, SINK)), key=lambda o: _cost(links, o))


def _too_dense() -> TooLargeError:
    return TooLargeError(
        msg(
            "The network is too densely connected to be solved exactly: the limit is {limit} "
            "partial states. Replace parts of it by blocks, or use --method simulation.",
            limit=MAX_NETWORK_STATES,
        )
    )


def _sweep(links: Sequence[Ends], start: str) -> list[int]:
    """An order of links that keeps the frontier narrow: take next the node that widens it least."""
    neighbours: dict[str, dict[str, None]] = defaultdict(dict)
    for one, other, _ in links:
        neighbours[one][other] = neighbours[other][one] = None
    unseen = {node: len(around) for node, around in neighbours.items()}
    rank: dict[str, int] = {}
    candidates = {start: None}

    def widening(node: str) -> int:
        closed = sum(unseen[other] == 1 for other in neighbours[node] if other in rank)
        return (unseen[node] > 0) - closed

    while candidates:
        node = min(candidates, key=widening)
        del candidates[node]
        rank[node] = len(rank)
        for other in neighbours[node]:
            unseen[other] -= 1
            if other not in rank:
                candidates[other] = None
    ranks = {i: sorted((rank[a], rank[b]))[::-1] for i, (a, b, _) in enumerate(links) if a in rank}
    return sorted(ranks, key=ranks.__getitem__)


def _cost(links: Sequence[Ends], order: list[int]) -> int:
    return sum(3 ** max(start, end) for start, end, _ in _slots([links[i] for i in order]))


def _slots(links: Sequence[Ends]) -> list[tuple[int, int, list[int]]]:
    """For each link, the slots of its ends (0 for `in` and `out`), and the slots that it frees."""
    remaining = Counter(node for link in links for node in link[:2])
    slot = {SOURCE: 0, SINK: 0}
    steps = []
    for start, end, _ in links:
        for node in (start, end):
            remaining[node] -= 1
            if node not in slot:
                slot[node] = min(set(range(len(slot))) - set(slot.values()))
        ends = slot[start], slot[end]
        done = [node for node in (start, end) if slot[node] and not remaining[node]]
        steps.append((*ends, [slot.pop(node) for node in done]))
    return steps


def _connect(states: States, tail: int, head: int) -> None:
    """Add an arc: whoever reaches its tail now reaches all that its head does."""
    bit = states.dtype.type
    onward = states[head] | bit(1 << head) if head else bit(1)
    if tail:
        # The source has passed on all that it reaches, so a reached node stands for the source.
        states |= ((states >> bit(tail)) & bit(1)) * onward
    states[tail] |= onward


def _settle(
    states: States, leaving: list[int], source_done: bool, sink_done: bool
) -> tuple[States, Ints]:
    """Forget what no longer matters and merge equal states. Targets from 2 up are states."""
    bit = states.dtype.type
    works = (states[0] & bit(1)).astype(bool)
    slots = np.arange(1, len(states), dtype=states.dtype)[:, None]
    own, rows = bit(1) << slots, states[1:]
    reaches_sink = rows & bit(1)
    is_reached = (states[0] >> slots) & bit(1)
    settled = states[0] | np.bitwise_or.reduce(reaches_sink << slots, axis=0)
    rows &= ~(settled | own)
    rows *= bit(1) - (is_reached | reaches_sink)
    rows |= reaches_sink
    for slot in leaving:
        states[slot] = 0
        states &= ~bit(1 << slot)
    is_open = ~works
    if source_done:
        is_open &= states[0] != 0
    if sink_done:
        is_open &= (rows & bit(1)).any(axis=0)
    targets = np.where(works, WORKS, FAILED)
    distinct, places = _distinct(states[:, is_open])
    targets[is_open] = places + 2
    return distinct, targets


def _distinct(states: States) -> tuple[States, Ints]:
    width, count = states.shape
    per_word = 64 // width
    words = np.zeros((-(-width // per_word), count), np.uint64)
    for slot, row in enumerate(states):
        words[slot // per_word] |= row.astype(np.uint64) << np.uint64(slot % per_word * width)
    order = np.lexsort(words) if len(words) > 1 else np.argsort(words[0])
    ranked = words[:, order]
    is_new = np.ones(count, bool)
    is_new[1:] = (ranked[:, 1:] != ranked[:, :-1]).any(axis=0)
    places = np.empty(count, np.intp)
    places[order] = np.cumsum(is_new) - 1
    return states[:, order[is_new]], places


def _reduced(layers: list[Ints]) -> Diagram:
    """From the bottom up, merge equal nodes and drop those whose link decides nothing."""
    ends = np.array([WORKS, FAILED])
    levels, lows, highs = [np.full(2, len(layers))], [ends], [ends]
    numbers, size = ends, 2
    for level in reversed(range(len(layers))):
        low, high = numbers[layers[level]]
        decides = low != high
        pairs, places = np.unique(low[decides] * size + high[decides], return_inverse=True)
        low[decides] = places + size
        levels.append(np.full(len(pairs), level))
        lows.append(pairs // size)
        highs.append(pairs % size)
        numbers, size = np.concatenate([ends, low]), size + len(pairs)
    level_of, low_of, high_of = map(np.concatenate, (levels, lows, highs))
    return Diagram(len(layers), level_of, low_of, high_of, int(numbers[2]))

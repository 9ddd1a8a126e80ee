"""Find every state that can be reached, a wave of states at a time."""

import numpy as np

from relstats.data.progress import report_progress
from relstats.messages import msg
from relstats.system.dynamic.arrays import Flags, Floats, Ints
from relstats.system.dynamic.graph import Graph
from relstats.system.dynamic.keys import StateIndex
from relstats.system.dynamic.limits import MAX_STATES, MAX_TRANSITIONS, TooLargeError
from relstats.system.dynamic.space import Space

_CELLS_AT_ONCE = 4_000_000


def generate(space: Space, limit: int = MAX_STATES) -> Graph:
    index = StateIndex(space.highest, limit)
    index.require_room(2 ** len(space.doubtful))
    first_states, chances = space.first_states()
    first = index.number(first_states)
    twins = _Twins() if space.layout.stops_when_down and space.alike else None
    cells = len(space.highest) + space.size
    ways_out = space.size
    waves: list[list[np.ndarray]] = []
    done = transitions = 0
    while done < len(index):
        report_progress(msg("Generating the state graph"), done)
        states = index.states[:, done : done + 1 + _CELLS_AT_ONCE // (cells * ways_out)].copy()
        waves.append(_explore(space, index, states, done, twins))
        done += states.shape[1]
        transitions += len(waves[-1][1])
        # Merged items have far fewer transitions than their number, so more states fit in a wave.
        ways_out = max(1 + space.size // 16, int(waves[-1][0].max()))
        if transitions > MAX_TRANSITIONS:
            raise TooLargeError(
                msg("The state graph has more than {limit} transitions.", limit=MAX_TRANSITIONS)
            )

    # Joined one at a time, so that only one array is ever held twice.
    joined = [np.concatenate([wave.pop(0) for wave in waves], -1) for _ in range(len(waves[0]))]
    counts, targets, factors, ticks, *marks = joined
    states = index.states
    if twins is not None:
        is_kept, numbers = twins.renumbering()
        first, targets = numbers[first], numbers[targets]
        states, counts, *marks = (one[..., is_kept] for one in (states, counts, *marks))
    starts = np.concatenate([[0], np.cumsum(counts)]).astype(np.int32)
    start = np.asarray(np.bincount(first, chances, len(counts)), float)
    return Graph(states, start, starts, targets, factors, ticks, *marks)


def _explore(
    space: Space, index: StateIndex, states: Ints, first: int, twins: "_Twins | None"
) -> list[np.ndarray]:
    """The arrays of a `Graph` for some states, with a count of transitions in place of `starts`."""
    down = space.behaviour.gates.read(states)
    is_up, causes = ~down[space.layout.top], space.causes(states, down)
    counts = space.behaviour.head_counts(states)
    moves = space.moves(states, down)
    targets = index.number(moves.states)
    is_kept = targets != first + moves.sources
    if twins is not None:
        marks = np.vstack([causes, counts])
        signs = _mixed(_mixed(targets, moves.ticks), moves.factors)
        is_kept &= ~twins.find(first, is_up, marks, moves.sources, signs)[moves.sources]
    kept = np.flatnonzero(is_kept)
    kept = kept[np.argsort(moves.sources[kept], kind="stable")]
    return [
        np.bincount(moves.sources[kept], minlength=states.shape[1]),
        targets[kept],
        moves.factors[kept],
        moves.ticks[kept].astype(np.min_scalar_type(moves.ticks.max(initial=0))),
        is_up,
        causes,
        *counts,
    ]


class _Twins:
    """Down states of a system that stops are one state if they lead to the same states.

    Such states differ only in the place of an item in the queue, which the next repair erases.
    """

    def __init__(self) -> None:
        self._known: dict[int, int] = {}
        self._originals: list[Ints] = []

    def find(self, first: int, is_up: Flags, marks: Ints, sources: Ints, signs: Ints) -> Flags:
        """Which of these states, numbered from `first`, are the twins of earlier ones."""
        signature = np.zeros(len(is_up), np.int64)
        np.add.at(signature, sources, signs)
        for mark in marks:
            signature = _mixed(signature, mark)
        numbers = np.arange(first, first + len(is_up))
        originals = numbers.copy()
        pairs = zip(signature[~is_up].tolist(), numbers[~is_up].tolist(), strict=True)
        originals[~is_up] = [self._known.setdefault(sign, number) for sign, number in pairs]
        self._originals.append(originals)
        return np.asarray(originals != numbers)

    def renumbering(self) -> tuple[Flags, Ints]:
        originals = np.concatenate(self._originals)
        is_kept = originals == np.arange(len(originals))
        return is_kept, (np.cumsum(is_kept, dtype=np.int32) - 1)[originals]


def _mixed(first: Ints, second: Ints | Floats) -> Ints:
    """A 64-bit digest of each pair."""
    bits = second.view(np.uint64) if second.dtype == np.float64 else second.astype(np.uint64)
    digest = first.astype(np.uint64)
    for addend in (np.uint64(0x9E3779B97F4A7C15), bits, np.uint64(1)):
        digest = (digest + addend) * np.uint64(0xBF58476D1CE4E5B9)
        digest ^= digest >> np.uint64(31)
    return digest.view(np.int64)

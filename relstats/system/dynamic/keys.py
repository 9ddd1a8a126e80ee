"""Number the states in the order in which they are found."""

import math
from collections.abc import Sequence

import numpy as np

from relstats.messages import msg
from relstats.system.dynamic.arrays import Ints
from relstats.system.dynamic.behaviour import state_type
from relstats.system.dynamic.limits import MAX_STATE_BYTES, TooLargeError


def key_weights(highest: Sequence[int]) -> tuple[Ints, bool]:
    """Weights that turn a column into one integer, and whether no two columns can share it."""
    if sum(math.log2(value + 1) for value in highest) < 62:
        return np.cumprod([1, *(value + 1 for value in highest[:-1])], dtype=np.int64), True
    return np.random.default_rng(0).integers(2**63, size=len(highest)) | 1, False


class StateIndex:
    def __init__(self, highest: list[int], limit: int) -> None:
        self._weights, self._is_exact = key_weights(highest)
        self._states = np.zeros((len(highest), 64), state_type(highest))
        self._limit = min(limit, MAX_STATE_BYTES // self._states[:, 0].nbytes)
        self._keys = np.zeros(0, np.int64)
        self._numbers = np.zeros(0, np.int32)

    def __len__(self) -> int:
        return len(self._keys)

    @property
    def states(self) -> Ints:
        return self._states[:, : len(self)]

    def number(self, states: Ints) -> Ints:
        """The number of each state. Those that are new are added."""
        keys, inverse = np.unique(np.einsum("rs,r->s", states, self._weights), return_inverse=True)
        places = np.searchsorted(self._keys, keys)
        is_new = places == len(self)
        is_new[~is_new] = self._keys[places[~is_new]] != keys[~is_new]
        old_size, new_size = len(self), len(self) + int(is_new.sum())
        self.require_room(new_size)
        numbers = np.empty(len(keys), np.int32)
        numbers[~is_new] = self._numbers[places[~is_new]]
        numbers[is_new] = np.arange(old_size, new_size)
        if new_size > self._states.shape[1]:
            grown = np.zeros((len(states), min(2 * new_size, self._limit)), self._states.dtype)
            grown[:, :old_size] = self.states
            self._states = grown
        examples = np.empty(len(keys), np.intp)
        examples[inverse] = np.arange(len(inverse))
        self._states[:, old_size:new_size] = states[:, examples[is_new]]
        self._keys = np.insert(self._keys, places[is_new], keys[is_new])
        self._numbers = np.insert(self._numbers, places[is_new], numbers[is_new])
        found = numbers[inverse]
        if not self._is_exact and not np.array_equal(self._states[:, found], states):
            raise TooLargeError(msg("The states are too many to be told apart."))
        return np.asarray(found)

    def require_room(self, count: float) -> None:
        if count > self._limit:
            raise TooLargeError(
                msg(
                    "The state graph has more than {limit} states, the limit for this model.",
                    limit=self._limit,
                )
            )

"""Without repair, forget whatever can no longer bear on the system's failure."""

import numpy as np
from scipy import sparse

from relstats.system.dynamic.arrays import Flags, Ints
from relstats.system.dynamic.behaviour import Behaviour


class Relevance:
    def __init__(self, behaviour: Behaviour) -> None:
        layout = self._layout = behaviour.layout
        self._gates = behaviour.gates
        pairs = [(needed, index) for index, needs in enumerate(layout.needs) for needed in needs]
        needed, needing = np.array(pairs, int).reshape(-1, 2).T
        size = len(layout.nodes)
        self._needs = sparse.csr_array((np.ones(len(pairs), bool), (needed, needing)), (size, size))
        self._roots = [layout.top, *(node for _, node in layout.causes)]

    def needed(self, states: Ints, down: Flags) -> tuple[Flags, Flags]:
        """Which nodes still matter, and which of those may yet fail."""
        is_open = ~down & ~down[self._layout.top]
        for gate, row in self._gates.rows.items():
            is_open[gate] &= states[row] < len(self._layout.nodes[gate].inputs)
        is_needed = np.zeros(down.shape, bool)
        is_needed[self._roots] = True
        count = 0
        while count != (count := int(np.count_nonzero(is_needed))):
            is_needed |= self._needs @ (is_needed & is_open)
        return is_needed, is_needed & is_open

    def forget(self, states: Ints, down: Flags, rows: list[list[int]]) -> None:
        """Count as failed all that no longer matters, which changes nothing that does."""
        is_needed, is_live = self.needed(states, down)
        size = self._gates.size
        states[:size] = ~is_live[:size]
        for index, own in enumerate(rows):
            node = self._layout.nodes[index]
            remembers = index in self._gates.rows
            if remembers:
                is_spent = ~(is_needed if node.kind == "pand" else is_live)[index]
                states[own[0], is_spent] = len(node.inputs)
            for row in own[remembers or index < size :]:
                states[row] *= is_live[index]

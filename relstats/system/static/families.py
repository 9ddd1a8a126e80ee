"""The minimal cut sets of one decision diagram, as a zero-suppressed diagram. None is listed."""

import heapq
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from relstats.laws import Floats
from relstats.system.limits import MAX_DIAGRAM_NODES
from relstats.system.static.diagram import FAILED, Diagram
from relstats.system.static.oxidd_bridge import exported, with_stack_for

_EMPTY, _BASE = 0, 1


def minimal_family(diagram: Diagram) -> Diagram:
    """For a diagram in which no failure ever helps.

    Then a minimal cut of the failed branch that also cuts the working branch is minimal there as
    well, so a plain difference of families removes all that is not minimal.
    """
    if diagram.root <= FAILED:
        return Diagram.constant(diagram.root == FAILED)

    def build() -> Diagram:
        from oxidd.zbdd import ZBDDManager

        manager = ZBDDManager(MAX_DIAGRAM_NODES, 2 * diagram.size, 1)
        singles = [manager.singleton(v) for v in manager.add_vars(diagram.variables)]
        made = [manager.empty(), manager.base()]
        for level, low, high in _nodes(diagram):
            made.append(singles[level].make_node(made[high] - made[low], made[low]))
        return exported(manager, [made[diagram.root]])[0]

    return with_stack_for(diagram.variables, build)


def family_size(family: Diagram, ways: Sequence[int]) -> int:
    """The number of sets, when each variable stands for that many `ways` to fail."""
    counts = np.zeros(family.size, object)
    counts[_BASE] = 1
    for variable, nodes in family.layers:
        counts[nodes] = counts[family.low[nodes]] + ways[variable] * counts[family.high[nodes]]
    return int(counts[family.root])


def heaviest_sets(family: Diagram, weights: Floats, count: int) -> Iterator[list[int]]:
    """The `count` sets with the greatest sums of weights, best first."""
    best = np.full(family.size, -np.inf)
    best[_BASE] = 0
    for variable, nodes in family.layers:
        taken = weights[variable] + best[family.high[nodes]]
        best[nodes] = np.maximum(best[family.low[nodes]], taken)
    # Each entry is a turn not taken: how far it falls short of the best, and the way to it.
    turns: list[tuple[float, int, list[int]]] = [(0.0, family.root, [])]
    for _ in range(count if family.root != _EMPTY else 0):
        if not turns:
            return
        loss, node, members = heapq.heappop(turns)
        while node != _BASE:
            variable, low, high = (int(a[node]) for a in (family.level, family.low, family.high))
            ways = [(weights[variable] + best[high], high, [*members, variable])]
            ways += [(best[low], low, members)] if low != _EMPTY else []
            ways.sort(key=lambda way: -way[0])
            for worth, other, path in ways[1:]:
                heapq.heappush(turns, (loss + ways[0][0] - worth, other, path))
            _, node, members = ways[0]
        yield members


def completion_chances(family: Diagram, inputs: Floats) -> Floats:
    """For each variable, the chance that the rest of some set that holds it has failed."""
    if family.root <= _BASE:
        return np.zeros(len(inputs))

    def build() -> tuple[Diagram, list[int]]:
        from oxidd.bdd import BDDManager

        manager = BDDManager(2**21, 2**14, 1)
        failed = [manager.var(v) for v in manager.add_vars(family.variables)]
        never, nodes = manager.false(), list(_nodes(family))
        any_set: list[Any] = [never, manager.true()]
        for level, low, high in nodes:
            any_set.append(failed[level] & any_set[high] | any_set[low])
        functions = []
        for variable in range(family.variables):
            made = [never, never]
            for level, low, high in nodes:
                if level < variable:
                    made.append(failed[level] & made[high] | made[low])
                else:
                    made.append(any_set[high] if level == variable else never)
            functions.append(made[family.root])
        return exported(manager, functions)

    unions, roots = with_stack_for(family.variables, build)
    return unions.node_chances(inputs)[roots, FAILED, 0]


def _nodes(diagram: Diagram) -> Iterator[tuple[int, int, int]]:
    columns = (diagram.level[2:].tolist(), diagram.low[2:].tolist(), diagram.high[2:].tolist())
    return zip(*columns, strict=True)

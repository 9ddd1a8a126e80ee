"""Orders of variables for a decision diagram."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator
from functools import reduce
from operator import or_

from relstats.system.static.frontier import link_order
from relstats.system.static.logic import TRUE, Logic


class Region:
    """The gates from `top` down to the nodes in `ends`, which are its leaves."""

    def __init__(self, logic: Logic, top: int, ends: Collection[int]) -> None:
        self.logic, self.top = logic, top
        self.inputs: dict[int, list[int]] = {}
        self.leaves: set[int] = set()
        pending = [top]
        while pending:
            number = pending.pop()
            if number != top and number in ends:
                self.leaves.add(number)
            elif number not in self.inputs:
                node = logic.nodes[number]
                inputs = node.inputs
                if node.links:
                    swept = dict.fromkeys([*link_order(node.links), *range(len(inputs))])
                    inputs = tuple(inputs[position] for position in swept)
                self.inputs[number] = [abs(one) for one in inputs if abs(one) != TRUE]
                pending.extend(self.inputs[number])
        self.gates = sorted(self.inputs)

    def depth_first(self, key: Callable[[int], tuple[int, ...]]) -> list[int]:
        """The leaves as they are met, going into each gate's inputs in the order of `key`."""
        met: dict[int, None] = {}
        pending = [self.top]
        while pending:
            number = pending.pop()
            if number not in met:
                met[number] = None
                inputs = self.inputs.get(number, [])
                is_swept = bool(self.logic.nodes[number].links)
                pending.extend(reversed(inputs if is_swept else sorted(inputs, key=key)))
        return [number for number in met if number in self.leaves]


def orders(region: Region) -> Iterator[list[int]]:
    """The deepest branches first; the most shared first; and as the user wrote them."""
    uses = Counter(one for inputs in region.inputs.values() for one in inputs)
    depth = dict.fromkeys(region.leaves, 0)
    support = {leaf: 1 << bit for bit, leaf in enumerate(region.leaves)}
    for gate in region.gates:
        depth[gate] = 1 + max((depth[one] for one in region.inputs[gate]), default=0)
        support[gate] = reduce(or_, (support[one] for one in region.inputs[gate]), 0)
    yield region.depth_first(lambda number: (-depth[number], -uses[number]))
    yield region.depth_first(lambda number: (-uses[number], support[number].bit_count()))
    yield region.depth_first(lambda _: ())

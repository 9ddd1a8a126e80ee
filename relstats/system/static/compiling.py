"""The decision diagram of one module, built by oxidd."""

from collections.abc import Collection
from functools import reduce
from operator import and_, or_, xor
from typing import Any

from relstats.data.progress import report_progress
from relstats.messages import msg
from relstats.system.limits import MAX_DIAGRAM_NODES, MAX_DIAGRAM_VARIABLES, TooLargeError
from relstats.system.static.diagram import Diagram
from relstats.system.static.frontier import network_diagram
from relstats.system.static.logic import TRUE, Logic, Node
from relstats.system.static.ordering import Region, orders
from relstats.system.static.oxidd_bridge import exported, with_stack_for

_RACE_BUDGETS = (2**18, 2**19, 2**20, 2**21)


def compile_module(logic: Logic, top: int, ends: Collection[int]) -> tuple[Diagram, list[int]]:
    """The diagram of `top` over the nodes in `ends`, and those of them that it uses, in order."""
    from oxidd.util import DDMemoryError

    region = Region(logic, top, ends)
    variables = logic.width(region.leaves)
    if variables > MAX_DIAGRAM_VARIABLES:
        raise TooLargeError(
            msg(
                "One part of the structure ties {count} items together, and the limit is {limit}. "
                "Put the items that always act together into blocks of their own.",
                count=variables,
                limit=MAX_DIAGRAM_VARIABLES,
            )
        )
    gates = (logic.nodes[number] for number in region.gates)
    if any(g.threshold * (logic.width(g.inputs) - g.threshold) > MAX_DIAGRAM_NODES for g in gates):
        raise _too_entangled()
    try:
        return with_stack_for(variables, lambda: _race(region, variables))
    except DDMemoryError:
        raise _too_entangled() from None


def _too_entangled() -> TooLargeError:
    return TooLargeError(
        msg(
            "The structure is too entangled to be solved exactly: its decision diagram needs more "
            "than {limit} nodes. Solve its main branches apart with --top, or use --method "
            "simulation.",
            limit=MAX_DIAGRAM_NODES,
        )
    )


def _race(region: Region, variables: int) -> tuple[Diagram, list[int]]:
    """No order of variables suits every tree, and a bad one can cost a hundred times a good one.

    So once the first proves costly, several take turns, and the one that gets furthest goes on.
    """
    candidates = orders(region)
    builds = [_Build(region, next(candidates), variables)]
    if not builds[0].advance(_RACE_BUDGETS[0]):
        builds += [_Build(region, order, variables) for order in candidates]
        for budget in _RACE_BUDGETS:
            is_won = any(build.advance(budget) for build in builds)
            builds.sort(key=_Build.standing)
            if is_won or builds[0].done == len(region.gates):
                break
        del builds[1:]
    builds[0].advance(MAX_DIAGRAM_NODES)
    if builds[0].done < len(region.gates):
        raise _too_entangled()
    return builds[0].diagram(), builds[0].order


class _Build:
    def __init__(self, region: Region, order: list[int], variables: int) -> None:
        from oxidd.bdd import BDDManager

        self.region, self.order, self.done = region, order, 0
        # With room to spare, since a manager that is nearly full spends its time on garbage.
        self.manager = BDDManager(MAX_DIAGRAM_NODES * 3 // 2, 2 ** min(8 + variables // 6, 20), 1)
        fresh = map(self.manager.var, self.manager.add_vars(variables))
        self.functions: dict[int, list[Any]] = {TRUE: [self.manager.true()]}
        for leaf in order:
            self.functions[leaf] = [next(fresh) for _ in range(region.logic.width([leaf]))]

    def standing(self) -> tuple[int, int]:
        return -self.done, self.manager.approx_num_inner_nodes()

    def advance(self, budget: int) -> bool:
        """Build gates until the nodes pass the budget. True if all are built within it."""
        gates = self.region.gates
        while (nodes := self.manager.approx_num_inner_nodes()) <= budget:
            if self.done == len(gates):
                return True
            if nodes > _RACE_BUDGETS[0]:
                report_progress(msg("Building the decision diagram"), self.done, len(gates))
            number = gates[self.done]
            self.functions[number] = [self._gate(self.region.logic.nodes[number])]
            self.done += 1
        return False

    def diagram(self) -> Diagram:
        return exported(self.manager, self.functions[self.region.top])[0]

    def _gate(self, node: Node) -> Any:
        inputs = [f if one > 0 else ~f for one in node.inputs for f in self.functions[abs(one)]]
        if node.kind == "network":
            return self._network(node, inputs)
        # From the bottom of the order up, each step then adds nodes only above those it has.
        inputs.sort(key=lambda function: -(function.node_level() or 0))
        if node.kind == "at_least":
            return self._at_least(node.threshold, inputs)
        return reduce({"and": and_, "or": or_, "xor": xor}[node.kind], inputs)

    def _at_least(self, threshold: int, inputs: list[Any]) -> Any:
        reached = [self.manager.true()] + [self.manager.false()] * threshold
        for seen, function in enumerate(inputs, 1):
            fewest = max(1, threshold - (len(inputs) - seen))
            for count in range(min(seen, threshold), fewest - 1, -1):
                reached[count] = function.ite(reached[count - 1], reached[count])
        return reached[threshold]

    def _network(self, node: Node, inputs: list[Any]) -> Any:
        diagram, order = network_diagram(node.links)
        made = [self.manager.false(), self.manager.true()]
        columns = (diagram.level[2:].tolist(), diagram.low[2:].tolist(), diagram.high[2:].tolist())
        for level, low, high in zip(*columns, strict=True):
            made.append(inputs[order[level]].ite(made[high], made[low]))
        return made[diagram.root]

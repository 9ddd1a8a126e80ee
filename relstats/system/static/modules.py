"""Splitting an expression into modules that share nothing, each solved by itself."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from relstats.system.expression import Copies, Expression, Gate, Name, Network
from relstats.system.recursion import Steps, unwind
from relstats.system.static.compiling import compile_module
from relstats.system.static.diagram import FAILED, WORKS, Diagram
from relstats.system.static.frontier import network_diagram
from relstats.system.static.logic import FALSE, TRUE, Feed, Logic, Node
from relstats.system.static.simplify import independent_nodes, simplified
from relstats.system.static.votes import Chain, Quorum

Rule = Chain | Quorum | Diagram


@dataclass(frozen=True, eq=False)
class Module:
    """A component's `name`, or a `rule` over `feeds`.

    Every feed is an instance of its own: a module that feeds twice stands for two like things.
    """

    name: str | None = None
    rule: Rule | None = None
    feeds: tuple[Feed, ...] = ()


def split(
    top: Expression, blocks: Mapping[str, Expression], constants: Mapping[str, bool]
) -> list[Module]:
    """Each module after those that feed it. The last is the whole."""
    splitter = _Splitter(blocks, constants)
    whole = unwind(splitter.module_of(top))
    modules = splitter.modules
    if whole != len(modules) - 1:
        modules.append(Module(rule=Chain(WORKS, np.ones(1)), feeds=(Feed(whole),)))
    return modules


@dataclass
class _Scope:
    """One copy: within it, a name is one item."""

    logic: Logic = field(default_factory=Logic)
    literals: dict[str | Expression, int] = field(default_factory=dict)
    copies_made: Counter[int] = field(default_factory=Counter)


class _Splitter:
    def __init__(self, blocks: Mapping[str, Expression], constants: Mapping[str, bool]) -> None:
        self.blocks, self.constants = blocks, constants
        self.modules: list[Module] = []
        self.components: dict[str, int] = {}
        self.wholes: dict[str | Expression, int] = {}

    def module_of(self, body: Expression) -> Steps[int]:
        key = body.name if isinstance(body, Name) else body
        if key not in self.wholes:
            scope = _Scope()
            top = yield self._literal(body, scope)
            self.wholes[key] = self._decompose(scope.logic, simplified(scope.logic, top))
        return self.wholes[key]

    def _literal(self, node: Expression, scope: _Scope) -> Steps[int]:
        key = node.name if isinstance(node, Name) else node
        if key in scope.literals:
            return scope.literals[key]
        if isinstance(node, Gate):
            literal: int = yield self._gate(node, scope)
        elif isinstance(node, Network):
            inputs = []
            for link in node.links:
                inputs.append((yield self._literal(link.element, scope)))
            links = tuple((link.start, link.end, link.directed) for link in node.links)
            literal = scope.logic.gate(Node("network", tuple(inputs), links=links))
        elif node.name in self.blocks:
            literal = yield self._literal(self.blocks[node.name], scope)
        elif node.name in self.constants:
            literal = TRUE if self.constants[node.name] else FALSE
        else:
            if node.name not in self.components:
                self.components[node.name] = self._add(Module(node.name))
            literal = scope.logic.leaf(Feed(self.components[node.name]))
        scope.literals[key] = literal
        return literal

    def _gate(self, gate: Gate, scope: _Scope) -> Steps[int]:
        threshold, inputs = gate.threshold, []
        is_chain = threshold in (1, gate.width)
        for part in gate.inputs:
            if not isinstance(part, Copies):
                inputs.append((yield self._literal(part, scope)))
                continue
            body = yield self.module_of(part.body)
            feed = Feed(body, part.count, scope.copies_made[body] + 1)
            scope.copies_made[body] += part.count
            if is_chain and part.count > 1:
                chain = Chain(WORKS if threshold == 1 else FAILED, np.array([float(part.count)]))
                feed = Feed(self._add(Module(rule=chain, feeds=(feed,))))
            inputs.append(scope.logic.leaf(feed))
        if gate.word == "not":
            return -int(inputs[0])
        if gate.word == "xor":
            return scope.logic.gate(Node("xor", tuple(inputs)))
        if threshold is None:
            raise ValueError(f"the gate {gate.word} is not static")
        if is_chain:
            return scope.logic.join("or" if threshold == 1 else "and", inputs)
        return scope.logic.gate(Node("at_least", tuple(inputs), threshold))

    def _decompose(self, logic: Logic, top: int) -> int:
        if abs(top) == TRUE:
            return self._add(Module(rule=Diagram.constant(top == TRUE)))
        feeds = dict(logic.feeds)
        for number in sorted(independent_nodes(logic, top) - {TRUE, *feeds}):
            feeds[number] = Feed(self._add(_solved(logic, number, feeds)))
        whole = feeds[abs(top)]
        if top < 0:
            return self._add(Module(rule=Diagram.negation(), feeds=(whole,)))
        return whole.module

    def _add(self, module: Module) -> int:
        self.modules.append(module)
        return len(self.modules) - 1


def _solved(logic: Logic, number: int, feeds: Mapping[int, Feed]) -> Module:
    node = logic.nodes[number]
    if all(one in feeds for one in node.inputs) and len(set(node.inputs)) == len(node.inputs):
        direct = tuple(feeds[one] for one in node.inputs)
        if node.kind in ("and", "or"):
            chain = Chain(WORKS if node.kind == "or" else FAILED, np.ones(len(direct)))
            return Module(rule=chain, feeds=direct)
        if node.kind == "at_least" and len(direct) == 1 and 1 < node.threshold < direct[0].count:
            return Module(rule=Quorum(node.threshold, direct[0].count), feeds=direct)
        if node.kind == "network":
            diagram, order = network_diagram(node.links)
            return Module(rule=diagram, feeds=tuple(direct[position] for position in order))
    diagram, leaves = compile_module(logic, number, feeds)
    return Module(rule=diagram, feeds=tuple(one for leaf in leaves for one in _each(feeds[leaf])))


def _each(feed: Feed) -> list[Feed]:
    if feed.first_copy is None:
        return [feed]
    return [Feed(feed.module, 1, feed.first_copy + copy) for copy in range(feed.count)]

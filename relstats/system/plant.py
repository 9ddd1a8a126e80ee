"""A model with every copy listed: one vertex for each physical item and each gate."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from relstats.messages import InputError, msg
from relstats.system.expression import Copies, Expression, Gate, Name, Network
from relstats.system.limits import MAX_LISTED_ITEMS
from relstats.system.model import Model
from relstats.system.recursion import Steps, unwind

Kind = Literal["item", "at_least", "not", "xor", "pand", "spare", "network"]
Scope = tuple[tuple[Copies, int], ...]
"""The copy in which something stands: for each `n * X` around it, which one of the n."""

_KINDS: dict[str, Kind] = {
    "not": "not",
    "xor": "xor",
    "pand": "pand",
    "spare": "spare",
    "standby": "spare",
}


@dataclass(frozen=True)
class Vertex:
    """An item or a gate. `inputs` are positions in `Plant.vertices`, all before this one.

    An item's `name` is its component's; a gate's is its block's, if it has one. `label` tells
    copies apart: "pump[2]". An `at_least` gate fails with `threshold` failed inputs. `copies` are
    the (start, count) runs of `inputs` that one `n * X` made. A network has (start, end, directed)
    in `links` for each input.
    """

    kind: Kind
    name: str | None = None
    label: str | None = None
    inputs: tuple[int, ...] = ()
    threshold: int = 0
    switch: float = 1.0
    copies: tuple[tuple[int, int], ...] = ()
    links: tuple[tuple[str, str, bool], ...] = ()


@dataclass(frozen=True)
class PlantLoad:
    """`rule` is a position in `Model.loads`, which has the factor and the sense."""

    item: int
    condition: int
    rule: int


@dataclass(frozen=True)
class Plant:
    """The shape alone: laws and factors stay in the model, so one plant serves all its draws."""

    vertices: tuple[Vertex, ...]
    top: int
    loads: tuple[PlantLoad, ...] = ()
    triggers: tuple[tuple[int, tuple[int, ...]], ...] = ()
    sequences: tuple[tuple[int, ...], ...] = ()
    causes: Mapping[str, int] = field(default_factory=dict)


def expand(model: Model) -> Plant:
    """List the copies.

    A load or a trigger applies to every copy of its component. A name in its condition means the
    item in the same copy, or else in the nearest one around it.
    """
    assert model.top is not None
    lister = _Lister(model)
    top = unwind(lister.vertex(model.top, ()))
    lister.is_referring = True
    causes = {name: unwind(lister.vertex(cause, ())) for name, cause in model.causes.items()}
    sequences = tuple(
        tuple(unwind(lister.vertex(member, ())) for member in sequence)
        for sequence in model.sequences
    )
    lister.list_outside_conditions()
    triggers: dict[int, list[int]] = {}
    for trigger in model.triggers:
        for name in trigger.victims:
            for scope, item in lister.instances(name):
                triggers.setdefault(unwind(lister.vertex(trigger.cause, scope)), []).append(item)
    loads = tuple(
        PlantLoad(item, unwind(lister.vertex(load.condition, scope)), rule)
        for rule, load in enumerate(model.loads)
        for scope, item in lister.instances(load.component)
    )
    fired = tuple((cause, tuple(victims)) for cause, victims in triggers.items())
    return Plant(tuple(lister.vertices), top, loads, fired, sequences, causes)


class _Lister:
    def __init__(self, model: Model) -> None:
        self.model = model
        self.vertices: list[Vertex] = []
        self.named: dict[str, dict[Scope, int]] = {}
        self.unnamed: dict[tuple[Expression, Scope], int] = {}
        self.is_referring = False

    def instances(self, name: str) -> list[tuple[Scope, int]]:
        return list(self.named.get(name, {}).items())

    def list_outside_conditions(self) -> None:
        """Bring in what acts on the system from outside it, and what acts on that in turn."""
        rules = [(trigger.cause, trigger.victims) for trigger in self.model.triggers]
        rules += [(load.condition, (load.component,)) for load in self.model.loads]
        listed = -1
        while listed != len(self.vertices):
            listed = len(self.vertices)
            for condition, names in rules:
                for scope, _ in [one for name in names for one in self.instances(name)]:
                    unwind(self.vertex(condition, scope))

    def vertex(self, node: Expression, scope: Scope, name: str | None = None) -> Steps[int]:
        if isinstance(node, Name):
            found: int = yield self._named(node.name, scope)
            return found
        if (node, scope) not in self.unnamed:
            made = (
                yield self._gate(node, scope)
                if isinstance(node, Gate)
                else self._network(node, scope)
            )
            label = name and _label(name, scope)
            self.unnamed[node, scope] = self._add(Vertex(name=name, label=label, **made))
        return self.unnamed[node, scope]

    def _named(self, name: str, scope: Scope) -> Steps[int]:
        known = self.named.setdefault(name, {})
        if self.is_referring:
            for depth in range(len(scope), -1, -1):
                if scope[:depth] in known:
                    return known[scope[:depth]]
            if known:
                return self._only_copy(name)
            if name in self.model.components:
                scope = ()
        if scope not in known:
            if name in self.model.components:
                known[scope] = self._add(Vertex("item", name, _label(name, scope)))
            else:
                known[scope] = yield self.vertex(self.model.blocks[name], scope, name)
        return known[scope]

    def _only_copy(self, name: str) -> int:
        first, *others = self.named[name].values()
        if others:
            problem = msg(
                "A cause, load or trigger refers to “{name}”, which exists only as copies, so it "
                "is not clear which one is meant. Give the copies a block of their own and refer "
                "to that, or name each copy as a component.",
                name=name,
            )
            raise InputError(problem, self.model.places.get(name))
        return first

    def _gate(self, gate: Gate, scope: Scope) -> Steps[dict[str, object]]:
        inputs: list[int] = []
        copies = []
        for part in gate.inputs:
            if not isinstance(part, Copies):
                inputs.append((yield self.vertex(part, scope)))
                continue
            copies.append((len(inputs), part.count))
            self._require_room(part.count)
            was_referring, self.is_referring = self.is_referring, False
            for number in range(part.count):
                inputs.append((yield self.vertex(part.body, (*scope, (part, number)))))
            self.is_referring = was_referring
        return {
            "kind": _KINDS.get(gate.word, "at_least"),
            "inputs": tuple(inputs),
            "threshold": gate.threshold or 0,
            "switch": gate.switch,
            "copies": tuple(copies),
        }

    def _network(self, network: Network, scope: Scope) -> Steps[dict[str, object]]:
        inputs = []
        for link in network.links:
            inputs.append((yield self.vertex(link.element, scope)))
        links = tuple((link.start, link.end, link.directed) for link in network.links)
        return {"kind": "network", "inputs": tuple(inputs), "links": links}

    def _add(self, vertex: Vertex) -> int:
        self._require_room(1)
        self.vertices.append(vertex)
        return len(self.vertices) - 1

    def _require_room(self, count: int) -> None:
        if len(self.vertices) + count > MAX_LISTED_ITEMS:
            raise InputError(
                msg(
                    "With every copy listed, the model has more than {limit} items and gates, "
                    "which is the limit where components affect one another. Replace copies in "
                    "series by one component with the sum of their failure rates.",
                    limit=MAX_LISTED_ITEMS,
                )
            )


def _label(name: str, scope: Scope) -> str:
    return f"{name}[{'.'.join(str(number + 1) for _, number in scope)}]" if scope else name

"""What must hold in every model, however it was made."""

from collections.abc import Collection, Iterable
from typing import TYPE_CHECKING

from relstats.messages import InputError, Message, msg, nearest_spelling
from relstats.system.expression import (
    SINK,
    SOURCE,
    Copies,
    Expression,
    Gate,
    Name,
    Network,
    blocks_in_order,
    nodes_reached,
    written_in,
)
from relstats.system.limits import MAX_COMPONENTS, MAX_COPIES

if TYPE_CHECKING:
    from relstats.system.model import Model


def validate(model: "Model") -> None:
    if (model.top is None) == (model.graph is None):
        raise InputError(msg("A model needs exactly one of “structure”, “failure” and “states”."))
    if len(model.components) + len(model.blocks) > MAX_COMPONENTS:
        raise InputError(
            msg("A model may name at most {limit} components and blocks.", limit=MAX_COMPONENTS)
        )
    for name in model.blocks:
        if name in model.components:
            problem = msg("“{name}” names both a component and a block. Rename one.", name=name)
            raise InputError(problem, model.places.get(name))
    known = {*model.components, *model.blocks}
    for name, expression in [*model.blocks.items(), *(("", one) for one in model.expressions())]:
        problem_found = fault_in(expression, known)
        if problem_found:
            raise InputError(problem_found, model.places.get(name))
    blocks_in_order(model.blocks, model.places)
    victims = [name for trigger in model.triggers for name in trigger.victims]
    for name in [*victims, *(load.component for load in model.loads)]:
        if name not in model.components:
            raise InputError(unknown_component(name, model.components))


def unknown_component(name: str, known: Iterable[str]) -> Message:
    hint = nearest_spelling(name, known)
    return msg("There is no component named “{name}”. {hint}", name=name, hint=hint)


def fault_in(expression: Expression, known: Collection[str]) -> Message | None:
    """The first thing that is wrong in an expression."""
    for node in written_in(expression):
        problem = None
        if isinstance(node, Name) and node.name not in known:
            problem = msg(
                "There is no component or block named “{name}”. {hint}",
                name=node.name,
                hint=nearest_spelling(node.name, sorted(known)) if known else "",
            )
        elif isinstance(node, Copies) and not 1 <= node.count <= MAX_COPIES:
            problem = msg(
                "The number of copies must be from 1 to {limit}, but is {count}.",
                limit=MAX_COPIES,
                count=node.count,
            )
        elif isinstance(node, Gate):
            problem = _fault_in_gate(node)
        elif isinstance(node, Network):
            problem = _fault_in_network(node)
        if problem:
            return problem
    return None


def _fault_in_gate(gate: Gate) -> Message | None:
    if not gate.inputs:
        return msg("“{word}” needs at least one input.", word=gate.word)
    if gate.word == "not" and gate.width != 1:
        return msg("“not” takes one input, but has {width}.", width=gate.width)
    if gate.word in ("k_of_n", "at_least") and not 1 <= (gate.k or 0) <= gate.width:
        return msg(
            "In “{word}”, k is {k}, but must be from 1 to the number of inputs, which is {n}.",
            word=gate.word,
            k=gate.k,
            n=gate.width,
        )
    if not 0 <= gate.switch <= 1:
        return msg(
            "“{name}” is a probability, from 0 to 1, but is {value:6}.",
            name="switch",
            value=gate.switch,
        )
    return None


def _fault_in_network(network: Network) -> Message | None:
    for link in network.links:
        if link.start == link.end:
            return msg("A link leads from the node “{node}” to itself.", node=link.start)
    reached = nodes_reached(network, SOURCE)
    if SINK in reached:
        return None
    return msg(
        "The network has no way through from the node “in” to the node “out”, even when every "
        "link works. The nodes that can be reached are: {nodes}.",
        nodes=sorted(reached)[:20],
    )

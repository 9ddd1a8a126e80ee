"""What is legal in a model, but may not be what its author meant."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence

from relstats.messages import Note, msg
from relstats.system.description.idle_links import idle_links
from relstats.system.expression import (
    Copies,
    Expression,
    Gate,
    Name,
    Network,
    names_outside_copies,
    reached_from,
    written_in,
)
from relstats.system.model import Model, RepairRules

FAILURE_WORDS = ("and", "or", "at_least", "not", "xor")
"""Words that a reader of a block diagram could take to be about working."""


def first_word(expression: Expression, words: Collection[str]) -> str | None:
    gates = (node for node in written_in(expression) if isinstance(node, Gate))
    return next((gate.word for gate in gates if gate.word in words), None)


def remarks_on(model: Model, rated: Collection[str]) -> Iterator[Note]:
    """`rated` are the components whose rates some formula uses."""
    everything = Gate("or", tuple(model.expressions()))
    nodes = list(reached_from(everything, model.blocks))
    used = {node.name for node in nodes if isinstance(node, Name)}
    if unused := [name for name in model.components if name not in used and name not in rated]:
        text = msg("These components play no part in the system: {names}.", names=unused[:20])
        yield Note("unused_components", "warning", text)
    if model.top is None:
        return
    yield from _on_gates(nodes)
    yield from _on_dormancy(model, nodes)
    if model.repair != RepairRules() and not any(c.repair for c in model.components.values()):
        text = msg("No component has “repair”, so the rules of repair have no effect.")
        yield Note("repair_rules_unused", "warning", text)
    if not model.is_fault_tree:
        trees = [n for n, b in model.blocks.items() if first_word(b, FAILURE_WORDS)]
        in_top = {n.name for n in reached_from(model.top, model.blocks) if isinstance(n, Name)}
        if trees := [name for name in trees if name in in_top]:
            text = msg(
                "These blocks are written in the words of a fault tree, and so say when the block "
                "has failed, not when it works: {names}.",
                names=trees[:20],
            )
            yield Note("blocks_state_failure", "warning", text)
    outside = names_outside_copies([model.top], model.blocks)
    bodies = [node.body for node in nodes if isinstance(node, Copies)]
    compound = [b for b in bodies if not (isinstance(b, Name) and b.name in model.components)]
    inside = names_outside_copies(compound, model.blocks)
    if twice := [name for name in model.components if name in inside and name in outside]:
        text = msg(
            "These components stand both inside a copied block and outside it: {names}. Each copy "
            "has one of its own. If all the copies share one, write them out instead of n * X.",
            names=twice[:20],
        )
        yield Note("copied_and_shared", "warning", text)


def _on_gates(nodes: Sequence[Expression | Copies]) -> Iterator[Note]:
    repeated: dict[str, None] = {}
    for gate in (node for node in nodes if isinstance(node, Gate)):
        counts = Counter(part.name for part in gate.inputs if isinstance(part, Name))
        repeated |= dict.fromkeys(name for name, count in counts.items() if count > 1)
    if repeated:
        text = msg(
            "These names stand more than once in one gate, but each is one physical item: "
            "{names}. For two like items write 2 * {name}.",
            names=list(repeated)[:20],
            name=next(iter(repeated)),
        )
        yield Note("name_repeated", "warning", text)
    links = (link for node in nodes if isinstance(node, Network) for link in idle_links(node))
    if idle := [f"{link.start} {'→' if link.directed else '–'} {link.end}" for link in links]:
        text = msg(
            "These links lie on no way from “in” to “out”, and so play no part: {names}. Check "
            "the names of the nodes and the directions of the arcs.",
            names=idle[:20],
        )
        yield Note("idle_links", "warning", text)


def _on_dormancy(model: Model, nodes: Sequence[Expression | Copies]) -> Iterator[Note]:
    gates = (one for one in nodes if isinstance(one, Gate) and one.word in ("standby", "spare"))
    members = reached_from(Gate("or", tuple(gates)), model.blocks)
    waiting = {node.name for node in members if isinstance(node, Name)}
    used = {node.name for node in nodes if isinstance(node, Name)}
    dormant = [one for one in model.components.values() if one.dormancy and one.name in used]
    if busy := [one.name for one in dormant if one.name not in waiting]:
        text = msg(
            "“dormancy” has no effect on these components, which are in no “standby” or “spare” "
            "and so age at full speed: {names}.",
            names=busy[:20],
        )
        yield Note("dormancy_unused", "warning", text)
    if fast := [one.name for one in dormant if one.name in waiting and one.dormancy > 1]:
        text = msg(
            "With a “dormancy” above 1, these components age faster as spares than at work: "
            "{names}. For 20%, write 0.2.",
            names=fast[:20],
        )
        yield Note("dormancy_above_one", "warning", text)

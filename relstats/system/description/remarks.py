"""What is legal in a model, but may not be what its author meant."""

from collections.abc import Collection, Iterator

from relstats.messages import Note, msg
from relstats.system.expression import (
    Copies,
    Expression,
    Gate,
    Name,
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

"""Rules of a model that contradict one another, or that can have no effect."""

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from relstats.messages import InputError, Message, Note, msg
from relstats.system.dynamic.labels import node_names
from relstats.system.dynamic.layout import Layout
from relstats.system.model import Model

_NAMES_SHOWN = 20


def check_rules(model: Model, layout: Layout) -> Iterator[Note]:
    names = node_names(layout, [item.label or "" for item in layout.items])
    for finder in (_in_spares, _in_sequences, _in_loads, _in_triggers):
        for node, problem in finder(layout, names):
            place = model.places.get(layout.nodes[node].name or "") or model.places.get("")
            raise InputError(problem, place)
    yield from _on_repair(model, layout)
    waiting = {layout.nodes[index].name for index in layout.owners}
    members = {member for gate in layout.spares for member in layout.nodes[gate].inputs[1:]}
    busy = layout.below(members) & layout.below([layout.top], through_spares=False)
    always = {layout.nodes[one].name for one in busy if layout.nodes[one].kind == "item"} - waiting
    if always:
        text = msg(
            "These components are spares, but the system also uses them directly, so they age at "
            "full speed from the start: {names}.",
            names=sorted(map(str, always))[:_NAMES_SHOWN],
        )
        yield Note("spare_in_use", "warning", text)


def _in_spares(layout: Layout, names: list[str]) -> Iterator[tuple[int, Message]]:
    first_of: dict[int, int] = {}
    for gate in layout.spares:
        members = layout.nodes[gate].inputs
        if len(set(members)) < len(members):
            twice = next(one for one in members if members.count(one) > 1)
            problem = msg(
                "“{name}” is listed twice in one gate, but a name is one item and cannot be its "
                "own spare. For two like items write 2 * {name}.",
                name=names[twice],
            )
            yield gate, problem
        if first_of.setdefault(members[0], gate) != gate:
            problem = msg(
                "“{name}” is the first member of both “{first}” and “{second}”, but can carry the "
                "load of only one. Only the later members can be shared.",
                name=names[members[0]],
                first=names[first_of[members[0]]],
                second=names[gate],
            )
            yield gate, problem


def _in_sequences(layout: Layout, names: list[str]) -> Iterator[tuple[int, Message]]:
    order: TopologicalSorter[int] = TopologicalSorter()
    for sequence in layout.sequences:
        for earlier, later in pairwise(sequence):
            order.add(later, earlier)
    try:
        order.prepare()
    except CycleError as error:
        cycle = error.args[1]
        problem = msg(
            "The sequences contradict one another: each of {names} must wait for another to fail.",
            names=[names[one] for one in cycle[1:]],
        )
        yield cycle[0], problem


def _in_loads(layout: Layout, names: list[str]) -> Iterator[tuple[int, Message]]:
    factors: dict[tuple[int, int, bool], float] = {}
    for item, condition, factor, while_down in layout.loads:
        if item == condition and while_down:
            problem = msg(
                "A load on “{name}” applies while “{name}” itself is down, when it does not age. "
                "Name another component in the condition.",
                name=names[item],
            )
            yield item, problem
        if factors.setdefault((item, condition, while_down), factor) != factor:
            problem = msg(
                "Two loads on “{name}” contradict each other: they have the same condition, but "
                "the factors {first:6} and {second:6}. Keep one.",
                name=names[item],
                first=factors[item, condition, while_down],
                second=factor,
            )
            yield item, problem


def _in_triggers(layout: Layout, names: list[str]) -> Iterator[tuple[int, Message]]:
    for cause, victim in layout.triggers:
        if cause == victim and layout.nodes[victim].label == layout.nodes[victim].name:
            yield (
                victim,
                msg("“{name}” is listed as its own trigger. Remove it.", name=names[victim]),
            )


def _on_repair(model: Model, layout: Layout) -> Iterator[Note]:
    rules = model.repair
    if not layout.repairable:
        if rules.crews is not None or rules.priority != "fifo":
            text = msg("The rules of repair have no effect, because no component has a “repair”.")
            yield Note("repair_rules_unused", "warning", text)
    elif layout.crews is None:
        if rules.priority != "fifo":
            text = msg(
                "The priority of repairs has no effect, because there is a crew for each "
                "component. Set “crews” to share them."
            )
            yield Note("priority_unused", "warning", text)
    elif isinstance(rules.priority, tuple):
        repaired = dict.fromkeys(layout.nodes[index].name for index in layout.repairable)
        left_out = [name for name in repaired if name not in rules.priority]
        if left_out:
            text = msg(
                "These components are not in the list of priorities, so they are repaired last, "
                "in the order of their failures: {names}.",
                names=left_out[:_NAMES_SHOWN],
            )
            yield Note("priority_unlisted", "info", text)

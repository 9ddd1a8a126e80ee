"""The parts of a description that tie components together, and the state graph."""

from collections.abc import Collection
from dataclasses import replace

from relstats.messages import msg, nearest_spelling
from relstats.system.description import keys
from relstats.system.description.calculator import Calculator
from relstats.system.description.entry import Entry
from relstats.system.expression import Copies, Expression, Name, as_text, reached_from
from relstats.system.model import Model, RepairRules, StateGraph, Transition
from relstats.system.validation import unknown_component

_ORDERS = ("fifo", "lifo")


def component_named(entry: Entry, components: Collection[str]) -> str:
    if entry.text() not in components:
        raise entry.error(unknown_component(entry.text(), components))
    return entry.text()


def repair_rules(entry: Entry, numbers: Calculator, components: Collection[str]) -> RepairRules:
    entry.named(keys.REPAIR)
    crews = numbers.count(entry["crews"]) if entry["crews"] else None
    stops = bool(entry["when_down"]) and entry["when_down"].choice(("run", "stop")) == "stop"
    rules = RepairRules(crews, when_down="stop" if stops else "run")
    priority = entry["priority"]
    if not priority:
        return rules
    if not isinstance(priority.value, list | tuple):
        return replace(rules, priority="lifo" if priority.choice(_ORDERS) == "lifo" else "fifo")
    names: list[str] = []
    for item in priority.listed():
        if item.text() in names:
            raise item.error(msg("“{name}” is listed twice.", name=item.text()))
        names.append(component_named(item, components))
    return replace(rules, priority=tuple(names))


def check_copies_in_rules(model: Model, root: Entry) -> None:
    """`2 * pump` in a cause or a condition would be two more pumps, and not the system's own."""
    if model.top is None:
        return
    inside = set(reached_from(model.top, model.blocks))
    own = {node.name for node in inside if isinstance(node, Name)}
    rules: list[tuple[Entry, Expression]] = [
        *zip(root["causes"].named().values(), model.causes.values(), strict=True),
        *zip(root["loads"].listed(), (load.condition for load in model.loads), strict=True),
        *zip(root["triggers"].named().values(), (one.cause for one in model.triggers), strict=True),
    ]
    for entry, expression in rules:
        for node in reached_from(expression, model.blocks):
            if not isinstance(node, Copies) or node in inside:
                continue
            copied = reached_from(node.body, model.blocks)
            if any(isinstance(one, Name) and one.name in own for one in copied):
                problem = msg(
                    "“{copies}” here would make new copies, apart from those in the system. Give "
                    "the system's copies a name under “blocks”, and use that name in both places.",
                    copies=as_text(node)[:60],
                )
                raise entry.error(problem)


def state_graph(root: Entry, numbers: Calculator) -> StateGraph:
    entries = root["states"].named()
    states = {name: entry.choice(("up", "down")) == "up" for name, entry in entries.items()}
    if not states or not root["transitions"].listed():
        problem = msg("A state graph needs “states” and “transitions”, and neither can be empty.")
        raise root["states"].error(problem)
    rows = root["transitions"].listed()
    return StateGraph(states, tuple(_transition(row, states, numbers) for row in rows))


def _transition(row: Entry, states: Collection[str], numbers: Calculator) -> Transition:
    if len(row.listed()) != 3:
        problem = msg(
            "A transition is [from, to, rate], with a point for decimals, but this is {text}.",
            text=row.shown,
        )
        raise row.error(problem)
    source, target, rate = row.listed()
    for end in (source, target):
        if end.text() not in states:
            hint = nearest_spelling(end.text(), states)
            problem = msg("There is no state named “{name}”. {hint}", name=end.text(), hint=hint)
            raise end.error(problem)
    if source.text() == target.text():
        problem = msg("A transition leads from the state “{name}” to itself.", name=source.text())
        raise row.error(problem)
    value = numbers.number(rate)
    if value < 0:
        problem = msg(
            "The rate from “{source}” to “{target}” cannot be negative, but is {value:6}.",
            source=source.text(),
            target=target.text(),
            value=value,
        )
        raise rate.error(problem)
    return Transition(source.text(), target.text(), value, row.place)

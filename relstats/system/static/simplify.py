"""Rewriting that keeps a structure's meaning and uncovers more independent modules."""

from collections import Counter, defaultdict
from collections.abc import Callable

from relstats.system.static.logic import Kind, Logic, Node, dual, renamed

_ROUNDS = 12


def simplified(logic: Logic, top: int) -> int:
    for _ in range(_ROUNDS):
        before = top
        top = _factored(logic, _flattened(logic, top))
        if top == before:
            break
    return _grouped(logic, _flattened(logic, top))


def _rewritten(logic: Logic, top: int, rule: Callable[[int, Node], int]) -> int:
    """Rebuild from the leaves up. `rule` gets each and/or gate, its inputs already rebuilt."""
    new: dict[int, int] = {}
    for number in logic.below(top):
        node = logic.nodes[number]
        if not node.inputs:
            new[number] = number
            continue
        node = node._replace(inputs=tuple(renamed(node.inputs, new)))
        new[number] = rule(number, node) if node.kind in ("and", "or") else logic.gate(node)
    return next(renamed([top], new))


def _flattened(logic: Logic, top: int) -> int:
    """or(a, or(b, c)) becomes or(a, b, c), where nothing else uses the inner gate."""
    uses = logic.uses(logic.below(top))
    absorbed = {
        one
        for number in logic.below(top)
        for one in logic.nodes[number].inputs
        if one > 0 and uses[one] == 1 and logic.nodes[one].kind == logic.nodes[number].kind
        if logic.nodes[one].kind in ("and", "or")
    }
    waiting: dict[int, tuple[int, ...]] = {}

    def rule(number: int, node: Node) -> int:
        if number in absorbed:
            waiting[number] = node.inputs
            return number
        inputs, pending = [], list(reversed(node.inputs))
        while pending:
            one = pending.pop()
            if one in waiting:
                pending.extend(reversed(waiting.pop(one)))
            else:
                inputs.append(one)
        return logic.join(node.kind, inputs)

    return _rewritten(logic, top, rule)


def _factored(logic: Logic, top: int) -> int:
    return _rewritten(logic, top, lambda _, node: _factor(logic, node.kind, node.inputs))


def _factor(logic: Logic, kind: Kind, inputs: tuple[int, ...]) -> int:
    """or(and(a, b), and(a, c)) becomes and(a, or(b, c)), and or(a, and(a, b)) becomes a."""
    inner, present = dual(kind), set(inputs)
    terms = {
        one: logic.nodes[one].inputs for one in inputs if one > 0 and logic.nodes[one].kind == inner
    }
    result = [one for one in inputs if one not in terms or present.isdisjoint(terms[one])]
    terms = {one: terms[one] for one in result if one in terms}
    holders = defaultdict(list)
    for one, parts in terms.items():
        for part in parts:
            holders[part].append(one)
    replaced: dict[int, int] = {}
    for part in sorted(holders, key=lambda part: -len(holders[part])):
        group = [one for one in holders[part] if one not in replaced]
        if len(group) < 2:
            continue
        counts = Counter(part for one in group for part in terms[one])
        common = {part: None for part, count in counts.items() if count == len(group)}
        rests = [logic.join(inner, (p for p in terms[one] if p not in common)) for one in group]
        replaced |= dict.fromkeys(group, logic.join(inner, [*common, logic.join(kind, rests)]))
    return logic.join(kind, (replaced.get(one, one) for one in result))


def _grouped(logic: Logic, top: int) -> int:
    """Inputs that always stand together, in gates of one kind, get a gate of their own."""
    parents = defaultdict(list)
    for number in logic.below(top):
        for one in logic.nodes[number].inputs:
            parents[abs(one)].append(number if one > 0 else -number)
    independent = independent_nodes(logic, top)
    company = {
        one: tuple(users)
        for one, users in parents.items()
        if one in independent
        and min(users) > 0
        and {logic.nodes[user].kind for user in users} in ({"and"}, {"or"})
    }

    def rule(number: int, node: Node) -> int:
        groups = defaultdict(list)
        for old, one in zip(logic.nodes[number].inputs, node.inputs, strict=True):
            groups[company.get(old, old)].append(one)
        return logic.join(node.kind, (logic.join(node.kind, group) for group in groups.values()))

    return _rewritten(logic, top, rule)


def independent_nodes(logic: Logic, top: int) -> set[int]:
    """The nodes below which nothing is used from outside, by Dutuit and Rauzy's visiting dates."""
    first: dict[int, int] = {}
    last: dict[int, int] = {}
    left: dict[int, int] = {}
    pending, date = [abs(top)], 0
    while pending:
        number, date = pending.pop(), date + 1
        if number < 0:
            left[-number] = date
            continue
        last[number] = date
        if number not in first:
            first[number] = date
            pending.append(-number)
            pending.extend(map(abs, logic.nodes[number].inputs))
    found = set()
    earliest, latest = dict(first), dict(last)
    for number in sorted(first):
        inputs = [abs(one) for one in logic.nodes[number].inputs]
        low = min((earliest[one] for one in inputs), default=first[number])
        high = max((latest[one] for one in inputs), default=left[number])
        if low >= first[number] and high <= left[number]:
            found.add(number)
        if inputs:
            earliest[number], latest[number] = min(low, first[number]), max(high, last[number])
    return found

"""Split a system into parts that do not affect one another, and the static logic over them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import reduce

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from relstats.system.dynamic.layout import Layout, Node, focused
from relstats.system.expression import Expression, Gate, Link, Name, Network


@dataclass(frozen=True)
class Split:
    """`top` and `blocks` are written over the names of the `parts`."""

    parts: Mapping[str, Layout]
    top: Expression
    blocks: Mapping[str, Expression]


def split(layout: Layout, *, for_first_failure: bool) -> Split | None:
    """None if the system is all one.

    Availability follows from the parts under any static gates. The first failure does so only
    where the parts are in series, or are never restored. Causes need them in series.
    """
    if layout.stops_when_down:
        return None
    causes = layout.causes if for_first_failure else ()
    restored = _ever_restored(layout) if for_first_failure else set()
    gates = {
        index: node
        for index, node in enumerate(layout.nodes)
        if node.kind in ("at_least", "network")
        and (node.threshold == 1 or not (causes or index in restored))
    }
    bundles: dict[int, Node] = {}
    while layout.top in gates:
        users = _users(gates, layout.top)
        leaves = [index for index in users if index not in gates]
        roots = {leaf: bundles[leaf].inputs if leaf in bundles else (leaf,) for leaf in leaves}
        family = _families(layout, [*roots.values(), *((node,) for _, node in causes)])
        kin: dict[int, list[int]] = {}
        for leaf in leaves:
            kin.setdefault(family[roots[leaf][0]], []).append(leaf)
        if any(family[node] not in kin for _, node in causes) or len(kin) == 1:
            return None
        if len(kin) == len(leaves):
            parts = {
                str(leaf): focused(
                    layout,
                    bundles.get(leaf, leaf),
                    [(name, node) for name, node in causes if family[node] == own],
                )
                for own, (leaf,) in kin.items()
            }
            blocks = {str(index): _written(gates[index]) for index in users if index in gates}
            return Split(parts, Name(str(layout.top)), blocks)
        _join([group for group in kin.values() if len(group) > 1], users, gates, bundles)
    return None


def _join(
    groups: list[list[int]],
    users: Mapping[int, list[int]],
    gates: dict[int, Node],
    bundles: dict[int, Node],
) -> None:
    """Make one leaf of the lowest gate that all of a group's paths to the top go through.

    Of an AND or an OR, only the inputs concerned are taken, as a bundle with a negative number.
    """
    gateway: dict[int, int] = {}

    def meeting(one: int, other: int) -> int:
        while one != other:
            one, other = gateway[min(one, other)], max(one, other)
        return one

    for index in sorted(users, reverse=True)[1:]:
        gateway[index] = reduce(meeting, users[index])
    for group in groups:
        index = reduce(meeting, group)
        gate = gates.get(index)
        if gate is None:
            continue
        above = _reached(group, users)
        taken = [one for one in gate.inputs if one in above]
        others = tuple(one for one in gate.inputs if one not in above)
        if not others or gate.kind == "network" or gate.threshold not in (1, len(gate.inputs)):
            del gates[index]
        elif taken:
            inputs = tuple(n for one in taken for n in (bundles[one].inputs if one < 0 else (one,)))
            number, is_or = -1 - len(bundles), gate.threshold == 1
            bundles[number] = Node("at_least", inputs, 1 if is_or else len(inputs))
            threshold = 1 if is_or else len(others) + 1
            gates[index] = replace(gate, inputs=(*others, number), threshold=threshold)


def _users(gates: Mapping[int, Node], top: int) -> dict[int, list[int]]:
    """For all that the top reaches through these gates, the gates that use it."""
    users: dict[int, list[int]] = {top: []}
    pending = [top]
    while pending:
        index = pending.pop()
        for one in gates[index].inputs:
            if one not in users and one in gates:
                pending.append(one)
            users.setdefault(one, []).append(index)
    return users


def _reached(starts: Iterable[int], onward: Mapping[int, Sequence[int]]) -> set[int]:
    found, pending = set(), list(starts)
    while pending:
        index = pending.pop()
        if index not in found:
            found.add(index)
            pending.extend(onward.get(index, ()))
    return found


def _ever_restored(layout: Layout) -> set[int]:
    needed_by: dict[int, list[int]] = {}
    for index, needs in enumerate(layout.needs):
        for needed in needs:
            needed_by.setdefault(needed, []).append(index)
    negating = [index for index, node in enumerate(layout.nodes) if node.kind in ("not", "xor")]
    return _reached([*layout.repairable, *negating], needed_by)


def _families(layout: Layout, roots: Sequence[tuple[int, ...]]) -> list[int]:
    """A number for each node, the same for those that depend on anything in common."""
    bearing = layout.bearing_on(index for together in roots for index in together)
    ties = [(index, needed) for index in bearing for needed in layout.needs[index]]
    for together in [*roots, layout.repairable if layout.crews is not None else ()]:
        ties += [(together[0], index) for index in together]
    first, second = np.array(ties).T
    links = sparse.coo_array((np.ones(len(ties)), (first, second)), (len(layout.nodes),) * 2)
    return list(csgraph.connected_components(links, directed=False)[1].tolist())


def _written(gate: Node) -> Expression:
    names = tuple(Name(str(index)) for index in gate.inputs)
    if gate.kind == "at_least":
        return Gate("at_least", names, gate.threshold)
    pairs = zip(gate.links, names, strict=True)
    return Network(
        tuple(Link(start, end, name, directed) for (start, end, directed), name in pairs)
    )

"""Find the identical items and blocks that can change places without changing the system."""

import heapq
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace

from relstats.system.dynamic.layout import Layout, Node

_MAX_FAMILIES = 16


@dataclass(frozen=True)
class Alike:
    """Blocks in any order. Each lists its items, and its gates with memory, in the same order.

    Where they are members of a spare gate, `spare` is that gate and the position of the first.
    `height` is the depth of the groups inside one block.
    """

    blocks: tuple[tuple[int, ...], ...]
    spare: tuple[int, int] | None = None
    height: int = 0


def find_alike(layout: Layout, has_memory: Sequence[bool]) -> list[Alike]:
    """Inner groups first. Two groups are either apart, or one lies within a block of the other."""
    search = _Search(layout, has_memory)
    found = [
        group
        for index, node in enumerate(layout.nodes)
        for group in (search.spares(index) if node.kind == "spare" else search.inputs(node))
    ]
    kept: list[Alike] = []
    holder: dict[int, int] = {}
    for group in sorted(found, key=lambda one: (len(one.blocks[0]), -len(one.blocks))):
        inner = [{holder[one] for one in block if one in holder} for block in group.blocks]
        if all(
            {one for position in held for part in kept[position].blocks for one in part} <= {*block}
            for held, block in zip(inner, group.blocks, strict=True)
        ):
            height = max(
                (kept[position].height + 1 for held in inner for position in held), default=0
            )
            holder.update((one, len(kept)) for block in group.blocks for one in block)
            kept.append(replace(group, height=height))
    return sorted(kept, key=lambda group: group.height)


class _Search:
    """Looks alone suggest a swap. It counts only if it maps every gate and rule onto one."""

    def __init__(self, layout: Layout, has_memory: Sequence[bool]) -> None:
        self.layout = layout
        self.has_memory = has_memory
        # Gates and rules alike are an identity and some inputs, in order or not.
        self.shapes: list[tuple[Hashable, tuple[int, ...], bool]] = [
            (replace(node, inputs=()), node.inputs, node.kind not in ("at_least", "xor"))
            for node in layout.nodes
        ]
        self.shapes += [(identity, inputs, True) for identity, inputs in _rules(layout)]
        self.known = {shape: index for index, shape in enumerate(self.shapes)}
        self.users: list[list[int]] = [[] for _ in self.shapes]
        for index, (_, inputs, _) in enumerate(self.shapes):
            for one in inputs:
                self.users[one].append(index)
        self.looks: list[int] = []
        palette: dict[Hashable, int] = {}
        for index in range(len(layout.nodes)):
            identity = self.shapes[index][0]
            inside = tuple(self.looks[one] for one in self._in_order(index))
            self.looks.append(palette.setdefault((identity, inside, len(self.users[index])), index))

    def inputs(self, node: Node) -> Iterator[Alike]:
        """The groups among the inputs of a gate that only counts."""
        by_looks: dict[int, list[int]] = {}
        for one in dict.fromkeys(node.inputs if node.kind in ("at_least", "xor") else ()):
            by_looks.setdefault(self.looks[one], []).append(one)
        for similar in by_looks.values():
            for _ in range(_MAX_FAMILIES):
                if len(similar) < 2:
                    break
                blocks, similar = self._family(similar[0], similar[1:])
                if len(blocks) > 1:
                    yield Alike(tuple(blocks))

    def spares(self, gate: int) -> Iterator[Alike]:
        """Neighbouring members that do not wear: it is all one which of them carries the load."""
        members = self.layout.nodes[gate].inputs
        start = 0
        for end in range(1, len(members) + 1):
            if end == len(members) or not self._are_like_spares(gate, members[start], members[end]):
                if end - start > 1:
                    yield Alike(tuple((one,) for one in members[start:end]), (gate, start))
                start = end

    def _are_like_spares(self, gate: int, first: int, other: int) -> bool:
        node = self.layout.nodes[first]
        wears = node.life is not None and not self.layout.clocks[node.life].is_exponential
        if node.kind != "item" or wears or self.looks[first] != self.looks[other]:
            return False
        image = self._image({first: other, other: first}, held=gate)
        return image is not None and sum(self._remembers(index) for index in image) == 2

    def _family(self, first: int, others: list[int]) -> tuple[list[tuple[int, ...]], list[int]]:
        """The blocks that can be swapped with the first, and the inputs that are left."""
        own = self._walk(first)
        blocks: list[tuple[int, ...]] = []
        taken: set[int] = set()
        left = []
        for other in others:
            theirs = self._walk(other)
            pairs = zip(own, theirs, strict=False)
            swap = {a: b for a, b in pairs if a != b and self.layout.nodes[a].kind == "item"}
            is_apart = len(own) == len(theirs) and swap.keys().isdisjoint(swap.values())
            image = self._image(swap | {b: a for a, b in swap.items()}) if is_apart else None
            block = tuple(one for one in own if image and one in image and self._remembers(one))
            twin = tuple(image[one] for one in block) if image else ()
            if (
                image
                and {*block, *twin} == {one for one in image if self._remembers(one)}
                and (not blocks or block == blocks[0])
                and taken.union(block).isdisjoint(twin)
            ):
                blocks += [twin] if blocks else [block, twin]
                taken.update(twin)
            else:
                left.append(other)
        return blocks, left

    def _image(self, swap: dict[int, int], held: int | None = None) -> dict[int, int] | None:
        """Where a swap of items takes the gates and rules that it moves. None if it breaks one."""
        image: dict[int, int] = {}
        moved_inputs: dict[int, list[int]] = {}
        pending: list[int] = []

        def move(index: int, target: int) -> None:
            image[index] = target
            for user in self.users[index]:
                if user not in moved_inputs:
                    heapq.heappush(pending, user)
                moved_inputs.setdefault(user, []).append(index)

        for item, target in swap.items():
            if self.shapes[item] != self.shapes[target]:
                return None
            move(item, target)
        while pending:
            index = heapq.heappop(pending)
            identity, inputs, is_ordered = self.shapes[index]
            moved = moved_inputs[index]
            is_same_set = sorted(moved) == sorted(image[one] for one in moved)
            if is_same_set and (index == held or not is_ordered):
                continue
            mapped = [image.get(one, one) for one in inputs]
            shape = (identity, tuple(mapped if is_ordered else sorted(mapped)), is_ordered)
            if shape not in self.known:
                return None
            move(index, self.known[shape])
        return image

    def _remembers(self, index: int) -> bool:
        return index < len(self.has_memory) and self.has_memory[index]

    def _in_order(self, index: int) -> Sequence[int]:
        _, inputs, is_ordered = self.shapes[index]
        return inputs if is_ordered else sorted(inputs, key=self.looks.__getitem__)

    def _walk(self, root: int) -> list[int]:
        found: dict[int, None] = {}
        pending = [root]
        while pending:
            index = pending.pop()
            if index not in found:
                found[index] = None
                pending.extend(reversed(self._in_order(index)))
        return list(found)


def _rules(layout: Layout) -> Iterator[tuple[Hashable, tuple[int, ...]]]:
    """All else that a swap must respect. A rule that stands alone keeps its inputs in place."""
    yield "top", (layout.top,)
    for name, node in layout.causes:
        yield ("cause", name), (node,)
    factors: dict[tuple[int, int, bool], float] = {}
    for load in layout.loads:
        key = load.item, load.condition, load.while_down
        factors[key] = factors.get(key, 1.0) * load.factor
    for (item, condition, while_down), factor in factors.items():
        yield ("load", factor, while_down), (item, condition)
    for sequence in layout.sequences:
        yield "sequence", sequence
    # Where the order of simultaneous events matters, it is the order listed, and no swap keeps it.
    has_memory = any(node.kind == "pand" or node.switch < 1 for node in layout.nodes)
    is_coherent = all(node.kind not in ("not", "xor") for node in layout.nodes)
    if has_memory or not is_coherent or layout.crews or layout.rivals or layout.sequences:
        yield "triggers", tuple(node for pair in layout.triggers for node in pair)
    else:
        yield from (("trigger", pair) for pair in layout.triggers)
    if _can_contend(layout):
        yield "claims", tuple(layout.rivals)


def _can_contend(layout: Layout) -> bool:
    """Whether two gates may want one spare at the same moment."""
    if not layout.is_permanent or layout.triggers:
        return True
    members = {member for gate in layout.rivals for member in layout.nodes[gate].inputs}
    inside = [index for member in members for index in layout.below([member])]
    return len(inside) > len(set(inside))

"""Minimal cut sets: counted module by module, and the likeliest listed."""

import heapq
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations, islice

import numpy as np

from relstats.laws import Floats
from relstats.system.static.diagram import FAILED, WORKS, Diagram
from relstats.system.static.families import family_size, heaviest_sets, minimal_family
from relstats.system.static.logic import Feed
from relstats.system.static.modules import Module
from relstats.system.static.structure import Structure
from relstats.system.static.votes import Chain, Quorum

LISTED = 20
MOST_NODES = 400_000
"""Beyond this size of diagram, cut sets would take far longer than the answer itself."""
LONGEST_LISTED = 200
_MOST_DIGITS = 300

Member = tuple[str, tuple[int, ...]]
"""A component, and which copy it is in each `n * X` around it."""
_Cut = tuple[float, tuple[Member, ...]]
"""The logarithm of a set's probability, and its members."""


@dataclass(frozen=True)
class CutSet:
    components: tuple[str, ...]
    probability: float


@dataclass(frozen=True)
class CutSets:
    """`count` is None if it has more than 300 digits. `top` leaves out sets of over 200 members."""

    count: int | None
    top: tuple[CutSet, ...]


def families_of(structure: Structure) -> dict[int, Diagram] | None:
    """The cut sets of each module that is a diagram, or None if they are out of reach."""
    from oxidd.util import DDMemoryError

    diagrams = {index: rule for index, rule, _ in structure.steps if isinstance(rule, Diagram)}
    if sum(diagram.size for diagram in diagrams.values()) > MOST_NODES:
        return None
    try:
        return {index: minimal_family(diagram) for index, diagram in diagrams.items()}
    except DDMemoryError:
        return None


def cut_sets(structure: Structure, families: Mapping[int, Diagram], values: Floats) -> CutSets:
    """`values` are the chances of all the modules."""
    counts: list[int | None] = []
    likeliest: list[list[_Cut]] = []
    for index, module in enumerate(structure.modules):
        if module.name is not None:
            counts.append(1)
            chance = values[index, FAILED, 0]
            likeliest.append([(math.log(chance) if chance else -1e4, ((module.name, ()),))])
            continue
        ways = [counts[feed.module] for feed in module.feeds]
        known = [one for one in ways if one is not None]
        counts.append(_count(module, families.get(index), known) if known == ways else None)
        likeliest.append(_likeliest(module, families.get(index), likeliest))
    top = (CutSet(tuple(map(_label, sorted(cut))), math.exp(log)) for log, cut in likeliest[-1])
    return CutSets(counts[-1], tuple(top))


def _count(module: Module, family: Diagram | None, ways: Sequence[int]) -> int | None:
    rule, copies = module.rule, [feed.count for feed in module.feeds]
    if family is not None:
        count = family_size(family, ways)
    elif isinstance(rule, Quorum):
        n, k = rule.count, rule.threshold
        log_choices = math.lgamma(n + 1) - math.lgamma(k + 1) - math.lgamma(n - k + 1)
        if log_choices + k * math.log(max(ways[0], 1)) > _MOST_DIGITS * math.log(10):
            return None
        count = math.comb(n, k) * ways[0] ** k
    elif isinstance(rule, Chain) and rule.unanimous == WORKS:
        count = sum(n * one for n, one in zip(copies, ways, strict=True))
    else:
        if (
            sum(n * math.log10(max(one, 1)) for n, one in zip(copies, ways, strict=True))
            > _MOST_DIGITS
        ):
            return None
        count = math.prod(one**n for n, one in zip(copies, ways, strict=True))
    return count if count < 10**_MOST_DIGITS else None


def _likeliest(module: Module, family: Diagram | None, found: Sequence[list[_Cut]]) -> list[_Cut]:
    """The best sets of a module lie within the best ways to choose which of its inputs fail."""
    rule, feeds = module.rule, module.feeds
    choices: Iterable[Iterable[tuple[Feed, int]]]
    if family is not None:
        weights = np.array([found[f.module][0][0] if found[f.module] else -1e9 for f in feeds])
        choices = ([(feeds[v], 0) for v in one] for one in heaviest_sets(family, weights, LISTED))
    elif isinstance(rule, Quorum):
        if rule.threshold > LONGEST_LISTED:
            return []
        some = range(min(rule.count, rule.threshold + LISTED))
        chosen = islice(combinations(some, rule.threshold), LISTED)
        choices = ([(feeds[0], copy) for copy in one] for one in chosen)
    elif isinstance(rule, Chain) and rule.unanimous == WORKS:
        choices = ([(feed, copy)] for feed in feeds for copy in range(min(feed.count, LISTED)))
    elif sum(feed.count for feed in feeds) > LONGEST_LISTED:
        return []
    else:
        choices = [[(feed, copy) for feed in feeds for copy in range(feed.count)]]
    return _best(
        cut
        for choice in choices
        for cut in _joined(_in_copy(found[feed.module], feed, copy) for feed, copy in choice)
    )


def _in_copy(cuts: list[_Cut], feed: Feed, copy: int) -> list[_Cut]:
    if feed.first_copy is None:
        return cuts
    number = feed.first_copy + copy
    return [(log, tuple((name, (number, *path)) for name, path in cut)) for log, cut in cuts]


def _joined(parts: Iterable[list[_Cut]]) -> list[_Cut]:
    joined: list[_Cut] = [(0.0, ())]
    for cuts in parts:
        # The i-th best of one with the j-th of the other is behind i · j other pairs.
        joined = _best(
            (log + more_log, cut + more)
            for rank, (log, cut) in enumerate(joined, 1)
            for more_log, more in cuts[: LISTED // rank]
            if len(cut) + len(more) <= LONGEST_LISTED
        )
    return joined


def _best(cuts: Iterable[_Cut]) -> list[_Cut]:
    return heapq.nlargest(LISTED, cuts, key=lambda cut: cut[0])


def _label(member: Member) -> str:
    name, path = member
    return f"{name}[{'.'.join(map(str, path))}]" if path else name

"""The five importance measures, for every component in one pass down the modules."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from relstats.laws import Floats
from relstats.system.static.diagram import FAILED, WORKS, Diagram
from relstats.system.static.families import completion_chances
from relstats.system.static.structure import Structure

_MOST_UNION_STEPS = 300_000
_NAMES_AT_ONCE = 256


@dataclass(frozen=True)
class Importance:
    """Of one item: for a component with copies, the copy with the largest Birnbaum measure.

    `probability` is that the item has failed, and `copies` how many of it the system holds.
    `joint_criticality` is the criticality of all those copies together.
    """

    birnbaum: float
    criticality: float | None
    fussell_vesely: float | None
    achievement_worth: float | None
    reduction_worth: float | None
    probability: float
    copies: int
    joint_criticality: float | None


def importances(
    structure: Structure, families: Mapping[int, Diagram] | None, values: Floats
) -> dict[str, Importance]:
    """The most critical first. `values` are the chances of all the modules."""
    completions = _completions(structure, families, values)
    total, count = values[-1, FAILED, 0], len(structure.modules)
    # For each module: the chance of system failure if it works and if it has failed, Birnbaum's
    # measure, the chance that the rest of a cut set through it has failed, and its instances.
    given, slope, rest = np.full((count, 2), total), np.zeros(count), np.zeros(count)
    copies = [0] * count
    given[-1], slope[-1], rest[-1], copies[-1] = (0, 1), 1, 1, 1
    for index, rule, sources in reversed(structure.steps):
        if not copies[index]:
            continue
        inputs = values[sources]
        own_given, own_slopes = rule.conditionals(inputs), rule.slopes(inputs)[:, 0]
        for position, feed in enumerate(structure.modules[index].feeds):
            inner = slope[index] * own_slopes[position]
            if not copies[feed.module] or abs(inner) > abs(slope[feed.module]):
                slope[feed.module] = inner
                given[feed.module] = own_given[position] @ given[index]
                if completions is not None:
                    rest[feed.module] = rest[index] * completions[index][position]
            copies[feed.module] += copies[index] * feed.count
    copied = [name for name, index in structure.leaves.items() if copies[index] > 1]
    without = _if_never_failing(structure, values, copied)
    measures = {}
    for name, index in structure.leaves.items():
        failed = float(values[index, FAILED, 0])
        criticality = _ratio(slope[index] * failed, total)
        measures[name] = Importance(
            float(slope[index]),
            criticality,
            None if completions is None else _ratio(rest[index] * failed, total),
            _ratio(given[index, FAILED], total),
            _ratio(total, given[index, WORKS]),
            failed,
            copies[index],
            _ratio(total - without[name], total) if name in without else criticality,
        )
    ranked = sorted(
        measures, key=lambda n: (-(measures[n].joint_criticality or 0), -measures[n].birnbaum)
    )
    return {name: measures[name] for name in ranked}


def _if_never_failing(structure: Structure, values: Floats, names: list[str]) -> dict[str, float]:
    """The chance of system failure with all the copies of each of these made perfect, in turn."""
    found: dict[str, float] = {}
    for start in range(0, len(names), _NAMES_AT_ONCE):
        some = names[start : start + _NAMES_AT_ONCE]
        chances = {name: values[index] for name, index in structure.leaves.items()}
        for name, is_own in zip(some, np.eye(len(some), dtype=bool), strict=True):
            chances[name] = np.where(is_own, [[1.0], [0.0]], chances[name])
        failed = structure.evaluate({name: (pair[0], pair[1]) for name, pair in chances.items()})[1]
        found |= zip(some, failed.tolist(), strict=True)
    return found


def _completions(
    structure: Structure, families: Mapping[int, Diagram] | None, values: Floats
) -> dict[int, Floats] | None:
    """For each input of each module, the chance that the rest of a cut set with it has failed."""
    from oxidd.util import DDMemoryError

    if families is None or sum(f.size * f.variables for f in families.values()) > _MOST_UNION_STEPS:
        return None
    completions = {}
    try:
        for index, rule, sources in structure.steps:
            if index in families:
                completions[index] = completion_chances(families[index], values[sources])
            else:
                # Among independent inputs, the rest of a cut set is down just if the gate is too.
                completions[index] = rule.conditionals(values[sources])[:, FAILED, FAILED]
    except DDMemoryError:
        return None
    return completions


def _ratio(above: float, below: float) -> float | None:
    if below == 0:
        return np.inf if above > 0 else None
    return float(above) / float(below)

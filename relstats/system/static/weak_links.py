"""Where a static structure is weak: importance, cut sets, and what a target asks of it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from relstats.messages import InputError, Message, Note, msg
from relstats.system.settings import Settings
from relstats.system.static.availability import (
    has_closed_form,
    up_and_down_at,
    up_and_down_at_last,
)
from relstats.system.static.cut_sets import CutSets, cut_sets, families_of
from relstats.system.static.importance import Importance, importances
from relstats.system.static.lifetime import Lifetime, Pair
from relstats.system.static.requirement import Requirement, requirement
from relstats.system.static.solver import StaticSolver

Basis = Literal["fixed", "time", "typical_time", "long_run"]

_COMPONENTS_TRIED_ALONE = 20


@dataclass(frozen=True)
class WeakLinks:
    """`basis` says for when all this holds: `time` as asked for, a `typical_time` by which a tenth
    of the failures have come, the `long_run`, or any time where the chances are `fixed`."""

    basis: Basis
    time: float | None
    importance: Mapping[str, Importance] = field(default_factory=dict)
    cut_sets: CutSets | None = None
    requirement: Requirement | None = None
    notes: tuple[Note, ...] = ()


def weak_links(solver: StaticSolver, settings: Settings) -> WeakLinks:
    structure = solver.structure
    basis, time, chances = _moment(solver, settings)
    values = structure.module_chances(chances)
    families = families_of(structure) if solver.is_coherent else None
    importance = importances(structure, families, values)
    notes = []
    if not solver.is_coherent:
        text = msg(
            "With “not” or “xor”, a failure can bring the system back to work. Minimal cut sets "
            "and the Fussell–Vesely measure do not describe such a system, and are left out."
        )
        notes.append(Note("not_coherent", "info", text))
    elif families is None:
        text = msg("The structure is too large for its minimal cut sets to be counted.")
        notes.append(Note("no_cut_sets", "info", text))
    lacking = (m.fussell_vesely is None and m.criticality is not None for m in importance.values())
    if solver.is_coherent and any(lacking):
        text = msg(
            "The structure is too large for the exact Fussell–Vesely measure. Criticality is "
            "close to it when failures are rare."
        )
        notes.append(Note("no_fussell_vesely", "info", text))
    needed = None
    if settings.target is not None:
        if not solver.is_coherent or solver.is_repaired or basis == "typical_time":
            raise InputError(target_refusal())
        names = list(importance)[:_COMPONENTS_TRIED_ALONE]
        needed = requirement(structure, chances, names, settings.target, time)
    cuts = None if families is None else cut_sets(structure, families, values)
    return WeakLinks(basis, time, importance, cuts, needed, tuple(notes))


def target_refusal() -> Message:
    return msg(
        "--target needs a diagram or tree of independent components with no repair, “not” or "
        "“xor”, solved by the exact method, and --time if the components have lives."
    )


def _moment(
    solver: StaticSolver, settings: Settings
) -> tuple[Basis, float | None, dict[str, Pair]]:
    components = solver.components
    if not solver.is_timed:
        return "fixed", None, up_and_down_at(components, 0.0)
    all_repaired = all(c.repair or not c.life for c in components.values())
    if all_repaired or (solver.is_repaired and not has_closed_form(components)):
        return "long_run", None, up_and_down_at_last(components)
    if settings.times:
        return "time", max(settings.times), up_and_down_at(components, max(settings.times))
    time = float(Lifetime(solver.structure, components).time_at_share(0.1)[0])
    time = float(f"{time:.2g}") if 0 < time < math.inf else 1.0
    return "typical_time", time, up_and_down_at(components, time)

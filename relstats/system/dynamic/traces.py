"""Curves over time, for charts. One that would cost much more work than the figures is left out."""

import math
from dataclasses import dataclass, replace

import numpy as np

from relstats.system.dynamic.answer import Answer
from relstats.system.dynamic.arrays import Floats
from relstats.system.dynamic.chain import Chain
from relstats.system.dynamic.details import Traces
from relstats.system.dynamic.figures import MTTF, Key, Subject, Wanted
from relstats.system.dynamic.limits import NotConvergedError
from relstats.system.dynamic.simulation import Simulator
from relstats.system.solution import Curves

_POINTS = 101
_ALLOWANCE = 2e9
_MEAN_LIVES_SHOWN = 3
_LOOKS_SETTLED = 0.005


@dataclass(frozen=True)
class Drawn:
    curves: Curves | None = None
    causes: Traces | None = None
    states: Traces | None = None


def trace(answer: Answer, wanted: Wanted, time_scale: float) -> Drawn:
    """`time_scale` serves where there is neither a time asked for nor a mean life."""
    subject, time = answer.subject, _grid(answer, wanted, time_scale)
    is_sound = answer.figures.keys() - answer.trusted().keys() <= {MTTF} or answer.expansions
    if subject is None or answer.reasons or answer.simulated or not is_sound:
        return Drawn()
    try:
        first = subject.first_failure(time, _ALLOWANCE)
        presence = subject.presence(time, _ALLOWANCE) if wanted.recovery else None
        states = _states(subject, time, wanted)
    except NotConvergedError:
        return Drawn()
    # Phases follow a distribution far better than its slope, above all near 0.
    hazard = None if answer.expansions else first.hazard
    curves = Curves(time, first.reliability, first.unreliability, hazard)
    if presence is not None:
        up, down = presence.availability, presence.unavailability
        curves = replace(curves, availability=up, unavailability=down)
    return Drawn(curves, Traces(time, first.causes) if first.causes else None, states)


def trace_by_simulation(
    simulator: Simulator, answer: Answer, wanted: Wanted, time_scale: float
) -> Drawn:
    time = _grid(answer, wanted, time_scale)
    try:
        shares = simulator.at_times(time, wanted.recovery)[0]
    except NotConvergedError:
        return Drawn()

    def along(name: str, item: str | None = None) -> Floats:
        return np.array([shares[Key(name, at, item)] for at in range(len(time))])

    if not along("unreliability").any():
        return Drawn()
    availability = along("availability") if wanted.recovery else None
    causes = {name: along("causes", name) for name in simulator.process.cause_names}
    curves = Curves(time, along("reliability"), along("unreliability"), None, availability)
    return Drawn(curves, Traces(time, causes) if causes else None)


def _grid(answer: Answer, wanted: Wanted, time_scale: float) -> Floats:
    mttf = answer.trusted().get(MTTF, math.inf)
    typical = mttf if 0 < mttf < math.inf else time_scale
    end = max(wanted.times, default=0) or _MEAN_LIVES_SHOWN * typical
    return np.linspace(0, end, _POINTS)


def _states(subject: Subject, time: Floats, wanted: Wanted) -> Traces | None:
    """Up to the time when they settle, which may be a tiny part of the horizon."""
    if not isinstance(subject, Chain) or subject.naming is None:
        return None
    if wanted.recovery:
        probes = time[-1] * 2.0 ** np.arange(-80, 0.5, 0.5)
        found = np.array(list(subject.presence(probes, _ALLOWANCE).states.values()))
        is_moving = (np.abs(found - found[:, -1:]) > _LOOKS_SETTLED * found[:, -1:]).any(axis=0)
        if is_moving.any():
            time = time * min(1.0, 1.5 * probes[is_moving][-1] / time[-1])
    return Traces(time, subject.presence(time, _ALLOWANCE).states)

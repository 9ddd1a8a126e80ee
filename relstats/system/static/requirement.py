"""The reliability that the elements need, for the system to reach a target."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from relstats.laws import Floats
from relstats.system.arithmetic import complement
from relstats.system.static.integration import crossing
from relstats.system.static.lifetime import Pair
from relstats.system.static.structure import Chances, Structure

_LOG_ODDS = 700.0


@dataclass(frozen=True)
class Need:
    """`failure_rate` is the constant rate that gives this reliability at the time in question."""

    reliability: float
    unreliability: float
    failure_rate: float | None


@dataclass(frozen=True)
class Requirement:
    """`equal` is what every element needs if all are alike. `alone` is what one component needs,
    in all its copies, if the others stay as they are. None: no reliability is enough."""

    target: float
    time: float | None
    equal: Need | None
    alone: Mapping[str, Need | None]


def requirement(
    structure: Structure,
    chances: Mapping[str, Pair],
    names: Sequence[str],
    target: float,
    time: float | None,
) -> Requirement:
    columns = np.arange(len(names) + 1)

    def tried(log_odds: Floats) -> Chances:
        """Column 0 changes every component, and each other column one of `names`."""
        pair = _pair(log_odds)
        column_of = {name: column for column, name in enumerate(names, 1)}
        return {
            name: tuple(  # type: ignore[misc]
                np.where((columns == 0) | (columns == column_of.get(name)), new, old)
                for new, old in zip(pair, chances[name], strict=True)
            )
            for name in structure.leaves
        }

    def misses(log_odds: Floats) -> Floats:
        return structure.evaluate(tried(log_odds))[1] > complement(target)  # type: ignore[return-value]

    is_hopeless = misses(np.full((1, len(columns)), -_LOG_ODDS))[0]
    found = crossing(misses, len(columns), -_LOG_ODDS, _LOG_ODDS, 1e-11)
    needs = [None if no else _need(one, time) for one, no in zip(found, is_hopeless, strict=True)]
    return Requirement(target, time, needs[0], dict(zip(names, needs[1:], strict=True)))


def _pair(log_odds: Floats) -> tuple[Floats, Floats]:
    """From the logarithm of the odds of failure, to the chances to work and to fail."""
    return 1 / (1 + np.exp(log_odds)), 1 / (1 + np.exp(-log_odds))


def _need(log_odds: Floats, time: float | None) -> Need:
    if log_odds > _LOG_ODDS - 1:
        return Need(0.0, 1.0, math.inf if time else None)
    works, failed = map(float, _pair(log_odds))
    return Need(works, failed, float(np.logaddexp(0, log_odds)) / time if time else None)

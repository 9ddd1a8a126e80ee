"""The likelihood along a curve through the parameters: one of them held, or a figure fixed."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from relstats.data.sample import Mask
from relstats.laws import Floats, Values
from relstats.life.likelihood.family import Family, Theta
from relstats.life.likelihood.newton import maximise
from relstats.life.likelihood.rows import Index, Rows

Path = Callable[[Floats], Theta]
"""From the free variable, (..., batch), to the working parameters, (2, ..., batch)."""

_DELTA = 2e-4
_AROUND = _DELTA * np.array([[-1.0], [0.0], [1.0]])


class Crest(NamedTuple):
    """The highest point of each path, and minus the second derivative there."""

    free: Floats
    value: Floats
    information: Floats
    found: Mask
    at_limit: Mask


def trace(path: Path, free: Floats) -> tuple[Theta, Theta, Theta]:
    """The point on the path, and the path's first two derivatives."""
    before, here, after = path(free + _AROUND).swapaxes(0, 1)
    return here, (after - before) / (2 * _DELTA), (after - 2 * here + before) / _DELTA**2


def climb(
    family: Family,
    rows: Rows,
    path: Path,
    start: Floats,
    limits: tuple[Values, Values],
    tolerance: float = 1e-9,
    iterations: int = 100,
) -> Crest:
    def objective(point: Floats, members: Index) -> Floats:
        theta, (dp, ds), (ddp, dds) = (part[:, members] for part in trace(path, point[1]))
        value, p, s, pp, ps, ss = family.log_likelihood(theta, rows.take(members))
        curve = pp * dp * dp + 2 * ps * dp * ds + ss * ds * ds + p * ddp + s * dds
        # The solver's first variable is idle: it stands on top of a parabola of its own.
        idle = np.zeros(value.shape)
        return np.array([value, idle, p * dp + s * ds, idle - 1, idle, curve])

    summit = maximise(objective, np.array([0 * start, start]), limits, tolerance, iterations)
    return Crest(summit.point[1], summit.value, -summit.jet[5], summit.found, summit.at_limit)

"""One option from each stage, with the least sum in one column and limits on the others.

Dynamic programming over the stages, cut down by a Lagrangian bound. With any prices on the limits,
a design's objective is at least a known floor plus the sum of its options' regrets. So a search of
all designs whose regret is under some gap proves optimal any design that it finds within that gap
of the floor. The prices come from a linear program, but the proof does not rest on their accuracy.
"""

from collections.abc import Sequence

import numpy as np

from relstats.laws import Floats
from relstats.messages import msg
from relstats.system.limits import MAX_DESIGNS, TooLargeError
from relstats.system.static.diagram import Ints

SLACK = 1e-11
"""Sums of decimal costs may pass a limit by this share through rounding alone."""

_GROWTH = 1.5


def too_many_designs() -> TooLargeError:
    return TooLargeError(
        msg(
            "More than {limit} designs would have to be compared to prove one the best. Narrow the "
            "choice with “max_units” on the components, or with fewer limits.",
            limit=MAX_DESIGNS,
        )
    )


def best_choice(stages: Sequence[Floats], objective: int, limits: Floats) -> list[int] | None:
    """Each stage is (options, columns): the loss -ln R, and then the costs, none negative.

    `limits` is infinite where there is none. Ties go to the lower loss, then to the lower costs.
    Gives None if no design keeps within the limits.
    """
    limits = limits * (1 + SLACK)
    least = sum(stage.min(axis=0) for stage in stages)
    fitting = [np.flatnonzero((s - s.min(axis=0) + least <= limits).all(axis=1)) for s in stages]
    if not all(map(len, fitting)):
        return None
    stages = [stage[rows] for stage, rows in zip(stages, fitting, strict=True)]
    prices = _prices(stages, objective, limits)
    is_limited = np.isfinite(limits)
    weights = prices + np.eye(len(limits))[objective]
    priced = [stage @ weights for stage in stages]
    regrets = [worth - worth.min() for worth in priced]
    held = prices[is_limited] @ limits[is_limited]
    floor = sum(worth.min() for worth in priced) - held
    rounding = 1e-12 * (abs(floor) + held)
    widest = sum(regret.max() for regret in regrets)
    gap = max(1e-4 * abs(floor), rounding, 1e-300)
    while True:
        found = _search(stages, regrets, float(gap + rounding), objective, limits)
        if gap >= widest or (found and found[0] <= floor + gap):
            return found and [int(rows[i]) for rows, i in zip(fitting, found[1], strict=True)]
        steps = [r[r > gap].min() for r in regrets if r.max() > gap]
        # With nothing found and each stage down to one option, skip to where the next one enters.
        is_stuck = all((r <= gap).sum() == 1 for r in regrets)
        gap = max(gap * _GROWTH, min(steps) if steps and is_stuck else 0)
        if found:
            gap = min(gap, found[0] - floor + rounding)


def undominated(loss: Floats, costs: Floats) -> Ints:
    """The rows that no other row matches or beats in everything. With several costs, only those
    of equal costs are compared."""
    keys = np.round(costs / np.maximum(costs.max(axis=0, initial=0), 1e-300), 13)
    order = np.lexsort((loss, *keys.T[::-1]))
    keep = np.ones(len(order), bool)
    if costs.shape[1] == 1:
        keep[1:] = loss[order[1:]] < np.minimum.accumulate(loss[order])[:-1]
    else:
        keep[1:] = (keys[order[1:]] != keys[order[:-1]]).any(axis=1)
    return order[keep]


def _search(
    stages: Sequence[Floats], regrets: Sequence[Floats], gap: float, objective: int, limits: Floats
) -> tuple[float, list[int]] | None:
    allowed = [np.flatnonzero(regret <= gap) for regret in regrets]
    least = np.array([stage[rows].min(axis=0) for stage, rows in zip(stages, allowed, strict=True)])
    sums, regret, trail = np.zeros((1, len(limits))), np.zeros(1), []
    for index, rows in enumerate(allowed):
        if len(regret) * len(rows) > 10 * MAX_DESIGNS:
            raise too_many_designs()
        parents, picks = np.nonzero(regret[:, None] + regrets[index][rows] <= gap)
        if len(parents) > MAX_DESIGNS:
            raise too_many_designs()
        options = rows[picks]
        sums = sums[parents] + stages[index][options]
        kept = np.flatnonzero((sums + least[index + 1 :].sum(axis=0) <= limits).all(axis=1))
        if not len(kept):
            return None
        kept = kept[undominated(sums[kept, 0], sums[kept, 1:])]
        parents, options, sums = parents[kept], options[kept], sums[kept]
        regret = regret[parents] + regrets[index][options]
        trail.append((parents, options))
    tied = np.flatnonzero(sums[:, objective] <= sums[:, objective].min() * (1 + 1e-13))
    state = tied[np.lexsort(sums[tied].T[::-1])[0]]
    value, choice = float(sums[state, objective]), []
    for parents, options in reversed(trail):
        choice.append(int(options[state]))
        state = parents[state]
    return value, choice[::-1]


def _prices(stages: Sequence[Floats], objective: int, limits: Floats) -> Floats:
    """The duals of the relaxed problem. Losses span many decades, so it is rescaled in turns."""
    from scipy.optimize import linprog
    from scipy.sparse import csr_array

    options = np.concatenate(stages)
    owner = np.repeat(np.arange(len(stages)), [len(stage) for stage in stages])
    limited = np.flatnonzero(np.isfinite(limits) & (limits > 0))
    prices, scale = np.zeros(len(limits)), options[:, objective].max()
    for _ in range(60):
        if not scale > 0:
            break
        relaxed = linprog(
            np.minimum(options[:, objective], 1e6 * scale) / scale,
            A_ub=(options[:, limited] / limits[limited]).T,
            b_ub=np.ones(len(limited)),
            A_eq=csr_array((np.ones(len(owner)), (owner, np.arange(len(owner))))),
            b_eq=np.ones(len(stages)),
        )
        if not relaxed.success:
            break
        prices[limited] = np.maximum(-relaxed.ineqlin.marginals, 0) * scale / limits[limited]
        if relaxed.fun > 1e-2:
            break
        scale *= max(relaxed.fun, 1e-6)
    return prices

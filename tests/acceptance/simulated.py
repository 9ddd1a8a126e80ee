"""Tests played out at random, by the printed table alone. Nothing here uses the exact sums."""

from itertools import pairwise

import numpy as np


def play(plan, level, runs, seed):
    """Whether each simulated test accepted, and the total time or the trials that it took."""
    generator = np.random.default_rng(seed)
    table = plan.boundaries.content()
    now, length = np.zeros(runs), np.zeros(runs)
    accepted, is_open = np.zeros(runs, bool), np.ones(runs, bool)
    for row, following in pairwise(table):
        if plan.size is None:
            now += generator.exponential(level, runs)
        else:
            now += generator.geometric(1 - level, runs)
        passes = is_open & (now > row["accept_from"])
        fails = is_open & ~passes & (now <= (following["reject_until"] or -1))
        length[passes], length[fails] = row["accept_from"], now[fails]
        accepted |= passes
        is_open &= ~(passes | fails)
    assert not is_open.any()
    return accepted, length


def deviations(plan, runs, seed):
    """Simulated less exact, in standard errors: both risks and both expected lengths."""
    found = {}
    for name, chance in ("acceptable", 1 - plan.producer_risk), ("rejectable", plan.consumer_risk):
        accepted, length = play(plan, getattr(plan, name), runs, [seed, len(found)])
        found[f"risk at {name}"] = (accepted.mean() - chance) / np.sqrt(
            chance * (1 - chance) / runs
        )
        found[f"length at {name}"] = (length.mean() - plan.expected_time[name]) / (
            length.std() / np.sqrt(runs)
        )
    return found

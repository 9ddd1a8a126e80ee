"""Maximum likelihood: for the sample in hand, and for others simulated near its estimate."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from relstats.laws import Law, TruncatedNormal
from relstats.life.bounds.peak import Peak
from relstats.life.estimators.estimator import Estimated, FitError
from relstats.life.likelihood.family import Theta
from relstats.life.likelihood.problem import Maximum, Problem, pose
from relstats.life.likelihood.rows import Rows
from relstats.messages import Message, msg

_ROWS_WORTH_CONDENSING = 4000


class Optimum(NamedTuple):
    """`peak` gives the likelihood around the estimate. A long sample's is a condensed copy's."""

    problem: Problem
    theta: Theta
    peak: Callable[[], Peak]


def find_optimum(law_type: type[Law], rows: Rows, fixed: Mapping[str, float]) -> Optimum:
    problem, spread = pose(law_type, rows, fixed)
    if not problem.may_have_maximum(rows)[0]:
        raise FitError(_why_unbounded(rows))
    reduced = rows.mapped(problem.family.reduce)
    is_long = reduced.width > _ROWS_WORTH_CONDENSING
    short = reduced.condensed() if is_long else reduced
    theta = problem.solve_if_easy(short, spread)
    if theta is None:
        short = short if is_long else reduced.condensed()
        theta = _found(problem, problem.solve(short, problem.start(short, spread)))
    if short.width < reduced.width:
        theta = _found(problem, problem.solve(reduced, theta, tolerance=1e-6))
    low, high = problem.family.limits
    if not low < problem.family.location(theta)[0] < high:
        raise FitError(_why_not_found(law_type, theta))
    return Optimum(problem, theta[:, 0], cache(partial(_peak, problem, short, rows.width, theta)))


def _found(problem: Problem, best: Maximum) -> Theta:
    if not best.found[0]:
        raise FitError(_why_not_found(problem.family.law_type, best.theta))
    return best.theta


def _peak(problem: Problem, rows: Rows, whole_width: int, theta: Theta) -> Peak:
    is_whole = rows.width == whole_width
    short = rows.condensed() if is_whole else rows
    if short.width < whole_width:
        theta = problem.solve(short, theta).theta
    return Peak(problem, short, theta)


def _why_unbounded(rows: Rows) -> Message:
    if np.isinf(rows.longest_survival()[0]):
        return msg("Every unit had failed when first seen, so the likelihood has no maximum.")
    if rows.find("exact") is None:
        return msg(
            "The inspections show what share had failed at one age only, so the likelihood has no "
            "maximum. Fix the shape, or use a law with one parameter."
        )
    return msg(
        "No unit is known to have outlived the first failure, so the likelihood has no maximum: "
        "the data say nothing of the law's shape. Fix the shape, or use a law with one parameter."
    )


def _why_not_found(law_type: type[Law], theta: Theta) -> Message:
    if law_type is TruncatedNormal and theta[1, 0] < -3:
        return msg(
            "The likelihood has no maximum: it rises as the law turns into the exponential one, "
            "because the failure rate does not grow with age."
        )
    return msg(
        "The likelihood has no maximum at usable values of the parameters: "
        "the data do not settle this law."
    )


@dataclass(frozen=True, eq=False)
class Refit:
    """Maximum likelihood for samples drawn from the law at `theta`."""

    problem: Problem
    theta: Theta

    @np.errstate(all="ignore")
    def __call__(self, rows: Rows) -> Estimated:
        family = self.problem.family
        found = self.problem.may_have_maximum(rows)
        if not found.any():
            return Estimated(family.law(np.empty((2, 0))), found)
        reduced = rows.take(slice(None) if found.all() else np.flatnonzero(found))
        start = np.repeat(self.theta[:, None], found.sum(), axis=1)
        best = self.problem.solve(reduced.mapped(family.reduce), start, 1e-5, iterations=50)
        found[found] = best.found
        return Estimated(family.law(best.theta[:, best.found]), found)

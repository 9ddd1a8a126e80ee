"""The likelihood of one sample around its maximum."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from relstats.laws import Floats
from relstats.life.likelihood.family import Family, Theta
from relstats.life.likelihood.paths import trace
from relstats.life.likelihood.problem import Problem
from relstats.life.likelihood.quantities import Quantity
from relstats.life.likelihood.rows import Rows

_DELTA = 1e-5
NUDGES = _DELTA * np.array([[1.0, 0, -1, 0], [0, 1, 0, -1]])


def slopes_from_nudges(values: Floats) -> Floats:
    """The gradient, from values at the four `NUDGES` along the first axis."""
    return np.asarray((values[:2] - values[2:]) / (2 * _DELTA))


@dataclass(frozen=True, eq=False)
class Peak:
    """`rows` are in the family's y, and `theta`, of shape (2, 1), is their maximum."""

    problem: Problem
    rows: Rows
    theta: Theta

    @property
    def family(self) -> Family:
        return self.problem.family

    @cached_property
    def _jet(self) -> Floats:
        with np.errstate(all="ignore"):
            return self.family.log_likelihood(self.theta, self.rows)[:, 0]

    @property
    def value(self) -> float:
        return float(self._jet[0])

    @cached_property
    def information(self) -> Floats:
        _, _, _, pp, ps, ss = self._jet
        return -np.array([[pp, ps], [ps, ss]])

    @cached_property
    def free(self) -> Floats:
        """Where the maximum lies on the path of a held parameter."""
        assert self.problem.held is not None
        return np.asarray(self.problem.held.free(self.family, self.theta))

    @cached_property
    def tangent(self) -> Floats:
        return np.asarray(trace(self.problem.path, self.free)[1][:, 0])

    @cached_property
    def path_information(self) -> float:
        bend = trace(self.problem.path, self.free)[2][:, 0]
        return float(self.tangent @ self.information @ self.tangent - self._jet[1:3] @ bend)

    @cached_property
    def covariance(self) -> Floats:
        if self.problem.held is None:
            return np.linalg.inv(self.information).astype(float)
        return np.outer(self.tangent, self.tangent) / self.path_information

    def working_and_gradient(self, quantity: Quantity) -> tuple[Floats, Floats]:
        """A quantity's working values, (figures,), and their gradients, (2, figures)."""
        nearby = np.hstack([self.theta + NUDGES, self.theta])[:, :, None]
        values = np.broadcast_to(quantity.working(self.family, nearby), (5, quantity.size))
        return values[4], slopes_from_nudges(values[:4])

    def standard_error(self, gradient: Floats) -> Floats:
        return np.asarray(np.sqrt((gradient * (self.covariance @ gradient)).sum(axis=0)))

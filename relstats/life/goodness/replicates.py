"""Samples simulated from a fit, each with the law that was fitted to it in turn."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from relstats.laws import Floats, Law, Values
from relstats.laws.standard import Standard
from relstats.life.estimators.estimator import Estimator
from relstats.life.estimators.likelihood import Refit
from relstats.life.fitted import Fit
from relstats.life.likelihood.location_scale import LocationScaleFamily, standard_family
from relstats.life.likelihood.problem import Problem
from relstats.life.likelihood.quantities import ShapeParameter
from relstats.life.likelihood.rows import Rows
from relstats.life.schemes.scheme import Scheme
from relstats.life.schemes.stopped import FailureStopped

_SAMPLES_AT_ONCE = 1000
_MOST_ROUNDS = 4


@dataclass(frozen=True, eq=False)
class Batch:
    """Samples, and a column of laws: one for each."""

    rows: Rows
    law: Law

    @property
    def size(self) -> int:
        return self.rows.batch_size

    def hazard(self, time: Values) -> Floats:
        """The cumulative hazard, on whose scale every law is the standard exponential one."""
        return np.asarray(
            np.clip(-self.law.log_reliability(time), 1e-300, 1e300).reshape(self.size, -1)
        )

    @cached_property
    def hazards(self) -> Rows:
        return self.rows.mapped(self.hazard)


def replicates(fit: Fit, scheme: Scheme, count: int, seed: int) -> list[Batch]:
    """Like the sample in hand, each has an estimate: those that have none are replaced."""
    estimator = fit.workings.estimator
    if isinstance(scheme, FailureStopped) and not scheme.rounding and isinstance(estimator, Refit):
        problem = estimator.problem
        is_pivotal = problem.held is None or problem.holds_shape
        if isinstance(problem.family, LocationScaleFamily) and is_pivotal:
            standard, sizes = problem.family.standard, (scheme.units, scheme.failures)
            return standard_replicates(standard, problem.holds_shape, *sizes, count, seed)
    return _simulate(fit.law, estimator, scheme, count, seed)


@lru_cache(maxsize=128)
def standard_replicates(
    standard: Standard, holds_shape: bool, units: int, failures: int, count: int, seed: int
) -> list[Batch]:
    """The statistics do not depend on location or spread, so one simulation serves every fit."""
    family = standard_family(standard)
    problem = Problem(family, ShapeParameter("spread")) if holds_shape else Problem(family)
    scheme = FailureStopped(Rows(), 1.0, units, failures)
    return _simulate(family.law(np.zeros(2)), Refit(problem, np.zeros(2)), scheme, count, seed)


def _simulate(law: Law, estimator: Estimator, scheme: Scheme, count: int, seed: int) -> list[Batch]:
    generator = np.random.default_rng(seed)
    batches: list[Batch] = []
    drawn = kept = 0
    while kept < count and drawn < _MOST_ROUNDS * count:
        wanted = count - kept
        size = min(round(1.2 * wanted * drawn / max(kept, 1)) + 8 if drawn else wanted, count)
        rows = scheme.simulate(law, min(size, _SAMPLES_AT_ONCE), generator)
        laws, found = estimator(rows)
        chosen = np.flatnonzero(found)[:wanted]
        if chosen.size:
            batches.append(Batch(rows.take(chosen), laws.select(np.s_[: chosen.size, None])))
        drawn, kept = drawn + found.size, kept + chosen.size
    return batches

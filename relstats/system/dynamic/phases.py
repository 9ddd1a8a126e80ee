"""A life or a repair time as a row of exponential phases: a Coxian law.

The phases are passed in order, and the life may end after any of them. For given rates of the
phases, the chances of ending follow from non-negative least squares; the rates are searched for.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from relstats.laws import Exponential, Gamma, Law, Weibull
from relstats.messages import msg
from relstats.system.dynamic.arrays import Floats
from relstats.system.dynamic.limits import NotConvergedError
from relstats.system.dynamic.quadrature import area_under

PHASE_COUNTS = (2, 3, 4, 6, 8, 11, 15, 20, 28, 40, 56, 80)
_REAL_GAIN = 0.6
_STRAYED = 3
_FINE_ENOUGH = 1e-7
_TIMES_PER_DOUBLING = 6
_KNOTS = (0.0, 0.1, 0.25, 0.5, 0.75, 1.0)
_HEAVY = 30.0
_TAIL = 1e-6
_MAX_SPREAD = 25.0


@dataclass(frozen=True, eq=False)
class Phases:
    """From each phase, the rate of going on to the next and the rate of ending.

    `misfit` is the root-mean-square relative error of the distribution function.
    """

    onward: Floats
    ending: Floats
    misfit: float = 0.0
    knots: Floats | None = None

    def __len__(self) -> int:
        return len(self.ending)


@dataclass(frozen=True)
class Horizon:
    """The ages between which the fit matters most. None where no time was asked for."""

    earliest: float | None = None
    latest: float | None = None


def constant_rate(law: Law) -> float | None:
    """The rate of a law that is exponential under any name."""
    if isinstance(law, Exponential):
        return float(law.rate)
    if isinstance(law, Weibull | Gamma) and law.parameters["shape"] == 1:
        return float(1 / law.parameters["scale"])
    return 0.0 if law.parameters.get("scale") == math.inf else None


def mean_from_zero(law: Law) -> float:
    """The mean, with any times below zero counted as zero."""
    return area_under(law.reliability, law.sd) if law.unreliability(0) else float(law.mean)


def exact_phases(law: Law) -> Phases | None:
    """Exponential and Erlang laws are rows of phases already."""
    rate, count = constant_rate(law), 1
    if rate is None:
        if not isinstance(law, Gamma) or law.parameters["shape"] not in range(PHASE_COUNTS[-1]):
            return None
        rate, count = 1 / law.parameters["scale"], int(law.parameters["shape"])
    is_last = np.arange(count) == count - 1
    return Phases(rate * ~is_last, rate * is_last)


def ever_finer(law: Law, horizon: Horizon) -> Iterator[Phases]:
    """Fits with more and more phases. Each is clearly closer to the law than the one before.

    Without that, two equally poor fits could agree and pass for an answer that has settled.
    """
    exact = exact_phases(law)
    if exact is not None:
        yield exact
        return
    # No row of n phases varies less than Erlang's law, whose squared variation is 1/n.
    fewest = (law.mean / law.sd) ** 2 if math.isfinite(law.sd) else 0
    misfit = math.inf
    for count in PHASE_COUNTS:
        if count >= min(fewest, PHASE_COUNTS[-2]):
            fit = fit_phases(law, count, horizon)
            if fit.misfit < _REAL_GAIN * misfit:
                misfit = fit.misfit
                yield fit
            if misfit < _FINE_ENOUGH:
                return


@lru_cache(maxsize=512)
def fit_phases(law: Law, count: int, horizon: Horizon) -> Phases:
    target = _Target(law, count, horizon)
    starts = [
        np.log(count) + speed + fall * (1 - target.places) ** 3 - drop * target.places
        for speed in (-0.7, 0.0, 0.7)
        for fall, drop in ((0, 0), (2, 0), (4, 2), (8, 5))
    ]
    if count > PHASE_COUNTS[0]:
        coarser_count = max(fewer for fewer in PHASE_COUNTS if fewer < count)
        coarser = fit_phases(law, coarser_count, horizon).knots
        assert coarser is not None
        known = np.interp(target.places, _places(coarser_count), coarser)
        starts += [known, known + np.log(count / coarser_count)]
    best = min(starts, key=lambda knots: float(np.sum(target.residuals(knots) ** 2)))
    return target.refined(best, evaluations=25)


@lru_cache(maxsize=2048)
def refit_phases(law: Law, near: Phases | None, horizon: Horizon) -> Phases:
    """A quick fit with as many phases as `near`, which was fitted to a law much like this one."""
    if near is None or near.knots is None:
        return fit_phases(law, PHASE_COUNTS[4], horizon)
    target = _Target(law, len(near), horizon)
    fit = target.refined(near.knots, evaluations=2)
    # The draws that set the bounds are the least like the estimate, and need a longer search.
    if fit.misfit > _STRAYED * near.misfit and fit.knots is not None:
        return target.refined(fit.knots, evaluations=10)
    return fit


def _places(count: int) -> Floats:
    return np.linspace(0, 1, count) if count <= len(_KNOTS) else np.array(_KNOTS)


class _Target:
    """A law on a geometric grid of times, in units of its mean."""

    def __init__(self, law: Law, count: int, horizon: Horizon) -> None:
        self.count = count
        self.places = _places(count)
        self.unit = mean_from_zero(law)
        if self.unit == math.inf:
            raise NotConvergedError(msg("Phases cannot stand for a law that has no mean."))
        # Errors are relative down to these two probabilities, and absolute beyond them.
        early, late = 0.02, 0.01
        if horizon.earliest is not None and horizon.latest is not None:
            early = float(np.clip(law.unreliability(horizon.earliest / 3), 1e-12, early))
            late = float(np.clip(law.reliability(horizon.latest), 100 * _TAIL, late))
        first = max(law.quantile(early / 10), 1e-3 * law.quantile(early), 1e-12 * self.unit)
        first = float(max(first, 1e-3 * self.unit) if law.unreliability(0) else first) / self.unit
        last = float(law.reliable_life(_TAIL)) / self.unit
        self.doublings = int(np.clip(math.ceil(math.log2(last / first)), 2, 64))
        per_doubling = max(_TIMES_PER_DOUBLING, math.ceil(count / self.doublings))
        self.first_times = first * 2 ** (np.arange(per_doubling) / per_doubling)
        times = self.unit * np.outer(2.0 ** np.arange(self.doublings), self.first_times).ravel()
        failed, surviving = law.unreliability(times), law.reliability(times)
        self.is_early = failed < surviving
        self.weights = 1 / np.where(self.is_early, failed + early, surviving + late)
        self.wanted = self.weights * np.where(self.is_early, failed, surviving)

    def residuals(self, knots: Floats) -> Floats:
        return self._best_mixture(self._rates(knots))[1]

    def refined(self, knots: Floats, evaluations: int) -> Phases:
        from scipy.optimize import least_squares

        knots = least_squares(self.residuals, knots, max_nfev=evaluations, ftol=1e-3, gtol=None).x
        rates = self._rates(knots)
        chances, residuals = self._best_mixture(rates)
        chances /= chances.sum()
        # Long-run figures often depend on the means alone, and then come out exact.
        rates *= chances @ np.cumsum(1 / rates) / self.unit
        reaching = np.cumsum(chances[::-1])[::-1]
        ending = np.divide(chances, reaching, out=np.ones(self.count), where=reaching > 0)
        onward = np.append(reaching[1:], 0) / np.where(reaching > 0, reaching, 1)
        return Phases(rates * onward, rates * ending, float(np.sqrt(np.mean(residuals**2))), knots)

    def _rates(self, knots: Floats) -> Floats:
        logarithms = np.interp(np.linspace(0, 1, self.count), self.places, knots)
        return np.asarray(np.exp(np.clip(logarithms, -_MAX_SPREAD, _MAX_SPREAD)))

    def _best_mixture(self, rates: Floats) -> tuple[Floats, Floats]:
        """The chance of ending after each phase, and the errors that are left."""
        from scipy.optimize import nnls

        present = self._occupancy(rates)
        within = np.cumsum(present[:, :-1], axis=1)
        beyond = np.cumsum(present[:, :0:-1], axis=1)[:, ::-1]
        shares = self.weights[:, None] * np.where(self.is_early[:, None], beyond, within)
        # Two heavy rows hold the total probability and the mean at 1.
        design = np.vstack([shares, np.full(self.count, _HEAVY), _HEAVY * np.cumsum(1 / rates)])
        wanted = np.append(self.wanted, [_HEAVY, _HEAVY])
        sizes = np.linalg.norm(design, axis=0)
        chances = nnls(design / sizes, wanted, maxiter=100 * self.count)[0] / sizes
        return chances, design @ chances - wanted

    def _occupancy(self, rates: Floats) -> Floats:
        """The chance of being in each phase, or past them all, at each time, if none ends early."""
        size, fastest = self.count + 1, rates.max()
        halvings = max(3, math.ceil(math.log2(8 * fastest * self.first_times[-1])))
        spans = self.first_times[:, None, None] / 2**halvings
        generator = np.diag(rates, 1) - np.diag(np.append(rates, 0))
        moves = np.broadcast_to(np.eye(size), (len(spans), size, size))
        for order in range(9, 0, -1):
            moves = np.eye(size) + moves @ generator * (spans / order)
        moves = np.maximum(moves, 0)
        rows = []
        for doubling in range(-halvings, self.doublings):
            if doubling >= 0:
                rows.append(moves[:, 0])
            moves = moves @ moves
            moves /= moves.sum(axis=2, keepdims=True)
            moves[moves < 1e-100] = 0
        return np.concatenate(rows)

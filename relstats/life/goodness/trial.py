"""The three tests of one fit, which share one simulation."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from weakref import WeakKeyDictionary

import numpy as np
from scipy import special

from relstats.data.defaults import DEFAULT_RESAMPLES, DEFAULT_SEED
from relstats.laws import Floats
from relstats.life.fitted import Fit
from relstats.life.goodness import distances
from relstats.life.goodness.cells import (
    LEAST_EXPECTED,
    Cells,
    GridCells,
    TimedCells,
    chi_square,
    pooled,
)
from relstats.life.goodness.distances import Distances, Window
from relstats.life.goodness.replicates import Batch, replicates
from relstats.life.goodness.results import (
    AndersonDarlingTest,
    Expectation,
    KolmogorovTest,
    PearsonCell,
    PearsonTest,
)
from relstats.life.intervals import interval_edges
from relstats.life.schemes import scheme_of
from relstats.life.schemes.grid import Grid
from relstats.life.schemes.scheme import Scheme
from relstats.life.schemes.stopped import FailureStopped
from relstats.life.zero_times import without_zero_times
from relstats.messages import InputError, Message, counted, msg

LEAST_RESAMPLES = 19
MOST_RESAMPLES = 100_000

_timed: WeakKeyDictionary[Batch, Distances] = WeakKeyDictionary()
"""Batches that serve many fits are measured once."""


def kolmogorov(
    fit: Fit, resamples: int = DEFAULT_RESAMPLES, seed: int = DEFAULT_SEED
) -> KolmogorovTest:
    """The greatest gap between the fitted and the empirical unreliability."""
    return _trial(fit, resamples, seed).kolmogorov()


def anderson_darling(
    fit: Fit, resamples: int = DEFAULT_RESAMPLES, seed: int = DEFAULT_SEED
) -> AndersonDarlingTest:
    """The squared gap between the fitted and the empirical unreliability, stressing the tails."""
    return _trial(fit, resamples, seed).anderson_darling()


def pearson(
    fit: Fit,
    edges: Sequence[float] | None = None,
    resamples: int = DEFAULT_RESAMPLES,
    seed: int = DEFAULT_SEED,
) -> PearsonTest:
    """Chi-square over the intervals of the interval table, pooled to an expected count of 5."""
    return _trial(fit, resamples, seed).pearson(edges)


@lru_cache(maxsize=1)
def _trial(fit: Fit, resamples: int, seed: int) -> "Trial":
    """Tests asked for one after another share their simulation."""
    return Trial(fit, resamples, seed)


def require_resamples(resamples: int) -> None:
    if not LEAST_RESAMPLES <= resamples <= MOST_RESAMPLES:
        raise InputError(
            msg(
                "The number of resamples must lie between {least} and {most}, but is {value}.",
                least=LEAST_RESAMPLES,
                most=MOST_RESAMPLES,
                value=resamples,
            )
        )


@dataclass(frozen=True, eq=False)
class Trial:
    fit: Fit
    resamples: int = DEFAULT_RESAMPLES
    seed: int = DEFAULT_SEED

    def __post_init__(self) -> None:
        require_resamples(self.resamples)

    @cached_property
    def _scheme(self) -> Scheme:
        return scheme_of(without_zero_times(self.fit.sample)[0])

    @cached_property
    def _observed(self) -> Batch:
        values = (np.full((1, 1), value) for value in self.fit.parameters.values())
        return Batch(self._scheme.observed, type(self.fit.law)(*values))

    @cached_property
    def _replicates(self) -> list[Batch]:
        return replicates(self.fit, self._scheme, self.resamples, self.seed)

    @cached_property
    def _simulated(self) -> int:
        return sum(batch.size for batch in self._replicates)

    @cached_property
    def _obstacle(self) -> Message | None:
        """Why no test can be made. With no more data than parameters, every law fits."""
        free, scheme = self.fit.free_parameters, self.fit.sample.failures and self._scheme
        if not scheme or self.fit.sample.failures <= free:
            return counted(
                "A test of this law needs at least {count} failure.",
                "A test of this law needs at least {count} failures.",
                count=free + 1,
            )
        if isinstance(scheme, Grid) and (scheme.table.at_risk > 0).sum() <= free:
            return msg("There are too few intervals: this law can match any counts in them.")
        if self._simulated < LEAST_RESAMPLES:
            return msg("Too few of the samples simulated from this law could be fitted again.")
        return None

    @cached_property
    def _window(self) -> Window:
        if isinstance(self._scheme, FailureStopped):
            return Window()
        return distances.window_of(self._scheme.observed, self._scheme.share)

    def _measure(self, batch: Batch) -> Distances:
        if isinstance(self._scheme, Grid):
            return distances.grid_distances(batch, self._window)
        if not self._scheme.is_timed:
            return distances.residual_distances(batch, distances.levels_of(self._observed))
        if batch not in _timed:
            window = self._window
            if batch is self._observed:
                window = window.times(1 / self._scheme.share)
            _timed[batch] = distances.timed_distances(batch, window)
        return _timed[batch]

    @cached_property
    def _distance(self) -> Distances:
        return self._measure(self._observed)

    @cached_property
    def _null_distances(self) -> list[Distances]:
        return [self._measure(batch) for batch in self._replicates]

    def kolmogorov(self) -> KolmogorovTest:
        sample = self.fit.sample
        if not sample.failures:
            return KolmogorovTest(reason=self._obstacle)
        greatest, p_value, p_known = float(self._distance.greatest[0]), None, None
        is_tabled = self._scheme.is_timed or isinstance(self._scheme, Grid)
        if is_tabled and not (sample.suspensions or sample.is_truncated):
            p_known = float(special.kolmogorov(greatest * np.sqrt(sample.size)))
        if self._obstacle is None:
            null = np.concatenate([each.greatest for each in self._null_distances])
            units = sample.size * self._scheme.share
            p_value = _p_value(self._sized(greatest, sample.size), self._sized(null, units))
        return KolmogorovTest(
            statistic=greatest,
            p_value=p_value,
            resamples=0 if self._obstacle else self._simulated,
            reason=self._obstacle,
            p_known=p_known,
            working=self._distance.working,
        )

    def _sized(self, greatest: float | Floats, units: float) -> Floats:
        """Kolmogorov's statistic on a scale that is the same for all sizes (Bolshev's form)."""
        return np.asarray((greatest * units + self._scheme.is_timed / 6) / np.sqrt(units))

    def anderson_darling(self) -> AndersonDarlingTest:
        if self._obstacle:
            return AndersonDarlingTest(reason=self._obstacle)
        units = self.fit.sample.size
        statistic = float(units * self._distance.weighted[0])
        null = np.concatenate([each.weighted for each in self._null_distances])
        p_value = _p_value(statistic, null * units * self._scheme.share)
        return AndersonDarlingTest(statistic=statistic, p_value=p_value, resamples=self._simulated)

    def pearson(self, edges: Sequence[float] | None = None) -> PearsonTest:
        if not self.fit.sample.failures:
            return PearsonTest(reason=self._obstacle)
        cells = self._cells(edges)
        if cells is None:
            return PearsonTest(
                reason=msg("The failures cannot be counted into cells: their intervals overlap.")
            )
        counts = cells.counts(self._observed)
        starts = pooled(counts[1][0], LEAST_EXPECTED)
        observed, expected = (np.add.reduceat(part[0], starts) for part in counts)
        limits = np.concatenate([[0.0], cells.inner])[starts].tolist()
        rows = zip(limits, [*limits[1:], np.inf], observed.round(), expected, strict=True)
        table = tuple(
            PearsonCell(low, high, int(seen), float(due)) for low, high, seen, due in rows
        )
        needed = self.fit.free_parameters + 1 + cells.is_classical
        reason = self._obstacle if starts.size >= needed else _too_few_cells(starts.size, needed)
        expectation: Expectation = "probability" if cells.is_classical else "exposure"
        if reason:
            return PearsonTest(reason=reason, cells=table, expectation=expectation)
        statistic, dof = float(chi_square(counts, starts)[0]), starts.size - needed + 1
        # Replicas smaller than the sample need wider cells. Each cell lost adds a squared normal.
        wider = starts[pooled(expected, LEAST_EXPECTED / self._scheme.share)]
        null = np.concatenate([chi_square(cells.counts(each), wider) for each in self._replicates])
        if wider.size < starts.size:
            null += np.random.default_rng(self.seed).chisquare(starts.size - wider.size, null.size)
        return PearsonTest(
            statistic=statistic,
            p_value=_p_value(statistic, null),
            resamples=null.size,
            dof=dof,
            p_known=float(special.chdtrc(dof, statistic)),
            cells=table,
            expectation=expectation,
        )

    def _cells(self, given: Sequence[float] | None) -> Cells | None:
        scheme, sample = self._scheme, self.fit.sample
        if not (scheme.is_timed or isinstance(scheme, Grid)):
            return None
        edges = interval_edges(sample, given)[1:]
        kind: type[Cells] = TimedCells
        if isinstance(scheme, Grid):
            kind = GridCells
            if not np.isin(edges, scheme.table.edges).all():
                edges = interval_edges(sample)[1:]
        inner = edges[:-1]
        survived = scheme.observed.find("survived")
        if survived and kind(self._observed, inner).is_classical:
            stop = survived.time.min()
            inner = np.append(edges[edges < stop], stop)
        return kind(self._observed, inner)


def _too_few_cells(cells: int, needed: int) -> Message:
    return msg(
        "Too few failures for Pearson's test: it needs {needed} cells with {least} or more "
        "expected in each, and these intervals give {cells}.",
        needed=needed,
        least=LEAST_EXPECTED,
        cells=cells,
    )


def _p_value(statistic: float | Floats, null: Floats) -> float:
    """Counting the sample itself keeps the level exact. A replica's NaN counts as extreme."""
    return float((1 + np.count_nonzero(~(null < statistic * (1 - 1e-7)))) / (1 + null.size))

"""Units each watched for a time of its own, constantly or by inspections of its own."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from relstats.data.sample import Mask, Sample
from relstats.laws import Floats, Law
from relstats.life.likelihood.rows import Block, Rows
from relstats.life.product_limit import in_order
from relstats.life.schemes.expected import expected_rows, hazard_before
from relstats.life.schemes.rounding import rounding_of
from relstats.life.schemes.scheme import MOST_FAILURES, Scheme, times_at
from relstats.life.schemes.watches import Watches, watches_of


@dataclass(frozen=True, eq=False)
class Watched(Scheme):
    watches: Watches

    @classmethod
    def of(cls, sample: Sample) -> "Watched":
        share = min(MOST_FAILURES / sample.failures, 1.0)
        if sample.has_intervals:
            return cls(Rows.of(sample), share, watches_of(sample, share))
        observed = in_order(Rows.of(sample))
        return cls(
            observed, share, watches_of(sample, share), rounding=rounding_of(observed, share)
        )

    def simulate(self, law: Law, samples: int, generator: np.random.Generator) -> Rows:
        end, entry, _, _, count = self.watches
        spent = hazard_before(law, entry)
        failing = -np.expm1(spent + law.log_reliability(end))
        failed, survived = self._outcomes(failing, samples, generator)
        owner = np.repeat(np.tile(np.arange(count.size), samples), failed.ravel())
        hazard = spent[owner] - np.log1p(-generator.random(owner.size) * failing[owner])
        time = times_at(law, hazard)
        if self.rounding:
            time = self.rounding.apply(time)
        time = np.clip(time, np.where(entry > 0, entry, -np.inf)[owner], end[owner])
        totals = failed.sum(axis=1)
        is_real = np.arange(max(totals.max(), 1)) < totals[:, None]
        padding = float(law.quantile(min(failing.max(), 0.9) / 2))
        if self.is_timed:
            ordered = np.where(is_real, np.sort(_spread(time, is_real, np.inf)), padding)
            failures = [Block("exact", ordered, is_real.astype(float))]
        else:
            failures = self._inspected(time, owner, is_real, abs(padding))
        stops, joins = np.isfinite(end), entry > 0
        entries, cohort = np.unique(entry[joins], return_inverse=True)
        cohorts = np.eye(entries.size)[cohort]
        return Rows(
            *failures,
            Block("survived", end[None, stops], survived[:, stops].astype(float)),
            Block("entered", entries[None], (failed + survived)[:, joins] @ cohorts),
        )

    def _outcomes(
        self, failing: Floats, samples: int, generator: np.random.Generator
    ) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        """The failures and the survivors in each class."""
        count = self.watches.units
        if not self.is_timed:
            failed = generator.binomial(count.astype(np.int64), failing, (samples, count.size))
            return failed, count.astype(np.int64) - failed
        # The number of failures sets the scale of every statistic, so it is kept. The watches are
        # dealt afresh: kept, their chance gaps would make the sample look typical whatever it is.
        failures = round(self.observed.failures()[0] * self.share)
        totals = failures, max(round(count.sum()) - failures, 0)
        odds = count * failing + 1e-300, count * (1 - failing) + 1e-300
        failed, survived = (
            generator.multinomial(total, each / each.sum(), samples)
            for total, each in zip(totals, odds, strict=True)
        )
        return failed, survived

    @np.errstate(all="ignore")
    def _inspected(
        self, time: Floats, owner: NDArray[np.intp], is_real: Mask, padding: float
    ) -> list[Block]:
        end, entry, period, phase, _ = (column[owner] for column in self.watches)
        due = phase + period * np.ceil((np.maximum(time, 1e-9 * period) - phase) / period)
        since = np.where(np.isinf(period), entry, np.maximum(due - period, entry))
        found = np.where(np.isinf(period), end, np.minimum(due, end))
        is_exact = (period == 0) | (since >= found)
        is_first = ~is_exact & (since <= 1e-9 * found)
        is_later = ~is_exact & ~is_first

        def kept(values: Floats, rows: Mask, filler: float) -> Floats:
            return _spread(np.where(rows, values, filler), is_real, filler)

        ones = np.ones(time.size)
        starts = kept(since, is_later, padding / 2)
        blocks = [
            Block("exact", kept(time, is_exact, padding), kept(ones, is_exact, 0)),
            Block("before", kept(found, is_first, padding), kept(ones, is_first, 0)),
            Block("between", kept(found, is_later, padding), kept(ones, is_later, 0), starts),
        ]
        return [block for block in blocks if block.weight.any()]

    def expected(self, law: Law, neighbours: Law) -> Rows:
        return expected_rows(law, neighbours, self.watches)


def _spread(values: Floats, is_real: Mask, filler: float) -> Floats:
    padded = np.full(is_real.shape, filler, dtype=float)
    padded[is_real] = values
    return padded

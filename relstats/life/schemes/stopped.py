"""A test that ran until a set number of failures: all of them, in a complete sample."""

from dataclasses import dataclass

import numpy as np

from relstats.data.sample import Sample
from relstats.laws import Floats, Law
from relstats.life.likelihood.rows import Block, Rows
from relstats.life.product_limit import in_order
from relstats.life.schemes.rounding import rounding_of
from relstats.life.schemes.scheme import MOST_FAILURES, Scheme, times_at


@dataclass(frozen=True, eq=False)
class FailureStopped(Scheme):
    units: int
    failures: int

    @classmethod
    def of(cls, sample: Sample) -> "FailureStopped":
        observed = in_order(Rows.of(sample))
        failures = min(sample.failures, MOST_FAILURES)
        share = failures / sample.failures
        units = round(sample.size * share)
        return cls(observed, share, units, failures, rounding=rounding_of(observed, share))

    def simulate(self, law: Law, samples: int, generator: np.random.Generator) -> Rows:
        times = times_at(law, first_hazards(self.units, self.failures, samples, generator))
        return stopped_rows(self.rounding.apply(times) if self.rounding else times, self.units)

    def expected(self, law: Law, neighbours: Law) -> Rows:
        """Here the data themselves move with the law, each failure keeping its probability.

        That is Fraser, Reid and Wu's form of the correction, which holds the count of failures.
        """
        blocks = []
        for block in self.observed.condensed():
            moved = neighbours.time_at_log_reliability(law.log_reliability(block.time))
            moved = np.where(np.isfinite(moved), moved, block.time)
            weight = np.kron(np.eye(len(moved)), block.weight).astype(float)
            blocks.append(Block(block.kind, moved.reshape(1, -1), weight))
        return Rows(*blocks)


def first_hazards(
    units: int, failures: int, samples: int, generator: np.random.Generator
) -> Floats:
    """The least `failures` of `units` standard exponential variates, in order."""
    gaps = generator.standard_exponential((samples, failures))
    return np.cumsum(gaps / (units - np.arange(failures)), axis=1)


def stopped_rows(times: Floats, units: int) -> Rows:
    failures = times.shape[1]
    exact = Block("exact", times, np.ones((1, failures)))
    if failures == units:
        return Rows(exact)
    return Rows(exact, Block("survived", times[:, -1:], np.full((1, 1), units - failures, float)))

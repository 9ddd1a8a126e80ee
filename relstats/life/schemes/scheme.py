"""What every scheme of observation can do."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field

import numpy as np

from relstats.laws import Floats, Law
from relstats.laws.location_scale import LocationScale
from relstats.life.likelihood.rows import Rows
from relstats.life.schemes.rounding import Rounding

MOST_FAILURES = 200
"""A larger sample is simulated at this size, where its statistics already follow their limits."""

_TABLE_NODES = 1024


@dataclass(frozen=True, eq=False)
class Scheme(ABC):
    observed: Rows = field(repr=False)
    """The sample itself, laid out as the simulated ones are."""
    share: float
    """The size of a simulated sample over that of the observed one."""
    rounding: Rounding | None = field(default=None, kw_only=True)

    @property
    def is_timed(self) -> bool:
        """Every failure time is known."""
        return not (self.observed.find("before") or self.observed.find("between"))

    @abstractmethod
    def simulate(self, law: Law, samples: int, generator: np.random.Generator) -> Rows: ...

    @abstractmethod
    def expected(self, law: Law, neighbours: Law) -> Rows:
        """Rows that span `law`, weighted by the counts that each of a column of laws expects."""


def times_at(law: Law, hazard: Floats) -> Floats:
    """The times at which the law's cumulative hazard takes these values."""
    if isinstance(law, LocationScale) or hazard.size < 4 * _TABLE_NODES or law.quantile(0.0) < 0:
        return np.asarray(law.time_at_log_reliability(-hazard))
    # The other laws invert slowly, and log time is nearly straight in log hazard.
    place = np.log(hazard)
    low, step = place.min(), (np.ptp(place) or 1.0) / _TABLE_NODES
    nodes = law.time_at_log_reliability(-np.exp(low + step * np.arange(_TABLE_NODES + 2)))
    table = np.log(np.maximum(nodes, 1e-300))
    place = (place - low) / step
    node = place.astype(np.intp)
    return np.asarray(np.exp(table[node] + (place - node) * np.diff(table)[node]))

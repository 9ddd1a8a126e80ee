"""The life of a static structure with no repair, for a batch of draws at once."""

from collections.abc import Callable, Mapping

import numpy as np

from relstats.laws import Floats, Law, Values
from relstats.system.model import Component
from relstats.system.static.integration import FOREVER, LOG_FOREVER, crossing, mean_life
from relstats.system.static.structure import Structure

Pair = tuple[Values, Values]

_CELLS_AT_ONCE = 2**22
_FREE_COLUMNS = 7
"""numpy works through rows this short at about the same speed."""


def chances_at(components: Mapping[str, Component], times: Values) -> dict[str, Pair]:
    """For each component, the chances that it still works and that it has failed."""
    by_law: dict[Law, Pair] = {}
    chances = {}
    for name, component in components.items():
        life = component.life
        if life is None:
            chances[name] = component.chance or (1.0, 0.0)
            continue
        if life not in by_law:
            logarithm = life.log_reliability(times)
            by_law[life] = np.exp(logarithm), 0.0 - np.expm1(logarithm)
        works, failed = chances[name] = by_law[life]
        if component.chance:
            sound, faulty = component.chance
            chances[name] = sound * works, faulty + sound * failed
    return chances


class Lifetime:
    """Times have the shape (points, 1) or (points, batch), and results (points, batch)."""

    def __init__(
        self, structure: Structure, components: Mapping[str, Component], batch: int = 1
    ) -> None:
        self.structure, self.batch = structure, batch
        self.components = {name: components[name] for name in structure.leaves}

    def chances(self, times: Floats) -> Floats:
        """The reliability and the unreliability."""
        return self._in_parts(
            times, lambda part: np.stack(self.structure.evaluate(chances_at(self.components, part)))
        )

    def density(self, times: Floats) -> Floats:
        density: Floats = self._in_parts(times, self._density)[0]
        return density

    def time_at(self, failed: Values, precision: float = 1e-11) -> Floats:
        """When the unreliability reaches `failed`: 0 if it starts there, infinite if never."""
        first, last = self.chances(np.array([[0.0], [FOREVER]]))[1]
        # Probes come free while the work of a call is less than its overhead.
        overhead = 2**15 + 200 * len(self.structure.modules)
        free = max(overhead // self.structure.size, _FREE_COLUMNS)
        probes = int(np.clip(free // self.batch, 1, 63))
        logs = crossing(
            lambda tried: self.chances(np.exp(tried))[1] >= failed,
            self.batch,
            -LOG_FOREVER,
            LOG_FOREVER,
            precision,
            probes,
        )
        return np.where(first >= failed, 0.0, np.where(last < failed, np.inf, np.exp(logs)))

    def time_at_share(self, share: float, precision: float = 1e-3) -> Floats:
        """When that share has happened of all the failures that time will ever bring."""
        first, last = self.chances(np.array([[0.0], [FOREVER]]))[1]
        return self.time_at(first + share * (last - first), precision)

    def mean(self, tolerance: float = 1e-9) -> Floats:
        median = self.time_at_share(0.5)
        median = np.where((median > 0) & (median < np.inf), median, 1.0)
        return mean_life(lambda times: self.chances(times)[0], median, tolerance)

    @np.errstate(invalid="ignore")
    def _density(self, times: Floats) -> Floats:
        total = np.zeros((1, len(times), self.batch))
        for name, slope in self.structure.slopes(chances_at(self.components, times)).items():
            component = self.components[name]
            if component.life is not None:
                sound = component.chance[0] if component.chance else 1.0
                total += slope * sound * component.life.density(times)
        return total

    def _in_parts(self, times: Floats, figure: Callable[[Floats], Floats]) -> Floats:
        step = max(1, _CELLS_AT_ONCE // (self.batch * max(1, len(self.components))))
        parts = []
        for start in range(0, len(times), step):
            part = times[start : start + step]
            found = figure(part)
            # Where nothing depends on time or on the draw, those axes are missing.
            found = found.reshape(len(found), *(1,) * (3 - found.ndim), *found.shape[1:])
            parts.append(np.broadcast_to(found, (len(found), len(part), self.batch)))
        return np.concatenate(parts, axis=1)

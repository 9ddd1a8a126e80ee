"""The designs worth considering for each part that stands in series with the rest."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from relstats.laws import Floats, Values
from relstats.system.allocation.knapsack import SLACK, too_many_designs, undominated
from relstats.system.limits import MAX_DESIGNS
from relstats.system.static.diagram import WORKS, Ints
from relstats.system.static.lifetime import Pair
from relstats.system.static.modules import Rule
from relstats.system.static.structure import Structure
from relstats.system.static.votes import Chain

_MOST_LOSS = 1e4


@np.errstate(divide="ignore")
def in_parallel(pair: Pair, units: Values) -> Pair:
    works, failed = pair
    logarithm = units * np.where(works < 0.5, np.log1p(-works), np.log(failed))
    return 0.0 - np.expm1(logarithm), np.exp(logarithm)


@dataclass(frozen=True, eq=False)
class Designs:
    """Rows of `units` for the components in `columns`, and the (2, rows) chances of each."""

    columns: tuple[int, ...]
    units: Ints
    chances: Floats

    @property
    @np.errstate(divide="ignore")
    def loss(self) -> Floats:
        works, failed = self.chances
        loss: Floats = np.where(failed < 0.5, -np.log1p(-failed), -np.log(works))
        return loss.clip(max=_MOST_LOSS)


class Designer:
    """Components are numbered as `structure.leaves`. `prices` has, for each of them, what one more
    unit in all its copies adds to each cost; `spare` is what the limits leave for such units."""

    def __init__(
        self,
        structure: Structure,
        chances: Mapping[str, Pair],
        most_units: Sequence[int],
        prices: Floats,
        spare: Floats,
    ) -> None:
        self.structure, self.prices = structure, prices
        self.spare = spare + SLACK * (spare + prices.sum(axis=0))
        self.designs: dict[int, Designs] = {}
        # Whether a module is written in several places, so that its designs must agree in them.
        routes = [0] * (len(structure.modules) - 1) + [1]
        for index, _, sources in reversed(structure.steps):
            for source in sources:
                routes[source] += routes[index]
        self.repeated = {c for c, i in enumerate(structure.leaves.values()) if routes[i] > 1}
        for column, (name, index) in enumerate(structure.leaves.items()):
            units = np.arange(1, most_units[column] + 1)
            pair = np.stack(in_parallel(chances[name], units))
            is_fixed = len(units) == 1
            columns = () if is_fixed else (column,)
            self.designs[index] = Designs(columns, units[:, None][:, : len(columns)], pair)

    def stages(self) -> list[Designs]:
        """Parts that share no choice. The system's loss is the sum of theirs."""
        stages: list[Designs] = []
        for index, count in self._in_series():
            stage = self._chained(WORKS, [(self._of(index), count)])
            for other in [one for one in stages if set(one.columns) & set(stage.columns)]:
                stages.remove(other)
                stage = self._chained(WORKS, [(stage, 1), (other, 1)])
            stages.append(stage)
        return stages

    def extra_costs(self, columns: Sequence[int], units: Ints) -> Floats:
        return (units - 1) @ self.prices[list(columns)]

    def _in_series(self) -> Iterator[tuple[int, int]]:
        pending = [(len(self.structure.modules) - 1, 1)]
        while pending:
            index, count = pending.pop()
            module = self.structure.modules[index]
            if isinstance(module.rule, Chain) and module.rule.unanimous == WORKS:
                pending += [(feed.module, count * feed.count) for feed in reversed(module.feeds)]
            else:
                yield index, count

    def _of(self, top: int) -> Designs:
        modules, needed, pending = self.structure.modules, set(), [top]
        while pending:
            index = pending.pop()
            if index not in self.designs and index not in needed:
                needed.add(index)
                pending += [feed.module for feed in modules[index].feeds]
        for index in sorted(needed):
            rule, feeds = modules[index].rule, modules[index].feeds
            assert rule is not None
            parts = [self.designs[feed.module] for feed in feeds]
            if isinstance(rule, Chain):
                counted = [(part, feed.count) for part, feed in zip(parts, feeds, strict=True)]
                self.designs[index] = self._chained(rule.unanimous, counted)
            else:
                self.designs[index] = self._combined(rule, parts)
        return self.designs[top]

    def _chained(self, unanimous: int, parts: Sequence[tuple[Designs, int]]) -> Designs:
        whole = self._combined(Chain(unanimous, np.array([float(parts[0][1])])), [parts[0][0]])
        for part, count in parts[1:]:
            whole = self._combined(Chain(unanimous, np.array([1.0, count])), [whole, part])
        return whole

    def _combined(self, rule: Rule, parts: Sequence[Designs]) -> Designs:
        columns, units, picks = self._affordable(parts)
        if len(units) * rule.size > 500 * MAX_DESIGNS:
            raise too_many_designs()
        step = max(1, 2**21 // rule.size)
        chances = np.empty((2, len(units)))
        for start in range(0, len(units), step):
            rows = picks[start : start + step]
            inputs = np.array([part.chances[:, rows[:, i]] for i, part in enumerate(parts)])
            chances[:, start : start + step] = rule.chances(inputs.reshape(-1, 2, len(rows)))
        whole = Designs(columns, units, np.minimum(chances, 1))
        tied = units[:, [i for i, column in enumerate(columns) if column in self.repeated]]
        kept = undominated(whole.loss, np.hstack([self.extra_costs(columns, units), tied]))
        return Designs(columns, units[kept], whole.chances[:, kept])

    def _affordable(self, parts: Sequence[Designs]) -> tuple[tuple[int, ...], Ints, Ints]:
        """Every way to take one design of each part: the columns, the units, and the rows taken."""
        columns: list[int] = []
        units, picks = np.zeros((1, 0), np.intp), np.zeros((1, 0), np.intp)
        for part in parts:
            if len(units) * len(part.units) > 25 * MAX_DESIGNS:
                raise too_many_designs()
            fresh = [i for i, column in enumerate(part.columns) if column not in columns]
            added = self.extra_costs([part.columns[i] for i in fresh], part.units[:, fresh])
            left = self.spare - self.extra_costs(columns, units)
            fits = np.ones((len(units), len(part.units)), bool)
            for cost in range(len(self.spare)):
                fits &= added[:, cost] <= left[:, cost, None]
            for i, column in enumerate(part.columns):
                if i not in fresh:
                    fits &= part.units[:, i] == units[:, columns.index(column), None]
            if fits.sum() > MAX_DESIGNS or fits.sum() * picks.shape[1] > 20 * MAX_DESIGNS:
                raise too_many_designs()
            old, new = np.nonzero(fits)
            units = np.hstack([units[old], part.units[new][:, fresh]])
            picks = np.hstack([picks[old], new[:, None]])
            columns += [part.columns[i] for i in fresh]
        return tuple(columns), units, picks

"""A model posed as a problem of redundancy, and its optimal designs."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from relstats.laws import Floats
from relstats.messages import InputError, msg
from relstats.system.allocation.designs import Designer, Designs, in_parallel
from relstats.system.allocation.knapsack import best_choice
from relstats.system.allocation.result import Design
from relstats.system.arithmetic import complement
from relstats.system.limits import MAX_UNITS
from relstats.system.model import Component
from relstats.system.static.lifetime import Pair, chances_at
from relstats.system.static.solver import StaticSolver

_NEGLIGIBLE = 1e-200


class Problem:
    """`costs` are those that are limited or minimized. A component with none stays single."""

    def __init__(self, solver: StaticSolver, time: float, costs: Sequence[str]) -> None:
        self.structure, self.components = solver.structure, solver.components
        self.time, self.costs = time, list(costs)
        self.chances = chances_at(self.components, time)
        instances = [0] * (len(self.structure.modules) - 1) + [1]
        for index, _, _ in reversed(self.structure.steps):
            for feed in self.structure.modules[index].feeds:
                instances[feed.module] += instances[index] * feed.count
        self.places = {name: max(instances[i], 1) for name, i in self.structure.leaves.items()}
        self.prices = np.array(
            [
                [component.costs.get(cost, 0.0) * self.places[name] for cost in costs]
                for name, component in self.components.items()
            ]
        )
        self.most_units = [self._most_units(one) for one in self.components.values()]
        self.baseline = self.design([1] * len(self.components))

    def design(self, counts: Sequence[int]) -> Design:
        units = dict(zip(self.components, map(int, counts), strict=True))
        works, failed = self.chances_with(units, self.components)
        totals = {}
        for cost in dict.fromkeys(c for one in self.components.values() for c in one.costs):
            shares = (self.cost_of(name, units[name]).get(cost, 0.0) for name in units)
            totals[cost] = float(f"{math.fsum(shares):.14g}")
        return Design(units, float(works), float(failed), totals)

    def cost_of(self, name: str, units: int) -> dict[str, float]:
        costs = self.components[name].costs
        return {cost: price * units * self.places[name] for cost, price in costs.items()}

    def chances_with(self, units: Mapping[str, int], components: Mapping[str, Component]) -> Pair:
        single = chances_at({name: components[name] for name in units}, self.time)
        return self.structure.evaluate({n: in_parallel(single[n], units[n]) for n in units})

    def uniform(self, units: int) -> Design:
        return self.design([min(units, most) for most in self.most_units])

    def offer(self, budgets: Mapping[str, float]) -> "Offer":
        """What can be had within these budgets, or any smaller ones."""
        spare = self.spare(budgets)
        with np.errstate(divide="ignore", invalid="ignore"):
            extra = np.where(self.prices > 0, spare / self.prices, np.inf).min(axis=1)
        most = np.minimum(self.most_units, np.floor(extra * (1 + 1e-9) + 1e-9) + 1).astype(int)
        designer = Designer(self.structure, self.chances, most.tolist(), self.prices, spare)
        return Offer(self, designer, designer.stages())

    def spare(self, budgets: Mapping[str, float]) -> Floats:
        totals = self.baseline.totals
        return np.array([max(budgets.get(c, math.inf) - totals[c], 0.0) for c in self.costs])

    def _most_units(self, component: Component) -> int:
        prices = [component.costs[cost] for cost in self.costs if cost in component.costs]
        if not prices:
            return 1
        if not any(prices) and component.max_units is None:
            problem = msg(
                "“{name}” costs nothing, so there is no end to its useful copies. Give it "
                "“max_units”, or a cost above 0.",
                name=component.name,
            )
            raise InputError(problem)
        failed = self.chances[component.name][1]
        useful = math.log(_NEGLIGIBLE) / math.log(failed) if 0 < failed < 1 else 1
        return min(component.max_units or MAX_UNITS, MAX_UNITS, math.ceil(useful))


class Offer:
    def __init__(self, problem: Problem, designer: Designer, stages: Sequence[Designs]) -> None:
        self.problem, self.stages = problem, stages
        self.tables = [
            np.hstack([stage.loss[:, None], designer.extra_costs(stage.columns, stage.units)])
            for stage in stages
        ]
        # The first units are paid for in any design; counting them keeps rounding relative.
        self.tables[0][:, 1:] += [problem.baseline.totals[cost] for cost in problem.costs]

    def most_reliable(self, budgets: Mapping[str, float]) -> Design | None:
        return self._best(0, math.inf, budgets)

    def cheapest(self, cost: str, target: float, budgets: Mapping[str, float]) -> Design | None:
        loss = -math.log1p(-complement(target)) if target > 0.5 else -math.log(target)
        return self._best(1 + self.problem.costs.index(cost), loss, budgets)

    def _best(self, objective: int, loss: float, budgets: Mapping[str, float]) -> Design | None:
        limits = np.array([loss, *(budgets.get(cost, math.inf) for cost in self.problem.costs)])
        choice = best_choice(self.tables, objective, limits)
        if choice is None:
            return None
        units = np.ones(len(self.problem.components), int)
        for stage, row in zip(self.stages, choice, strict=True):
            units[list(stage.columns)] = stage.units[row]
        return self.problem.design(units.tolist())

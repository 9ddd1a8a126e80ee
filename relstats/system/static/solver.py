"""All the figures that follow exactly from a static structure, with their bounds."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from relstats.data.estimate import Estimate
from relstats.data.progress import report_progress
from relstats.laws import Floats
from relstats.messages import Note, msg
from relstats.system.bounds import CURVE, bounded, data_limits
from relstats.system.draws import Drawn, Draws
from relstats.system.expression import Gate, Name, names_outside_copies, negated_names, reached_from
from relstats.system.model import Component, Model
from relstats.system.settings import Settings
from relstats.system.solution import Curves, Key, Point, Solution, Steady
from relstats.system.static.availability import has_closed_form, long_run, up_and_down_at
from relstats.system.static.lifetime import Lifetime, chances_at
from relstats.system.static.structure import Structure

Components = Mapping[str, Component]

_WORK = 2e8
"""Nodes times points times draws, for one set of bounds: a few seconds."""
_NODES_IN_A_LAW = 12
_POINTS_IN_A_LIFE = 500
_FEWEST_DRAWS = 200
_LARGE = 100_000


class StaticSolver:
    """For a model that `has_independent_lives`.

    With repair, or where a failure can mend the system, the state at one time does not tell
    whether it has failed before. Then only availability is given.
    """

    def __init__(self, model: Model, structure: Structure | None = None) -> None:
        assert model.top is not None
        self.model, self.top = model, model.top
        self.constants = {
            name: bool(component.chance and component.chance[1])
            for name, component in model.components.items()
            if component.is_house_event
        }
        self.structure = structure or Structure(model.top, model.blocks, self.constants)
        self.components = {name: model.components[name] for name in self.structure.leaves}
        negated = negated_names(model.top, model.blocks) & set(self.components)
        self.is_coherent = not negated
        self.is_timed = any(component.life for component in self.components.values())
        self.is_repaired = any(component.repair for component in self.components.values())
        self.knows_first_failure = not (
            self.is_repaired or any(self.components[name].life for name in negated)
        )
        self.causes = self._cause_structures()

    @property
    def is_complete(self) -> bool:
        return self.knows_first_failure and len(self.causes) == len(self.model.causes)

    def solve(self, settings: Settings) -> Solution:
        times = settings.times if self.is_timed else (None,)
        instants = np.array([time or 0.0 for time in times])
        figures = self.at_times(self.model.components, instants, 1)
        curves = None
        if self.is_timed and self.knows_first_failure:
            figures |= self.over_life(self.components, 1)
            curves = self._curves(max(instants, default=0.0))
        under: dict[Key, dict[str, Any]] = defaultdict(dict)
        for key, value in figures.items():
            under[key[:-1]][str(key[-1])] = Estimate(_number(value))
        steady = under["steady",]
        solution = Solution(
            "exact",
            points=tuple(
                Point(time, **under["points", index], causes=under["points", index, "causes"])
                for index, time in enumerate(times)
            ),
            mttf=under[()].get("mttf"),
            b10=under[()].get("b10"),
            steady=Steady(**steady) if steady else None,
            curves=curves,
        )
        return self._bounded(solution, settings, instants) if self.model.fits else solution

    def at_times(self, components: Components, times: Floats, batch: int) -> dict[Key, Floats]:
        """The figures at the given times and in the long run, each for the whole batch."""
        figures: dict[Key, Floats] = {}
        own = {name: components[name] for name in self.components}
        if len(times):
            rows = self._along(own, times[:, None], batch)
            for name, structure in self.causes.items():
                rows["causes", name] = structure.evaluate(chances_at(components, 0.0))[1]
            for key, row in rows.items():
                for index, value in enumerate(np.broadcast_to(row, (len(times), batch))):
                    figures["points", index, *key] = value
        if self.is_repaired:
            for name, value in long_run(self.structure, own, self.is_coherent).items():
                figures["steady", name] = np.broadcast_to(value, (batch,))
        return figures

    def over_life(self, components: Components, batch: int) -> dict[Key, Floats]:
        life = Lifetime(self.structure, components, batch)
        tolerance, precision = (1e-9, 1e-11) if batch == 1 else (1e-3, 1e-4)
        return {("mttf",): life.mean(tolerance), ("b10",): life.time_at(0.1, precision)}

    @np.errstate(divide="ignore", invalid="ignore")
    def _along(self, components: Components, times: Floats, batch: int) -> dict[Key, Floats]:
        if not self.knows_first_failure:
            if not has_closed_form(components):
                return {}
            up, down = self.structure.evaluate(up_and_down_at(components, times))
            return {("availability",): up, ("unavailability",): down}
        life = Lifetime(self.structure, components, batch)
        works, failed = life.chances(times)
        rows: dict[Key, Floats] = {("reliability",): works, ("unreliability",): failed}
        rows |= {("availability",): works, ("unavailability",): failed}
        if self.is_timed:
            density = life.density(times)
            # Once the reliability is denormal, it has too few digits to divide by.
            hazard = np.where(works > 1e-300, density / works, np.nan)
            rows |= {("density",): density, ("hazard",): hazard}
        return rows

    def _cause_structures(self) -> dict[str, Structure]:
        """Where nothing changes with time, a cause is just there or not in a failed system."""
        model = self.model
        if not model.causes or any(component.life for component in model.components.values()):
            return {}
        in_top = {n.name for n in reached_from(self.top, model.blocks) if isinstance(n, Name)}
        only_copies = in_top - names_outside_copies([self.top], model.blocks)
        if only_copies & names_outside_copies(model.causes.values(), model.blocks):
            return {}
        return {
            name: Structure(Gate("and", (self.top, cause)), model.blocks, self.constants)
            for name, cause in model.causes.items()
        }

    def _curves(self, latest: float) -> Curves | None:
        end = float(Lifetime(self.structure, self.components).time_at_share(0.98)[0])
        # A mission that is short beside the life would be lost in the corner of the chart.
        end = 2 * latest if 0 < latest < end / 20 else max(end, 1.05 * latest)
        if not 0 < end < np.inf:
            return None
        decade = 10 ** np.floor(np.log10(end))
        end = decade * next(
            one for one in (1, 1.2, 1.6, 2, 3, 4, 5, 6, 8, 10, 12) if one * decade >= end
        )
        grid = np.linspace(0, end, 21 if self.structure.size > _LARGE else 101)
        rows = self._along(self.components, grid[:, None], 1)
        return Curves(
            grid, *(rows[name,][:, 0] for name in ("reliability", "unreliability", "hazard"))
        )

    def _bounded(self, solution: Solution, settings: Settings, times: Floats) -> Solution:
        draws = Draws(self.model, settings.seed)
        affordable = _WORK / (self.structure.size + _NODES_IN_A_LAW * len(self.components))
        most = 2000 if self.model.rated else 10_000
        count = int(np.clip(affordable / (3 * len(times) + 3), _FEWEST_DRAWS, most))
        life_count = int(min(affordable / _POINTS_IN_A_LIFE, 2000))
        has_life = solution.mttf is not None and life_count >= _FEWEST_DRAWS
        samples = []
        for lean in draws.leans:
            report_progress(msg("Carrying the uncertainty of the data"))
            sample = self.at_times(draws.components(draws.laws(count, lean), count), times, count)
            if has_life:
                drawn = draws.components(draws.laws(life_count, lean), life_count)
                sample |= self.over_life(drawn, life_count)
                if solution.curves:
                    life = Lifetime(self.structure, drawn, life_count)
                    sample[CURVE] = life.chances(solution.curves.time[:, None])[0]
            samples.append(sample)
        solution = bounded(solution, samples, settings.confidence, count, len(self.model.fits))
        if solution.mttf is not None and not has_life:
            text = msg("The structure is too large to put bounds on its mean life and B10.")
            solution = replace(
                solution, notes=(*solution.notes, Note("no_life_bounds", "info", text))
            )
        count = life_count if has_life and not len(times) else count

        def one_figure(some: Drawn, key: Key) -> Floats:
            components = draws.components(some, count)
            if key == ("mttf",):
                return Lifetime(self.structure, components, count).mean(1e-3)
            return self.at_times(components, times, count)[key]

        laws = draws.laws(count, "pessimistic")
        return replace(
            solution, data_limits=data_limits(solution, laws, one_figure, settings.confidence)
        )


def _number(batch_of_one: Floats) -> float | None:
    value = float(batch_of_one[0])
    return None if np.isnan(value) else value

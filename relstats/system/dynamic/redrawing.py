"""Confidence bounds for a model that must be solved again for each draw of its fitted laws."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from relstats.messages import Note, msg
from relstats.system.bounds import bounds_by_redrawing, limits_by_redrawing
from relstats.system.draws import Draws
from relstats.system.dynamic.answer import Answer, Outcome
from relstats.system.dynamic.figures import Figures, Key, gaps, is_headline
from relstats.system.dynamic.limits import UnsolvedError
from relstats.system.dynamic.work import metered
from relstats.system.model import Model
from relstats.system.settings import Settings
from relstats.system.solution import Solution

_MOST_DRAWS = 400
_FEWEST_JOINT_DRAWS = 100
_FEWEST_BEYOND_A_BOUND = 2
_MOST_FITS_TO_RANK = 4
_USUAL_SECONDS, _LONG_SECONDS, _MOST_SECONDS = 4, 30, 240
_CLOSE_ENOUGH = 0.1
"""Fewer phases may stand in for the last ones if they miss no main figure by more than this."""


@dataclass(frozen=True, eq=False)
class _Plan:
    outcome: Outcome[Model]
    count: int
    seconds: float
    """For one set of draws."""


def with_bounds(
    solution: Solution,
    model: Model,
    settings: Settings,
    outcome: Outcome[Model],
    as_solution: Callable[[Figures], Solution],
) -> Solution:
    """As many draws, of as many phases, as the work of one draw allows."""
    draws = Draws(model, settings.seed)
    plan = _plan(draws, settings, outcome)
    if plan is None:
        text = msg(
            "The figures have no confidence bounds: the model is too large to be solved again for "
            "each draw of the fitted laws. To get them, give the repairs exponential laws, or "
            "truncate the graph with --truncate."
        )
        return replace(solution, notes=(*solution.notes, Note("no_bounds", "warning", text)))

    def solve_draw(drawn: Model) -> Solution:
        return as_solution(_figures(plan.outcome, outcome, drawn))

    solution = bounds_by_redrawing(solution, draws, settings.confidence, solve_draw, plan.count)
    if plan.outcome is not outcome:
        text = msg(
            "To save time, the draws were solved with fewer phases than the estimates, and "
            "corrected by the difference that this makes to the estimates."
        )
        solution = replace(solution, notes=(*solution.notes, Note("coarse_draws", "info", text)))
    fits = len(model.fits)
    if fits > 1 and (fits > _MOST_FITS_TO_RANK or fits * plan.seconds > _LONG_SECONDS):
        return solution
    limits = limits_by_redrawing(solution, draws, settings.confidence, solve_draw, plan.count)
    return replace(solution, data_limits=limits)


def _plan(draws: Draws, settings: Settings, outcome: Outcome[Model]) -> _Plan | None:
    """The most phases that do not take long, or else the fewest that will serve.

    Each is tried on draws like those that will set the bounds. The estimates would not do: their
    phases fit best, and a rate of 0 leaves out states that every draw has.
    """
    fewest = math.ceil(_FEWEST_BEYOND_A_BOUND / settings.confidence.tail - 1e-6)
    if len(draws.model.fits) > 1:
        fewest = max(fewest, _FEWEST_JOINT_DRAWS)
    probes = list(draws.models(draws.at_both_ends(settings.confidence.tail), 2))
    sets = len(draws.leans)

    def tried(candidate: Outcome[Model]) -> tuple[_Plan, list[Figures]]:
        with metered() as meter:
            found = [_figures(candidate, outcome, probe) for probe in probes]
        seconds = meter.seconds / len(probes) + _seconds_outside_the_chains(candidate.answer)
        count = int(max(min(_USUAL_SECONDS / seconds, _MOST_DRAWS), fewest))
        return _Plan(candidate, count, count * seconds), found

    plan, true = tried(outcome)
    main = set(filter(is_headline, outcome.answer.trusted()))
    for coarser in reversed(outcome.coarser):
        if sets * plan.seconds <= _LONG_SECONDS:
            break
        cheaper, found = tried(coarser)
        misses = [
            gap
            for pair in zip(true, found, strict=True)
            for key, gap in gaps(*pair).items()
            if key in main
        ]
        if max(misses, default=math.inf) <= _CLOSE_ENOUGH:
            plan = cheaper
    return plan if sets * plan.seconds <= _MOST_SECONDS else None


def _figures(used: Outcome[Model], best: Outcome[Model], drawn: Model) -> Figures:
    try:
        figures = used.again(drawn).figures
    except UnsolvedError:
        return {}
    return (
        figures if used is best else _corrected(figures, used.answer.figures, best.answer.figures)
    )


def _seconds_outside_the_chains(answer: Answer) -> float:
    refitting = 0.02 * len(answer.expansions)
    return 0.004 + refitting + 0.01 * len(answer.parts) + 0.5 * bool(answer.simulated)


def _corrected(draw: Figures, coarse: Figures, fine: Figures) -> Figures:
    """Each figure moves as its estimate does from `coarse` to `fine`: a probability by its odds."""

    def moved(key: Key, value: float) -> float:
        old, new = coarse[key], fine[key]
        if not 0 < old < math.inf or not 0 < new < math.inf:
            return value
        scaled = value * new / old
        if not key.is_probability or max(old, new) >= 1:
            return min(scaled, 1.0) if key.is_probability else scaled
        return scaled / (scaled + (1 - value) * (1 - new) / (1 - old))

    return {key: moved(key, draw[key]) for key in draw if key in coarse and key in fine}

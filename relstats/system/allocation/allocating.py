"""How many units of each component to put in parallel."""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress

import numpy as np

from relstats.data.defaults import DEFAULT_CONFIDENCE, DEFAULT_SEED
from relstats.data.estimate import Confidence, Estimate, Sided
from relstats.data.progress import report_progress
from relstats.messages import InputError, Note, msg, nearest_spelling
from relstats.system.allocation.designs import in_parallel
from relstats.system.allocation.knapsack import SLACK
from relstats.system.allocation.problem import Problem
from relstats.system.allocation.result import Allocation, Design, Part
from relstats.system.arithmetic import complement
from relstats.system.bounds import Samples, bounded
from relstats.system.cautions import cautions
from relstats.system.draws import Draws
from relstats.system.limits import MAX_UNITS, TooLargeError
from relstats.system.model import Model
from relstats.system.settings import Settings
from relstats.system.solution import Point, Solution
from relstats.system.solving import ModelOrPath, as_model
from relstats.system.static.solver import StaticSolver

_CURVE_STEPS = 16
_CURVE_REACH = 1.6
_DRAWS = 2000


def allocate(
    model: ModelOrPath,
    *,
    limits: Mapping[str, float] | None = None,
    target: float | None = None,
    minimize: str | None = None,
    time: float | None = None,
    confidence: float = DEFAULT_CONFIDENCE,
    sided: Sided = "two",
    seed: int = DEFAULT_SEED,
) -> Allocation:
    """The most reliable design within `limits` on its costs, or the one that reaches the
    reliability `target` at the least of the cost `minimize`. Either is proved optimal."""
    model, limits = as_model(model), dict(limits or {})
    times = () if time is None else (float(time),)
    settings = Settings(times, confidence=Confidence(confidence, sided), seed=seed, target=target)
    solver = _solver(model, time)
    costs = _costs(solver, limits, target, minimize)
    problem = Problem(solver, time or 0.0, costs)
    _check_limits(problem, limits)
    if target is None:
        design = problem.offer(limits).most_reliable(limits) or problem.baseline
    else:
        design = _cheapest(problem, costs[0], target, limits)
    time = time if solver.is_timed else None
    solution = _with_bounds(model, problem, design, time, settings)
    (point,) = solution.points
    assert point.reliability is not None and point.unreliability is not None  # noqa: PT018
    parts = {}
    for name in filter(design.units.__contains__, model.components):
        units, single = design.units[name], problem.chances[name]
        together = float(in_parallel(single, units)[0])
        spent = problem.cost_of(name, units)
        parts[name] = Part(units, problem.places[name], float(single[0]), together, spent)
    notes = (*model.notes, *_notes(problem, design), *cautions(model, settings, solution))
    return Allocation(
        model,
        time,
        limits,
        target,
        costs[0],
        settings.confidence,
        parts,
        point.reliability,
        point.unreliability,
        design.totals,
        problem.baseline,
        _trade_off(problem, design, limits),
        (*notes, *solution.notes),
    )


def _solver(model: Model, time: float | None) -> StaticSolver:
    solver = StaticSolver(model) if model.has_independent_lives else None
    if solver is None or not solver.is_coherent:
        raise InputError(
            msg(
                "Redundancy is allocated in a diagram or tree of independent components: no "
                "standby, loads, triggers, shared crews, “not”, “xor” or state graph."
            )
        )
    if solver.is_timed and time is None:
        raise InputError(
            msg("The components have lives, so give the mission's length with --time.")
        )
    return solver


def _costs(
    solver: StaticSolver, limits: Mapping[str, float], target: float | None, minimize: str | None
) -> list[str]:
    """The costs in play. The first is the one that is traded against reliability."""
    known = list(dict.fromkeys(cost for one in solver.components.values() for cost in one.costs))
    if not known:
        raise InputError(msg("No component has “costs”. Add them, as in costs: {{weight: 2}}."))
    if target is not None and minimize is None and len(known) == 1:
        minimize = known[0]
    if (target is None) != (minimize is None) or (target is None and not limits):
        raise InputError(
            msg(
                "Give --limit COST=N, or --target R with --minimize COST. The model's costs are: "
                "{names}.",
                names=known,
            )
        )
    costs = list(dict.fromkeys([*([minimize] if minimize else []), *limits]))
    for cost in costs:
        if cost not in known:
            hint = nearest_spelling(cost, known)
            raise InputError(msg("There is no cost named “{name}”. {hint}", name=cost, hint=hint))
    return costs


def _check_limits(problem: Problem, limits: Mapping[str, float]) -> None:
    for cost, limit in limits.items():
        if not math.isfinite(limit):
            raise InputError(
                msg("“{name}” needs a finite number, but is “{text}”.", name=cost, text=str(limit))
            )
        if problem.baseline.totals[cost] > limit * (1 + SLACK):
            raise InputError(
                msg(
                    "With no redundancy at all, “{name}” is already {total:6}, which is over the "
                    "limit of {limit:6}.",
                    name=cost,
                    total=problem.baseline.totals[cost],
                    limit=limit,
                )
            )


def _cheapest(problem: Problem, cost: str, target: float, limits: Mapping[str, float]) -> Design:
    best, risk = problem.uniform(MAX_UNITS), complement(target)
    if best.unreliability <= risk * (1 + SLACK):
        # Any design that reaches the target caps the cost, and with it the designs to consider.
        uniform = (problem.uniform(units) for units in range(1, MAX_UNITS + 1))
        enough = next((one for one in uniform if one.unreliability <= risk), best)
        is_allowed = all(enough.totals[name] <= limit for name, limit in limits.items())
        budgets = {**limits, cost: enough.totals[cost]} if is_allowed else limits
        offer = problem.offer(budgets)
        if design := offer.cheapest(cost, target, budgets):
            return design
        best = offer.most_reliable(budgets) or problem.baseline
    raise InputError(
        msg(
            "No design reaches a reliability of {target:6}: the most that the limits and the "
            "components allow is {best:6}.",
            target=target,
            best=best.reliability,
        )
    )


def _trade_off(problem: Problem, chosen: Design, limits: Mapping[str, float]) -> tuple[Design, ...]:
    """The best design for each of a range of budgets on the first cost, under the other limits."""
    cost = problem.costs[0]
    least = problem.baseline.totals[cost]
    extra = max(chosen.totals[cost] - least, problem.prices[:, 0].max())
    budgets = least + np.linspace(0, _CURVE_REACH * extra, _CURVE_STEPS + 1)
    designs = [chosen]
    # The curve only illustrates, so it stops where proving its points grows too costly.
    with suppress(TooLargeError):
        try:
            offer = problem.offer({**limits, cost: budgets[-1]})
        except TooLargeError:
            budgets = budgets[budgets <= chosen.totals[cost]]
            offer = problem.offer({**limits, cost: chosen.totals[cost]})
        for done, budget in enumerate(budgets):
            report_progress(msg("Tracing the trade-off"), done, len(budgets))
            designs.append(offer.most_reliable({**limits, cost: budget}) or problem.baseline)
    by_total = {design.totals[cost]: design for design in reversed(designs)}
    return tuple(by_total[total] for total in sorted(by_total))


def _with_bounds(
    model: Model, problem: Problem, design: Design, time: float | None, settings: Settings
) -> Solution:
    point = Point(time, Estimate(design.reliability), Estimate(design.unreliability))
    solution = Solution("exact", points=(point,))
    if not model.fits:
        return solution
    draws = Draws(model, settings.seed)
    samples: list[Samples] = []
    for lean in draws.leans:
        drawn = draws.components(draws.laws(_DRAWS, lean), _DRAWS)
        pair = np.broadcast_arrays(*problem.chances_with(design.units, drawn), np.empty(_DRAWS))
        samples.append(
            {("points", 0, "reliability"): pair[0], ("points", 0, "unreliability"): pair[1]}
        )
    return bounded(solution, samples, settings.confidence, _DRAWS, len(model.fits))


def _notes(problem: Problem, design: Design) -> Iterator[Note]:
    components = problem.components.values()
    text = msg("Spare units work in parallel under full load, and fail independently.")
    yield Note("active_redundancy", "info", text)
    if fixed := [c.name for c in components if not c.costs.keys() & set(problem.costs)]:
        text = msg(
            "These components have none of the costs in question, and stay single: {names}.",
            names=fixed[:20],
        )
        yield Note("no_costs", "warning", text)
    for cost in problem.costs:
        if free := [c.name for c in components if cost not in c.costs and c.name not in fixed]:
            text = msg("“{cost}” is taken as 0 for: {names}.", cost=cost, names=free[:20])
            yield Note("cost_taken_as_zero", "warning", text)
    if any(component.repair for component in components):
        text = msg("Repair is not counted: the reliability is that of a mission with no repair.")
        yield Note("repair_not_counted", "warning", text)
    if max(design.units.values()) == MAX_UNITS:
        text = msg(
            "A component has reached {limit} units, the most that is tried.", limit=MAX_UNITS
        )
        yield Note("most_units_reached", "warning", text)

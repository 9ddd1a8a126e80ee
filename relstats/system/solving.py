"""The choice of solver, and one run of a model."""

import math
import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import fields, replace
from itertools import product
from typing import Any, TypeVar

from relstats.data.defaults import DEFAULT_CONFIDENCE, DEFAULT_SEED
from relstats.data.estimate import Confidence, Sided
from relstats.data.progress import report_progress
from relstats.messages import InputError, Note, msg
from relstats.system.building import with_outlook, with_parameters
from relstats.system.cautions import cautions
from relstats.system.description.calculator import Outlook
from relstats.system.files import read_model
from relstats.system.limits import MAX_SWEEP_RUNS, TooLargeError
from relstats.system.model import Model
from relstats.system.result import SweepResult, SystemResult
from relstats.system.settings import Settings, SolveMethod
from relstats.system.solution import Point, Solution, Steady
from relstats.system.static.solver import StaticSolver
from relstats.system.static.weak_links import target_refusal, weak_links

ModelOrPath = Model | str | os.PathLike[str]

_Figures = TypeVar("_Figures", Point, Steady)


def solve(
    model: ModelOrPath,
    times: float | Iterable[float] = (),
    *,
    method: SolveMethod = "auto",
    truncate: int | None = None,
    tolerance: float | None = None,
    target: float | None = None,
    confidence: float = DEFAULT_CONFIDENCE,
    sided: Sided = "two",
    seed: int = DEFAULT_SEED,
) -> SystemResult:
    """The reliability and availability of a system, at `times` and over its life.

    `target` is a system reliability: the result then says what it asks of the elements.
    """
    model = as_model(model)
    level = Confidence(confidence, sided)
    settings = Settings(_numbers(times), method, truncate, tolerance, level, seed, target)
    solver = _static_solver(model, settings)
    if solver is None and target is not None:
        raise InputError(target_refusal())
    links = weak_links(solver, settings) if solver else None
    solution = _solution(model, settings, solver)
    outlooks = dict(_outlooks(model, settings, solver)) if model.has_ranges else {}
    notes = (*model.notes, *cautions(model, settings, solution), *solution.notes)
    notes += links.notes if links else ()
    return SystemResult(model, settings, solution, links, outlooks, notes)


def sweep(
    model: ModelOrPath,
    values: Mapping[str, float | Iterable[float]],
    times: float | Iterable[float] = (),
    **options: Any,
) -> SweepResult:
    """Solve for every combination of the parameters' values. `options` are those of `solve`."""
    model, instants = as_model(model), _numbers(times)
    lists = {name: _numbers(given) for name, given in values.items()}
    total = math.prod(map(len, lists.values()))
    if not lists or not 1 <= total <= MAX_SWEEP_RUNS:
        problem = msg(
            "A sweep takes from 1 to {limit} runs, but this one has {count}.",
            limit=MAX_SWEEP_RUNS,
            count=total if lists else 0,
        )
        raise InputError(problem)
    # A value that the model cannot take is refused before any time is spent on the others.
    models = [
        with_parameters(model, dict(zip(lists, one, strict=True)))
        for one in product(*lists.values())
    ]
    runs = []
    for done, variant in enumerate(models):
        report_progress(msg("Sweeping the parameters"), done, total)
        runs.append(solve(variant, instants, **options))
    swept = tuple(name for name in lists if len(lists[name]) > 1) or tuple(lists)
    return SweepResult(swept, tuple(runs))


def as_model(model: ModelOrPath) -> Model:
    return model if isinstance(model, Model) else read_model(model)


def _numbers(given: float | Iterable[float]) -> tuple[float, ...]:
    return tuple(map(float, given)) if isinstance(given, Iterable) else (float(given),)


def _static_solver(model: Model, settings: Settings) -> StaticSolver | None:
    is_exact = settings.method == "exact"
    if is_exact and (not model.has_independent_lives or settings.truncate):
        raise InputError(
            msg(
                "The exact method is for components that do not affect one another: no standby, "
                "loads, triggers, shared crews, state graph or truncation. Use --method auto."
            )
        )
    if not is_exact and (settings.method != "auto" or settings.truncate):
        return None
    try:
        return StaticSolver(model) if model.has_independent_lives else None
    except TooLargeError:
        if is_exact or not any(component.repair for component in model.components.values()):
            raise
        return None


def _solution(model: Model, settings: Settings, solver: StaticSolver | None) -> Solution:
    if solver is None:
        return _dynamic(model, settings)
    exact = solver.solve(settings)
    if solver.is_complete:
        return exact
    text = msg(
        "Only what the exact method gives is shown. The rest depends on the order of events, and "
        "needs --method auto."
    )
    if settings.method == "auto":
        try:
            return _merged(_dynamic(model, settings), exact)
        except InputError as error:
            text = msg(
                "Only what the exact method gives is shown. The rest depends on the order of "
                "events, and could not be found. {reason}",
                reason=error.message,
            )
    return replace(exact, notes=(*exact.notes, Note("exact_figures_only", "warning", text)))


def _dynamic(model: Model, settings: Settings) -> Solution:
    from relstats.system.dynamic import solve_dynamic

    return solve_dynamic(model, settings)


def _merged(general: Solution, exact: Solution) -> Solution:
    """Each figure from the exact method where that has it."""
    points = general.points
    if len(points) == len(exact.points):
        points = tuple(map(_filled, exact.points, points))
    steady = exact.steady or general.steady
    if exact.steady and general.steady:
        steady = _filled(exact.steady, general.steady)
    codes = {note.code for note in general.notes}
    return replace(
        general,
        points=points,
        steady=steady,
        mttf=exact.mttf or general.mttf,
        b10=exact.b10 or general.b10,
        curves=exact.curves or general.curves,
        data_limits=general.data_limits or exact.data_limits,
        notes=(*general.notes, *(note for note in exact.notes if note.code not in codes)),
    )


def _filled(first: _Figures, second: _Figures) -> _Figures:
    names = [one.name for one in fields(first) if one.name != "time"]
    return replace(first, **{name: getattr(first, name) or getattr(second, name) for name in names})


def _outlooks(
    model: Model, settings: Settings, solver: StaticSolver | None
) -> Iterator[tuple[str, Solution]]:
    outlooks: tuple[Outlook, ...] = ("optimistic", "pessimistic")
    for outlook in outlooks:
        variant = replace(with_outlook(model, outlook), fits=())
        yield (
            outlook,
            _solution(variant, settings, solver and StaticSolver(variant, solver.structure)),
        )

"""From a model to its `Solution`."""

from dataclasses import dataclass, replace

from relstats.data.estimate import Estimate
from relstats.messages import InputError, Note, msg
from relstats.system.dynamic.answer import Answer, Outcome
from relstats.system.dynamic.chain import Chain
from relstats.system.dynamic.details import DynamicDetails
from relstats.system.dynamic.figures import MTTF, QUEUE_FIGURES, Figures, Key, Wanted, is_headline
from relstats.system.dynamic.given import check_graph, given_chain
from relstats.system.dynamic.histories import ChainProcess, PlantProcess, Process
from relstats.system.dynamic.layout import Layout, lay_out
from relstats.system.dynamic.limits import CHAIN_ERROR, UnsolvedError
from relstats.system.dynamic.markov import answer_from, list_graph
from relstats.system.dynamic.methods import choose, simulator
from relstats.system.dynamic.redrawing import with_bounds
from relstats.system.dynamic.remarks import remarks
from relstats.system.dynamic.rules import check_rules
from relstats.system.dynamic.traces import Drawn, trace, trace_by_simulation
from relstats.system.limits import TooLargeError
from relstats.system.model import Model, StateGraph
from relstats.system.plant import expand
from relstats.system.settings import Settings
from relstats.system.solution import Point, Solution, Steady

_QUEUE_KEYS = {Key(name) for name in QUEUE_FIGURES}
_TIMED = ("mttf", "hazard", "density")
_LONGEST_SCALE = 1e200


@dataclass(frozen=True, eq=False)
class _Run:
    outcome: Outcome[Model]
    wanted: Wanted
    process: Process
    notes: tuple[Note, ...]
    layout: Layout | None = None
    is_timeless: bool = False


def solve(model: Model, settings: Settings) -> Solution:
    run = _given(model, model.graph, settings) if model.graph else _generated(model, settings)
    answer = run.outcome.answer
    figures = answer.trusted()
    if not figures and not answer.truncation:
        reasons = [note.message for note in remarks(answer, settings.tolerance)]
        raise TooLargeError(msg("No figure could be found. {reason}", reason=reasons[-1]))
    items = len(run.layout.items) if run.layout else 1
    time_scale = run.process.cycle * items if 0 < run.process.cycle < _LONGEST_SCALE else 1.0
    if run.is_timeless:
        drawn = Drawn()
    elif answer.simulated:
        sketcher = simulator(run.process, settings, is_draw=True)
        drawn = trace_by_simulation(sketcher, answer, run.wanted, time_scale)
    else:
        drawn = trace(answer, run.wanted, time_scale)
    errors = {key: error for key, error in answer.errors.items() if key in figures}
    details = DynamicDetails(
        figures,
        errors,
        answer.simulated.intersection(figures),
        answer.histories,
        _repair_figures(figures, model, run.layout),
        list_graph(answer.subject) if isinstance(answer.subject, Chain) else None,
        answer.parts,
        answer.truncation,
        answer.expansions,
        drawn.causes,
        drawn.states,
    )
    worst = max([CHAIN_ERROR, *(error for key, error in errors.items() if is_headline(key))])
    solution = replace(
        _plain_solution(answer.method, figures, run),
        error=worst if any(map(is_headline, figures.keys() - _QUEUE_KEYS)) else None,
        state_count=answer.state_count,
        curves=drawn.curves,
        notes=(*run.notes, *remarks(answer, settings.tolerance)),
        details=details,
    )
    if not model.fits:
        return solution
    return with_bounds(
        solution, model, settings, run.outcome, lambda one: _plain_solution(answer.method, one, run)
    )


def _given(model: Model, graph: StateGraph, settings: Settings) -> _Run:
    if settings.truncate is not None:
        raise InputError(
            msg(
                "Truncation counts failed components, so it needs “structure” or “failure”. A "
                "graph that is given state by state is solved whole: leave out --truncate."
            )
        )
    notes, wanted = tuple(check_graph(model, graph)), Wanted(settings.times)

    def answer(plain: Model, is_draw: bool = True) -> Answer:
        assert plain.graph is not None
        chain = given_chain(plain.graph)
        if settings.method == "simulation":
            return simulator(ChainProcess(chain), settings, is_draw).answer(wanted)
        return answer_from(chain, wanted)

    outcome = Outcome(answer(model, False), answer)
    return _Run(outcome, wanted, ChainProcess(given_chain(graph)), notes)


def _generated(model: Model, settings: Settings) -> _Run:
    plant = expand(model)
    layout = lay_out(model, plant)
    notes = tuple(check_rules(model, layout))
    wanted = Wanted(settings.times, recovery=not layout.is_permanent)
    is_timeless = not any(model.components[item.name or ""].life for item in layout.items)
    is_timeless &= not layout.repairable
    if is_timeless:
        wanted = Wanted((0.0,), recovery=False)
    try:
        chosen = choose(layout, wanted, settings)
    except UnsolvedError as error:
        problem = msg(
            "{reason} Use --method auto, which truncates the graph or simulates the system.",
            reason=error.reason,
        )
        raise TooLargeError(problem) from None
    outcome: Outcome[Model] = chosen.taking(lambda drawn: lay_out(drawn, plant))
    if is_timeless:
        answer = outcome.answer
        kept = {key: one for key, one in answer.figures.items() if key.name not in _TIMED}
        answer = replace(answer, figures=kept, simulated=answer.simulated.intersection(kept))
        outcome = replace(outcome, answer=answer)
    return _Run(outcome, wanted, PlantProcess(layout), notes, layout, is_timeless)


def _plain_solution(method: str, figures: Figures, run: _Run) -> Solution:
    named: dict[int | None, dict[str, object]] = {}
    for (name, point, item), value in figures.items():
        own = named.setdefault(point, {})
        if item is not None:
            own.setdefault(name, {})[item] = Estimate(value)  # type: ignore[index]
        elif name not in (MTTF.name, *QUEUE_FIGURES):
            own[name] = Estimate(value)
    times = (None,) if run.is_timeless else run.wanted.times
    return Solution(
        method,
        points=tuple(Point(time, **named.get(at, {})) for at, time in enumerate(times)),  # type: ignore[arg-type]
        mttf=Estimate(figures[MTTF]) if MTTF in figures else None,
        steady=Steady(**named[None]) if named.get(None) else None,  # type: ignore[arg-type]
    )


def _repair_figures(figures: Figures, model: Model, layout: Layout | None) -> dict[str, float]:
    if layout is None or not layout.repairable or not figures.keys() >= _QUEUE_KEYS:
        return {}
    crews = model.repair.crews or len(layout.repairable)
    means = {name: figures[Key(name)] for name in QUEUE_FIGURES}
    return {"crews": crews, **means, "crew_utilisation": means["mean_in_repair"] / crews}

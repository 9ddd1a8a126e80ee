"""Each method, from a layout to an answer, and the choice among them."""

import math
from collections.abc import Callable, Container
from contextlib import suppress
from dataclasses import replace
from functools import partial

from relstats.messages import Message, Note, msg
from relstats.system.dynamic import refinement, simulation, truncation
from relstats.system.dynamic.answer import Answer, Outcome
from relstats.system.dynamic.figures import Key, Wanted
from relstats.system.dynamic.histories import PlantProcess, Process
from relstats.system.dynamic.layout import Layout
from relstats.system.dynamic.limits import TooLargeError, UnsolvedError
from relstats.system.dynamic.markov import Fits, Workshop, needs_chain, plan_parts, solve_by_chains
from relstats.system.dynamic.phases import exact_phases, refit_phases
from relstats.system.dynamic.refinement import horizon_of, laws_to_fit, refine
from relstats.system.dynamic.simulation import Simulator
from relstats.system.dynamic.splitting import Split, split
from relstats.system.settings import Settings

_PHASE_STATES = range(2_000, 200_000)
_PHASE_WORK = 3e8
_LIVES_TO_SETTLE = 10
_SIMULATION_DOES_BETTER = 0.02
_TOO_RARE_TO_SIMULATE = 1e-9
_DRAWS_PER_EFFORT = 25


def choose(layout: Layout, wanted: Wanted, settings: Settings) -> Outcome[Layout]:
    if settings.method == "simulation":
        return simulated(layout, wanted, settings)
    if settings.truncate is not None:
        return truncated(layout, wanted, settings, Workshop())
    workshop = Workshop()
    if settings.method != "auto":
        return chained(layout, wanted, settings, workshop)
    try:
        outcome = chained(layout, wanted, settings, workshop)
    except UnsolvedError as error:
        if laws_to_fit([layout]) or not isinstance(error, TooLargeError):
            outcome = _instead(simulated(layout, wanted, settings), error.reason)
        else:
            outcome = _beyond_the_limit(layout, wanted, settings, workshop, error.reason)
    return _completed(outcome, layout, wanted, settings)


def chained(
    layout: Layout, wanted: Wanted, settings: Settings, workshop: Workshop
) -> Outcome[Layout]:
    def with_chains(parts: Split | None, whole: Layout) -> list[Layout]:
        return [part for part in parts.parts.values() if needs_chain(part)] if parts else [whole]

    def solve(fits: Fits) -> Answer:
        if fits and settings.method == "auto":
            workshop.limit = _affordable_states(layout, fits, wanted)
        return solve_by_chains(layout, parts, wanted, workshop, fits)

    parts, usual_limit = plan_parts(layout, wanted, workshop), workshop.limit
    steps = refine(
        solve,
        laws_to_fit(with_chains(parts, layout)),
        wanted.times,
        settings.tolerance or refinement.DEFAULT_TOLERANCE,
    )
    workshop.limit = usual_limit

    def again(answer: Answer, fits: Fits, drawn: Layout) -> Answer:
        its_parts = plan_parts(drawn, wanted, workshop)
        near = _refitted(with_chains(its_parts, drawn), answer, fits, wanted)
        return solve_by_chains(drawn, its_parts, wanted, workshop, near)

    return _outcome_of(steps, again)


def truncated(
    layout: Layout,
    wanted: Wanted,
    settings: Settings,
    workshop: Workshop,
    known: Container[Key] = (),
) -> Outcome[Layout]:
    last, tolerance = settings.truncate, settings.tolerance
    agreement = tolerance or (None if last else truncation.DEFAULT_TOLERANCE)
    steps = refine(
        lambda fits: truncation.truncate(
            layout, wanted, workshop, fits, last=last, tolerance=agreement, known=known
        ),
        laws_to_fit([layout]),
        wanted.times,
        tolerance or refinement.DEFAULT_TOLERANCE,
    )

    def again(answer: Answer, fits: Fits, drawn: Layout) -> Answer:
        near = _refitted([drawn], answer, fits, wanted)
        return truncation.at_level(drawn, wanted, workshop, near, answer.truncation[-1].level)

    return _outcome_of(steps, again)


def _outcome_of(
    steps: list[tuple[Answer, Fits]], again: Callable[[Answer, Fits, Layout], Answer]
) -> Outcome[Layout]:
    *coarser, last = (Outcome(answer, partial(again, answer, fits)) for answer, fits in steps)
    return replace(last, coarser=tuple(coarser))


def simulated(layout: Layout, wanted: Wanted, settings: Settings) -> Outcome[Layout]:
    return Outcome(
        simulator(PlantProcess(layout), settings).answer(wanted),
        lambda drawn: simulator(PlantProcess(drawn), settings, is_draw=True).answer(wanted),
    )


def simulator(process: Process, settings: Settings, is_draw: bool = False) -> Simulator:
    tolerance = settings.tolerance or simulation.DEFAULT_TOLERANCE
    if is_draw:
        effort = simulation.FULL_EFFORT / _DRAWS_PER_EFFORT
        return Simulator(process, settings.seed, max(tolerance, 0.02), effort)
    return Simulator(process, settings.seed, tolerance)


def _affordable_states(layout: Layout, fits: Fits, wanted: Wanted) -> int:
    """Fast phases over a long time take many steps, and then simulation is the quicker way."""
    rows = [exact_phases(one.law) or fits.get((one.is_life, one.law)) for one in layout.clocks]
    fastest = max(float((row.onward + row.ending).max()) for row in rows if row)
    longest = _LIVES_TO_SETTLE * max(abs(clock.law.mean) for clock in layout.clocks)
    steps = fastest * (layout.crews or 2) * min(max(wanted.times, default=0), longest)
    return int(min(max(_PHASE_WORK / (1 + steps), _PHASE_STATES.start), _PHASE_STATES.stop))


def _refitted(layouts: list[Layout], answer: Answer, fits: Fits, wanted: Wanted) -> Fits:
    near = {
        (one.is_life, name): fits[one.is_life, one.law]
        for one in answer.expansions
        for name in one.components
    }
    return {
        (is_life, law): fits.get((is_life, law))
        or refit_phases(law, near.get((is_life, names[0])), horizon_of(wanted.times, is_life))
        for (is_life, law), names in laws_to_fit(layouts).items()
    }


def _beyond_the_limit(
    layout: Layout, wanted: Wanted, settings: Settings, workshop: Workshop, reason: Message
) -> Outcome[Layout]:
    """Truncation needs failures to be rare, which only repair keeps them."""
    exact = rough = None
    if wanted.recovery and split(layout, for_first_failure=False) is not None:
        with suppress(UnsolvedError):
            exact = chained(layout, replace(wanted, first_failure=False), settings, workshop)
    known = set(exact.answer.figures) if exact else set()
    if layout.repairable:
        with suppress(UnsolvedError):
            rough = truncated(layout, wanted, settings, workshop, known)
    outcome = _instead(rough or simulated(layout, wanted, settings), reason)
    return _overlaid(outcome, exact, known) if exact else outcome


def _instead(outcome: Outcome[Layout], reason: Message) -> Outcome[Layout]:
    if outcome.answer.method == "truncation":
        text = msg("{reason} The truncated graph was solved instead.", reason=reason)
    else:
        text = msg("{reason} The system was simulated instead.", reason=reason)
    notes = (*outcome.answer.notes, Note("method_changed", "warning", text))
    return replace(outcome, answer=replace(outcome.answer, notes=notes))


def _completed(
    outcome: Outcome[Layout], layout: Layout, wanted: Wanted, settings: Settings
) -> Outcome[Layout]:
    """Simulate the figures that the chains left out or left rough, and keep the better of each."""
    answer = outcome.answer
    is_good = not answer.reasons and answer.worst_error <= _SIMULATION_DOES_BETTER
    is_too_rare = answer.figures.get(Key("unavailability"), 1) < _TOO_RARE_TO_SIMULATE
    if answer.simulated or is_good or is_too_rare:
        return outcome
    other = simulated(layout, wanted, settings)
    better = {
        key
        for key, error in other.answer.errors.items()
        if error and 3 * error < (answer.errors.get(key, 0) if key in answer.figures else math.inf)
    }
    return _overlaid(outcome, other, better) if better else outcome


def _overlaid(under: Outcome[Layout], over: Outcome[Layout], keys: set[Key]) -> Outcome[Layout]:
    def laid(base: Answer, top: Answer) -> Answer:
        taken = keys & top.figures.keys()
        return replace(
            base,
            figures=base.figures | {key: top.figures[key] for key in taken},
            errors=base.errors | {key: top.errors.get(key, 0.0) for key in taken},
            simulated=(base.simulated - taken) | (top.simulated & taken),
            histories=max(base.histories, top.histories),
            parts=base.parts or top.parts,
        )

    return Outcome(
        laid(under.answer, over.answer),
        lambda drawn: laid(under.again(drawn), over.again(drawn)),
        tuple(_overlaid(one, over, keys) for one in under.coarser),
    )

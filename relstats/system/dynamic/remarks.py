"""What a reader must know about how the figures were found, and about those that were not."""

import math
from collections.abc import Iterator

from relstats.messages import Note, msg
from relstats.system.dynamic import refinement, truncation
from relstats.system.dynamic.answer import Answer
from relstats.system.dynamic.figures import MTTF, Key, is_headline
from relstats.system.dynamic.limits import CHAIN_ERROR, WORST_ERROR

_ROUGH_SIMULATION = 0.1


def remarks(answer: Answer, tolerance: float | None) -> Iterator[Note]:
    yield from answer.notes
    for reason in dict.fromkeys(answer.reasons):
        if answer.simulated and answer.method != "simulation":
            text = msg(
                "{reason} Simulation was tried for the figures that depend on it.", reason=reason
            )
        else:
            text = msg("{reason} The figures that depend on it are not given.", reason=reason)
        yield Note("not_converged", "warning", text)
    yield from _on_approximation(answer, tolerance)
    if answer.simulated:
        yield from _on_simulation(answer)
    figures = answer.trusted()
    if figures.get(MTTF) == math.inf:
        text = msg(
            "The mean time to failure is infinite: the system has some chance never to fail."
        )
        yield Note("infinite_mttf", "info", text)
    has_long_run = Key("availability") in answer.figures.keys() - answer.simulated
    if has_long_run and answer.has_several_long_runs:
        text = msg(
            "Chance decides which of several long runs the system ends up in. The long-run "
            "figures are averages over many such systems, and no one system need show them."
        )
        yield Note("several_long_runs", "warning", text)


def _on_approximation(answer: Answer, tolerance: float | None) -> Iterator[Note]:
    if not answer.expansions and not answer.truncation:
        return
    errors = [
        error
        for key, error in answer.errors.items()
        if is_headline(key) and key not in answer.simulated
    ]
    given = max((error for error in errors if error <= WORST_ERROR), default=None)
    if answer.expansions and given is not None:
        text = msg(
            "Laws that are not exponential were replaced by exponential phases. The solver's error "
            "is the largest relative change that the last refinement of the phases made."
        )
        yield Note("phases", "info", text)
    if answer.truncation and given is not None:
        text = msg(
            "The graph was cut at level {level}, and the figures are its optimistic estimates. "
            "Their relative error is put at {error:2}, which is not a proven bound.",
            level=answer.truncation[-1].level,
            error=max(given, CHAIN_ERROR),
        )
        yield Note("truncated", "info", text)
    aim = tolerance or (refinement if answer.expansions else truncation).DEFAULT_TOLERANCE
    obstacle = answer.obstacle or msg("Truncate at a higher level, or leave out --truncate.")
    if any(error > WORST_ERROR for error in errors):
        text = msg(
            "The approximation has not converged: figures whose error may exceed {limit:%} are not "
            "given. {reason}",
            limit=WORST_ERROR,
            reason=obstacle,
        )
        yield Note("not_converged", "warning", text)
    elif given is not None and given > aim:
        text = msg(
            "The error may be {error:%}, which is above the tolerance of {tolerance:%}. {reason}",
            error=given,
            tolerance=aim,
            reason=obstacle,
        )
        yield Note("tolerance_not_met", "warning", text)


def _on_simulation(answer: Answer) -> Iterator[Note]:
    worst = max(answer.errors[key] for key in answer.simulated)
    if answer.method == "simulation":
        text = msg(
            "The figures are simulated (histories: up to {count}). The largest standard error is "
            "{error:%} of its figure.",
            count=answer.histories,
            error=worst,
        )
    else:
        text = msg(
            "Some figures are simulated, where that is more accurate (histories: up to {count}). "
            "The largest standard error is {error:%} of its figure.",
            count=answer.histories,
            error=worst,
        )
    yield Note("simulated", "warning" if worst > _ROUGH_SIMULATION else "info", text)
    if answer.unseen:
        text = msg(
            "Some events never occurred in the simulation, so their probabilities are too small to "
            "be found this way and are not given."
        )
        yield Note("too_rare_to_simulate", "warning", text)

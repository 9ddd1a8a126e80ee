"""Add phases until the answer settles."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from relstats.data.progress import report_progress
from relstats.laws import Law
from relstats.messages import Message, msg
from relstats.system.dynamic.answer import Answer
from relstats.system.dynamic.details import Expansion
from relstats.system.dynamic.figures import gaps, is_headline
from relstats.system.dynamic.layout import Layout
from relstats.system.dynamic.limits import TooLargeError, UnsolvedError
from relstats.system.dynamic.markov import Fits
from relstats.system.dynamic.phases import Horizon, ever_finer, exact_phases

DEFAULT_TOLERANCE = 1e-3
_FAR_FINER = 30
_MISFIT_PER_ERROR = 5

Fitted = dict[tuple[bool, Law], tuple[str, ...]]
"""The laws that need phases, as lives (true) or repairs, and the components that have them."""


def laws_to_fit(layouts: Iterable[Layout]) -> Fitted:
    found: Fitted = {}
    for layout in layouts:
        for position, clock in enumerate(layout.clocks):
            if exact_phases(clock.law) is None:
                names = [
                    one.name or "" for one in layout.items if position in (one.life, one.repair)
                ]
                key = clock.is_life, clock.law
                found[key] = tuple(dict.fromkeys([*found.get(key, ()), *names]))
    return found


def horizon_of(times: Iterable[float], is_life: bool) -> Horizon:
    asked = [time for time in times if time > 0]
    return Horizon(min(asked), max(asked)) if asked and is_life else Horizon()


def refine(
    solve: Callable[[Fits], Answer], laws: Fitted, times: tuple[float, ...], tolerance: float
) -> list[tuple[Answer, Fits]]:
    """Each answer on the way, with its phases. The last is the best, and alone has its errors.

    The error of a figure is its change in the last step, which made every fit much closer.
    """
    if not laws:
        return [(solve({}), {})]
    ladders = {key: ever_finer(key[1], horizon_of(times, key[0])) for key in laws}
    fits = {key: next(ladder) for key, ladder in ladders.items()}
    answer, changes = solve(fits), None
    earlier: list[tuple[Answer, Fits]] = []
    limit: Message | None = None
    while limit is None:
        report_progress(msg("Refining the phases"), max(map(len, fits.values())))
        worst = max(fit.misfit for fit in fits.values())
        finer = {
            key: fit if fit.misfit * _FAR_FINER < worst else next(ladders[key], None)
            for key, fit in fits.items()
        }
        steps = {key: fit for key, fit in finer.items() if fit is not None}
        if len(steps) < len(fits):
            names = [name for key in fits.keys() - steps.keys() for name in laws[key]]
            limit = msg("More phases do not bring the law of {names} closer.", names=sorted(names))
            break
        try:
            closer = solve(steps)
        except TooLargeError as error:
            limit = error.reason
            break
        if len(closer.reasons) > len(answer.reasons):
            limit = closer.reasons[0]
            break
        earlier.append((_expanded(answer, laws, fits), fits))
        answer, changes, fits = closer, gaps(closer.figures, answer.figures), steps
        largest = max((gap for key, gap in changes.items() if is_headline(key)), default=0.0)
        if max(largest, max(fit.misfit for fit in fits.values()) / _MISFIT_PER_ERROR) <= tolerance:
            break
    if changes is None:
        raise UnsolvedError(
            msg("The phases could not be refined even once. {reason}", reason=limit)
        )
    errors = {key: gap + answer.errors.get(key, 0.0) for key, gap in changes.items()}
    answer = replace(answer, errors=errors, obstacle=limit or answer.obstacle)
    return [*earlier, (_expanded(answer, laws, fits), fits)]


def _expanded(answer: Answer, laws: Fitted, fits: Fits) -> Answer:
    expansions = (Expansion(laws[key], *key, len(fit), fit.misfit) for key, fit in fits.items())
    return replace(answer, expansions=tuple(expansions))

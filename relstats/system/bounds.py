"""Confidence bounds on a system's figures, from draws of its fitted laws."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from relstats.data.estimate import Confidence, Estimate, Method
from relstats.data.progress import report_progress, unwatched
from relstats.laws import Floats
from relstats.messages import Note, msg
from relstats.system.draws import Drawn, Draws
from relstats.system.model import Model
from relstats.system.solution import DataLimit, Key, Solution, figures_of, with_figures

Samples = Mapping[Key, Floats]
"""For each figure, its value in each draw, along the last axis."""

SolveDraw = Callable[[Model], Solution]

CURVE: Key = ("curves", "reliability")
DRAWS = Method("draws", msg("draws of the fitted laws"))

_WORSE_IF_HIGHER = {"unreliability", "unavailability", "hazard", "density", "mean_down_time"}
_ENOUGH_BEYOND_A_BOUND = 9.5


def bounds_by_redrawing(
    solution: Solution, draws: Draws, confidence: Confidence, solve_draw: SolveDraw, count: int
) -> Solution:
    """Bound every figure of a solver that takes one plain model at a time."""
    samples = [
        _redrawn(draws.models(draws.laws(count, lean), count), solve_draw, count)
        for lean in draws.leans
    ]
    solution = bounded(solution, samples, confidence, count, len(draws.model.fits))
    # The labels of states may differ from draw to draw, so those figures are not counted.
    main = (estimate for key, estimate in figures_of(solution).items() if "states" not in key)
    if any(estimate.lower is None and estimate.upper is None for estimate in main):
        text = msg(
            "Some figures have no confidence bounds, because they could not be found for every "
            "draw of the fitted laws."
        )
        return replace(solution, notes=(*solution.notes, Note("no_bounds", "warning", text)))
    return solution


def limits_by_redrawing(
    solution: Solution, draws: Draws, confidence: Confidence, solve_draw: SolveDraw, count: int
) -> tuple[DataLimit, ...]:
    def sample(some: Drawn, key: Key) -> Floats:
        found = _redrawn(draws.models(some, count), solve_draw, count)
        return found.get(key, np.full(count, np.nan))

    return data_limits(solution, draws.laws(count, "pessimistic"), sample, confidence)


def _redrawn(models: Iterable[Model], solve_draw: SolveDraw, count: int) -> Samples:
    rows = []
    for done, model in enumerate(models):
        report_progress(msg("Carrying the uncertainty of the data"), done, count)
        with unwatched():
            rows.append(figures_of(solve_draw(model)))
    keys = [key for key in rows[0] if all(key in row for row in rows)]
    return {key: np.array([float(row[key]) for row in rows]) for key in keys}


def bounded(
    solution: Solution, samples: Sequence[Samples], confidence: Confidence, count: int, fits: int
) -> Solution:
    """Each bound is the farthest that the pessimistic and the optimistic draws give."""

    def ends(key: Key) -> tuple[Floats, Floats]:
        lower = np.min([bound_from(one[key], confidence.tail, fits) for one in samples], axis=0)
        upper = np.max([bound_from(one[key], 1 - confidence.tail, fits) for one in samples], axis=0)
        return lower, upper

    def bound(key: Key, estimate: Estimate) -> Estimate:
        if not all(key in one for one in samples):
            return estimate
        lower, upper = map(float, ends(key))
        return confidence.estimate(
            estimate.value, lower, upper, DRAWS, higher_is_worse=_is_worse_if_higher(key)
        )

    curves = solution.curves
    if curves is not None and all(CURVE in one for one in samples):
        lower, upper = ends(CURVE)
        curves = replace(curves, lower=lower, upper=upper if confidence.sided == "two" else None)
    text = msg(
        "The bounds come from draws of the fitted laws (draws: {count}). They carry the scatter of "
        "the data alone: the stated laws, the choice of each law and the structure are taken as "
        "true.",
        count=count,
    )
    notes = (*solution.notes, Note("bounds_from_draws", "info", text))
    if count * confidence.tail < _ENOUGH_BEYOND_A_BOUND:
        text = msg(
            "The bounds are rough: at this confidence they rest on the few most extreme of the "
            "draws (draws: {count}). Another --seed shows how far they can move.",
            count=count,
        )
        notes += (Note("rough_bounds", "warning", text),)
    return replace(with_figures(solution, bound), curves=curves, notes=notes)


def data_limits(
    solution: Solution,
    drawn: Drawn,
    sample: Callable[[Drawn, Key], Floats],
    confidence: Confidence,
) -> tuple[DataLimit, ...]:
    """Hold each fit at its estimate in turn. The one that frees the bound most comes first."""
    figures = figures_of(solution)
    key = next((k for k in _headlines(solution) if k in figures and figures[k].basis), None)
    if key is None:
        return ()
    is_worse = _is_worse_if_higher(key)
    estimate = figures[key]
    bound = estimate.upper if is_worse else estimate.lower
    if bound is None or estimate.value is None:
        return ()
    time = solution.points[int(key[1])].time if key[0] == "points" else None
    limits = []
    for held in drawn:
        rest = {fitted: laws for fitted, laws in drawn.items() if fitted is not held}
        share = 1 - confidence.tail if is_worse else confidence.tail
        freed = float(bound_from(sample(rest, key), share, len(rest))) if rest else estimate.value
        failures = held.fit.sample.failures
        limits.append(DataLimit(held.name, held.role, failures, str(key[-1]), time, bound, freed))
    if any(np.isnan(limit.bound_if_known) for limit in limits):
        return ()
    limits.sort(key=lambda limit: limit.bound_if_known, reverse=not is_worse)
    # The bias correction differs from one set of fits to another, and can make knowing one seem
    # to cost something. It only gains nothing.
    best = min if is_worse else max
    return tuple(replace(one, bound_if_known=best(one.bound_if_known, bound)) for one in limits)


def _headlines(solution: Solution) -> list[Key]:
    points = sorted(enumerate(solution.points), key=lambda pair: pair[1].time or 0)
    keys: list[Key] = [("points", index, "unreliability") for index, _ in points[-1:]]
    if solution.steady and solution.steady.availability and solution.steady.availability.value:
        keys.append(("steady", "unavailability"))
    return [*keys, ("mttf",)]


def _is_worse_if_higher(key: Key) -> bool:
    kind = key[0] if len(key) == 1 else key[2] if key[0] == "points" else key[1]
    return kind == "causes" or kind in _WORSE_IF_HIGHER


def bound_from(draws: Floats, share: float, fits: int) -> Floats:
    """The bound with that share of the confidence below it. Draws run along the last axis.

    With one fit, that is a plain quantile. With several, the draws of a figure are not centred on
    its value at the median laws, which is the first draw: those of a series err to the safe side
    and those of a parallel group to the unsafe one. Efron's bias correction shifts the quantile
    back, here by at most half its distance from the median.
    """
    from scipy.special import ndtr, ndtri

    centre, draws = draws[..., :1], draws[..., 1:]
    score = np.full(draws.shape[:-1], ndtri(share))
    if fits > 1:
        below = ((draws < centre).mean(axis=-1) + (draws <= centre).mean(axis=-1)) / 2
        score += np.clip(2 * ndtri(below), -np.abs(score) / 2, np.abs(score) / 2)
    return _quantile(draws, ndtr(score))


@np.errstate(invalid="ignore")
def _quantile(draws: Floats, shares: Floats) -> Floats:
    """Hazen's quantile along the last axis. Infinite draws count; undefined ones give NaN."""
    ranked = np.sort(draws, axis=-1)
    count = ranked.shape[-1]
    position = np.clip(shares * count - 0.5, 0, count - 1)[..., None]
    below, above = (
        np.take_along_axis(ranked, end(position).astype(int), -1) for end in (np.floor, np.ceil)
    )
    between = np.where(below == above, below, below + (above - below) * (position % 1))
    return np.where(np.isnan(ranked[..., -1]), np.nan, between[..., 0])

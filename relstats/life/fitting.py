"""Fitting one law to one sample."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import get_args

import numpy as np

from relstats.data.defaults import DEFAULT_SEED
from relstats.data.sample import Sample
from relstats.laws import Exponential, Law, Weibull3, law_named
from relstats.laws.location_scale import LocationScale, LogLocationScale
from relstats.laws.standard import EXTREME
from relstats.life.bounds.bounder import Bounder
from relstats.life.bounds.chi_square import ChiSquareBounds
from relstats.life.bounds.choice import BoundsChoice, bounder_for
from relstats.life.bounds.threshold import ThresholdBounds
from relstats.life.estimators.estimator import Estimated, Estimator, FitError
from relstats.life.estimators.likelihood import Refit, find_optimum
from relstats.life.estimators.moments import Moments
from relstats.life.estimators.rank import RankRegression
from relstats.life.estimators.threshold import ThresholdEstimator, ThresholdProfile
from relstats.life.fitted import Fit, FitMethod, Workings
from relstats.life.likelihood.family import Family
from relstats.life.likelihood.problem import pose
from relstats.life.likelihood.quantities import ScaleParameter, parameter_of
from relstats.life.likelihood.rows import Rows
from relstats.life.schemes import scheme_of
from relstats.life.schemes.grid import Grid
from relstats.life.zero_times import without_zero_times
from relstats.messages import InputError, Message, msg, nearest_spelling

_NEGLIGIBLE = 1e-12


@dataclass(frozen=True)
class _Request:
    law_type: type[Law]
    sample: Sample
    fixed: Mapping[str, float]
    bounds: BoundsChoice
    seed: int

    def workings(
        self,
        estimator: Estimator,
        bounder: Callable[[float], Bounder | None],
        family: Family | None = None,
    ) -> Workings:
        kind = partial(parameter_of, family) if family else ScaleParameter
        quantities = {each.name: kind(each.name) for each in self.law_type.signature}
        return Workings(self.sample, estimator, cache(bounder), quantities)


def fit(
    sample: Sample,
    law: str = "weibull",
    *,
    method: FitMethod = "mle",
    fixed: Mapping[str, float] | None = None,
    bounds: BoundsChoice = "auto",
    seed: int = DEFAULT_SEED,
) -> Fit:
    """Fit a law, with the parameters in `fixed` held. Raises `FitError` where it cannot be done.

    `bounds` may ask for plain "fisher" or "likelihood_ratio" bounds, to match other programs.
    """
    if not isinstance(sample, Sample):
        raise InputError(msg("A fit needs a Sample. Build one with Sample.from_times."))
    law_type = law_named(law)
    require_choice(method, get_args(FitMethod))
    require_choice(bounds, get_args(BoundsChoice))
    held = checked_parameters(law_type, fixed or {})
    usable, notes = without_zero_times(sample)
    if law_type is Exponential and notes:
        # Its density at 0 is finite: a stand-in too small to change a digit leaves failures / time.
        usable, notes = without_zero_times(sample, _NEGLIGIBLE)[0], ()
    request = _Request(law_type, usable, held, bounds, seed)
    if len(held) == len(law_type.signature):
        estimate, workings = _known(request)
    elif not usable.failures:
        estimate, workings = _without_failures(request)
    elif law_type is Weibull3:
        estimate, workings = _with_threshold(request, method)
    elif method == "mle":
        estimate, workings = _by_likelihood(request)
    else:
        estimate, workings = _by_formula(request, method)
    if held:
        # A held value comes back from the working scale with rounding in it.
        estimate = law_type(*{**estimate.parameters, **held}.values())
    return Fit(estimate, sample, method, held, notes, workings)


def require_choice(given: str, choices: tuple[str, ...]) -> None:
    if given not in choices:
        hint = nearest_spelling(str(given), choices)
        raise InputError(msg("“{name}” is not one of the choices. {hint}", name=given, hint=hint))


def checked_parameters(law_type: type[Law], fixed: Mapping[str, float]) -> dict[str, float]:
    known = {parameter.name: parameter for parameter in law_type.signature}
    for name, value in fixed.items():
        if name not in known:
            hint = nearest_spelling(name, known)
            raise InputError(msg("The law has no parameter “{name}”. {hint}", name=name, hint=hint))
        known[name].check(np.asarray(value, dtype=float))
        if not np.isfinite(value) or (value == 0 and known[name].positive):
            raise InputError(msg("“{name}” cannot be fixed at {value}.", name=name, value=value))
    return {name: float(fixed[name]) for name in known if name in fixed}


def _known(request: _Request) -> tuple[Law, Workings]:
    def repeat(rows: Rows) -> Estimated:
        values = (np.full(rows.batch_size, value) for value in request.fixed.values())
        return Estimated(request.law_type(*values), np.ones(rows.batch_size, bool))

    return request.law_type(*request.fixed.values()), request.workings(repeat, lambda _: None)


def _without_failures(request: _Request) -> tuple[Law, Workings]:
    law_type, spread = request.law_type, None
    if issubclass(law_type, LogLocationScale) and law_type.standard is EXTREME:
        spread = 1 / request.fixed["shape"] if "shape" in request.fixed else law_type.held_spread
    if spread is None:
        raise FitError(
            msg(
                "No unit failed, so this law cannot be estimated. A lower bound comes from the "
                "exponential law, or from the Weibull law with its shape fixed."
            )
        )
    assert issubclass(law_type, LocationScale)
    bounds = _exposed(ChiSquareBounds.of(law_type, spread, Rows.of(request.sample), False))
    never = bounds.law_expecting(0.0)

    def nothing(rows: Rows) -> Estimated:
        return Estimated(never, np.zeros(rows.batch_size, bool))

    return never, request.workings(nothing, lambda _: bounds)


def _exposed(bounds: ChiSquareBounds) -> ChiSquareBounds:
    if np.isinf(bounds.log_exposure):
        raise FitError(msg("No unit was watched for any time, so there is nothing to fit."))
    return bounds


def _by_likelihood(request: _Request) -> tuple[Law, Workings]:
    problem, theta, peak = find_optimum(request.law_type, Rows.of(request.sample), request.fixed)

    def bounder(tail: float) -> Bounder:
        return bounder_for(peak(), request.sample, request.bounds, request.seed, tail)

    family = problem.family
    return family.law(theta), request.workings(Refit(problem, theta), bounder, family)


def _by_formula(request: _Request, method: FitMethod) -> tuple[Law, Workings]:
    """Moments or ranks. The bounds are on the truth, so those of the likelihood still serve."""
    problem, _ = pose(request.law_type, Rows.of(request.sample), request.fixed)
    if obstacle := _obstacle(request, method):
        raise FitError(obstacle)
    if problem.held is not None and not problem.holds_shape:
        raise FitError(msg("Only maximum likelihood can fix a parameter other than the shape."))
    estimator = Moments(problem) if method == "moments" else RankRegression(problem)
    law, found = estimator(scheme_of(request.sample).observed)
    if not found[0]:
        raise FitError(msg("No law of this kind matches the scatter of these failures."))
    with suppress(FitError):
        return law.select(0), replace(_by_likelihood(request)[1], estimator=estimator)
    return law.select(0), request.workings(estimator, lambda _: None, problem.family)


def _obstacle(request: _Request, method: FitMethod) -> Message | None:
    sample = request.sample
    if method == "moments":
        if sample.suspensions or sample.is_truncated:
            return msg(
                "The method of moments needs every unit to be watched from new until it fails. "
                "Use maximum likelihood."
            )
        return None
    if not issubclass(request.law_type, LocationScale):
        return msg("This law has no probability paper, so rank regression cannot fit it.")
    if sample.is_truncated or (sample.has_intervals and not isinstance(scheme_of(sample), Grid)):
        return msg(
            "Failures cannot be ranked where intervals overlap or units enter late. "
            "Use maximum likelihood."
        )
    return None


def _with_threshold(request: _Request, method: FitMethod) -> tuple[Law, Workings]:
    fixed, rows = request.fixed, Rows.of(request.sample)
    if method != "mle":
        raise FitError(msg("Only maximum likelihood can fit a threshold."))
    shape, scale, threshold = (fixed.get(parameter.name) for parameter in Weibull3.signature)
    if threshold is not None and threshold >= rows.earliest_failure()[0]:
        raise FitError(msg("The threshold must lie before the first failure."))
    estimator = ThresholdEstimator(shape, scale, threshold)
    law, found = replace(estimator, refinements=36)(rows)
    if not found[0]:
        raise FitError(
            msg(
                "The likelihood has no maximum: it keeps rising as the threshold nears the first "
                "failure, or as it recedes without limit. Fix the threshold, or use two parameters."
            )
        )
    estimate = law.select(0)
    profile = ThresholdProfile(rows, shape, scale)
    if len(profile.fixed) == 2:
        return estimate, request.workings(estimator, lambda _: None)
    bounds = ThresholdBounds(profile, estimate.parameters["threshold"], threshold is not None)
    return estimate, request.workings(estimator, lambda _: bounds)

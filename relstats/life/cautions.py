"""What a reader must know before trusting the chosen law's figures."""

from collections.abc import Iterator, Sequence

import numpy as np

from relstats.data.sample import Sample
from relstats.data.units import amount
from relstats.life.law_analysis import LawAnalysis
from relstats.life.schemes import scheme_of
from relstats.life.schemes.rounding import is_heavily_tied
from relstats.life.settings import Settings
from relstats.life.zero_times import without_zero_times
from relstats.messages import Note, counted, msg

_FEW_FAILURES = 5
_FAR_BEYOND = 2.0
_MUCH_LOWER = 0.8


def cautions(
    best: LawAnalysis, rivals: Sequence[LawAnalysis], settings: Settings
) -> Iterator[Note]:
    yield from _about_the_rivals(best, rivals)
    if best.fit.sample.failures:
        yield from _about_the_sample(without_zero_times(best.fit.sample)[0])
        yield from _about_the_law(best, settings)
        yield from _about_the_method(best, settings)
    yield from _extrapolations(best, settings)


def _about_the_rivals(best: LawAnalysis, rivals: Sequence[LawAnalysis]) -> Iterator[Note]:
    """A law with one parameter may win by simplicity, and its bounds take the shape as known."""
    bounds = [(each.b10.lower, each.name, each) for each in rivals if (each.b10.lower or 0) > 0]
    if not bounds or best.b10.lower is None:
        return
    lowest, _, rival = min(bounds)
    if lowest is not None and lowest < _MUCH_LOWER * best.b10.lower:
        message = msg(
            "The bounds take the chosen law as true. Under another that fits about as well "
            "(law: {law}), the lower bound on B10 is only {bound}.",
            law=rival.fit.law.title,
            bound=amount(float(f"{lowest:.2g}"), best.fit.sample.unit),
        )
        yield Note("rival_bound_lower", "warning", message)


def _about_the_sample(sample: Sample) -> Iterator[Note]:
    if sample.failures < _FEW_FAILURES:
        message = counted(
            "There is only {count} failure. The data cannot confirm any law: rely on the bounds, "
            "not on the estimates.",
            "There are only {count} failures. The data cannot confirm any law: rely on the "
            "bounds, not on the estimates.",
            count=sample.failures,
        )
        yield Note("few_failures", "warning", message)
    scheme = scheme_of(sample)
    if scheme.is_timed and is_heavily_tied(scheme.observed):
        if scheme.rounding:
            message = msg(
                "Many failures share their times. The tests of fit take the times as rounded; "
                "the fits take them as exact."
            )
            yield Note("rounded_times", "info", message)
        else:
            message = msg(
                "Many failures share their times, which makes the tests of fit reject too readily. "
                "If they were found at inspections, give each as an interval: lower, upper."
            )
            yield Note("tied_times", "warning", message)


def _about_the_law(best: LawAnalysis, settings: Settings) -> Iterator[Note]:
    negative = best.fit.law.unreliability(0.0)
    if negative > 0.01:
        message = msg(
            "The chosen law gives {share:%} of the units a negative life, so its figures for "
            "early times are not to be trusted.",
            share=negative,
        )
        yield Note("negative_lives", "warning", message)
    tails = best.anderson_darling
    if not best.is_rejected and tails.rejects(settings.significance / 2):
        message = msg(
            "The Anderson-Darling test doubts the chosen law in its tails (p = {p:2}). "
            "Check the probability plot before relying on B10.",
            p=tails.p_value,
        )
        yield Note("doubtful_tails", "warning", message)


def _about_the_method(best: LawAnalysis, settings: Settings) -> Iterator[Note]:
    if settings.method != "mle":
        message = msg(
            "The estimates are not those of maximum likelihood, but the bounds are: "
            "an estimate may lie off their middle, or even outside them."
        )
        yield Note("bounds_by_likelihood", "info", message)
    if settings.bounds != "auto":
        message = msg(
            "These bounds are the uncorrected ones that were asked for. With few failures they "
            "are too narrow, mostly on the unsafe side."
        )
        yield Note("uncorrected_bounds", "warning", message)


def _extrapolations(best: LawAnalysis, settings: Settings) -> Iterator[Note]:
    sample = best.fit.sample
    seen = np.where(sample.is_suspended, sample.lower, sample.upper)[sample.count > 0]
    longest = float(seen.max())
    if best.mean_life.value is not None and best.mean_life.value > _FAR_BEYOND * longest:
        message = msg(
            "The mean life lies far beyond the longest time observed, {longest}. "
            "It rests on the form of the law more than on the data.",
            longest=amount(longest, sample.unit),
        )
        yield Note("mean_extrapolated", "warning", message)
    if max(settings.times, default=0) > _FAR_BEYOND * longest:
        message = msg(
            "A time asked for lies far beyond the longest time observed, {longest}. "
            "Its figures rest on the form of the law more than on the data.",
            longest=amount(longest, sample.unit),
        )
        yield Note("time_extrapolated", "warning", message)

"""Choosing among the fitted laws, and saying how firm the choice is."""

from collections.abc import Sequence
from dataclasses import dataclass

from relstats.data.progress import report_progress
from relstats.data.sample import Sample
from relstats.data.units import amount
from relstats.life.estimators.estimator import FitError
from relstats.life.law_analysis import TestedFit, fit_and_test
from relstats.life.settings import Settings
from relstats.messages import Message, Note, msg

HANDBOOK_ORDER = ("exponential", "truncated_normal", "lognormal", "weibull", "gamma")

_CLOSE = 4.0
"""A law this near in AICc keeps real support: over an eighth of the best one's likelihood."""


@dataclass(frozen=True)
class Choice:
    """`rivals` fit about as well as `best`, and `b10_range` spans its B10 and theirs.

    Where every law is rejected, `best` is only the least bad.
    """

    best: str | None
    reason: Message
    all_rejected: bool = False
    rivals: tuple[str, ...] = ()
    b10_range: tuple[float, float] | None = None
    notes: tuple[Note, ...] = ()

    def content(self) -> dict[str, object]:
        return {
            key: getattr(self, key) for key in ("reason", "all_rejected", "rivals", "b10_range")
        }


def fit_all(sample: Sample, settings: Settings) -> tuple[list[TestedFit], dict[str, Message]]:
    """The laws that could be fitted, and why each other one could not."""
    fitted, skipped = [], {}
    for done, law in enumerate(settings.laws):
        report_progress(msg("Fitting and testing the laws"), done, len(settings.laws))
        try:
            fitted.append(fit_and_test(sample, law, settings))
        except FitError as error:
            skipped[law] = error.problem
    return fitted, skipped


def choose(fitted: Sequence[TestedFit], settings: Settings) -> Choice:
    if not fitted:
        return Choice(None, msg("No law could be fitted."))
    if not fitted[0].fit.sample.failures:
        return _without_failures(fitted)
    standing = [each for each in fitted if not each.is_rejected]
    score = _scores(fitted)
    ranked = sorted(standing or fitted, key=lambda each: score[each.name])
    best, reason = ranked[0], _reason(ranked[0], len(fitted), settings)
    in_order = [each for law in HANDBOOK_ORDER for each in standing if each.name == law]
    if settings.select == "order" and in_order and len(fitted) > 1:
        best = in_order[0]
        reason = msg("It is the first law in the handbook's order that the tests do not reject.")
    if not standing:
        warning = Note("all_laws_rejected", "warning", reason)
        return Choice(best.name, reason, all_rejected=True, notes=(warning,))
    rivals = [
        each for each in ranked if each is not best and score[each.name] < score[best.name] + _CLOSE
    ]
    if not rivals:
        return Choice(best.name, reason)
    lives = [float(each.fit.law.quantile(0.1)) for each in (best, *rivals)]
    names, span = tuple(each.name for each in rivals), (min(lives), max(lives))
    return Choice(best.name, reason, False, names, span, (_undecided(best, rivals, span),))


def _scores(fitted: Sequence[TestedFit]) -> dict[str, float]:
    """AICc, which a law lacks if it has nearly as many parameters as there are units."""
    scores = {each.name: each.fit.aicc for each in fitted}
    if all(score is None for score in scores.values()):
        # Nothing can be compared: all are rivals, and the fewest parameters come first.
        return {each.name: float(each.fit.free_parameters) for each in fitted}
    return {name: float("inf") if score is None else score for name, score in scores.items()}


def _without_failures(fitted: Sequence[TestedFit]) -> Choice:
    best = next((each for each in fitted if each.fit.fixed), fitted[0])
    reason = msg(
        "No unit failed, so no law can be estimated or tested. The bounds hold only if this law "
        "is the true one."
    )
    return Choice(best.name, reason, notes=(Note("no_failures", "warning", reason),))


def _reason(best: TestedFit, fitted: int, settings: Settings) -> Message:
    level = settings.significance
    if best.is_rejected and fitted == 1:
        return msg(
            "The tests reject this law at the {level:%} level: do not rely on its figures.",
            level=level,
        )
    if best.is_rejected:
        return msg(
            "The tests reject every law at the {level:%} level. The one shown is only the least "
            "bad: do not rely on its figures. Look for mixed failure modes or mixed populations.",
            level=level,
        )
    if best.fit.aicc is None and fitted > 1:
        return msg("There are too few units to compare the laws, so the simplest one is shown.")
    if not best.is_tested:
        if fitted == 1:
            return msg("It is the only law fitted, and the data are too few to test it.")
        return msg("It has the lowest AICc, but the data are too few to test it.")
    if fitted == 1:
        return msg(
            "It is the only law fitted, and the tests do not reject it at the {level:%} level.",
            level=level,
        )
    return msg(
        "It has the lowest AICc among the laws that the tests do not reject "
        "at the {level:%} level.",
        level=level,
    )


def _undecided(best: TestedFit, rivals: Sequence[TestedFit], span: tuple[float, float]) -> Note:
    unit = best.fit.sample.unit
    least, most = (float(f"{life:.{2 if span[1] > 1.05 * span[0] else 3}g}") for life in span)
    message = msg(
        "The data cannot tell these laws apart: {laws}. "
        "Among them B10 runs from {least} to {most}.",
        laws=[each.fit.law.title for each in (best, *rivals)],
        least=amount(least, unit),
        most=amount(most, unit),
    )
    return Note(
        "laws_indistinguishable", "warning" if span[1] > 1.25 * span[0] else "info", message
    )

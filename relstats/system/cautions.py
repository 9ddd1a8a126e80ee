"""What a reader of a system's figures must know about them, whichever solver gave them."""

import math
from collections.abc import Iterator

import numpy as np

from relstats.data.units import amount, conversion_factor
from relstats.messages import Note, msg
from relstats.system.model import Model
from relstats.system.settings import Settings
from relstats.system.solution import Solution

_NOTICEABLE = 1e-4
_FAR_BEYOND_THE_DATA = 2


def cautions(model: Model, settings: Settings, solution: Solution) -> Iterator[Note]:
    yield from _on_components(model)
    yield from _on_data(model, settings)
    if model.has_ranges:
        text = msg(
            "The main figures take each range at its usual value, or else at its middle. The "
            "optimistic and the pessimistic run take all the ranges at their ends at once."
        )
        yield Note("ranges", "info", text)
    if settings.times and any(point.time is None for point in solution.points):
        text = msg("Nothing in this model depends on time, so the figures hold at any time.")
        yield Note("time_has_no_effect", "info", text)
    if solution.method == "exact" and solution.mttf and solution.mttf.value == math.inf:
        text = msg(
            "The mean time to failure is infinite: the system has some chance never to fail, or "
            "a law's tail is too heavy for a mean."
        )
        yield Note("infinite_mttf", "info", text)


def _on_components(model: Model) -> Iterator[Note]:
    components = model.components.values()
    for component in components:
        for law in (component.life, component.repair):
            early = law.unreliability(0) if law and law.name in ("normal", "gumbel_min") else 0
            if early > _NOTICEABLE:
                text = msg(
                    "A law of “{name}” puts {share:%} of its times below zero, where they count as "
                    "zero. The law truncated_normal has no such times.",
                    name=component.name,
                    share=early,
                )
                yield Note("times_below_zero", "warning", text)
    unrepaired = [one.name for one in components if one.life and not one.repair]
    if unrepaired and model.graph is None and any(one.repair for one in components):
        text = msg(
            "These components have no “repair”, so once failed they stay failed: {names}.",
            names=unrepaired[:20],
        )
        yield Note("never_repaired", "info", text)


def _on_data(model: Model, settings: Settings) -> Iterator[Note]:
    for fitted in model.fits:
        sample = fitted.fit.sample
        if not fitted.fit.has_estimate:
            text = msg(
                "No failure of “{name}” was observed, so the estimates take it as never failing. "
                "Rely on the pessimistic bounds, which hold if its law is the true one.",
                name=fitted.name,
            )
            yield Note("no_failures_in_data", "warning", text)
        if fitted.role != "life" or fitted.fit.law.name == "exponential" or not settings.times:
            continue
        longest = float(np.max(np.where(np.isfinite(sample.upper), sample.upper, sample.lower)))
        if fitted.unit and model.unit:
            longest *= conversion_factor(fitted.unit, model.unit)
        is_renewed = model.components[fitted.name].repair is not None
        if max(settings.times) > _FAR_BEYOND_THE_DATA * longest and not is_renewed:
            text = msg(
                "The data of “{name}” end at {longest}, but the figures go to {time}. That far "
                "out they rest on the form of the law alone.",
                name=fitted.name,
                longest=amount(longest, model.unit),
                time=amount(max(settings.times), model.unit),
            )
            yield Note("beyond_the_data", "warning", text)

"""Availability of components that are each repaired by a crew of their own."""

from collections.abc import Mapping

import numpy as np

from relstats.laws import Exponential, Floats, Values
from relstats.system.model import Component
from relstats.system.static.integration import FOREVER
from relstats.system.static.lifetime import Pair, chances_at
from relstats.system.static.structure import Structure


def has_closed_form(components: Mapping[str, Component]) -> bool:
    """Whether availability is known exactly at any time, and not only in the long run."""
    repaired = [component for component in components.values() if component.repair]
    return all(isinstance(law, Exponential) for c in repaired for law in (c.life, c.repair))


def up_and_down_at(components: Mapping[str, Component], times: Values) -> dict[str, Pair]:
    chances = chances_at(components, times)
    for name, component in components.items():
        if isinstance(component.life, Exponential) and isinstance(component.repair, Exponential):
            fails, mends = component.life.rate, component.repair.rate
            total = np.maximum(fails + mends, np.finfo(float).tiny)
            down = -fails / total * np.expm1(-total * times)
            chances[name] = (
                np.where(down < 0.5, 1 - down, (mends + fails * np.exp(-total * times)) / total),
                down,
            )
    return chances


@np.errstate(divide="ignore")
def up_and_down_at_last(components: Mapping[str, Component]) -> dict[str, Pair]:
    """In the long run only the mean life and the mean repair time matter, whatever their laws."""
    chances = chances_at(components, FOREVER)
    for name, component in components.items():
        if component.life and component.repair:
            odds = np.divide(component.repair.mean, component.life.mean)
            chances[name] = 1 / (1 + odds), 1 / (1 + 1 / odds)
    return chances


@np.errstate(divide="ignore", invalid="ignore")
def long_run(
    structure: Structure, components: Mapping[str, Component], is_coherent: bool
) -> dict[str, Floats]:
    """The figures of `Steady`. The system fails whenever a critical component does."""
    chances = up_and_down_at_last(components)
    up, down = structure.evaluate(chances)
    figures = {"availability": up, "unavailability": down}
    if not is_coherent or any(c.repair is None for c in components.values()):
        return figures
    frequency = np.zeros_like(up)
    for name, slope in structure.slopes(chances).items():
        life, repair = components[name].life, components[name].repair
        if life and repair:
            frequency = frequency + slope / (life.mean + repair.mean)
    return figures | {"mean_up_time": up / frequency, "mean_down_time": down / frequency}

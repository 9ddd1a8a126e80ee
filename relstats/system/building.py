"""Models made in Python, and variants of a model."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from relstats.messages import InputError, msg, nearest_spelling
from relstats.system.description.calculator import Outlook
from relstats.system.description.entry import Entry
from relstats.system.description.recipe import Recipe
from relstats.system.expression import Name
from relstats.system.model import Model


def make_model(**keys: Any) -> Model:
    """A model from the keys of a model file, as Python values.

    A `life` or `repair` may also be a law, a fit, or a frozen scipy distribution, and `data` a
    DataFrame or a `Sample`. A structure is text, or is put together from `relstats.words`.
    """
    return Recipe.of(Entry(keys)).model()


def with_parameters(model: Model, values: Mapping[str, float]) -> Model:
    """The same model with other parameters. In an Open-PSA or Galileo tree, which has none, the
    names are those of house events and of events with a fixed probability."""
    if not values:
        return model
    if model.recipe is not None:
        return replace(model.recipe, overrides={**model.recipe.overrides, **values}).model()
    components = dict(model.components)
    fixed = [name for name, component in components.items() if component.life is None]
    for name, value in values.items():
        if name not in fixed:
            problem = msg(
                "There is no house event or event of fixed probability named “{name}”. {hint}",
                name=name,
                hint=nearest_spelling(name, fixed),
            )
            raise InputError(problem)
        if not 0 <= value <= 1:
            raise InputError(
                msg(
                    "“{name}” is a probability, from 0 to 1, but is {value:6}.",
                    name=name,
                    value=value,
                )
            )
        is_house_event = components[name].is_house_event and value in (0, 1)
        components[name] = replace(
            components[name], chance=(1 - value, value), is_house_event=is_house_event
        )
    return replace(model, components=components, parameters={**model.parameters, **values})


def with_outlook(model: Model, outlook: Outlook) -> Model:
    """The model at the good or the bad end of all its ranges."""
    return replace(model.recipe, outlook=outlook).model() if model.recipe else model


def with_top(model: Model, name: str) -> Model:
    """One block or gate of the model, taken as the whole system."""
    if name not in model.blocks:
        hint = nearest_spelling(name, model.blocks) if model.blocks else ""
        raise InputError(msg("There is no block named “{name}”. {hint}", name=name, hint=hint))
    if model.recipe is not None:
        return replace(model.recipe, top=name).model()
    notes = tuple(note for note in model.notes if note.code != "several_top_events")
    return replace(model, top=Name(name), notes=notes)

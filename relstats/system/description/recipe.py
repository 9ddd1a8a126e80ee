"""A description becomes a model, and can do so again with other parameters or drawn laws."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Any, Self

from relstats.laws import Law
from relstats.messages import InputError, Note, Place, msg
from relstats.system.description import keys
from relstats.system.description.calculator import Calculator, Outlook, unknown_parameter
from relstats.system.description.components import Components, unit_in
from relstats.system.description.entry import Entry
from relstats.system.description.fitted_laws import FitStore
from relstats.system.description.remarks import FAILURE_WORDS, first_word, remarks_on
from relstats.system.description.rules import (
    check_copies_in_rules,
    component_named,
    repair_rules,
    state_graph,
)
from relstats.system.expression import Expression, Name
from relstats.system.fitted import FittedLaw
from relstats.system.model import Load, Model, Trigger
from relstats.system.phrases import expression_of
from relstats.system.syntax import Grammar, Term
from relstats.system.validation import fault_in


@dataclass(frozen=True, eq=False)
class Recipe:
    """`overrides` replace parameters, and `top` names a block to take for the whole system."""

    root: Entry
    file: Path | None
    store: FitStore
    parse: Callable[[str], Term]
    overrides: Mapping[str, float] = field(default_factory=dict)
    outlook: Outlook = "nominal"
    top: str | None = None
    notes: tuple[Note, ...] = ()

    @classmethod
    def of(cls, root: Entry, file: Path | None = None) -> Self:
        if not isinstance(root.value, Mapping):
            problem = msg("This is not a model: it has no keys such as “components”.")
            raise InputError(problem, Place(str(file) if file else None))
        _check_version(root["version"])
        root.named(keys.MODEL)
        names = [name for key in ("components", "blocks") for name in root[key].named()]
        store = FitStore(file.parent if file else Path(), unit_in(root["unit"]))
        return cls(root, file, store, cache(Grammar(names).parse))

    def model(self) -> Model:
        try:
            return _Builder(self, {}).model()
        except RecursionError:
            problem = msg("Formulas refer to one another too deeply. Shorten the chain.")
            raise self.root["parameters"].error(problem) from None

    def redrawn(self, model: Model, drawn: Mapping[FittedLaw, Law]) -> dict[str, Any]:
        """The fields of `model` that change when its fitted laws are replaced."""
        return _Builder(self, drawn).numeric_fields(model)


def _check_version(entry: Entry) -> None:
    if entry and entry.text() != str(keys.FORMAT_VERSION):
        problem = msg(
            "This model has format version {version}, and this relstats reads version {known}. "
            "Update relstats.",
            version=entry.text(),
            known=keys.FORMAT_VERSION,
        )
        raise entry.error(problem)


class _Builder:
    def __init__(self, recipe: Recipe, drawn: Mapping[FittedLaw, Law]) -> None:
        self.recipe, self.root = recipe, recipe.root
        parameters = self.root["parameters"].named()
        for name in recipe.overrides:
            if name not in parameters:
                raise InputError(unknown_parameter(name, parameters))
        self.parts = Components(self.root, recipe.store, drawn)
        self.numbers = Calculator(recipe.parse, parameters, self.parts.rate, recipe.outlook)
        self.numbers.values |= recipe.overrides
        self.parts.numbers = self.numbers
        self.known = {*self.parts.entries, *self.root["blocks"].named()}

    def model(self) -> Model:
        root, parts = self.root, self.parts
        self._check_kind()
        parameters = {name: self.numbers.parameter(name) for name in self.numbers.entries}
        components = {name: parts.component(name) for name in parts.entries}
        blocks = root["blocks"].named()
        ties = self._ties() if not root["states"] else {"graph": state_graph(root, self.numbers)}
        fits = tuple(dict.fromkeys(parts.fits.values()))
        files = [self.recipe.file, *(fitted.file for fitted in fits)]
        with root.blamed():
            model = Model(
                components,
                blocks={name: self._expression(entry) for name, entry in blocks.items()},
                is_fault_tree=bool(root["failure"]),
                name=root["name"].text() if root["name"] else None,
                unit=parts.unit,
                parameters=parameters,
                files=tuple(dict.fromkeys(file for file in files if file)),
                places={name: entry.place for name, entry in (parts.entries | blocks).items()},
                fits=fits,
                recipe=self.recipe,
                has_ranges=self.numbers.has_ranges,
                rated=frozenset(parts.rated),
                **ties,
            )
        if not self.recipe.top:
            check_copies_in_rules(model, root)
        rated = set(components) if self.recipe.top else parts.rated
        notes = (*self.recipe.notes, *dict.fromkeys(parts.notes), *remarks_on(model, rated))
        return replace(model, notes=notes)

    def numeric_fields(self, model: Model) -> dict[str, Any]:
        factors = [self.numbers.amount(entry["factor"]) for entry in self.root["loads"].listed()]
        return {
            "components": {name: self.parts.component(name) for name in self.parts.entries},
            "graph": model.graph and state_graph(self.root, self.numbers),
            "loads": tuple(
                replace(load, factor=factor)
                for load, factor in zip(model.loads, factors, strict=True)
            ),
        }

    def _check_kind(self) -> None:
        root = self.root
        if sum(bool(root[key]) for key in ("structure", "failure", "states")) != 1:
            raise root.error(
                msg("A model needs exactly one of “structure”, “failure” and “states”.")
            )
        if root["transitions"] and not root["states"]:
            problem = msg(
                "A state graph needs “states” and “transitions”, and neither can be empty."
            )
            raise root["transitions"].error(problem)
        for key in keys.DIAGRAM_ONLY:
            if root["states"] and root[key]:
                problem = msg(
                    "“{name}” has no effect on a state graph that is given directly. Remove it.",
                    name=key,
                )
                raise root[key].error(problem)

    def _ties(self) -> dict[str, Any]:
        root, components = self.root, self.parts.entries
        triggers = []
        for cause, entry in root["triggers"].named().items():
            victims = tuple(component_named(item, components) for item in entry.listed())
            triggers.append(Trigger(self._expression(replace(entry, value=cause)), victims))
        top = self._top()
        return {
            "top": Name(self.recipe.top) if self.recipe.top else top,
            "repair": repair_rules(root["repair"], self.numbers, components),
            "loads": tuple(self._load(entry) for entry in root["loads"].listed()),
            "triggers": tuple(triggers),
            "causes": {name: self._expression(e) for name, e in root["causes"].named().items()},
        }

    def _top(self) -> Expression:
        entry = self.root["structure"] or self.root["failure"]
        top = self._expression(entry)
        if self.root["structure"] and (word := first_word(top, FAILURE_WORDS)):
            problem = msg(
                "“{word}” is a word of fault trees, but “structure” says when the system works. "
                "Use series, parallel and k_of_n, or write “failure” in place of “structure”.",
                word=word,
            )
            raise entry.error(problem)
        if self.root["failure"] and first_word(top, ("k_of_n",)):
            problem = msg(
                "“k_of_n” counts the inputs that work, but “failure” says when the system has "
                "failed. Use at_least, which counts the failed ones."
            )
            raise entry.error(problem)
        return top

    def _load(self, entry: Entry) -> Load:
        entry.named(keys.LOAD)
        if bool(entry["while_up"]) == bool(entry["while_down"]):
            raise entry.error(msg("A load needs exactly one of “while_up” and “while_down”."))
        return Load(
            component_named(entry.require("component"), self.parts.entries),
            self.numbers.amount(entry.require("factor")),
            self._expression(entry["while_up"] or entry["while_down"]),
            while_down=bool(entry["while_down"]),
        )

    def _expression(self, entry: Entry) -> Expression:
        with entry.blamed():
            expression = expression_of(self.recipe.parse(entry.text()), self.numbers.evaluate)
        if problem := fault_in(expression, self.known):
            raise entry.error(problem)
        return expression

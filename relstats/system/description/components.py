"""The components of a description, with their laws in the model's unit."""

import math
from collections.abc import Mapping
from numbers import Real

from relstats.data.units import conversion_factor, unit_label
from relstats.laws import Exponential, Law
from relstats.messages import InputError, Note, msg, nearest_spelling
from relstats.readers.vocabulary import unit_named
from relstats.system.arithmetic import complement
from relstats.system.description import keys
from relstats.system.description.calculator import Calculator
from relstats.system.description.entry import Entry
from relstats.system.description.fitted_laws import FitStore, notes_on
from relstats.system.description.stated_laws import stated_law
from relstats.system.fitted import FittedLaw, Role
from relstats.system.model import Component
from relstats.system.syntax import Symbol
from relstats.system.validation import unknown_component

_RATES: dict[str, Role] = {"failure_rate": "life", "repair_rate": "repair"}


def unit_in(entry: Entry) -> str | None:
    return (unit_named(entry.text()) or entry.text()) if entry else None


class Components:
    """Makes each law when it is first needed, since one may be a formula over another's rate."""

    numbers: Calculator

    def __init__(self, root: Entry, store: FitStore, drawn: Mapping[FittedLaw, Law]) -> None:
        self.entries = root["components"].named()
        self.store, self.drawn = store, drawn
        self.unit = self._stated_unit = unit_in(root["unit"])
        self._unit_owner = ""
        self.fits: dict[tuple[str, Role], FittedLaw] = {}
        self.rated: set[str] = set()
        self.notes: list[Note] = []
        self._laws: dict[tuple[str, Role], Law | None] = {}
        self._pending: set[tuple[str, Role]] = set()

    def component(self, name: str) -> Component:
        entry, numbers = self.entries[name], self.numbers
        entry.named(keys.COMPONENT)
        if sum(bool(entry[key]) for key in keys.WAYS_TO_FAIL) != 1:
            problem = msg(
                "The component “{name}” needs exactly one of “life”, “reliability” and "
                "“probability” (of failure).",
                name=name,
            )
            raise entry.error(problem)
        for key in ("repair", "factors"):
            if entry[key] and not entry["life"]:
                raise entry[key].error(msg("“{name}” needs a component with “life”.", name=key))
        return Component(
            name,
            life=self.law(name, "life"),
            chance=self._chance(entry),
            repair=self.law(name, "repair"),
            dormancy=numbers.amount(entry["dormancy"]) if entry["dormancy"] else 0.0,
            costs={key: numbers.amount(cost) for key, cost in entry["costs"].named().items()},
            factor=self._factor(entry),
            label=entry["label"].text() if entry["label"] else None,
            max_units=numbers.count(entry["max_units"]) if entry["max_units"] else None,
        )

    def law(self, name: str, role: Role) -> Law | None:
        if (name, role) not in self._laws:
            entry = self.entries[name][role]
            if (name, role) in self._pending:
                raise entry.error(msg("“{name}” depends on itself.", name=f"{name}.{role}"))
            self._pending.add((name, role))
            law = self._read_law(entry, name, role) if entry else None
            if law is not None and role == "life" and self.entries[name]["factors"]:
                law = self._corrected(law, self.entries[name])
            self._laws[name, role] = law
        return self._laws[name, role]

    def rate(self, symbol: Symbol) -> float:
        name, attribute = symbol.name, str(symbol.attribute)
        if name not in self.entries:
            raise InputError(unknown_component(name, self.entries))
        if attribute not in _RATES:
            hint = nearest_spelling(attribute, _RATES)
            raise InputError(msg("“{name}” is not a key here. {hint}", name=attribute, hint=hint))
        law = self.law(name, _RATES[attribute])
        if law is None:
            raise InputError(
                msg("“{name}” is missing from “{owner}”.", name=_RATES[attribute], owner=name)
            )
        self.rated.add(name)
        if isinstance(law, Exponential):
            return float(law.rate)
        text = msg(
            "“{rate}” is used as a constant rate, but its law is not exponential (law: {law}). "
            "It was taken as 1 / mean, so the figures may be far off. Use the component in a "
            "“structure”, or state “law: exponential”.",
            rate=f"{name}.{attribute}",
            law=law.title,
        )
        self.notes.append(Note("law_reduced_to_rate", "warning", text))
        return 1 / float(law.mean)

    def _chance(self, entry: Entry) -> tuple[float, float] | None:
        if entry["life"]:
            return None
        works = bool(entry["reliability"])
        given = entry["reliability" if works else "probability"]
        value = self.numbers.ranged(given, self.numbers.probability, more_is_better=works)
        return (value, complement(value)) if works else (complement(value), value)

    def _factor(self, entry: Entry) -> float:
        factors = entry["factors"]
        items = factors.named().values() if isinstance(factors.value, Mapping) else factors.listed()
        return math.prod((self.numbers.positive(item) for item in items), start=1.0)

    def _corrected(self, law: Law, entry: Entry) -> Law:
        if not isinstance(law, Exponential):
            problem = msg(
                "Correction factors apply only to an exponential life, and this one is not "
                "(law: {law}). State “law: exponential”, or remove “factors”.",
                law=law.title,
            )
            raise entry["factors"].error(problem)
        with entry["factors"].blamed():
            return Exponential(law.rate * self._factor(entry))

    def _read_law(self, entry: Entry, name: str, role: Role) -> Law:
        value = entry.value
        if isinstance(value, Real | str | list | tuple):
            problem = msg(
                "Say what “{text}” is, as in {{rate: 2e-5}}, {{mean: 8}} or {{data: log.xlsx}}.",
                text=entry.shown,
            )
            raise entry.error(problem)
        if isinstance(value, Mapping) and not entry["data"]:
            law = stated_law(entry, self.numbers, role == "life")
            return self._converted(law, unit_in(entry["unit"]), entry, name)
        if isinstance(value, Mapping):
            fitted = self.store.fitted(entry, name, role, self.numbers)
        elif hasattr(value, "draws"):
            fitted = self.store.given(value, name, role)
        else:
            return _foreign_law(entry)
        if fitted not in self.fits.values():
            self.notes += notes_on(fitted)
        self.fits[name, role] = fitted
        if fitted.unit is None and self._stated_unit is not None:
            text = msg(
                "The log of “{name}” names no unit. Its times are taken in the model's: {unit}.",
                name=name,
                unit=unit_label(self._stated_unit),
            )
            self.notes.append(Note("log_unit_assumed", "info", text))
        return self._converted(self.drawn.get(fitted, fitted.fit.law), fitted.unit, entry, name)

    def _converted(self, law: Law, unit: str | None, entry: Entry, name: str) -> Law:
        if unit is None or unit == self.unit:
            return law
        if self.unit is None:
            self.unit, self._unit_owner = unit, name
            text = msg(
                "The model names no unit, so all its times and rates are taken in that of "
                "“{name}”: {unit}.",
                name=name,
                unit=unit_label(unit),
            )
            self.notes.append(Note("model_unit_assumed", "info", text))
            return law
        if self._stated_unit is None:
            problem = msg(
                "The units are mixed: “{first}” has {first_unit}, and “{name}” has {unit}. Give "
                "the model a “unit”, and both will be converted to it.",
                first=self._unit_owner,
                first_unit=unit_label(self.unit),
                name=name,
                unit=unit_label(unit),
            )
            raise entry.error(problem)
        with entry.blamed():
            factor = conversion_factor(unit, self.unit)
        text = msg(
            "The times of “{name}” were converted to the model's unit: {source} → {target}.",
            name=name,
            source=unit_label(unit),
            target=unit_label(self.unit),
        )
        self.notes.append(Note("unit_converted", "info", text))
        return law.rescaled(factor)


def _foreign_law(entry: Entry) -> Law:
    if isinstance(entry.value, Law):
        return entry.value
    from relstats.laws.exchange import as_law

    with entry.blamed():
        return as_law(entry.value)

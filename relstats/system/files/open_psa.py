"""Fault trees in the Open-PSA Model Exchange Format.

Gates, house events, constant probabilities and exponential events are read. Anything else would
change the answer if it were passed over, so it is refused by name.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from xml.sax import SAXParseException
from xml.sax.handler import ContentHandler

from relstats.laws import Exponential
from relstats.messages import InputError, Note, Place, msg, nearest_spelling
from relstats.readers.files import read_bytes
from relstats.system.expression import Expression, Gate, Name, blocks_in_order, written_in
from relstats.system.limits import MAX_NESTING
from relstats.system.model import Component, Model

_REFERENCES = {
    "gate": "define-gate",
    "basic-event": "define-basic-event",
    "house-event": "define-house-event",
    "event": None,
}
_CONTAINERS = ("define-fault-tree", "model-data", "define-component")
_REMARKS = ("label", "attributes")
_PER_HOUR = {None: 1.0, "float": 1.0, "hours-1": 1.0, "years-1": 1 / 8760, "fit": 1e-9}
_HOURS = {None: 1.0, "float": 1.0, "hours": 1.0, "years": 8760.0}


@dataclass
class _Element:
    tag: str
    attributes: dict[str, str]
    place: Place
    children: list["_Element"] = field(default_factory=list)
    text: str = ""

    @property
    def content(self) -> list["_Element"]:
        return [child for child in self.children if child.tag not in _REMARKS]

    @property
    def label(self) -> str | None:
        return next((" ".join(c.text.split()) for c in self.children if c.tag == "label"), None)

    def get(self, name: str) -> str:
        if not self.attributes.get(name, "").strip():
            problem = msg("<{tag}> needs the attribute “{name}”.", tag=self.tag, name=name)
            raise InputError(problem, self.place)
        return self.attributes[name].strip()

    def inner(self, count: int = 1) -> list["_Element"]:
        if len(self.content) != count:
            problem = msg(
                "The number of elements inside <{tag}> must be {count}, but is {found}.",
                tag=self.tag,
                count=count,
                found=len(self.content),
            )
            raise InputError(problem, self.place)
        return self.content

    def refusal(self) -> InputError:
        problem = msg(
            "<{tag}> is not supported here. From Open-PSA files, relstats reads gates, house "
            "events, constant probabilities and exponential events.",
            tag=self.tag,
        )
        return InputError(problem, self.place)


def read_open_psa(path: Path) -> Model:
    root = _parsed(path)
    if root.tag != "opsa-mef":
        problem = msg("This is not an Open-PSA file: it begins with <{tag}>.", tag=root.tag)
        raise InputError(problem, root.place)
    return _Reader(root).model(path)


class _Reader:
    def __init__(self, root: _Element) -> None:
        self.root = root
        self.events: dict[str, _Element] = {}
        self.parameters: dict[str, _Element] = {}
        self.components: dict[str, Component] = {}
        for element in _definitions(root):
            name = element.get("name")
            table = self.parameters if element.tag == "define-parameter" else self.events
            if name in table:
                raise InputError(msg("“{name}” is defined twice.", name=name), element.place)
            table[name] = element

    def model(self, path: Path) -> Model:
        blocks = {}
        for name, element in self.events.items():
            if element.tag == "define-gate":
                blocks[name] = self._formula(element.inner()[0])
            else:
                self.components[name] = self._event(name, element)
        places = {name: element.place for name, element in self.events.items()}
        top, notes = _top_event(blocks, places, path)
        trees = (c.attributes.get("name") for c in self.root.children if c.tag == _CONTAINERS[0])
        is_timed = any(component.life for component in self.components.values())
        return Model(
            self.components,
            Name(top),
            blocks,
            is_fault_tree=True,
            name=self.root.label or next(trees, None),
            unit="h" if is_timed else None,
            notes=notes,
            files=(path,),
            places=places,
        )

    def _formula(self, element: _Element) -> Expression:
        tag = element.tag
        if tag in _REFERENCES:
            return self._reference(element)
        if tag == "constant":
            name = f"<{element.get('value')}>"
            self.components[name] = _house_event(name, element)
            return Name(name)
        inputs = tuple(self._formula(child) for child in element.content)
        if tag == "atleast":
            return Gate("at_least", inputs, _count(element, "min"))
        if tag == "imply":
            element.inner(2)
            return Gate("or", (Gate("not", inputs[:1]), inputs[1]))
        if tag == "iff":
            element.inner(2)
        if tag not in _GATES:
            raise element.refusal()
        word, is_negated = _GATES[tag]
        return Gate("not", (Gate(word, inputs),)) if is_negated else Gate(word, inputs)

    def _reference(self, element: _Element) -> Name:
        name = element.get("name")
        target = self.events.get(name)
        if target is None or _REFERENCES[element.tag] not in (None, target.tag):
            wanted = _REFERENCES[element.tag]
            like = [key for key, event in self.events.items() if wanted in (None, event.tag)]
            problem = msg(
                "There is no <{tag}> named “{name}”. {hint}",
                tag=element.tag,
                name=name,
                hint=nearest_spelling(name, like),
            )
            raise InputError(problem, element.place)
        return Name(name)

    def _event(self, name: str, element: _Element) -> Component:
        if element.tag == "define-house-event":
            return _house_event(name, element.inner()[0] if element.content else None)
        if not element.content:
            problem = msg("The basic event “{name}” has no probability.", name=name)
            raise InputError(problem, element.place)
        value, _ = self._resolved(element.inner()[0])
        if value.tag != "exponential":
            failed = _number(value)
            if failed > 1:
                problem = msg(
                    "“{name}” is a probability, from 0 to 1, but is {value:6}.",
                    name=name,
                    value=failed,
                )
                raise InputError(problem, value.place)
            return Component(name, chance=(1 - failed, failed), label=element.label)
        (rate, rate_unit), (time, time_unit) = map(self._resolved, value.inner(2))
        for unit, known in ((rate_unit, _PER_HOUR), (time_unit, _HOURS)):
            if unit not in known:
                hint = nearest_spelling(str(unit), filter(None, known))
                problem = msg("The unit “{name}” is not known. {hint}", name=unit, hint=hint)
                raise InputError(problem, value.place)
        per_hour = _number(rate) * _PER_HOUR[rate_unit]
        if time.tag == "system-mission-time":
            return Component(name, Exponential(per_hour), label=element.label)
        exposure = per_hour * _number(time) * _HOURS[time_unit]
        chance = (math.exp(-exposure), -math.expm1(-exposure))
        return Component(name, chance=chance, label=element.label)

    def _resolved(self, element: _Element) -> tuple[_Element, str | None]:
        """What a chain of parameters ends in, and the unit that they give it."""
        seen, unit = set(), None
        while element.tag == "parameter":
            name = element.get("name")
            if name not in self.parameters:
                hint = nearest_spelling(name, self.parameters)
                problem = msg("There is no parameter named “{name}”. {hint}", name=name, hint=hint)
                raise InputError(problem, element.place)
            if name in seen:
                raise InputError(msg("“{name}” depends on itself.", name=name), element.place)
            seen.add(name)
            unit = self.parameters[name].attributes.get("unit", unit)
            element = self.parameters[name].inner()[0]
        return element, unit


_GATES: dict[str, tuple[Any, bool]] = {
    "and": ("and", False),
    "or": ("or", False),
    "not": ("not", False),
    "xor": ("xor", False),
    "nand": ("and", True),
    "nor": ("or", True),
    "iff": ("xor", True),
}


def _definitions(container: _Element) -> Iterator[_Element]:
    for element in container.content:
        if element.tag in _CONTAINERS:
            yield from _definitions(element)
        elif element.tag == "define-parameter" or element.tag in _REFERENCES.values():
            yield element
        else:
            raise element.refusal()


def _top_event(
    blocks: dict[str, Expression], places: dict[str, Place], path: Path
) -> tuple[str, tuple[Note, ...]]:
    used = {n.name for gate in blocks.values() for n in written_in(gate) if isinstance(n, Name)}
    tops = [name for name in blocks if name not in used]
    if not tops:
        blocks_in_order(blocks, places)
        raise InputError(msg("The file defines no gate."), Place(str(path)))
    if len(tops) == 1:
        return tops[0], ()
    text = msg(
        "The file has several top events: {names}. The figures are for “{name}”; choose another "
        "with --top.",
        names=tops[:10],
        name=tops[0],
    )
    return tops[0], (Note("several_top_events", "warning", text),)


def _house_event(name: str, constant: _Element | None) -> Component:
    if constant is not None and constant.tag != "constant":
        raise constant.refusal()
    value = constant.get("value") if constant else "false"
    if constant and value not in ("true", "false"):
        problem = msg("A constant is “true” or “false”, but this is “{text}”.", text=value)
        raise InputError(problem, constant.place)
    return Component(
        name, chance=(0.0, 1.0) if value == "true" else (1.0, 0.0), is_house_event=True
    )


def _number(element: _Element, attribute: str = "value") -> float:
    if attribute == "value" and element.tag not in ("float", "int"):
        raise element.refusal()
    text = element.get(attribute)
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not 0 <= value < math.inf:
        problem = msg("A number that is not negative is needed, but this is “{text}”.", text=text)
        raise InputError(problem, element.place)
    return value


def _count(element: _Element, attribute: str) -> int:
    value = _number(element, attribute)
    if not value.is_integer():
        problem = msg(
            "A count must be a whole number, not negative, but is {value:6}.", value=value
        )
        raise InputError(problem, element.place)
    return int(value)


class _TreeBuilder(ContentHandler):
    """Builds elements that know their lines."""

    def __init__(self, file: str) -> None:
        super().__init__()
        self.file = file
        self.open = [_Element("", {}, Place(file))]

    def setDocumentLocator(self, locator: Any) -> None:  # noqa: N802
        self.locator = locator

    def startElement(self, name: str, attrs: Any) -> None:  # noqa: N802
        element = _Element(name, dict(attrs), Place(self.file, line=self.locator.getLineNumber()))
        if len(self.open) > MAX_NESTING:
            problem = msg("Elements may nest at most {limit} deep.", limit=MAX_NESTING)
            raise InputError(problem, element.place)
        self.open[-1].children.append(element)
        self.open.append(element)

    def endElement(self, name: str) -> None:  # noqa: N802
        self.open.pop()

    def characters(self, content: str) -> None:
        if self.open[-1].tag == "label":
            self.open[-1].text += content


def _parsed(path: Path) -> _Element:
    from defusedxml import DefusedXmlException, sax

    builder = _TreeBuilder(str(path))
    try:
        sax.parseString(read_bytes(path), builder)
    except InputError:
        raise
    except SAXParseException as error:
        problem = msg("The XML is not well formed: {reason}.", reason=error.getMessage())
        raise InputError(problem, Place(str(path), line=error.getLineNumber())) from None
    except DefusedXmlException:
        problem = msg("XML entities and external references are not read. Write them out in full.")
        raise InputError(problem, Place(str(path))) from None
    except (LookupError, ValueError) as error:
        problem = msg("The XML is not well formed: {reason}.", reason=str(error))
        raise InputError(problem, Place(str(path))) from None
    return builder.open[0].children[0]

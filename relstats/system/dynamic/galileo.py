"""Dynamic fault trees in the Galileo format, with the meaning that Storm gives them."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from relstats.laws import Exponential
from relstats.messages import InputError, Message, Note, Place, msg, nearest_spelling
from relstats.readers.encoding import read_text
from relstats.system.expression import Expression, Gate, Name, reached_from
from relstats.system.model import Component, Model, Trigger

_MAX_BYTES = 2**25
_TOKEN = re.compile(
    r'(?P<skip>\s+|//[^\n]*|/\*.*?\*/)|"(?P<quoted>[^"\n]*)"|(?P<word>[;=]|(?:[^\s;="/]|/(?![/*]))+)',
    re.DOTALL,
)
_VOTE = re.compile(r"vot(\d{1,9})|(\d{1,9})of(\d{1,9})")
_SPARES = ("wsp", "csp", "hsp", "spare")
_KNOWN_GATES = "and, or, KofN, votK, pand, wsp, csp, hsp, fdep, seq"
_ATTRIBUTES = ("lambda", "dorm", "prob", "phases", "interval")
_NAMES_SHOWN = 20


@dataclass(frozen=True)
class _Statement:
    words: list[str]
    place: Place

    def error(self, problem: Message) -> InputError:
        return InputError(problem, self.place)


@dataclass
class _Tree:
    top: _Statement | None = None
    events: dict[str, Component] = field(default_factory=dict)
    gates: dict[str, _Statement] = field(default_factory=dict)
    rules: dict[str, _Statement] = field(default_factory=dict)
    places: dict[str, Place] = field(default_factory=dict)
    hot_by_default: list[str] = field(default_factory=list)


def read_galileo(path: Path) -> Model:
    tree = _Tree()
    for statement in _statements(read_text(path, _MAX_BYTES), str(path)):
        _take(tree, statement)
    if tree.top is None:
        problem = msg('The top event is not named. Add a line such as: toplevel "System";')
        raise InputError(problem, Place(str(path)))
    blocks: dict[str, Expression] = {name: _gate(tree, one) for name, one in tree.gates.items()}
    top = _names(tree, tree.top, tree.top.words[1:])[0]
    triggers, sequences = [], []
    for rule in tree.rules.values():
        members = _names(tree, rule, rule.words[2:])
        if rule.words[1].lower() == "seq":
            sequences.append(members)
        else:
            triggers.append(_trigger(tree, rule, members))
    triggers += _held_back(tree, sequences, blocks)
    # A spare gate outside the tree still claims its spares. A sequence of one brings it in.
    inside = {node for node in reached_from(top, blocks) if isinstance(node, Gate)}
    spares = {
        name: one for name, one in blocks.items() if isinstance(one, Gate) and one.word == "spare"
    }
    sequences += [(Name(name),) for name, gate in spares.items() if gate not in inside]
    return Model(
        tree.events,
        top,
        blocks,
        triggers=tuple(triggers),
        sequences=tuple(sequences),
        is_fault_tree=True,
        name=path.stem,
        notes=tuple(_notes(tree, spares, blocks)),
        files=(path,),
        places=tree.places | {"": tree.top.place},
    )


def _statements(text: str, file: str) -> Iterator[_Statement]:
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    words: list[str] = []
    position, line, first_line = 0, 1, 1
    while position < len(text):
        token = _TOKEN.match(text, position)
        if token is None:
            problem = msg("A quotation mark or a comment is opened here and never closed.")
            raise InputError(problem, Place(file, line=line))
        if token["word"] == ";":
            if words:
                yield _Statement(words, Place(file, line=first_line))
            words = []
        elif token["skip"] is None:
            first_line = first_line if words else line
            words.append(token["word"] or token["quoted"])
        position, line = token.end(), line + token[0].count("\n")
    if words:
        problem = msg("The statement about “{name}” does not end with a semicolon.", name=words[0])
        raise InputError(problem, Place(file, line=first_line))


def _take(tree: _Tree, statement: _Statement) -> None:
    name, *rest = statement.words
    if name.lower() == "toplevel":
        if tree.top is not None or len(rest) != 1:
            raise statement.error(
                msg("“toplevel” must stand once, with one name and then a semicolon.")
            )
        tree.top = statement
        return
    if name == "param":
        raise statement.error(msg("“param” is not supported. Write the numbers themselves."))
    if name in tree.places:
        first = tree.places[name].line
        raise statement.error(
            msg("“{name}” is already defined on line {line}.", name=name, line=first)
        )
    if not rest:
        raise statement.error(msg("“{name}” needs either a gate or “lambda=”.", name=name))
    tree.places[name] = statement.place
    word = rest[0].lower()
    if rest[1:2] == ["="] and word != "pdep":
        tree.events[name] = _event(tree, statement)
    elif word in ("fdep", "seq"):
        tree.rules[name] = statement
    elif word in ("and", "or", "pand", "pand-inc", *_SPARES) or _VOTE.fullmatch(word):
        tree.gates[name] = statement
    else:
        raise statement.error(
            msg(
                "The gate “{word}” of “{name}” is not supported. These are: {known}.",
                word=rest[0],
                name=name,
                known=_KNOWN_GATES,
            )
        )


def _event(tree: _Tree, statement: _Statement) -> Component:
    name, values = statement.words[0], _attributes(statement)
    for key in ("phases", "interval"):
        if values.get(key, 1) != 1:
            raise statement.error(
                msg(
                    "“{key}” of “{name}” is {value:6}, but only 1 is supported.",
                    key=key,
                    name=name,
                    value=values[key],
                )
            )
    if ("lambda" in values) == ("prob" in values):
        raise statement.error(msg("“{name}” needs exactly one of “lambda” and “prob”.", name=name))
    if "prob" in values:
        if values["prob"] > 1:
            problem = msg(
                "“{name}” is a probability, from 0 to 1, but is {value:6}.",
                name="prob",
                value=values["prob"],
            )
            raise statement.error(problem)
        return Component(name, chance=(1 - values["prob"], values["prob"]))
    if "dorm" not in values:
        tree.hot_by_default.append(name)
    return Component(name, Exponential(values["lambda"]), dormancy=values.get("dorm", 1.0))


def _attributes(statement: _Statement) -> dict[str, float]:
    name, *words = statement.words
    values: dict[str, float] = {}
    for start in range(0, len(words), 3):
        key, *assignment = words[start : start + 3]
        if len(assignment) < 2 or assignment[0] != "=" or key.lower() in values:
            raise statement.error(
                msg(
                    "“{word}” is out of place in “{name}”. Write each attribute once, as "
                    "lambda=0.001, and end the line with a semicolon.",
                    word=key,
                    name=name,
                )
            )
        if key.lower() not in _ATTRIBUTES:
            raise statement.error(
                msg(
                    "The attribute “{key}” of “{name}” is not supported. These are: {known}.",
                    key=key,
                    name=name,
                    known=_ATTRIBUTES,
                )
            )
        try:
            value = float(assignment[1])
        except ValueError:
            value = math.nan
        if not 0 <= value < math.inf:
            raise statement.error(
                msg(
                    "“{key}” of “{name}” must be a number that is not negative, with a point for "
                    "decimals, but is “{text}”.",
                    key=key,
                    name=name,
                    text=assignment[1],
                )
            )
        values[key.lower()] = value
    return values


def _gate(tree: _Tree, statement: _Statement) -> Gate:
    name, word, *listed = statement.words
    word = word.lower()
    # Storm lets a rule stand among the inputs of a gate, where it means nothing.
    inputs = _names(tree, statement, [one for one in listed if one not in tree.rules])
    vote = _VOTE.fullmatch(word)
    if vote is None:
        if word in ("and", "or"):
            return Gate("and" if word == "and" else "or", inputs)
        return Gate("spare" if word in _SPARES else "pand", inputs)
    if vote[3] and int(vote[3]) != len(listed):
        problem = msg(
            "“{name}” is a gate “{word}”, but the number of its inputs is {count}.",
            name=name,
            word=word,
            count=len(listed),
        )
        raise statement.error(problem)
    return Gate("at_least", inputs, int(vote[1] or vote[2]))


def _names(tree: _Tree, statement: _Statement, listed: list[str]) -> tuple[Name, ...]:
    for name in listed:
        if name not in tree.events and name not in tree.gates:
            hint = nearest_spelling(name, [*tree.events, *tree.gates])
            raise statement.error(
                msg("There is no event or gate named “{name}”. {hint}", name=name, hint=hint)
            )
    if not listed:
        raise statement.error(msg("“{word}” needs at least one input.", word=statement.words[0]))
    return tuple(map(Name, listed))


def _trigger(tree: _Tree, rule: _Statement, members: tuple[Name, ...]) -> Trigger:
    victims = tuple(member.name for member in members[1:])
    if not victims or not tree.events.keys() >= set(victims):
        raise rule.error(
            msg(
                "The fdep “{name}” needs a trigger and then one or more basic events, not gates.",
                name=rule.words[0],
            )
        )
    return Trigger(members[0], victims)


def _held_back(
    tree: _Tree, sequences: list[tuple[Name, ...]], blocks: dict[str, Expression]
) -> Iterator[Trigger]:
    """An event with `prob` waits for its turn in a sequence, so its chance becomes a trigger."""
    later = tuple(member for sequence in sequences for member in sequence[1:])
    for node in reached_from(Gate("or", later), blocks):
        event = tree.events.get(node.name) if isinstance(node, Name) else None
        if event and event.chance:
            # No name in the file can hold a quotation mark.
            latent = f'"{event.name}"'
            tree.events[latent] = Component(latent, chance=event.chance)
            tree.events[event.name] = Component(event.name, Exponential(0))
            yield Trigger(Name(latent), (event.name,))


def _notes(tree: _Tree, spares: dict[str, Gate], blocks: dict[str, Expression]) -> Iterator[Note]:
    # Users expect the kind of gate to set the dormancy, but in Storm only `dorm` does.
    unstated, at_odds, with_pand = set(), set(), set()
    for name, gate in spares.items():
        expected = {"csp": 0.0, "hsp": 1.0}.get(tree.gates[name].words[1].lower())
        for node in reached_from(Gate("or", gate.inputs[1:]), blocks):
            if isinstance(node, Gate) and node.word == "pand":
                with_pand.add(name)
            event = tree.events.get(node.name) if isinstance(node, Name) else None
            if event and event.life and event.name in tree.hot_by_default:
                unstated.add(event.name)
            elif event and event.life and expected not in (None, event.dormancy):
                at_odds.add(event.name)
    if unstated:
        text = msg(
            "These spares have no “dorm”, so they age at full speed while they wait: {names}.",
            names=sorted(unstated)[:_NAMES_SHOWN],
        )
        yield Note("dormancy_not_given", "warning", text)
    if at_odds:
        text = msg(
            "These spares age by their own “dorm”, although their gate is csp or hsp: {names}.",
            names=sorted(at_odds)[:_NAMES_SHOWN],
        )
        yield Note("dormancy_overrides_gate", "warning", text)
    if with_pand:
        text = msg(
            "A spare of these gates holds a pand: {names}. Here a spare that can no longer fail "
            "takes the load like any other. Storm passes over it, and so gives other figures.",
            names=sorted(with_pand)[:_NAMES_SHOWN],
        )
        yield Note("pand_as_spare", "warning", text)

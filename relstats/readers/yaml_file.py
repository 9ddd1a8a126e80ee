"""YAML 1.2 files as plain values that remember their lines."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from ruamel.yaml import YAML, events
from ruamel.yaml.error import YAMLError

from relstats.messages import InputError, Message, Place, msg
from relstats.readers import limits
from relstats.readers.encoding import read_text
from relstats.readers.files import FilePath

Key = str | int

_CONSTANTS = {"": None, "~": None, "null": None, "true": True, "false": False}
_INTEGER = re.compile(r"[-+]?[0-9]{1,300}")
_FLOAT = re.compile(r"[-+]?(?:\.[0-9]+|[0-9]+\.?[0-9]*)(?:[eE][-+]?[0-9]+)?")
_INFINITY = re.compile(r"[-+]?\.inf", re.IGNORECASE)
_TEXT_TAG = "tag:yaml.org,2002:str"
_PLAIN_TAGS = {f"tag:yaml.org,2002:{name}" for name in ("int", "float", "bool", "map", "seq")}


@dataclass(frozen=True)
class _Node:
    value: Any
    line: int
    size: int = 1
    height: int = 0
    children: Mapping[Key, tuple[int, "_Node"]] = field(default_factory=dict)
    """For each key or index, the line of the key and the node of its value."""
    typed: str | None = None


@dataclass(frozen=True)
class YamlDocument:
    """`data` holds dicts, lists and scalars. Keys are text as typed, and dates stay text."""

    file: str | None
    data: Any
    _root: _Node = field(repr=False)

    def place(self, *path: Key) -> Place:
        """Where the key at the end of `path` stands, or else the nearest one that exists."""
        line, node = self._root.line, self._root
        for key in path:
            line, node = node.children.get(key, (line, node))
        return Place(self.file, line=line)

    def typed_text(self, *path: Key) -> str | None:
        """A scalar as it was typed: "1.10" for the number 1.1. None for anything else."""
        node = self._root
        for key in path:
            if key not in node.children:
                return None
            node = node.children[key][1]
        return node.typed


def read_yaml(path: FilePath) -> YamlDocument:
    return parse_yaml(read_text(path, limits.YAML_BYTES), os.fspath(path))


def parse_yaml(text: str, file: str | None = None) -> YamlDocument:
    # Text pasted from Word or a web page is indented with no-break spaces.
    text = text.lstrip("\ufeff").replace("\xa0", " ").replace("\r\n", "\n")
    try:
        root = _Builder(text, file).document()
    except YAMLError as error:
        raise _syntax_error(error, text, file) from None
    return YamlDocument(file, root.value, root)


class _Builder:
    """Builds from the parser's events, so that limits hold before anything is expanded."""

    def __init__(self, text: str, file: str | None) -> None:
        self._events = iter(YAML(typ="safe", pure=True).parse(text))
        self._file = file
        self._anchors: dict[str, _Node] = {}

    def document(self) -> _Node:
        roots: list[_Node] = []
        for event in self._events:
            if isinstance(event, events.NodeEvent):
                node = self._node(event, 0)
                if node.value is not None:
                    roots.append(node)
        if not roots:
            raise InputError(msg("the file is empty. Check that it was saved."), Place(self._file))
        if len(roots) > 1:
            problem = msg("a second document begins here. Remove the “---” line before it.")
            raise self._error(problem, roots[1].line)
        return roots[0]

    def _node(self, event: Any, depth: int) -> _Node:
        line = event.start_mark.line + 1
        if isinstance(event, events.AliasEvent):
            node = self._alias(event.anchor, line)
        else:
            self._check_extent(depth, 0, line)
            node = self._new_node(event, depth, line)
            if event.anchor:
                self._anchors[event.anchor] = node
        self._check_extent(depth + node.height, node.size, line)
        return node

    def _new_node(self, event: Any, depth: int, line: int) -> _Node:
        if event.tag not in (None, "!", _TEXT_TAG, *_PLAIN_TAGS):
            problem = msg("the tag “{tag}” has no meaning here. Remove it.", tag=str(event.tag))
            raise self._error(problem, line)
        if isinstance(event, events.ScalarEvent):
            is_text = event.style or event.tag in ("!", _TEXT_TAG)
            return _Node(event.value if is_text else _scalar(event.value), line, typed=event.value)
        value: Any
        if isinstance(event, events.MappingStartEvent):
            children = self._entries(depth)
            value = {key: child.value for key, (_, child) in children.items()}
        else:
            children = self._items(depth)
            value = [child.value for _, child in children.values()]
        size = 1 + sum(child.size for _, child in children.values())
        height = 1 + max((child.height for _, child in children.values()), default=0)
        return _Node(value, line, size, height, children)

    def _items(self, depth: int) -> dict[Key, tuple[int, _Node]]:
        items: dict[Key, tuple[int, _Node]] = {}
        while not isinstance(event := next(self._events), events.SequenceEndEvent):
            items[len(items)] = (event.start_mark.line + 1, self._node(event, depth + 1))
        return items

    def _entries(self, depth: int) -> dict[Key, tuple[int, _Node]]:
        own: dict[Key, tuple[int, _Node]] = {}
        inherited: dict[Key, tuple[int, _Node]] = {}
        while not isinstance(event := next(self._events), events.MappingEndEvent):
            line = event.start_mark.line + 1
            if not isinstance(event, events.ScalarEvent):
                raise self._error(msg("a key must be a plain name."), line)
            if event.value in own:
                problem = msg(
                    "“{key}” is given twice, first on line {first}. Keep one, or rename the other.",
                    key=event.value,
                    first=own[event.value][0],
                )
                raise self._error(problem, line)
            node = self._node(next(self._events), depth + 1)
            if event.value == "<<" and not event.style:
                inherited = self._merged(node) | inherited
            else:
                own[event.value] = (line, node)
        return inherited | own

    def _merged(self, node: _Node) -> dict[Key, tuple[int, _Node]]:
        is_list = isinstance(node.value, list)
        merged: dict[Key, tuple[int, _Node]] = {}
        for source in [child for _, child in node.children.values()] if is_list else [node]:
            if not isinstance(source.value, dict):
                raise self._error(msg("“<<” takes a mapping, or a list of them."), node.line)
            merged = dict(source.children) | merged
        return merged

    def _alias(self, name: str, line: int) -> _Node:
        if name not in self._anchors:
            problem = msg(
                "“*{name}” refers to nothing defined above. Put text that starts with * in quotes.",
                name=name,
            )
            raise self._error(problem, line)
        return self._anchors[name]

    def _check_extent(self, depth: int, size: int, line: int) -> None:
        if depth > limits.YAML_DEPTH:
            problem = msg("values are nested more than {limit} deep.", limit=limits.YAML_DEPTH)
            raise self._error(problem, line)
        if size > limits.YAML_VALUES:
            problem = msg("the file expands to more than {limit} values.", limit=limits.YAML_VALUES)
            raise self._error(problem, line)

    def _error(self, problem: Message, line: int) -> InputError:
        return InputError(problem, Place(self._file, line=line))


def _scalar(text: str) -> object:
    if text.lower() in _CONSTANTS:
        return _CONSTANTS[text.lower()]
    if _INTEGER.fullmatch(text):
        # 0017 is an asset's number, and its zeros matter.
        return text if len(text) > 1 and text.startswith("0") else int(text)
    if _FLOAT.fullmatch(text):
        return float(text)
    return float(text.replace(".", "")) if _INFINITY.fullmatch(text) else text


def _syntax_error(error: YAMLError, text: str, file: str | None) -> InputError:
    mark, opening = getattr(error, "problem_mark", None), getattr(error, "context_mark", None)
    context = getattr(error, "context", None) or ""
    is_unclosed = opening is not None and ("flow" in context or "quoted" in context)
    mark = opening if is_unclosed or mark is None else mark
    position = mark.line if mark else text.count("\n", 0, getattr(error, "position", 0))
    lines = text.split("\n")
    shown = lines[min(position, len(lines) - 1)]
    if "\t" in shown:
        problem = msg("the line has a tab. YAML needs spaces: replace it.")
    elif is_unclosed:
        problem = msg(
            "a bracket or quote opened in “{text}” is not closed, or a comma is missing.",
            text=shown.strip()[:80],
        )
    else:
        problem = msg(
            "“{text}” is not valid YAML ({cause}). Check its indentation, and put text that "
            "holds a colon in quotes.",
            text=shown.strip()[:80],
            cause=getattr(error, "problem", None) or getattr(error, "reason", ""),
        )
    return InputError(problem, Place(file, line=position + 1))

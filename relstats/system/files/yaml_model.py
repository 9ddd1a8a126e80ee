"""A model written in YAML."""

import os
import re
from collections.abc import Iterator
from pathlib import Path

from relstats.messages import Note, msg
from relstats.readers import limits
from relstats.readers.encoding import read_text
from relstats.readers.yaml_file import parse_yaml
from relstats.system.description.entry import Entry

_LIST_OF_NUMBERS = re.compile(
    r"\b(?:factors|rate|mean|scale|mu|location|reliability|probability)\s*:\s*(\[[^][]*\])"
)
_COMMA_IN_A_NUMBER = re.compile(r"[\[\s,][0-9]+,[0-9]+(?![0-9.])")


def yaml_description(path: Path) -> tuple[Entry, tuple[Note, ...]]:
    text = read_text(path, limits.YAML_BYTES)
    document = parse_yaml(text, os.fspath(path))
    return Entry(document.data, document.place), tuple(_on_commas(text))


def _on_commas(text: str) -> Iterator[Note]:
    """To YAML, [1,5] is two numbers. To many of its authors it is one and a half."""
    for number, line in enumerate(text.splitlines(), 1):
        for listed in _LIST_OF_NUMBERS.findall(line.partition(" #")[0]):
            if _COMMA_IN_A_NUMBER.search(listed) and not line.lstrip().startswith("#"):
                warning = msg(
                    "In {text} on line {line}, every comma separates two numbers. Write decimals "
                    "with a point, and put a space after a comma that separates.",
                    text=listed[:60],
                    line=number,
                )
                yield Note("comma_in_list", "warning", warning)

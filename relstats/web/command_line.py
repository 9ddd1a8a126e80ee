"""A form as the command line that would repeat it, and an example's command line as a form."""

import os
import re
import shlex
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from relstats.web.task import Task


def command_words(
    task: Task, main: str | None, values: Mapping[str, Any], lang: str, output: str
) -> list[str]:
    words = ["relstats", *task.command.split()]
    if main is not None:
        path = f"./{main}" if main.startswith("-") else main
        words += [path] if task.needs_file else ["--boundaries", path]
    for field in task.fields:
        if field.key in values:
            words += field.words(values[field.key])
    return [*words, *(() if lang == "en" else ("--lang", lang)), "-o", output]


def joined(words: Sequence[str], for_windows: bool = os.name == "nt") -> str:
    """Quoted for the shells of this machine."""
    if for_windows:
        return " ".join(_quoted_for_windows(word) for word in words)
    return " ".join(
        word if re.fullmatch(r"[\w.,=/-]+", word) else shlex.quote(word) for word in words
    )


def form_of(task: Task, command: str) -> list[tuple[str, str]]:
    """Each field's name and text. Options that have no field, such as -o, are passed over."""
    words = shlex.split(command)
    given = defaultdict(list)
    for option, text in zip(words, [*words[1:], ""], strict=True):
        given[option].append(text)
    return [
        (field.name, text)
        for field in task.fields
        if f"--{field.name}" in given
        for text in field.shown(given[f"--{field.name}"])
    ]


def _quoted_for_windows(word: str) -> str:
    # PowerShell splits a bare word at its commas.
    if re.fullmatch(r"[\w.=/-]+", word):
        return word
    return '"' + re.sub(r'(\\+)(?="|$)', r"\1\1", word).replace('"', '""') + '"'

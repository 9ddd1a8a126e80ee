"""What went wrong, and the part of the page beside which to say it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from relstats.messages import InputError, Message
from relstats.web.fields import Field

FILES = "files"
FORM = "form"


@dataclass(frozen=True)
class Problem:
    """`beside` is a field's name, FILES or FORM. `line` is a line of the main file."""

    message: Message
    beside: str = FORM
    line: int | None = None


def problem_of(error: InputError, main: str | None, fields: Sequence[Field]) -> Problem:
    place = error.place
    if place.file is not None:
        return Problem(error.message, FILES, place.line if place.file == main else None)
    named = fields_named(error.message, fields)
    return Problem(error.message, named[0].name if len(named) == 1 else FORM)


def fields_named(message: Message, fields: Sequence[Field]) -> list[Field]:
    """Messages are written for every way in, so they name a field as --option or as “keyword”."""
    text = str(message)
    options = set(re.findall(r"--([a-z][a-z-]*)", text))
    # In a message about a file, quoted words are that file's own keys and cells.
    is_about_file = any(part.template == "{place}: {problem}" for part in _parts(message))
    keywords = set() if is_about_file else set(re.findall(r"“([a-z_]+)”", text))
    return [field for field in fields if field.name in options or field.key in keywords]


def rows_named(message: Message) -> set[int]:
    rows = (part.fields.get("row") for part in _parts(message))
    return {row for row in rows if isinstance(row, int)}


def _parts(value: object) -> Iterator[Message]:
    if isinstance(value, Message):
        yield value
        value = list(value.fields.values())
    if isinstance(value, list | tuple):
        for item in value:
            yield from _parts(item)

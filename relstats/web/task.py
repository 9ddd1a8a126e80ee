"""One job of the page: its form, and the function that does it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from relstats.data.result import Result
from relstats.messages import InputError, Message, msg
from relstats.web.fields import Field


@dataclass(frozen=True)
class Group:
    """Fields that stand together. A group with a title is folded away until it is wanted."""

    fields: Sequence[Field]
    title: Message | None = None
    is_reading: bool = False
    """Its fields change how a log is read."""
    has_file: bool = False
    """It holds the task's optional file."""


@dataclass(frozen=True)
class Task:
    """`perform` takes the main file's name, or None, and the keywords of the fields.

    `takes` one log, a description with the files that it names, an optional table of
    boundaries, or no file.
    """

    command: str
    title: Message
    purpose: Message
    action: Message
    takes: Literal["log", "description", "boundaries", "nothing"]
    groups: Sequence[Group]
    perform: Callable[..., Result]
    invitation: Message | None = None
    formats: Message | None = None

    @property
    def name(self) -> str:
        return self.command.replace(" ", "-")

    @property
    def needs_file(self) -> bool:
        return self.takes in ("log", "description")

    @property
    def fields(self) -> list[Field]:
        return [field for group in self.groups for field in group.fields]

    @property
    def reading_fields(self) -> list[Field]:
        return [field for group in self.groups if group.is_reading for field in group.fields]


def read_form(
    fields: Sequence[Field], form: Mapping[str, Sequence[str]], decimal_mark: str
) -> tuple[dict[str, Any], dict[str, Message]]:
    """The keywords of the fields that are filled in, and what is wrong with each bad field."""
    values, faults = {}, {}
    for field in fields:
        texts = [text for text in form.get(field.name, ()) if text.strip()]
        try:
            if texts:
                values[field.key] = field.value_of(texts, decimal_mark)
            elif field.is_required:
                faults[field.name] = msg("Fill this in.")
        except InputError as error:
            faults[field.name] = error.problem
    return values, faults

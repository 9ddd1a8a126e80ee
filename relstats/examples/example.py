"""One entry of `relstats example`."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from relstats.messages import Message, Wording


@dataclass(frozen=True)
class Example:
    """A worked example from `datasets/`, or a blank workbook.

    `files` are names in `datasets/`, the main one first. A blank workbook has one name, and
    `write` makes it in the user's language. `command` is what to type once the files are here.
    """

    name: str
    description: Message
    files: tuple[str, ...]
    command: str
    write: Callable[[Path, Wording], None] | None = None

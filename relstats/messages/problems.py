"""What a run tells its user besides figures: notes, and errors in the input."""

import difflib
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from relstats.messages.message import Message, Text, msg

Level = Literal["info", "warning"]


@dataclass(frozen=True)
class Note:
    """An assumption or a warning. Scripts rely on `code`, a snake_case name that never changes."""

    code: str
    level: Level
    message: Message

    @property
    def text(self) -> str:
        return str(self.message)


@dataclass(frozen=True)
class Place:
    """Where in the user's files something stands. Rows and lines count from 1, as they see them."""

    file: str | None = None
    sheet: str | None = None
    row: int | None = None
    column: str | None = None
    line: int | None = None

    def parts(self) -> list[Text]:
        named: list[tuple[object, Text]] = [
            (self.file, self.file or ""),
            (self.sheet, msg("sheet “{sheet}”", sheet=self.sheet)),
            (self.row, msg("row {row}", row=self.row)),
            (self.line, msg("line {line}", line=self.line)),
            (self.column, msg("column “{column}”", column=self.column)),
        ]
        return [text for value, text in named if value is not None]

    def locate(self, problem: Message) -> Message:
        parts = self.parts()
        return msg("{place}: {problem}", place=parts, problem=problem) if parts else problem


class InputError(ValueError):
    """Input that cannot be used. The message says what is wrong and what to do about it."""

    def __init__(self, problem: Message, place: Place | None = None) -> None:
        super().__init__(problem, place)
        self.problem = problem
        self.place = place or Place()

    @property
    def message(self) -> Message:
        return self.place.locate(self.problem)

    def __str__(self) -> str:
        return str(self.message)


def nearest_spelling(word: str, known: Iterable[str]) -> Message:
    """The sentence that follows "there is no such name": a likely spelling, or the choices."""
    choices = list(known)
    by_folded = {choice.casefold(): choice for choice in choices}
    close = difflib.get_close_matches(word.casefold(), by_folded, n=1)
    if close:
        return msg("Did you mean “{name}”?", name=by_folded[close[0]])
    shown = choices if len(choices) <= 20 else [*choices[:20], "…"]
    return msg("Choose from: {names}.", names=shown)

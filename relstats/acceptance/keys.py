"""Typed access to the keys of a test description, whichever kind of file it came from."""

import datetime as dt
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace

from relstats.acceptance.checks import MOST_UNITS, require_count, require_positive
from relstats.acceptance.description import Day
from relstats.messages import InputError, Message, Place, msg, nearest_spelling
from relstats.readers.cells import Unreadable, as_cell, cell_text
from relstats.readers.dates import parse_date
from relstats.readers.numbers import require_number

KeyPath = tuple[str | int, ...]
# A spreadsheet's count of days, from 1982 to 2091, in a cell that has lost its date format.
_SERIAL_DATES = (30_000, 70_000)


@dataclass(frozen=True)
class Keys:
    """One value of the description, at `path`.

    `locate` finds a path in the user's file, and `typed` gives a scalar as it was typed there.
    """

    value: object
    locate: Callable[[KeyPath], Place] = lambda _: Place()
    typed: Callable[[KeyPath], str | None] = lambda _: None
    path: KeyPath = ()

    @property
    def place(self) -> Place:
        return self.locate(self.path)

    @property
    def name(self) -> str:
        return next((key for key in reversed(self.path) if isinstance(key, str)), "")

    def __bool__(self) -> bool:
        """Whether a value is given."""
        return self.value is not None and not (
            isinstance(self.value, str) and not self.value.strip()
        )

    def __getitem__(self, key: str) -> "Keys":
        value = self.value.get(key) if isinstance(self.value, Mapping) else None
        return replace(self, value=value, path=(*self.path, key))

    def error(self, problem: Message) -> InputError:
        return InputError(problem, self.place)

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """An error that does not know its place is put here."""
        try:
            yield
        except InputError as error:
            if error.place != Place():
                raise
            raise self.error(error.problem) from None

    @property
    def is_mapping(self) -> bool:
        return isinstance(self.value, Mapping)

    @property
    def is_list(self) -> bool:
        is_many = isinstance(self.value, Iterable) and getattr(self.value, "ndim", 1) > 0
        return is_many and not isinstance(self.value, str | bytes | Mapping)

    def names(self) -> list[str]:
        return [str(key) for key in self.value] if isinstance(self.value, Mapping) else []

    def only(self, known: Collection[str]) -> None:
        """Refuse anything but a mapping of these keys: a misspelt key must not be ignored."""
        if self and not self.is_mapping:
            raise self.error(
                msg("“{name}” must hold keys such as: {keys}.", name=self.name, keys=list(known))
            )
        for key in self.names():
            if key in known:
                continue
            hint = nearest_spelling(key, known)
            if key.isdigit():
                hint = msg("Write decimals with a point: in braces, a comma starts another key.")
            elif ":" in key:
                hint = msg("Put a space after the colon.")
            raise self[key].error(msg("“{name}” is not a key here. {hint}", name=key, hint=hint))

    def required(self, hint: Message) -> "Keys":
        if not self:
            raise self.error(msg("“{name}” is missing. {hint}", name=self.name, hint=hint))
        return self

    def items(self) -> list["Keys"]:
        """The items of a list. A lone value is a list of one."""
        if not (self.is_list and isinstance(self.value, Iterable)):
            return [self] if self else []
        return [
            replace(self, value=item, path=(*self.path, position))
            for position, item in enumerate(self.value)
        ]

    def number(self) -> float:
        if self.is_list or self.is_mapping:
            raise self.error(msg("“{name}” takes one number.", name=self.name))
        return require_number(as_cell(self.value), self.place)

    def checked(self, check: Callable[[float], float]) -> float | None:
        with self.blamed():
            return check(self.number()) if self else None

    def positive(self) -> float | None:
        return self.checked(lambda value: require_positive(value, self.name))

    def count(self, least: int = 0, most: int = MOST_UNITS) -> int | None:
        with self.blamed():
            return require_count(self.number(), self.name, least, most) if self else None

    def text(self, separator: str = "\n") -> str | None:
        """The user's words. The items of a list are joined."""
        if self.is_mapping:
            raise self.error(
                msg("“{name}” takes text. Put text that holds a colon in quotes.", name=self.name)
            )
        if self.is_list:
            return separator.join(filter(None, (item.text() for item in self.items()))) or None
        cell = as_cell(self.value)
        if isinstance(cell, Unreadable):
            raise self.error(cell.problem)
        if cell is None or isinstance(self.value, str):
            return cell_text(cell) or None
        return self.typed(self.path) or cell_text(cell)

    def day(self) -> Day | None:
        if isinstance(self.value, dt.date):
            return self.value
        if isinstance(self.value, float) and _SERIAL_DATES[0] < self.value < _SERIAL_DATES[1]:
            return parse_date(self.value)
        text = self.text()
        try:
            return dt.datetime.fromisoformat(text) if text and "-" in text else text
        except ValueError:
            return text

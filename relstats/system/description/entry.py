"""A value of a model's description that knows where it stands."""

from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from relstats.messages import InputError, Message, Place, msg, nearest_spelling

Key = str | int
Locate = Callable[..., Place]
"""From the keys that lead to a value, to its place in the file."""


def nowhere(*_: Key) -> Place:
    return Place()


@dataclass(frozen=True, eq=False)
class Entry:
    value: Any
    locate: Locate = nowhere
    path: tuple[Key, ...] = ()

    @property
    def place(self) -> Place:
        return self.locate(*self.path)

    @property
    def key(self) -> str:
        return next((key for key in reversed(self.path) if isinstance(key, str)), "")

    @property
    def shown(self) -> str:
        return "" if self.value is None else str(self.value)[:60]

    def __bool__(self) -> bool:
        """Whether anything was given."""
        return self.value is not None

    def __getitem__(self, key: str) -> "Entry":
        return self._inner(key, self.value.get(key) if isinstance(self.value, Mapping) else None)

    def named(self, allowed: Collection[str] | None = None) -> dict[str, "Entry"]:
        """The entries of a mapping, with no keys but those `allowed`."""
        if not self:
            return {}
        if not isinstance(self.value, Mapping):
            raise self.error(
                msg(
                    "“{name}” needs keys with values, as in {{key: value}}, but is “{text}”.",
                    name=self.key,
                    text=self.shown,
                )
            )
        entries = {str(key): self._inner(str(key), value) for key, value in self.value.items()}
        for key, entry in entries.items():
            if allowed is not None and key not in allowed:
                raise entry.error(_unknown_key(key, allowed))
        return entries

    def listed(self) -> list["Entry"]:
        """The items of a list. A single value is a list of one."""
        if isinstance(self.value, list | tuple):
            return [self._inner(index, item) for index, item in enumerate(self.value)]
        return [self] if self else []

    def text(self) -> str:
        if isinstance(self.value, Mapping | list | tuple) or not str(self.shown).strip():
            raise self.error(
                msg("“{name}” needs one text, but is “{text}”.", name=self.key, text=self.shown)
            )
        is_whole = isinstance(self.value, float) and self.value.is_integer()
        return str(int(self.value) if is_whole else self.value).strip()

    def choice(self, choices: Collection[str]) -> str:
        word = self.text().lower()
        if word not in choices:
            problem = msg(
                "“{name}” cannot be “{text}”. {hint}",
                name=self.key,
                text=self.shown,
                hint=nearest_spelling(word, choices),
            )
            raise self.error(problem)
        return word

    def require(self, key: str) -> "Entry":
        if not self[key]:
            raise self.error(msg("“{name}” is missing from “{owner}”.", name=key, owner=self.key))
        return self[key]

    def error(self, problem: Message) -> InputError:
        place = self.place
        if place.line is None and place.row is None and self.path:
            where = ".".join(map(str, self.path))
            problem = msg("{place}: {problem}", place=where, problem=problem)
        return DescriptionError(problem, place)

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Give this entry's place to any error that has none."""
        try:
            yield
        except InputError as error:
            if isinstance(error, DescriptionError) or error.place != Place():
                raise
            raise self.error(error.problem) from None

    def _inner(self, key: Key, value: object) -> "Entry":
        return Entry(value, self.locate, (*self.path, key))


class DescriptionError(InputError):
    """Already says where it is, if only by its keys."""


def _unknown_key(key: str, allowed: Collection[str]) -> Message:
    if key[:1].isdigit():
        return msg(
            "“{name}” is not a key. If it is the end of a number with a decimal comma, write a "
            "point.",
            name=key,
        )
    return msg("“{name}” is not a key here. {hint}", name=key, hint=nearest_spelling(key, allowed))

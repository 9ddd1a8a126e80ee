"""The kinds of field on a form. Each is one option of a command and one keyword of its function."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, ClassVar

from relstats.messages import InputError, Message, Text, nearest_spelling
from relstats.web import entries


@dataclass(frozen=True)
class Field:
    """A line of text. `name` is the option without its dashes; `usual` stands when it is empty."""

    control: ClassVar[str] = "line"

    name: str
    label: Message
    _: KW_ONLY
    keyword: str = ""
    hint: Message | None = None
    usual: Text | float | None = None
    is_required: bool = False

    @property
    def key(self) -> str:
        return self.keyword or self.name.replace("-", "_")

    def value_of(self, texts: Sequence[str], decimal_mark: str) -> Any:
        """The keyword's value, from what the browser sent."""
        return texts[0]

    def words(self, value: Any) -> list[str]:
        """The same value on a command line."""
        return [word for text in self._option_texts(value) for word in (f"--{self.name}", text)]

    def shown(self, option_texts: Sequence[str]) -> list[str]:
        """What to put in the form, given what follows the option on a command line."""
        return list(option_texts)

    def _option_texts(self, value: Any) -> list[str]:
        return [_spelled(item) for item in (value if isinstance(value, list) else [value])]


@dataclass(frozen=True)
class Number(Field):
    read: Callable[[str], float] = entries.number

    def value_of(self, texts: Sequence[str], decimal_mark: str) -> Any:
        return self.read(texts[0].strip())


@dataclass(frozen=True)
class Numbers(Number):
    """`is_joined`: the option takes one comma list, and is not repeated."""

    is_joined: bool = False

    def value_of(self, texts: Sequence[str], decimal_mark: str) -> Any:
        return entries.listed(texts[0], self.read, decimal_mark)

    def shown(self, option_texts: Sequence[str]) -> list[str]:
        return [",".join(option_texts).replace(",", "; ")]

    def _option_texts(self, value: Any) -> list[str]:
        return [_spelled(value)] if self.is_joined else super()._option_texts(value)


@dataclass(frozen=True)
class NamedNumbers(Field):
    control = "lines"

    takes_lists: bool = False

    def value_of(self, texts: Sequence[str], decimal_mark: str) -> Any:
        def read(text: str) -> float | list[float]:
            if self.takes_lists:
                return entries.listed(text, entries.number, decimal_mark)
            return entries.number(text)

        return entries.named(texts[0], read)

    def shown(self, option_texts: Sequence[str]) -> list[str]:
        return ["\n".join(option_texts).replace("=", " = ").replace(",", "; ")]

    def _option_texts(self, value: Any) -> list[str]:
        return [f"{name}={_spelled(given)}" for name, given in value.items()]


@dataclass(frozen=True)
class Choice(Field):
    """The choice named "" leaves the option out."""

    control = "choice"

    choices: Mapping[str, Text] = field(default_factory=dict)

    def value_of(self, texts: Sequence[str], decimal_mark: str) -> Any:
        return self._checked(texts[0])

    def _checked(self, text: str) -> str:
        if text not in self.choices:
            raise InputError(nearest_spelling(text, filter(None, self.choices)))
        return text


@dataclass(frozen=True)
class Ticks(Choice):
    control = "ticks"

    def value_of(self, texts: Sequence[str], decimal_mark: str) -> Any:
        return [self._checked(text) for text in texts]


@dataclass(frozen=True)
class Switch(Field):
    control = "switch"

    def value_of(self, texts: Sequence[str], decimal_mark: str) -> Any:
        return True

    def words(self, value: Any) -> list[str]:
        return [f"--{self.name}"]

    def shown(self, option_texts: Sequence[str]) -> list[str]:
        return ["on"]


@dataclass(frozen=True)
class Picked(Field):
    """Chosen among the sheets, columns or cells of a log, so it is drawn with the log's table."""

    control = "table"

    is_repeatable: bool = False

    def value_of(self, texts: Sequence[str], decimal_mark: str) -> Any:
        return list(texts) if self.is_repeatable else texts[0]


def _spelled(value: object) -> str:
    if isinstance(value, list):
        return ",".join(map(_spelled, value))
    return repr(value).removesuffix(".0") if isinstance(value, float) else str(value)

"""A translatable sentence, and the wording that turns it into text."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass, field
from numbers import Integral, Real
from string import Formatter

from relstats.messages.numbers import format_number


@dataclass(frozen=True)
class Message:
    """An English template and the values of its fields. Build it with `msg` or `counted`.

    A field is a number, a date, the user's own text, another message, or a list of those.
    `{x}` gives a float four significant digits, `{x:6}` six, and `{x:%}` shows it in per cent.
    """

    template: str
    fields: Mapping[str, object] = field(default_factory=dict, hash=False)
    plural: str | None = None

    def __str__(self) -> str:
        return ENGLISH.say(self)


Text = Message | str
"""A message is translated. A plain string is the user's text or a symbol, and never is."""


def msg(template: str, /, **fields: object) -> Message:
    """A sentence. The template must be a literal, so that catalogues can be extracted."""
    return Message(template, fields)


def counted(singular: str, plural: str, /, count: int, **fields: object) -> Message:
    """A sentence whose form depends on its field `count`."""
    return Message(singular, {"count": count, **fields}, plural)


class Wording:
    """Turns messages and their fields into English. Other languages override the parts."""

    list_separator = ", "

    def template(self, message: Message) -> str:
        if message.plural is not None and message.fields["count"] != 1:
            return message.plural
        return message.template

    def number(self, value: float, digits: int = 4) -> str:
        return format_number(value, digits)

    def date(self, value: dt.date) -> str:
        if not isinstance(value, dt.datetime):
            return value.isoformat()
        if value.time() == dt.time():
            return value.date().isoformat()
        return value.isoformat(" ", "seconds" if value.second else "minutes")

    def say(self, value: object, style: str = "") -> str:
        if isinstance(value, Message):
            return self._sentence(value)
        if isinstance(value, list | tuple):
            return self.list_separator.join(self.say(item, style) for item in value)
        if isinstance(value, dt.date):
            return self.date(value)
        if isinstance(value, Real):
            return self._figure(value, style)
        return "—" if value is None else str(value)

    def _figure(self, value: Real, style: str) -> str:
        if style == "%":
            share = float(value)
            # Enough digits that 99.9997% does not become 100%.
            digits = len(format_number(share, 3)) - 2 if 0.9 < share < 1 else 3
            return self.number(100 * share, max(digits, 3)) + "%"
        if isinstance(value, Integral):
            return str(value)
        return self.number(float(value), int(style or 4))

    def _sentence(self, message: Message) -> str:
        pieces = []
        for literal, name, style, _ in Formatter().parse(self.template(message)):
            pieces.append(literal)
            if name is not None:
                pieces.append(self.say(message.fields[name], style or ""))
        return "".join(pieces)


ENGLISH = Wording()

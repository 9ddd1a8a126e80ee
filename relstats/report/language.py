"""The wording of each language: its sentences, its plural forms, its numbers and its dates."""

import datetime as dt
import re
from dataclasses import dataclass
from functools import cache

from relstats.messages import InputError, Message, Wording, msg, nearest_spelling

LANGUAGES = ("en", "ru", "uk")

NO_BREAK_SPACE = "\u00a0"
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_THOUSANDS = re.compile(r"(?<=\d)(?=(\d{3})+$)")
# XML cannot hold these, and a terminal would obey some of them.
_CONTROLS = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True)
class Numeral:
    """A number already rounded and written as Python writes it, such as "0.50" or "2.0e-5"."""

    text: str
    suffix: str = ""

    def __str__(self) -> str:
        return self.text + self.suffix


class Language(Wording):
    """A `typeset` language writes 12 500 and 2·10⁻⁵ where a terminal gets 12500 and 2e-5."""

    def __init__(self, code: str, *, typeset: bool = False) -> None:
        self.code = code
        self.typeset = typeset
        self.decimal_mark = "." if code == "en" else ","

    def template(self, message: Message) -> str:
        if self.code == "en":
            return super().template(message)
        from relstats.report.translations.catalogues import translations

        forms = translations(self.code).get((message.template, message.plural))
        if forms is None:
            return super().template(message)
        if message.plural is None:
            return forms[0]
        return forms[_east_slavic_form(int(str(message.fields["count"])))]

    def number(self, value: float, digits: int = 4) -> str:
        return self.numeral(super().number(value, digits))

    def numeral(self, text: str) -> str:
        mantissa, _, exponent = text.partition("e")
        whole, point, fraction = mantissa.partition(".")
        if self.typeset and len(whole.lstrip("-")) > 4:
            whole = _THOUSANDS.sub(NO_BREAK_SPACE, whole)
        mantissa = whole + (self.decimal_mark if point else "") + fraction
        if not self.typeset:
            return f"{mantissa}e{exponent}" if exponent else mantissa
        mantissa = mantissa.replace("-", "−")
        return f"{mantissa}·10{exponent.translate(_SUPERSCRIPTS)}" if exponent else mantissa

    def date(self, value: dt.date) -> str:
        if self.code == "en":
            return super().date(value)
        day, space, time = super().date(value).partition(" ")
        return ".".join(reversed(day.split("-"))) + space + time

    def say(self, value: object, style: str = "") -> str:
        if isinstance(value, Numeral):
            return self.numeral(value.text) + value.suffix
        if isinstance(value, str):
            return _CONTROLS.sub(" ", value.replace("\r\n", "\n"))
        if isinstance(value, list | tuple) and self.decimal_mark == ",":
            items = [self.say(item, style) for item in value]
            has_decimals = any(re.search(r"\d,\d", item) for item in items)
            return ("; " if has_decimals else ", ").join(items)
        return super().say(value, style)

    def with_unit(self, label: object, unit: object) -> str:
        return self.say(label) if unit is None else f"{self.say(label)}, {self.say(unit)}"


@cache
def wording_for(lang: str, *, typeset: bool = False) -> Language:
    code = lang.strip().lower()
    if code not in LANGUAGES:
        hint = nearest_spelling("uk" if code == "ua" else lang, LANGUAGES)
        raise InputError(msg("There is no language “{name}”. {hint}", name=lang, hint=hint))
    return Language(code, typeset=typeset)


def _east_slavic_form(count: int) -> int:
    """Which of three forms goes with a count: that of 1, of 2 or of 5."""
    if 11 <= count % 100 <= 14:
        return 2
    return {1: 0, 2: 1, 3: 1, 4: 1}.get(count % 10, 2)

"""Units of life as headers and cells name them: "Наработка, тыс. км", "life_h", "10^3 cycles"."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from relstats.readers.vocabulary import Hit, find_phrases, has_cyrillic, words_of

UNDECIDED = "?"
"""The unit "год", in a file whose language is not known: a Russian year or a Ukrainian hour."""

_POWER_OF_TEN = re.compile(
    r"[x×*·]?\s*(?:10\^|1[eE]\+?)(\d)\b|[x×*·]?\s*10([²³⁴⁵⁶])|[x×*]\s*1(0+)\b"
)
# Handbooks write "N·10⁻³" over numbers that are thousands.
_SHRUNK_SYMBOL = re.compile(r"(\w{1,2}?) ?[·×*xх] ?10(?:\^\(?[-−–]|⁻)([1-9²³⁴⁵⁶])\)?(?=,| ?\(|$)")
_JOINED_MULTIPLIER = re.compile(r"\b(k|[Kk]ilo|M|[Mm]ega)(?=[Cc]yc|[Hh](?:rs?|ours)?\b|[Mm]iles)")
_SET_APART = re.compile(r"[(\[]([^()\[\]]*)[)\]]|[,/]([^,()\[\]]*)$")


class Scale(NamedTuple):
    """A number in a cell stands for `factor` times as many of `unit`."""

    unit: str | None = None
    factor: float = 1.0


@lru_cache(maxsize=1024)
def scale_named(text: str, language: str | None = None) -> Scale | None:
    """The scale that `text` names, if it says nothing else."""
    scale, rest = _take_scale(text, language, is_set_apart=True)
    return scale if scale != Scale() and set(rest) <= {"in", "of", "в", "у"} else None


@lru_cache(maxsize=1024)
def split_header(header: str, language: str | None = None) -> tuple[tuple[str, ...], Scale]:
    """A header's words without its unit, and the scale that it names."""
    if match := _SHRUNK_SYMBOL.match(header):
        words, rest = split_header(match[1] + header[match.end() :], language)
        return words, Scale(rest.unit, rest.factor * 10.0 ** unicodedata.digit(match[2]))
    for match in _SET_APART.finditer(header):
        scale = scale_named(match[1] or match[2] or "", language)
        # S/N, F/S and м/ч are not a name followed by a unit.
        if scale and not re.search(r"(?<!\w)\w{0,2}/$", header[: match.start() + 1]):
            return words_of(f"{header[: match.start()]} {header[match.end() :]}"), scale
    return words_of(header), _take_scale(header, language, is_set_apart=False)[0]


def _take_scale(text: str, language: str | None, is_set_apart: bool) -> tuple[Scale, list[str]]:
    factor = 1.0
    if power := _POWER_OF_TEN.search(text):
        # Superscript digits have a numeric value too.
        exponent = len(power[3]) if power[3] else unicodedata.digit(power[1] or power[2])
        factor = 10.0**exponent
        text = _POWER_OF_TEN.sub(" ", text)
    text = _JOINED_MULTIPLIER.sub(lambda m: "thousand " if m[1][0] in "kK" else "million ", text)
    words = words_of(text)
    units = [hit for hit in find_phrases("units", words) if is_set_apart or _is_clear(hit, words)]
    units = [hit for hit in units if hit.start == units[-1].start]
    multipliers = [
        hit
        for hit in find_phrases("multipliers", words)
        if (units and hit.end == units[0].start)
        or (len(words[hit.start]) > 1 and not words[hit.start].startswith("1"))
    ][:1]
    if multipliers:
        factor *= float(multipliers[0].phrase.meaning)
    taken = {position for hit in units + multipliers for position in range(hit.start, hit.end)}
    rest = [word for position, word in enumerate(words) if position not in taken]
    return Scale(_unit_of(units, words, language), factor), rest


def _is_clear(hit: Hit, words: tuple[str, ...]) -> bool:
    """Whether a word in the run of a header can be trusted to be its unit."""
    word, is_last = words[hit.start], hit.end == len(words) > 1
    if len(word) <= 2 and hit.end - hit.start == 1:
        return (is_last and word not in ("s", "с", "г", "р")) or word in ("km", "км")
    # In Ukrainian, час is "time". In "за 2023 год", год is a date.
    if word == "час":
        return is_last and not re.search("[іїє]|анн", " ".join(words))
    if hit.start and words[hit.start - 1].isdigit():
        return False
    return word not in ("min", "second", "мин") or is_last


def _unit_of(hits: list[Hit], words: tuple[str, ...], language: str | None) -> str | None:
    units = {hit.phrase.meaning for hit in hits}
    if len(units) > 1 and has_cyrillic(words[hits[0].start]):
        units = {hit.phrase.meaning for hit in hits if hit.phrase.language == language}
        return units.pop() if units else UNDECIDED
    return units.pop() if units else None

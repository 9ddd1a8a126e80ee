"""The words that logs use, from the files in `words/`, and how they are matched."""

import re
import tomllib
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, lru_cache
from importlib.resources import files

LANGUAGES = ("en", "ru", "uk")

_CAMEL_JOINT = re.compile(r"(?<=[a-zа-яії]{2})(?=[A-ZА-ЯІЇ])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
_WORD = re.compile(r"[^\W\d_]+|\d+|[№#%]")
_CYRILLIC = re.compile("[а-яёіїєґ]", re.IGNORECASE)
_LATIN, _LOOKALIKES = "aceiopxykmthb", "асеіорхукмтнв"
_TO_CYRILLIC = str.maketrans(_LATIN, _LOOKALIKES)
_SPELLING = str.maketrans("ёґ", "ег", "'’ʼ`\xad\u200b\ufeff")
_LONGEST_TEXT = 200


@dataclass(frozen=True)
class Phrase:
    """Words that together have a meaning. A word that ends in * takes any ending."""

    words: tuple[str, ...]
    meaning: str
    language: str
    is_whole: bool
    """Written with a leading =: it counts only where it is all that the cell says."""

    def stands_at(self, words: tuple[str, ...], start: int) -> bool:
        part = words[start : start + len(self.words)]
        return len(part) == len(self.words) and all(
            word.startswith(own[:-1]) if own.endswith("*") else word == own
            for own, word in zip(self.words, part, strict=True)
        )


@dataclass(frozen=True)
class Hit:
    phrase: Phrase
    start: int

    @property
    def end(self) -> int:
        return self.start + len(self.phrase.words)


@lru_cache(maxsize=4096)
def words_of(text: str) -> tuple[str, ...]:
    """Lower-case words without punctuation. "FailDate" and "fail_date" are both two words."""
    text = _CAMEL_JOINT.sub(" ", unicodedata.normalize("NFC", text[:_LONGEST_TEXT]))
    words = _WORD.findall(text.casefold().translate(_SPELLING))
    # A Latin letter inside a Cyrillic word is a slip of the keyboard, or cp866's missing і.
    return tuple(word.translate(_TO_CYRILLIC) if has_cyrillic(word) else word for word in words)


def fold(text: str) -> str:
    return " ".join(words_of(text))


def label_key(text: str) -> str:
    """What two spellings of one name share: no case, single spaces, one alphabet."""
    text = " ".join(unicodedata.normalize("NFKC", text).casefold().split())
    return text.translate(_SPELLING).translate(_TO_CYRILLIC)


def has_cyrillic(text: str) -> bool:
    return _CYRILLIC.search(text) is not None


def find_phrases(section: str, words: tuple[str, ...]) -> list[Hit]:
    """The phrases of a section among `words`, less those that lie inside a longer one."""
    index = _index(section)
    hits = [
        Hit(phrase, start)
        for start, word in enumerate(words)
        for phrase in index.get(word[:2], ())
        if phrase.stands_at(words, start)
        and (not phrase.is_whole or len(phrase.words) == len(words))
    ]
    return [hit for hit in hits if not any(_lies_inside(hit, other) for other in hits)]


def whole_phrases(section: str, text: str) -> list[Phrase]:
    """The phrases of a section that make up all of `text`."""
    words = words_of(text)
    hits = find_phrases(section, words)
    return [hit.phrase for hit in hits if len(hit.phrase.words) == len(words)]


@lru_cache(maxsize=4096)
def meanings_of(section: str, text: str) -> frozenset[str]:
    return frozenset(phrase.meaning for phrase in whole_phrases(section, text))


def unit_named(text: str, language: str | None = None) -> str | None:
    """The unit that `text` names, if it names just one in this language."""
    phrases = whole_phrases("units", text)
    units = {phrase.meaning for phrase in phrases}
    if len(units) > 1:
        units = {phrase.meaning for phrase in phrases if phrase.language == language}
    return units.pop() if len(units) == 1 else None


def count_known_words(text: str) -> int:
    words = {word for part in set(text.split()) for word in words_of(part) if len(word) > 2}
    sections = ("headers", "status", "units", "months")
    return sum(any(find_phrases(section, (word,)) for section in sections) for word in words)


def slavic_language(texts: list[str]) -> str | None:
    """Russian or Ukrainian, where letters or known words show which."""
    joined = " ".join(texts).casefold()
    lead = len(re.findall("[іїєґ]", joined)) - len(re.findall("[ыэъё]", joined))
    for text in texts:
        for section in ("headers", "status"):
            languages = {hit.phrase.language for hit in find_phrases(section, words_of(text))}
            lead += ("uk" in languages) - ("ru" in languages)
    return None if lead == 0 else "uk" if lead > 0 else "ru"


def _lies_inside(hit: Hit, other: Hit) -> bool:
    is_shorter = hit.end - hit.start < other.end - other.start
    return is_shorter and other.start <= hit.start and hit.end <= other.end


@cache
def _word_file(language: str) -> dict[str, dict[str, list[str]]]:
    source = files("relstats.readers") / "words" / f"{language}.toml"
    return tomllib.loads(source.read_text(encoding="utf-8"))


def phrases(section: str) -> Iterator[Phrase]:
    for language in LANGUAGES:
        for meaning, entries in _word_file(language).get(section, {}).items():
            for entry in entries:
                yield Phrase(tuple(entry.lstrip("=").split()), meaning, language, entry[0] == "=")


@cache
def _index(section: str) -> dict[str, list[Phrase]]:
    index: dict[str, list[Phrase]] = {}
    for phrase in phrases(section):
        index.setdefault(phrase.words[0][:2], []).append(phrase)
    return index

"""Which encoding a text file is in: its mark, then UTF-8, then the one that gives real words."""

import codecs
import os
import re
from dataclasses import dataclass

from relstats.messages import InputError, Level, Place, msg
from relstats.readers.files import FilePath, read_bytes
from relstats.readers.vocabulary import count_known_words

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# koi8-u has the letters of koi8-r in the same places, and the Ukrainian ones besides.
_CODE_PAGES = ("cp1251", "cp1252", "cp866", "koi8-u", "mac-cyrillic")
_SAMPLE_BYTES = 20_000
_BLOCK_BYTES = 2**22

_FOREIGN_RUN = re.compile(r"[A-Za-z]*[^\x00-\x7f](?:[A-Za-z]|[^\x00-\x7f])*")
_USUAL_SIGNS = re.compile("[\xa0№–—«»°±×·…’“”€£µ²³§]")
_CYRILLIC_WORD = re.compile("[А-ЯЁІЇЄҐ]?[а-яёіїєґ]+|[А-ЯЁІЇЄҐ]+")
_WESTERN_WORD = re.compile("[A-ZÀ-Þ]?[a-zß-ÿ]+|[A-ZÀ-Þ]+")
_COMMON_LETTERS = frozenset("оеаинтсрвлі")


@dataclass(frozen=True)
class Encoding:
    name: str
    doubt: Level | None = None
    """How loudly to say that the encoding is a guess. None if it is not one."""


def read_text(path: FilePath, limit: int | None = None) -> str:
    """A model or a test description. Unlike a log, it is no table and takes no --encoding."""
    content = read_bytes(path, limit)
    try:
        return content.decode(find_encoding(content, None, Place(os.fspath(path))).name)
    except InputError as error:
        problem = msg("the text cannot be read. Save the file again as plain text in UTF-8.")
        raise InputError(problem, error.place) from None


def find_encoding(content: bytes, stated: str | None, place: Place) -> Encoding:
    """An encoding in which the whole of `content` is valid."""
    marked = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    certain = marked or (_known(stated) if stated else _unmarked_utf16(content))
    if certain:
        _require_valid(content, certain, place)
        return Encoding(certain)
    head = content[:_SAMPLE_BYTES].rstrip(b"\0")
    if len(re.findall(rb"[\0-\x08\x0e-\x19]", head)) > 1 + len(head) / 100:
        raise InputError(
            msg("this is neither text nor a workbook. Save the table as .xlsx or .csv."), place
        )
    if _first_fault(content, "utf-8") is None:
        return Encoding("utf-8")
    sample = _foreign_sample(content)
    foreign = re.sub(r"[\x00-\x7f]", "", sample.decode("utf-8", "replace"))
    if foreign.count("\ufffd") < len(foreign) / 3:
        # Damaged UTF-8: a code page would turn every word of it into nonsense.
        _require_valid(content, "utf-8", place)
    return _likeliest_code_page(content, sample, place)


def _known(name: str) -> str:
    try:
        b"ab  ".decode(name, "ignore")
    except LookupError:
        raise InputError(
            msg(
                "The encoding “{name}” is not known. Try utf-8, utf-16, cp1251, cp866, koi8-r or "
                "cp1252.",
                name=name,
            )
        ) from None
    return name


def _unmarked_utf16(content: bytes) -> str | None:
    head = content[:_SAMPLE_BYTES]
    for name, high in (("utf-16-le", head[1::2]), ("utf-16-be", head[0::2])):
        # The high byte is 0 for Latin letters and digits, and 4 for Cyrillic.
        if high.count(0) and high.count(0) + high.count(4) > 0.9 * len(high) and any(head):
            return name
    return None


def _first_fault(content: bytes, name: str) -> int | None:
    decoder = codecs.getincrementaldecoder(name)()
    for start in range(0, len(content), _BLOCK_BYTES):
        end = start + _BLOCK_BYTES
        try:
            decoder.decode(content[start:end], final=end >= len(content))
        except UnicodeError as error:
            return start + int(getattr(error, "start", 0))
    return None


def _require_valid(content: bytes, name: str, place: Place) -> None:
    # utf-8-sig would count from after its mark.
    name = name.removesuffix("-sig")
    fault = _first_fault(content, name)
    if fault is not None:
        raise InputError(
            msg(
                "the text is not valid {encoding}. Name its encoding with --encoding, or save the "
                "file again as UTF-8.",
                encoding=name,
            ),
            Place(place.file, line=content.count(b"\n", 0, fault) + 1),
        )


def _foreign_sample(content: bytes) -> bytes:
    first = re.search(rb"[\x80-\xff]", content)
    start = max(first.start() - 100, 0) if first else 0
    return content[start : start + _SAMPLE_BYTES]


def _likeliest_code_page(content: bytes, sample: bytes, place: Place) -> Encoding:
    valid = [name for name in _CODE_PAGES if _first_fault(content, name) is None]
    scores = {name: _plausibility(sample.decode(name)) for name in valid}
    best = max(scores, key=scores.__getitem__)
    if scores[best] > 0:
        words = " ".join(_FOREIGN_RUN.findall(sample.decode(best)))
        has_letters = any(letter.isalpha() and not letter.isascii() for letter in words)
        is_clear = best == "cp1252" or not has_letters or count_known_words(words) > 0
        return Encoding(best, "info" if is_clear else "warning")
    import charset_normalizer

    match = charset_normalizer.from_bytes(sample).best()
    name = match.encoding if match else best
    _require_valid(content, name, place)
    return Encoding(name, "warning")


def _plausibility(text: str) -> float:
    """High where the letters beyond ASCII form words, and higher where we know the words."""
    runs = _FOREIGN_RUN.findall(text)
    # Between two digits stands a space or a dash, never a letter.
    score = -2.0 * len(re.findall(r"\d[^\W\x00-\x7f]\d", text))
    for run in runs:
        score += 0.3 * len(_USUAL_SIGNS.findall(run))
        for word in _USUAL_SIGNS.sub(" ", run).split():
            foreign = sum(not letter.isascii() for letter in word)
            if _CYRILLIC_WORD.fullmatch(word):
                common = sum(letter in _COMMON_LETTERS for letter in word.lower())
                score += (0.2 * foreign + common) * (0.8 if word.isupper() else 1)
            elif _WESTERN_WORD.fullmatch(word) and foreign <= len(word) / 2:
                score += foreign
            else:
                score -= foreign
    return score + 10 * count_known_words(" ".join(runs))

"""What one value of a status column says about a unit."""

import re
from functools import lru_cache

from relstats.readers.cells import Cell, cell_text
from relstats.readers.numbers import read_number
from relstats.readers.vocabulary import find_phrases, label_key, meanings_of, words_of

_VERDICTS = frozenset({"failed", "survived", "planned"})
_MARKS = {
    "+": "plus",
    "✓": "plus",
    "✔": "plus",
    "*": "plus",
    "-": "minus",
    "–": "minus",
    "—": "minus",
}
_LEGEND = re.compile(r"(?<!\w)(\w{1,3})\s*[=:–—-]\s*([^\W\d_][^,;/()\d=]*)")


@lru_cache(maxsize=4096)
def status_meaning(cell: Cell) -> str | None:
    """One of failed, survived, planned, repaired, yes, no, plus and minus; or None."""
    text = cell_text(cell)
    if text in _MARKS:
        return _MARKS[text]
    number = read_number(text, "point")
    if number is not None:
        return {0.0: "no", 1.0: "yes"}.get(number)
    if "?" in text:
        return None
    whole = meanings_of("status", text) - {"doubt"}
    if whole:
        return min(whole) if len(whole) == 1 else None
    hits = find_phrases("status", words_of(text))
    if any(hit.phrase.meaning == "doubt" for hit in hits):
        return None
    # A lone letter inside a longer text is no status.
    found = {hit.phrase.meaning for hit in hits if len("".join(hit.phrase.words)) > 3} & _VERDICTS
    return None if not found or ("failed" in found and len(found) > 1) else min(found)


def is_plain_status(cell: Cell) -> bool:
    """A known word and nothing else, which says failed or not whatever the header."""
    return bool(meanings_of("status", cell_text(cell)) & _VERDICTS)


def legend_of(header: str) -> dict[str, bool]:
    """The codes that a header explains, as in "Status (1 = censored, 0 = failed)": is it failed?"""
    legend = explained_codes(header)
    if set(legend) in ({"0"}, {"1"}):
        ((code, is_failed),) = legend.items()
        legend["0" if code == "1" else "1"] = not is_failed
    return legend


def explained_codes(text: str) -> dict[str, bool]:
    meant = {code: status_meaning(words.strip()) for code, words in _LEGEND.findall(text)}
    return {value_key(code): said == "failed" for code, said in meant.items() if said in _VERDICTS}


def value_key(cell: Cell) -> str:
    """What a cell shares with the same value typed as an option: 1, 1.0 and "1,0" are one."""
    text = cell_text(cell)
    if re.fullmatch(r"-?(?:0|[1-9]\d*)[.,]\d{1,2}", text):
        text = cell_text(read_number(text, "point"))
    return label_key(text)

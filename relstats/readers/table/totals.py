"""The labels of rows that sum up other rows."""

from functools import cache
from itertools import compress
from operator import itemgetter

from relstats.readers.cells import Cell, Unreadable, texts_among
from relstats.readers.vocabulary import find_phrases, meanings_of, phrases, words_of

_SUMMARIES = ("total", "statistic")
_MARKS = "#/Σ∑-=_`+:|─"
_LAST_FORMULAS = 20


@cache
def _label_starts() -> frozenset[str]:
    return frozenset(
        phrase.words[0][:2] for phrase in phrases("rows") if phrase.meaning in _SUMMARIES
    )


def possible_labels(cells: list[Cell]) -> set[Cell]:
    """A quick sieve, since nearly every cell of a long column is no label."""
    texts = texts_among(cells)
    start_of = itemgetter(slice(2))
    wanted = {
        start
        for start in set(map(start_of, texts))
        if start[0] in _MARKS or start.lower() in _label_starts()
    }
    labels: set[Cell] = {cell for cell in cells[-_LAST_FORMULAS:] if isinstance(cell, Unreadable)}
    if wanted:
        labels.update(compress(texts, map(wanted.__contains__, map(start_of, texts))))
    return labels


def is_total_label(text: str) -> bool:
    """True of "Total", "Итого по цеху" and "Mean life, h", but not "Total loss of power"."""
    if text.strip(" :=") in ("Σ", "∑"):
        return True
    words = words_of(text)
    hits = find_phrases("rows", words)
    end = max(
        (hit.end for hit in hits if hit.start == 0 and hit.phrase.meaning in _SUMMARIES), default=0
    )
    if not end:
        return False
    rest = words[end:]
    if not rest or ":" in text or "=" in text or "total_of" in meanings_of("rows", rest[0]):
        return True
    if len(rest) == 1 and rest[0].isdigit():
        # "MAX-7" and "SD 12" are machines.
        return " " in text and len(words[0]) > 3
    return any(
        hit.start == 0
        for section in ("headers", "units", "months")
        for hit in find_phrases(section, rest)
    )


def is_statistic(text: str) -> bool:
    """A label such as "Max" or "Средняя", which may as well be a value in its column."""
    hits = find_phrases("rows", words_of(text))
    return any(hit.start == 0 and hit.phrase.meaning == "statistic" for hit in hits)

"""Text whose cells are parted by spaces alone, which also stand inside numbers and titles."""

import re
from itertools import pairwise

from relstats.readers.unit_words import scale_named
from relstats.readers.vocabulary import find_phrases, words_of

_TOKEN = re.compile(r'"([^"]*)"|([^ \t\r\n]+)')
_VALUE = re.compile(r"[-+<>]?[.,]?\d")


def spaced_cells(line: str, width: int) -> list[str]:
    """The cells of a line, in a table whose records have `width` of them."""
    tokens = [quoted or bare for quoted, bare in _TOKEN.findall(line)]
    if len(tokens) < 2 or _VALUE.match(tokens[0]):
        return tokens
    if any(map(_VALUE.match, tokens)):
        # A title may have a number in it: "Results of 23 tests".
        is_prose = sum(not _VALUE.match(token) for token in tokens) > 2
        return [line] if is_prose and len(tokens) != width else tokens
    return _titles(tokens, width) or [line]


def aligned_starts(lines: list[str]) -> tuple[int, ...]:
    """Where text resumes after a gap that runs down the whole table, titles and remarks aside."""
    table = [line.rstrip() for line in lines if line.strip()]
    first = next((i for i, line in enumerate(table) if "  " in line.strip()), len(table))
    table = table[first:]
    while table and re.match(r"\D*\w \w+ \w", table[-1]) and "  " not in table[-1]:
        table.pop()
    if len(table) < 2 or any("\t" in line for line in table):
        return ()
    taken = {position for line in table for position, mark in enumerate(line) if mark != " "}
    return tuple(after for before, after in pairwise(sorted(taken)) if after - before > 2)


def _titles(tokens: list[str], width: int) -> list[str] | None:
    """Words joined into `width` headers, or None if the line is a single title."""
    words = [(index, word) for index, token in enumerate(tokens) for word in words_of(token)]
    hits = find_phrases("headers", tuple(word for _, word in words))
    inner: set[int] = set()
    end = 0
    for hit in hits:
        if hit.start >= end:
            inner |= {index for index, _ in words[hit.start : hit.end]} - {words[hit.start][0]}
            end = hit.end
    titles: list[str] = []
    for index, token in enumerate(tokens):
        is_unit = titles and scale_named(token) and (token[0] in "([" or titles[-1].endswith(","))
        if titles and (is_unit or index in inner):
            titles[-1] += f" {token}"
        else:
            titles.append(token)
    known = sum(
        bool(find_phrases("headers", words_of(title)) or scale_named(title)) for title in titles
    )
    return titles if len(titles) == width and (width == 2 or 2 * known > width) else None

"""What parts the cells of a text file: a character, aligned gaps, any spaces, or nothing."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise

from relstats.messages import InputError, Note, Place, msg
from relstats.readers.cells import Decimal
from relstats.readers.dates import written_date
from relstats.readers.lives import read_life
from relstats.readers.vocabulary import meanings_of

SPACE, NONE = "space", "none"

_CHARACTERS = ("\t", ";", "|", ",")
_NAMES = {"tab": "\t", "\\t": "\t", "comma": ",", "semicolon": ";", " ": SPACE}
_ONE_NUMBER = re.compile(r"-?\d[\d \xa0\u202f.]*(?:,(?P<fraction>\d+))?(?:[eE][-+]?\d+)? ?\+?")
_COMMA_THOUSANDS = re.compile(r"\d{1,3}(?:,\d{3})*(?:\.\d+)?\+?")
_SPACED_THOUSANDS = re.compile(r"[1-9]\d{0,2}(?: \d{3})*(?:[.,]\d+)? ?\+?")
_TOKEN = re.compile(r'"([^"]*)"|([^ \t\r\n]+)')


@dataclass(frozen=True)
class Splitter:
    separator: str
    starts: tuple[int, ...] = ()
    """Where columns begin, in a table that is lined up with spaces."""
    quote: str = '"'
    note: Note | None = None

    def rows(self, lines: Iterable[str], strict: bool = False) -> Iterator[list[str]]:
        if self.starts:
            edges = list(pairwise([0, *self.starts, None]))
            return ([line[start:end] for start, end in edges] for line in lines)
        if self.separator == SPACE:
            return ([a or b for a, b in _TOKEN.findall(line)] for line in lines)
        if self.separator == NONE:
            return ([_unquoted(line.strip())] for line in lines)
        return csv.reader(
            lines,
            delimiter=self.separator,
            quotechar=self.quote,
            skipinitialspace=True,
            strict=strict,
        )


def stated_splitter(name: str) -> Splitter:
    separator = _NAMES.get(name.lower(), name.lower())
    if separator not in (SPACE, NONE) and (len(separator) != 1 or separator in '"\r\n'):
        raise InputError(
            msg("The separator is one character, or tab, space or none, not “{name}”.", name=name)
        )
    return Splitter(separator)


def find_splitter(
    lines: list[str], is_whole: bool, decimal: Decimal | None, place: Place
) -> Splitter:
    """The splitter under which the first `lines` of a file make the most sense as a table."""
    filled = [line.strip() for line in lines if line.strip()]
    lone_column = _lone_column(filled, decimal, place)
    if lone_column:
        return lone_column
    quote = "'" if sum(line[0] == "'" == line[-1] for line in filled) > len(filled) / 2 else '"'
    candidates = [Splitter(mark, quote=quote) for mark in _CHARACTERS if mark in "".join(lines)]
    candidates.append(Splitter(NONE))
    # Fixed positions would cut through a longer value further down.
    if is_whole and (starts := _aligned_starts(lines)):
        candidates.append(Splitter(SPACE, starts))
    candidates.append(Splitter(SPACE))
    sample = lines[:200]
    # Among equals the earlier one wins, and the later must be clearly better.
    return max(candidates, key=lambda one: _sense(one, sample) - 0.02 * candidates.index(one))


def _unquoted(text: str) -> str:
    is_quoted = len(text) > 1 and text[0] == '"' == text[-1]
    return text[1:-1].replace('""', '"') if is_quoted else text


def _sense(splitter: Splitter, lines: list[str]) -> float:
    try:
        rows = [row for row in splitter.rows(lines) if any(cell.strip() for cell in row)]
    except csv.Error:
        return 0.0
    if not rows:
        return 0.0
    width, steady = Counter(map(len, rows)).most_common(1)[0]
    cells = [cell.strip() for row in rows for cell in row if cell.strip()]
    # By length, so that cutting a date or a sentence into numbers and words gains little.
    understood = sum(len(cell) for cell in cells if _is_understood(cell)) / sum(map(len, cells))
    if splitter.separator == NONE:
        return 1.5 * understood + 0.2
    if splitter.separator == SPACE:
        return (
            understood
            + (0.55 * steady / len(rows) if width > 1 else 0)
            - 0.2 * any(mark in cell for cell in cells for mark in "\t;|")
        )
    parted = sum(len(row) > 1 for row in rows) / len(rows)
    return understood + 0.5 * parted + 0.5 * parted * steady / len(rows)


def _is_understood(text: str) -> bool:
    if any(character.isdigit() for character in text):
        return bool(read_life(text, "point") or written_date(text))
    return bool(meanings_of("status", text) or meanings_of("headers", text))


def _lone_column(lines: list[str], decimal: Decimal | None, place: Place) -> Splitter | None:
    """Settle lines that may each be one number ("1 241,8") or several."""
    first = next((i for i, line in enumerate(lines) if line.lstrip("-")[:1].isdigit()), len(lines))
    header = lines[first - 1] if 0 < first < len(lines) else None
    body = [line for line in lines[first:] if line.lstrip("-")[:1].isdigit()]
    if not body or any(mark in line for line in body for mark in "\t;|"):
        return None
    if any(" " in line for line in body) and all(map(_SPACED_THOUSANDS.fullmatch, body)):
        return _spaces_in_numbers(body, header)
    numbers = [
        line
        for line in body
        if (_ONE_NUMBER.fullmatch(line) and " " not in line.rstrip(" +"))
        or _COMMA_THOUSANDS.fullmatch(line)
    ]
    if len(numbers) < 0.8 * len(body) or not any("," in line for line in numbers):
        return None
    return _commas_in_numbers(numbers, header, decimal, place)


def _spaces_in_numbers(body: list[str], header: str | None) -> Splitter:
    rows = [line.rstrip(" +").split() for line in body]
    width = len(rows[0])
    is_even = all(len(row) == width for row in rows[:-1]) and len(rows[-1]) <= width
    if not is_even or any(part.startswith("0") for row in rows for part in row):
        return Splitter(NONE)
    titles = header.split() if header else []
    if len(titles) == width and all(meanings_of("headers", title) for title in titles):
        if not meanings_of("headers", header or "") and not meanings_of("units", titles[-1]):
            return Splitter(SPACE)
    has_short_heads = sum(len(row[0]) < 3 for row in rows) > len(rows) / 2
    is_numbered = len(rows) > 2 and [row[0] for row in rows] == [
        str(n + 1) for n in range(len(rows))
    ]
    if is_numbered or width > 3 or (width == 3 and not has_short_heads):
        return Splitter(SPACE)
    text = msg(
        "“{line}” is read as one number with spaces in its thousands. If the spaces part several "
        "numbers, give --separator space.",
        line=body[0],
    )
    return Splitter(
        NONE, note=Note("separator_assumed", "info" if has_short_heads else "warning", text)
    )


def _commas_in_numbers(
    body: list[str], header: str | None, decimal: Decimal | None, place: Place
) -> Splitter:
    if header is not None:
        titles = next(csv.reader([header]))
        if len(titles) == 1:
            is_block = all(line.count(",") == body[0].count(",") > 2 for line in body[:-1])
            return Splitter("," if is_block else NONE)
        is_unit = meanings_of("units", titles[-1].split(".")[-1]) and len(titles) == 2
        is_second_column = meanings_of("headers", titles[-1]) and ", " not in header
        is_ragged = any("," not in line for line in body) and ", " in header
        return Splitter(NONE if (is_unit and not is_second_column) or is_ragged else ",")
    if decimal == "comma" or any("," not in line for line in body[:-1]):
        return Splitter(NONE)
    if decimal == "point" or all(line.count(",") > 1 for line in body[:-1] or body):
        return Splitter(",")
    tails = {line.rpartition(",")[2].rstrip(" +") for line in body if "," in line}
    if tails <= {"0", "1"} or min(map(len, tails)) > 2:
        raise InputError(
            msg(
                "“{line}” may be one number or two. Give --separator none for one number a line, "
                "or --separator comma for two columns.",
                line=body[0],
            ),
            place,
        )
    text = msg(
        "“{line}” is read as one number with a decimal comma. If it is two columns, give "
        "--separator comma.",
        line=body[0],
    )
    return Splitter(NONE, note=Note("separator_assumed", "warning", text))


def _aligned_starts(lines: list[str]) -> tuple[int, ...]:
    """Where text resumes after a gap that runs down the whole table, titles aside."""
    table = [line.rstrip() for line in lines if line.strip()]
    first = next((i for i, line in enumerate(table) if "  " in line.strip()), len(table))
    table = table[first:]
    while table and re.match(r"\D*\w \w+ \w", table[-1]) and "  " not in table[-1]:
        table.pop()
    if len(table) < 2 or any("\t" in line for line in table):
        return ()
    taken = {position for line in table for position, mark in enumerate(line) if mark != " "}
    ordered = sorted(taken)
    return tuple(after for before, after in pairwise(ordered) if after - before > 2)

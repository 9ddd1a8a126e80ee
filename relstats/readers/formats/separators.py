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
from relstats.readers.formats.spaced import aligned_starts, spaced_cells
from relstats.readers.lives import read_life
from relstats.readers.vocabulary import meanings_of

SPACE, NONE = "space", "none"

_CHARACTERS = ("\t", ";", "|", ",")
_NAMES = {"tab": "\t", "\\t": "\t", "comma": ",", "semicolon": ";", " ": SPACE}
_NAMING = frozenset({"asset", "maybe_asset", "identifier", "row_number"})
_ONE_NUMBER = re.compile(r"-?\d[\d \xa0\u202f.]*(?:,(?P<fraction>\d+))?(?:[eE][-+]?\d+)? ?\+?")
_COMMA_THOUSANDS = re.compile(r"\d{1,3}(?:,\d{3})*(?:\.\d+)?\+?")
_SPACED_THOUSANDS = re.compile(r"[1-9]\d{0,2}(?: \d{3})*(?:[.,]\d+)? ?\+?")


@dataclass(frozen=True)
class Splitter:
    separator: str
    starts: tuple[int, ...] = ()
    """Where columns begin, in a table that is lined up with spaces."""
    width: int = 0
    """How many cells a record has, in a table parted by single spaces."""
    quote: str = '"'
    note: Note | None = None

    def rows(self, lines: Iterable[str]) -> Iterator[list[str]]:
        if self.starts:
            edges = list(pairwise([0, *self.starts, None]))
            return ([line[start:end] for start, end in edges] for line in lines)
        if self.separator == SPACE:
            return (spaced_cells(line, self.width) for line in lines)
        if self.separator == NONE:
            return ([_unquoted(line.strip())] for line in lines)
        return csv.reader(
            lines,
            delimiter=self.separator,
            quotechar=self.quote,
            skipinitialspace=True,
        )


def stated_splitter(name: str, lines: list[str]) -> Splitter:
    separator = _NAMES.get(name.lower(), name.lower())
    if separator not in (SPACE, NONE) and (len(separator) != 1 or separator in '"\r\n'):
        raise InputError(
            msg("The separator is one character, or tab, space or none, not “{name}”.", name=name)
        )
    return _by_spaces(lines) if separator == SPACE else Splitter(separator)


def find_splitter(
    lines: list[str], is_whole: bool, decimal: Decimal | None, place: Place
) -> Splitter:
    """The splitter under which the first `lines` of a file make the most sense as a table."""
    filled = [line.strip() for line in lines if line.strip()]
    lone_column = _lone_column(filled, decimal, place)
    if lone_column:
        return lone_column
    quote = "'" if sum(line[0] == "'" == line[-1] for line in filled) > len(filled) / 2 else '"'
    # The comma of "Life, h" above a single column parts nothing.
    text = "".join(line if line[0].isdigit() else line.replace(", ", " ") for line in filled)
    has_records = any("," in line and re.search(r"\d", line) for line in filled[1:])
    marks = [mark for mark in _CHARACTERS if mark in text or (mark == "," and has_records)]
    candidates = [*(Splitter(mark, quote=quote) for mark in marks), Splitter(NONE)]
    if "\t" not in marks and any("\t" in line for line in lines):
        candidates.append(Splitter("\t"))
    # Fixed positions would cut through a longer value further down.
    if is_whole and (starts := aligned_starts(lines)):
        candidates.append(Splitter(SPACE, starts))
    candidates.append(_by_spaces(lines))
    # A later candidate must be clearly better than an earlier one.
    scores = [_sense(one, lines[:200]) - 0.02 * rank for rank, one in enumerate(candidates)]
    return candidates[scores.index(max(scores))]


def _by_spaces(lines: list[str]) -> Splitter:
    # From the bottom, so that a record wins a tie with its header.
    widths = Counter(len(line.split()) for line in reversed(lines) if re.search(r"\d", line))
    return Splitter(SPACE, width=widths.most_common(1)[0][0] if widths else 0)


def _unquoted(text: str) -> str:
    is_quoted = len(text) > 1 and text[0] == '"' == text[-1]
    return text[1:-1].replace('""', '"') if is_quoted else text


def _sense(splitter: Splitter, lines: list[str]) -> float:
    """High where the cells are numbers, dates or known words, and the rows are of one width."""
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
        has_marks = any(mark in cell for cell in cells for mark in "\t;|")
        return (
            0.0
            if 1 in (width, splitter.width)
            else understood + 0.55 * steady / len(rows) - 0.5 * has_marks
        )
    parted = sum(len(row) > 1 for row in rows) / len(rows)
    return understood + 0.5 * parted * (1 + steady / len(rows))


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
    titles = spaced_cells(header or "", width)
    has_header = len(titles) == width and all(meanings_of("headers", title) for title in titles)
    has_short_heads = sum(len(row[0]) < 3 for row in rows) > len(rows) / 2
    is_numbered = len(rows) > 2 and all(row[0] == str(n) for n, row in enumerate(rows, 1))
    if has_header or is_numbered or width > 3 or (width == 3 and not has_short_heads):
        return _by_spaces(body)
    text = msg(
        "“{line}” is read as one number with spaces in its thousands. If the spaces part several "
        "numbers, give --separator space.",
        line=body[0],
    )
    note = Note("separator_assumed", "info" if has_short_heads else "warning", text)
    return Splitter(NONE, note=note)


def _commas_in_numbers(
    body: list[str], header: str | None, decimal: Decimal | None, place: Place
) -> Splitter:
    if header is not None:
        titles = next(csv.reader([header]))
        if len(titles) == 1:
            is_block = all(line.count(",") == body[0].count(",") > 2 for line in body[:-1])
            return Splitter("," if is_block else NONE)
        is_unit = meanings_of("units", titles[-1].split(".")[-1]) and len(titles) == 2
        is_titled = (
            meanings_of("headers", titles[-1]) or meanings_of("headers", titles[0]) & _NAMING
        )
        is_numbered = all(line.startswith(f"{n},") for n, line in enumerate(body, 1))
        is_second_column = (is_titled or (is_numbered and len(body) > 2)) and ", " not in header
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

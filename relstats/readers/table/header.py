"""Finding the header of a sheet: under titles, on one to three rows, with merged cells."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from relstats.readers.cells import Cell, Sheet, cell_text
from relstats.readers.options import ReadOptions
from relstats.readers.status_words import status_meaning
from relstats.readers.table.column import SAMPLE_CELLS, Column
from relstats.readers.table.kinds import VALUES, cell_kind
from relstats.readers.table.naming import columns_named
from relstats.readers.table.roles import Casting, cast_roles
from relstats.readers.unit_words import scale_named
from relstats.readers.vocabulary import find_phrases, slavic_language, words_of

_ROWS_SEARCHED = 100
_MOST_CANDIDATES = 25
_TALLEST_HEADER = 3
_MISTYPED_NUMBER = re.compile(r"\d[\d.,]*\w?[\d.,]*")
_FORMAT_HINT = re.compile(
    r"[(\[]?(?:[dmyhsдмгчср]{1,4}[./:\- ]){1,5}[dmyhsдмгчср]{2,4}[)\]]?", re.I
)


@dataclass(frozen=True)
class Heading:
    """One way to see a sheet: the header takes the positions from `top` to just before `body`."""

    sheet: Sheet
    top: int
    body: int
    columns: list[Column]
    casting: Casting

    @property
    def clarity(self) -> int:
        """3: the headers give a layout. 2: with a question. 1: the cells suggest one. 0: none."""
        if self.casting.layout is None:
            return 0
        return 1 if self.casting.is_guess else 2 if self.casting.problem else 3


def best_heading(sheet: Sheet, options: ReadOptions) -> Heading | None:
    """The header under which the sheet makes the most sense. None if it has only bare values."""
    rows = {number - 1: cells for number, cells in islice(sheet.rows(), _ROWS_SEARCHED)}
    texts = [cell for cells in rows.values() for cell in cells if isinstance(cell, str)]
    language = slavic_language(list(dict.fromkeys(texts))[:300])
    best: Heading | None = None
    best_rank: tuple[float, ...] = ()
    for top, body in islice(_spans(rows), _MOST_CANDIDATES * _TALLEST_HEADER):
        columns = columns_under(sheet, top, body, language)
        heading = Heading(sheet, top, body, columns, cast_roles(columns, options))
        rank = _rank(heading, rows, options)
        is_next_line = best is not None and not any(
            _has_values(rows[position]) for position in range(best.top, top) if position in rows
        )
        # Of equal headers the one nearest to the data wins, but not a repeat further down.
        if rank > best_rank or (rank == best_rank and is_next_line and best and top >= best.body):
            best, best_rank = heading, rank
    return best


def columns_under(sheet: Sheet, top: int, body: int, language: str | None = None) -> list[Column]:
    """The columns that have a title or a value, with the header in rows `top` to `body`."""
    lines = [_titles(sheet, position, body) for position in range(top, body)]
    columns = []
    for position, cells in enumerate(sheet.columns):
        titles = tuple(dict.fromkeys(filter(None, (line[position] for line in lines))))
        filled = (cell for cell in islice(cells, body, None) if cell is not None)
        sample: list[Cell] = list(islice(filled, SAMPLE_CELLS))
        if sample or titles:
            columns.append(Column(position, titles, sample, language))
    return columns


def is_header_like(cells: Sequence[Cell]) -> bool:
    """Words with no values among them, or with a year or two among many known titles."""
    kinds = [cell_kind(cell) for cell in cells if cell is not None]
    mistyped = sum(
        isinstance(cell, str) and bool(_MISTYPED_NUMBER.fullmatch(cell)) for cell in cells
    )
    values = max(sum(kind in (*VALUES, "unreadable") for kind in kinds), mistyped)
    if values == 0:
        return "text" in kinds
    return values <= len(kinds) / 3 and sum(map(_is_known_title, cells)) > max(values, 1)


def _is_known_title(cell: Cell) -> bool:
    if not isinstance(cell, str) or status_meaning(cell):
        return False
    hits = find_phrases("headers", words_of(cell))
    return any(2 * (hit.end - hit.start) >= len(words_of(cell)) for hit in hits) and not re.search(
        r"\d", cell
    )


def _has_values(cells: Sequence[Cell]) -> bool:
    return any(cell_kind(cell) in VALUES for cell in cells)


def _spans(rows: dict[int, list[Cell]]) -> Iterator[tuple[int, int]]:
    worded = {position for position, cells in rows.items() if is_header_like(cells)}
    last_values = max((position for position in rows if position not in worded), default=None)
    for top in sorted(worded):
        if last_values is not None and top > last_values:
            return
        for body in range(top + 1, top + 1 + _TALLEST_HEADER):
            if body - 1 not in worded and not (
                body - 1 > top and _is_units_row(rows.get(body - 1, ()))
            ):
                break
            yield top, body


def _is_units_row(cells: Sequence[Cell]) -> bool:
    texts = [cell for cell in cells if cell_kind(cell) != "empty"]
    return bool(texts) and all(isinstance(cell, str) and scale_named(cell) for cell in texts)


def _titles(sheet: Sheet, position: int, body: int) -> list[str]:
    """One row of the header, with each title of a group repeated over its columns."""
    cells = sheet.row(position)
    titles = [
        " ".join(cell_text(cell).split()) if cell_text(cell).strip("-–—") else "" for cell in cells
    ]
    titles = ["" if re.fullmatch(r"Unnamed: \d+", title) else title for title in titles]
    spans = [span for span in sheet.merged if span.top == position and span.right > span.left]
    if position == body - 1:
        return titles
    for span in spans:
        for column in range(span.left + 1, min(span.right + 1, len(titles))):
            titles[column] = titles[span.left]
    # Text files lose merged cells: a group then runs on while there are titles below it.
    below = sheet.row(position + 1)
    for column in range(1, len(titles)):
        if not (spans or titles[column]) and below[column] and below[column - 1]:
            titles[column] = titles[column - 1]
    return titles


def _rank(heading: Heading, rows: dict[int, list[Cell]], options: ReadOptions) -> tuple[float, ...]:
    """How good a header is, by the weightiest test first."""
    columns = heading.columns
    lines = [rows[position] for position in range(heading.top, heading.body)]
    below = [cells for position, cells in rows.items() if position >= heading.body]
    width = _filled(below[0]) if below else 0
    titled = len({i for line in lines for i, cell in enumerate(line) if cell is not None})
    records_above = sum(
        _has_values(cells) and _filled(cells) >= width
        for position, cells in rows.items()
        if position < heading.top
    )
    weight = sum(
        max(column.meanings.values(), default=0.0) + (column.clock is not None)
        for column in heading.casting.roles.values()
    )
    return (
        not (_has_title(heading, lines, below) or _has_record(lines, columns)),
        count_named(columns, options),
        records_above <= max(len(below), 3),
        2 * titled >= width,
        heading.clarity,
        weight,
        titled,
        2 * sum(_is_explaining(line, columns) for line in lines[1:]) - len(lines),
    )


def count_named(columns: Sequence[Column], options: ReadOptions) -> int:
    """How many of the headers that the options name are among these."""
    wanted = filter(None, [*options.columns.values(), *options.where, options.by])
    return sum(any(column.header for column in columns_named(name, columns)) for name in wanted)


def _has_title(heading: Heading, lines: list[list[Cell]], below: list[list[Cell]]) -> bool:
    """Whether the top row is the title of the table, with the true header under it."""
    if below and is_header_like(below[0]) and _filled(below[0]) > _filled(lines[-1]):
        return not any(map(status_meaning, below[0])) or any(map(_is_known_title, below[0]))
    if len(lines) == 1 or _filled(lines[0]) > 1 or _is_group(heading):
        return False
    return _starts_row(lines[0], lines[1]) and not _gives_units(lines[1], heading.columns)


def _has_record(lines: list[list[Cell]], columns: list[Column]) -> bool:
    """Whether the last row is the first record, which has a slip in place of its number."""
    if len(lines) == 1 or _is_explaining(lines[-1], columns):
        return False
    kinds = {column.position: column.kind for column in columns}
    return any(
        status_meaning(cell) in ("failed", "survived") and kinds.get(position) == "text"
        for position, cell in enumerate(lines[-1])
    )


def _filled(cells: Sequence[Cell]) -> int:
    return sum(cell is not None for cell in cells)


def _starts_row(upper: Sequence[Cell], lower: Sequence[Cell]) -> bool:
    first = next(position for position, cell in enumerate(lower) if cell is not None)
    return any(cell is not None for cell in upper[: first + 1])


def _is_group(heading: Heading) -> bool:
    """Whether the lone cell of the top row is merged over only some of the columns."""
    spans = [span for span in heading.sheet.merged if span.top == heading.top]
    return any(0 < span.right - span.left < len(heading.columns) - 1 for span in spans)


def _gives_units(cells: Sequence[Cell], columns: list[Column]) -> bool:
    amounts = [cells[column.position] for column in columns if column.kind != "text"]
    return any(isinstance(cell, str) and scale_named(cell) for cell in amounts)


def _is_explaining(cells: Sequence[Cell], columns: list[Column]) -> bool:
    """Whether a lower row of a header gives units, formats, or the titles in another language."""
    texts = [cell for cell in cells if isinstance(cell, str) and cell_kind(cell) != "empty"]
    hints = sum(bool(_FORMAT_HINT.fullmatch(text) or _is_known_title(text)) for text in texts)
    return _gives_units(cells, columns) or hints > len(texts) / 2

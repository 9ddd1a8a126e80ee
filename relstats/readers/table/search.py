"""Finding the log in a book: the sheet, which way up it lies, and whether it has a header."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from relstats.messages import InputError, Note, Place, Text, msg
from relstats.readers.book import Book, open_book
from relstats.readers.cells import Sheet
from relstats.readers.options import ReadOptions
from relstats.readers.quoting import quoted
from relstats.readers.table.assembly import assemble
from relstats.readers.table.bare import cast_bare
from relstats.readers.table.column import Column
from relstats.readers.table.header import (
    Heading,
    best_heading,
    columns_under,
    count_named,
    is_header_like,
)
from relstats.readers.table.roles import Casting
from relstats.readers.table.table import Table

_MOST_ROWS_SIDEWAYS = 40
_SIGNS_OF_A_LOG = frozenset({"status", "suspensions", "mode", "interval", "lower", "downtime"})


class _Find(NamedTuple):
    heading: Heading
    block: list[Column]

    @property
    def has_values(self) -> bool:
        return any(column.sample for column in self.heading.columns)


def find_table(source: object, options: ReadOptions | None = None) -> Table:
    """The log in a file or a DataFrame. Its `problem` says what keeps it from being read."""
    options = options or ReadOptions()
    return table_of(
        open_book(source, options.encoding, options.separator, options.decimal), options
    )


def table_of(book: Book, options: ReadOptions) -> Table:
    if options.sheet is not None:
        finds = [_search(book.sheet(options.sheet), options)]
    else:
        visible = [source for source in book.sources if not source.is_hidden]
        finds = [_search(source.load(), options) for source in visible]
        if not any(find and find.heading.clarity for find in finds):
            finds += [_search(s.load(), options) for s in book.sources if s.is_hidden]
    found = [find for find in finds if find]
    if not found:
        problem = msg("there is no data: every cell is empty.")
        raise InputError(problem, Place(book.file, options.sheet))
    rivals = _best(found, options)
    chosen = [find for find in rivals if _shows_failures(find.heading)] or rivals
    table = assemble(*chosen[0], options)
    names = _sheet_names(rivals)
    if len(chosen) > 1 and table.layout:
        problem = msg("several sheets hold a log: {names}. Choose one with --sheet.", names=names)
        return replace(table, problem=problem)
    others = [f for f in found if f is not chosen[0] and f.heading.clarity > 1 and f.has_values]
    if others:
        text = msg(
            "The sheet “{sheet}” is read. These others may hold logs too: {names}. To read one of "
            "them, give --sheet.",
            sheet=table.sheet.name,
            names=_sheet_names(others),
        )
        return replace(table, notes=[*table.notes, Note("sheet_chosen", "warning", text)])
    return table


def _sheet_names(finds: list[_Find]) -> list[Text]:
    return quoted(find.heading.sheet.name or "" for find in finds)


def _best(finds: list[_Find], options: ReadOptions) -> list[_Find]:
    def rank(find: _Find) -> tuple[int, ...]:
        columns, clarity = find.heading.columns, find.heading.clarity
        size = 0 if clarity else sum(len(column.sample) for column in columns)
        return (
            count_named(columns, options),
            bool(clarity and find.has_values),
            min(clarity, 2),
            size,
        )

    top = max(map(rank, finds))
    return [find for find in finds if rank(find) == top]


def _shows_failures(heading: Heading) -> bool:
    """Whether a table speaks of failures, unlike a list of services with their dates and hours."""
    roles = heading.casting.roles
    says_so = any(column.strength("life", "failed", "failures") for column in roles.values())
    return says_so or not _SIGNS_OF_A_LOG.isdisjoint(roles)


def _search(sheet: Sheet, options: ReadOptions) -> _Find | None:
    if not sheet.columns:
        return None
    upright = _search_upright(sheet, options)
    known = [
        column for column in upright.heading.columns if column.meanings and len(column.header) > 1
    ]
    if len(known) > max(len(upright.heading.columns) / 2, 1):
        return upright
    numbers = [number for number, _ in islice(sheet.rows(), _MOST_ROWS_SIDEWAYS + 1)]
    if upright.heading.clarity >= 2 or len(numbers) > _MOST_ROWS_SIDEWAYS or len(sheet.columns) < 3:
        return upright
    columns = [sheet.row(position) for position in range(numbers[-1])] if numbers[-1] < 1000 else []
    turned = replace(sheet, columns=columns, merged=(), hidden_rows=0, is_transposed=True)
    sideways = _search_upright(turned, options)
    heading = sideways.heading
    has_labels = any(column.header for column in heading.columns)
    is_telling = has_labels or heading.casting.layout == "intervals"
    return sideways if is_telling and heading.clarity > upright.heading.clarity else upright


def _search_upright(sheet: Sheet, options: ReadOptions) -> _Find:
    heading = best_heading(sheet, options)
    first_values = next((n - 1 for n, cells in sheet.rows() if not is_header_like(cells)), None)
    if heading and heading.clarity < 2 and first_values is not None and first_values < heading.top:
        titled = [column for column in heading.columns if column.header]
        heading = heading if len(titled) > 1 else None
    if heading and not _is_only_a_title(heading):
        return _Find(heading, [])
    body = heading.body if heading else first_values or 0
    columns = columns_under(sheet, body, body)
    casting, block = cast_bare(columns, options)
    if heading and "time" in casting.roles:
        _pass_title(next(column for column in heading.columns if column.header), casting)
    return _Find(Heading(sheet, body, body, columns, casting), block)


def _pass_title(title: Column, casting: Casting) -> None:
    """A title above bare numbers may name their unit, or say that a flag marks survivors."""
    heirs = ["time", "status"] if title.strength("survived_flag") else ["time"]
    for column in (casting.roles[role] for role in heirs if role in casting.roles):
        column.titles, column.language = title.titles, title.language
        column.forget_header()


def _is_only_a_title(heading: Heading) -> bool:
    """One title over several full columns is not their header."""
    titled = [column for column in heading.columns if column.header]
    if len(titled) != 1:
        return False
    return bool(_full_untitled(heading.columns, len(titled[0].sample)))


def _full_untitled(columns: Sequence[Column], height: int) -> list[Column]:
    return [
        column
        for column in columns
        if not column.header
        and column.kind in ("number", "clock", "range")
        and not (column.is_row_number and column is columns[0])
        and 2 * len(column.sample) >= height
    ]

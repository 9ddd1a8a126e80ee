"""A log's table as it was found, for showing to a user who may want to correct the roles."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from relstats.data.log import Layout, Log
from relstats.messages import InputError, Message
from relstats.readers.book import open_book
from relstats.readers.cells import cell_text, column_letter, distinct
from relstats.readers.files import FilePath
from relstats.readers.logs import log_of
from relstats.readers.options import ReadOptions
from relstats.readers.table import Column, Table, table_of
from relstats.readers.table.kinds import Kind
from relstats.readers.table.naming import reference

if TYPE_CHECKING:
    import pandas as pd

_MOST_CHOICES = 30


@dataclass(frozen=True)
class ColumnPreview:
    """`name` means this column in an option. `values` lists its distinct cells if they are few."""

    name: str
    letter: str
    header: str
    kind: Kind
    role: str | None
    values: tuple[str, ...]


@dataclass(frozen=True)
class Preview:
    """Either `log` is what `read_log` gives, or `problem` is the error that it raises.

    `rows` are the first records, each with its number in the file and a text for each column.
    """

    sheets: tuple[str, ...]
    sheet: str | None = None
    header_rows: tuple[int, ...] = ()
    layout: Layout | None = None
    columns: tuple[ColumnPreview, ...] = ()
    rows: tuple[tuple[int, tuple[str, ...]], ...] = ()
    row_count: int = 0
    log: Log | None = None
    problem: Message | None = None


def preview_log(
    source: "FilePath | pd.DataFrame", options: ReadOptions | None = None, rows: int = 20
) -> Preview:
    """As much as can be told of a log. Bad input is reported in the result, and never raised."""
    options = options or ReadOptions()
    preview = Preview(())
    try:
        book = open_book(source, options.encoding, options.separator, options.decimal)
        preview = Preview(tuple(book.names))
        table = table_of(book, options)
        preview = _of_table(table, preview.sheets, rows)
        return replace(preview, log=log_of(table, options))
    except InputError as error:
        return replace(preview, problem=error.message)


def _of_table(table: Table, sheets: tuple[str, ...], rows: int) -> Preview:
    records = tuple(
        (number, tuple(cell_text(column.cells[index]) for column in table.columns))
        for index, number in enumerate(table.rows[:rows].tolist())
    )
    columns = tuple(_of_column(column, table) for column in table.columns)
    header_rows = tuple(table.header_rows)
    return Preview(
        sheets, table.sheet.name, header_rows, table.layout, columns, records, len(table)
    )


def _of_column(column: Column, table: Table) -> ColumnPreview:
    roles = (
        role
        for role, player in table.roles.items()
        if player is column or (player.shares_day and player.clock is column)
    )
    values = distinct(column.cells)[0]
    return ColumnPreview(
        reference(column, table.columns),
        column_letter(column.position),
        column.header,
        column.kind,
        next(roles, None),
        tuple(sorted(map(cell_text, values))) if len(values) <= _MOST_CHOICES else (),
    )

"""A table whose header, records and roles are known."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from relstats.data.log import Layout, RowRemark
from relstats.messages import InputError, Message, Note, Place
from relstats.readers.cells import Cell, Indices, Sheet, cell_text
from relstats.readers.table.column import Column
from relstats.readers.table.naming import columns_named, naming_problem

_LONGEST_SHOWN = 60


class EmptyLogError(InputError):
    """The file has a table with a header, and no rows under it."""


@dataclass(frozen=True, eq=False)
class Table:
    """Record `i` has the cells `column.cells[i]` and stands in the file's row `rows[i]`.

    `problem` says why the table cannot be read as it stands. `doubtful` gives, by record, why
    a row must not be used although its cells might parse. `margin` is the text of the titles
    and footnotes, a row to a line.
    """

    sheet: Sheet
    header_rows: Sequence[int]
    columns: Sequence[Column]
    rows: Indices
    layout: Layout | None
    roles: Mapping[str, Column]
    problem: Message | None = None
    set_aside: Sequence[RowRemark] = ()
    doubtful: Mapping[int, Message] = field(default_factory=dict)
    notes: Sequence[Note] = ()
    margin: Sequence[str] = ()

    def __len__(self) -> int:
        return int(self.rows.size)

    def column(self, name: str) -> Column:
        problem = naming_problem(name, self.columns)
        if problem:
            raise InputError(problem, self.place())
        return columns_named(name, self.columns)[0]

    def place(self, record: int | None = None, column: Column | None = None) -> Place:
        row = None if record is None else int(self.rows[record])
        return self.sheet.place(row, column.name if column else None)

    def remark(self, record: int, reason: Message) -> RowRemark:
        row = int(self.rows[record])
        return RowRemark(row, reason, row_text(self.sheet.row(row - 1)))


def row_text(cells: Sequence[Cell]) -> str:
    texts = [" ".join(cell_text(cell).split()) for cell in cells if cell is not None]
    return " | ".join(
        t if len(t) <= _LONGEST_SHOWN else t[:_LONGEST_SHOWN] + "…" for t in texts[:30]
    )

"""A sequential plan that the user brings: its table is read, checked and closed."""

import math
import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from relstats.acceptance.boundaries import Boundaries
from relstats.acceptance.checks import MOST_FAILURES
from relstats.messages import InputError, Message, Note, Place, msg
from relstats.readers.book import open_book
from relstats.readers.cells import Cell, Decimal, Sheet, as_cell, cell_text
from relstats.readers.numbers import doubtful_mark, require_number
from relstats.readers.vocabulary import fold

if TYPE_CHECKING:
    import pandas as pd

BoundarySource: TypeAlias = "str | os.PathLike[str] | pd.DataFrame | Sequence[Sequence[object]]"

_COLUMNS = ("failures", "reject_until", "accept_from")
_HEADERS = {
    "reject_until": re.compile("reject|брак"),
    "accept_from": re.compile("accept|прием|приним|принят|прийм|прийн"),
    "failures": re.compile("failure|отказ|відмов|^r$"),
}
_NO_BOUNDARY = ("-", "–", "—", "n/a", "na", "none", "null", "nan", "нет", "ні", "немає")


class BoundaryRow(NamedTuple):
    failures: float | None
    reject_until: float | None
    accept_from: float | None
    place: Place


@dataclass(frozen=True)
class BoundaryTable:
    boundaries: Boundaries
    notes: tuple[Note, ...] = ()
    files: tuple[Path, ...] = ()


def read_boundaries(source: BoundarySource, is_discrete: bool) -> BoundaryTable:
    """From a file, a DataFrame, or rows of (failures, reject_until, accept_from)."""
    is_file = isinstance(source, str | os.PathLike)
    if not (is_file or hasattr(source, "columns")):
        return checked_table(_listed_rows(source), is_discrete, Place())
    book = open_book(source)
    for sheet in book.sheets():
        rows = sheet_rows(sheet)
        if rows is not None:
            table = checked_table(rows, is_discrete, sheet.place())
            return replace(table, files=(Path(book.file),) if book.file else ())
    raise InputError(
        msg("No table of boundaries was found. It needs the columns: {names}.", names=_COLUMNS),
        Place(book.file),
    )


def _listed_rows(source: object) -> list[BoundaryRow]:
    rows = []
    for item in source if isinstance(source, list | tuple) else [None]:
        cells = [item.get(name) for name in _COLUMNS] if isinstance(item, Mapping) else item
        if not isinstance(cells, list | tuple) or len(cells) != len(_COLUMNS):
            raise InputError(msg("Each row of boundaries holds: {names}.", names=_COLUMNS))
        failures, reject, accept = (_figure(as_cell(cell), Place()) for cell in cells)
        rows.append(BoundaryRow(failures, reject, accept, Place()))
    return rows


def sheet_rows(sheet: Sheet) -> list[BoundaryRow] | None:
    """The rows under a header that names the three columns. None if there is no such header."""
    positions: list[int] | None = None
    headers: list[str] = []
    rows: list[BoundaryRow] = []
    for number, cells in sheet.rows():
        if positions is None:
            positions, headers = _header(cells), [cell_text(cell) for cell in cells]
            continue
        if _is_remark([cells[position] for position in positions], is_first=not rows):
            continue
        failures, reject, accept = (
            _figure(cells[position], sheet.place(number, headers[position]), sheet.decimal)
            for position in positions
        )
        rows.append(BoundaryRow(failures, reject, accept, sheet.place(number)))
    return None if positions is None else rows


def _is_remark(cells: Sequence[Cell], *, is_first: bool) -> bool:
    """Units under the header, or a note under the table."""
    if any(re.match(r"\W*\d", cell_text(cell)) for cell in cells):
        return False
    return is_first or all(cell is None for cell in cells[1:])


def _header(cells: Sequence[Cell]) -> list[int] | None:
    found: dict[str, int] = {}
    for position, cell in enumerate(cells):
        words = fold(cell) if isinstance(cell, str) else ""
        role = next((role for role, form in _HEADERS.items() if form.search(words)), None)
        if role is not None:
            found.setdefault(role, position)
    return [found[name] for name in _COLUMNS] if len(found) == len(_COLUMNS) else None


def _figure(cell: Cell, place: Place, decimal: Decimal | None = None) -> float | None:
    if cell is None or cell_text(cell).casefold() in _NO_BOUNDARY:
        return None
    if decimal == "comma" and isinstance(cell, str) and doubtful_mark(cell) == ".":
        problem = msg(
            "“{value}” can be read in two ways. Write {whole} or {fraction}.",
            value=cell,
            whole=cell.replace(".", ""),
            fraction=cell.replace(".", ","),
        )
        raise InputError(problem, place)
    return require_number(cell, place, decimal)


def checked_table(rows: Sequence[BoundaryRow], is_discrete: bool, place: Place) -> BoundaryTable:
    """Rows may come in any order. The last may lack `accept_from`: that failure always rejects."""
    for row in rows:
        _check_figures(row, is_discrete)
    ordered = sorted(rows, key=lambda row: row.failures or 0)
    if not ordered or ordered[0].accept_from is None:
        raise InputError(
            msg("The table of boundaries needs a row for 0 failures, with “accept_from”."), place
        )
    if len(ordered) > MOST_FAILURES:
        problem = msg("The table of boundaries has more than {limit} rows.", limit=MOST_FAILURES)
        raise InputError(problem, place)
    accept: list[float] = []
    reject: list[float] = []
    for count, row in enumerate(ordered):
        is_closing = row is ordered[-1] and row.accept_from is None
        fault = _order_problem(count, row) or (
            _closing_problem(row, accept[-1]) if is_closing else _row_problem(row, accept, reject)
        )
        if fault:
            raise InputError(fault, row.place)
        if row.accept_from is not None:
            accept.append(row.accept_from)
            reject.append(row.reject_until or 0.0)
    notes = []
    if len(accept) == len(ordered):
        assumption = msg(
            "The table of boundaries has no closing row, so failure {fatal} is taken to reject "
            "whenever it comes.",
            fatal=len(accept),
        )
        notes.append(Note("boundaries_closed", "warning", assumption))
    return BoundaryTable(Boundaries(tuple(accept), tuple(reject)), tuple(notes))


def _check_figures(row: BoundaryRow, is_discrete: bool) -> None:
    if row.failures is None:
        raise InputError(msg("the number of failures is missing."), row.place)
    for value in (row.failures, row.reject_until, row.accept_from):
        if value is not None and not 0 <= value < math.inf:
            raise InputError(
                msg("{value:10} cannot be a boundary: it must be 0 or more.", value=value),
                row.place,
            )
        if value is not None and is_discrete and value != int(value):
            raise InputError(
                msg("{value:10} is not a whole number of trials.", value=value), row.place
            )


def _order_problem(count: int, row: BoundaryRow) -> Message | None:
    if row.failures == count:
        return None
    return msg(
        "the rows must count the failures 0, 1, 2 and so on, but {found:10} stands where "
        "{expected} should.",
        found=row.failures,
        expected=count,
    )


def _closing_problem(row: BoundaryRow, longest: float) -> Message | None:
    if row.reject_until is None or row.reject_until >= longest:
        return None
    return msg(
        "the plan is left open: this failure could come after {limit:10} and decide nothing. "
        "Raise “reject_until” to {longest:10}, or add rows.",
        limit=row.reject_until,
        longest=longest,
    )


def _row_problem(row: BoundaryRow, accept: list[float], reject: list[float]) -> Message | None:
    limit = row.reject_until or 0.0
    if not row.accept_from:
        return msg("“accept_from” is missing. Only the last row may be without it.")
    if limit > row.accept_from:
        return msg(
            "“reject_until” ({reject:10}) is beyond “accept_from” ({accept:10}). "
            "Are the columns swapped?",
            reject=limit,
            accept=row.accept_from,
        )
    if not accept:
        return msg("a test cannot be rejected with no failures.") if limit else None
    if row.accept_from < accept[-1] or limit < reject[-1]:
        return msg("a boundary is lower than in the row before. Boundaries never fall.")
    return None

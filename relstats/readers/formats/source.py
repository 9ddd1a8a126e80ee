"""What every format offers: the names of its sheets, and each sheet when it is asked for."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from relstats.messages import InputError, Place, msg
from relstats.readers.cells import Cell, Sheet, Span
from relstats.readers.limits import check_extent


@dataclass(frozen=True)
class SheetSource:
    name: str | None
    load: Callable[[], Sheet]
    is_hidden: bool = False


def loaded(sheet: Sheet, is_hidden: bool = False) -> SheetSource:
    return SheetSource(sheet.name, lambda: sheet, is_hidden)


@contextmanager
def refusing_damage(place: Place) -> Iterator[None]:
    """Whatever a parser raises on a broken workbook becomes one plain message."""
    try:
        yield
    except (InputError, KeyboardInterrupt, MemoryError, SystemExit):
        raise
    # A panic in calamine's Rust code arrives as a BaseException.
    except BaseException as error:
        raise InputError(
            msg(
                "the workbook is damaged or incomplete ({cause}). Open it in Excel or LibreOffice "
                "and save it again.",
                cause=str(error)[:120] or type(error).__name__,
            ),
            place,
        ) from None


class SparseGrid:
    """Collects cells by position, within the limits, for formats that skip empty ones."""

    def __init__(self, place: Place, columns: list[list[Cell]] | None = None) -> None:
        self._place = place
        self._columns = columns or []
        self._height = len(self._columns[0]) if self._columns else 0

    def put(self, row: int, column: int, cell: Cell, height: int = 1, width: int = 1) -> None:
        if cell is None:
            return
        if min(row, column) < 0:
            raise ValueError("negative position")
        self._height = max(self._height, row + height)
        check_extent(self._height, max(len(self._columns), column + width), self._place)
        self._columns.extend([] for _ in range(column + width - len(self._columns)))
        for cells in self._columns[column : column + width]:
            cells.extend([None] * (row - len(cells)))
            cells[row : row + height] = [cell] * height

    def columns(self) -> list[list[Cell]]:
        for cells in self._columns:
            cells.extend([None] * (self._height - len(cells)))
        return self._columns


class SheetBuilder:
    """What a format that is parsed cell by cell gathers for one sheet."""

    def __init__(self, file: str, name: str) -> None:
        self._file, self._name = file, name
        self._grid = SparseGrid(Place(file, name))
        self._merged: list[Span] = []
        self._hidden_rows = 0

    def sheet(self, uses_1904: bool = False) -> Sheet:
        columns = self._grid.columns()
        return Sheet(
            self._file, self._name, columns, self._merged, self._hidden_rows, uses_1904=uses_1904
        )

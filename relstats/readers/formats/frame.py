"""A pandas DataFrame or Series as a sheet: its header is row 1, as if it were saved."""

from numbers import Real
from typing import TYPE_CHECKING, Any

from relstats.messages import InputError, Place, msg
from relstats.readers.cells import Cell, Sheet, as_cell
from relstats.readers.limits import check_extent

if TYPE_CHECKING:
    import pandas as pd


def frame_sheet(source: object) -> Sheet:
    import pandas as pd

    frame = source.to_frame() if isinstance(source, pd.Series) else source
    if not isinstance(frame, pd.DataFrame):
        raise InputError(
            msg(
                "A log is a path or a pandas DataFrame, but this is a {kind}.",
                kind=type(source).__name__,
            )
        )
    if any(name is not None for name in frame.index.names):
        frame = frame.reset_index(allow_duplicates=True)
    check_extent(*frame.shape, Place())
    is_unnamed = frame.columns.equals(pd.RangeIndex(frame.shape[1]))
    return Sheet(
        None,
        None,
        [
            [None if is_unnamed else _header(name), *_cells(frame.iloc[:, position])]
            for position, name in enumerate(frame.columns)
        ],
    )


def _header(name: object) -> Cell:
    parts = map(str, name) if isinstance(name, tuple) else [str(name)]
    return as_cell(" ".join(part for part in parts if not part.startswith("Unnamed: ")))


def _cells(column: "pd.Series[Any]") -> list[Cell]:
    values = column.astype(object).where(column.notna(), None).tolist()
    return [as_cell(_plain(value)) for value in values]


def _plain(value: Any) -> object:
    if value is None or isinstance(value, str | int | float):
        return value
    if hasattr(value, "to_pydatetime"):
        return value.to_pydatetime(warn=False)
    if hasattr(value, "to_pytimedelta"):
        return value.to_pytimedelta()
    return float(value) if isinstance(value, Real) else value

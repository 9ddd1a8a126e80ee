"""What a cell, or a column of cells, holds."""

import datetime as dt
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache
from typing import Literal

from relstats.readers.cells import Cell, Unreadable
from relstats.readers.dates import as_duration, written_date
from relstats.readers.lives import is_infinite, read_life
from relstats.readers.vocabulary import meanings_of

Kind = Literal["empty", "number", "range", "clock", "date", "text", "unreadable"]

VALUES = ("number", "range", "clock", "date")


def is_nothing(cell: Cell) -> bool:
    """Empty, or a dash or a word that stands for empty."""
    if not isinstance(cell, str):
        return cell is None
    if len(cell) > 12 or cell[0].isdigit() or cell[0] == "#":
        return False
    return not cell.strip("-–—−._ ") or "nothing" in meanings_of("rows", cell)


@lru_cache(maxsize=20_000)
def cell_kind(cell: Cell) -> Kind:
    if is_nothing(cell):
        return "empty"
    if isinstance(cell, Unreadable):
        return "unreadable"
    if isinstance(cell, dt.datetime):
        return "date" if as_duration(cell) is None else "clock"
    if isinstance(cell, str):
        return _text_kind(cell)
    return "clock" if isinstance(cell, dt.timedelta) else "number"


def column_kind(cells: Iterable[Cell]) -> Kind:
    """The kind of most cells. A few typing errors do not make a column text."""
    counts = Counter(map(cell_kind, cells))
    values = {kind: counts[kind] for kind in counts if kind in VALUES}
    if values and sum(values.values()) >= counts["text"]:
        return max(values, key=values.__getitem__)
    return "text" if counts["text"] else "unreadable" if counts["unreadable"] else "empty"


def _text_kind(text: str) -> Kind:
    if is_infinite(text):
        return "number"
    if len(text) > 80 or not any(character.isdigit() for character in text):
        return "text"
    if written_date(text):
        return "date"
    life = read_life(text, "point")
    if life is None:
        return "clock" if text[:-2].strip().replace(":", "").isdigit() and ":" in text else "text"
    if ":" in text:
        return "clock"
    return "range" if life.lower < life.upper < float("inf") else "number"

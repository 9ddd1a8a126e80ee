"""Tables with no header: a column or a block of lives, or columns told by what they hold."""

from collections.abc import Sequence
from itertools import pairwise, zip_longest
from statistics import median

from relstats.data.log import Layout
from relstats.messages import Note, msg
from relstats.readers.options import ReadOptions
from relstats.readers.table.column import Column
from relstats.readers.table.roles import Casting, cast_roles


def cast_bare(columns: Sequence[Column], options: ReadOptions) -> tuple[Casting, list[Column]]:
    """The roles, and the columns of a block that are to be read as one. Usually there are none."""
    numeric = [column for column in columns if column.kind in ("number", "clock")]
    if any(options.columns.values()) or not numeric:
        return cast_roles(columns, options), []
    if _chain(numeric):
        return _assumed("intervals", ("lower", "upper", "count"), numeric), []
    if len(numeric) > 1 and numeric[0].is_row_number:
        del numeric[0]
    worded = [column for column in columns if column.has_status_words]
    flags = worded or [column for column in numeric[1:2] if column.is_flag]
    time, *rest = (column for column in numeric if column not in flags)
    if (
        len(flags) == 1
        and len(rest) <= 1
        and all(_is_counts(c) and c.position > flags[0].position for c in rest)
    ):
        return _assumed("lives", ("time", "status", "count"), [time, *flags, *rest]), []
    others = [column for column in columns if column.kind not in ("number", "clock")]
    is_alone = all(2 * len(c.sample) < len(time.sample) or len(c.sample) < 2 for c in others)
    if len(numeric) > 1 and is_alone and _is_block(numeric):
        text = msg("The numbers of all the columns are read as one sample.")
        notes = [Note("block_of_numbers", "info" if _is_sorted(numeric) else "warning", text)]
        return Casting("lives", {"time": time}, is_guess=True, notes=notes), numeric
    return cast_roles(columns, options), []


def _assumed(layout: Layout, names: Sequence[str], columns: Sequence[Column]) -> Casting:
    roles = dict(zip(names, columns, strict=False))
    text = msg(
        "The table has no header, so its columns are told by what they hold: {roles}. If that is "
        "wrong, add a header or name columns by letter, as in --column time=B.",
        roles=[f"{role}={column.name}" for role, column in roles.items()],
    )
    return Casting(layout, roles, is_guess=True, notes=[Note("role_assumed", "warning", text)])


def _chain(columns: Sequence[Column]) -> bool:
    """Whether the first two columns are intervals, each starting where the last one ended."""
    if len(columns) != 3 or len(columns[0].numbers) < 2:
        return False
    lower, upper = columns[0].numbers, columns[1].numbers
    return lower[1:] == upper[: len(lower) - 1] and _is_counts(columns[2])


def _is_counts(column: Column) -> bool:
    return all(number.is_integer() for number in column.numbers)


def _is_sorted(columns: Sequence[Column]) -> bool:
    across = [n for row in zip_longest(*(c.numbers for c in columns)) for n in row if n is not None]
    down = [number for column in columns for number in column.numbers]
    return any(all(a <= b for a, b in pairwise(numbers)) for numbers in (across, down))


def _is_block(columns: Sequence[Column]) -> bool:
    """Whether the columns could be one sample, and not times beside counts or serial numbers."""
    if len(columns[0].numbers) == 1:
        return True
    middles = [median(column.numbers) for column in columns if column.numbers]
    spread = max(middles, default=0) / max(min(middles, default=0), 1e-300)
    if len(columns) == 2:
        return _is_sorted(columns) and spread < 8
    is_coded = any(column.is_flag or column.is_row_number for column in columns)
    return _is_sorted(columns) or (not is_coded and spread < (8 if len(columns) == 3 else 40))

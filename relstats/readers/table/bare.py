"""Tables with no header: a column or a block of lives, or columns told by what they hold."""

from collections.abc import Sequence
from itertools import pairwise, zip_longest

from relstats.messages import Note, msg
from relstats.readers.options import ReadOptions
from relstats.readers.table.column import Column
from relstats.readers.table.roles import Casting, cast_roles


def cast_bare(columns: Sequence[Column], options: ReadOptions) -> tuple[Casting, list[Column]]:
    """The roles, and the columns of a block that are to be read as one. Usually there are none."""
    if any(options.columns.values()):
        return cast_roles(columns, options), []
    numeric = [column for column in columns if column.kind in ("number", "clock")]
    if len(numeric) > 1:
        numeric = [
            column
            for column in numeric
            if column is not numeric[0] or not column.is_row_number or _chain(numeric)
        ]
    if _chain(numeric):
        roles = dict(zip(("lower", "upper", "count"), numeric, strict=False))
        return _assumed(Casting("intervals", roles, is_guess=True)), []
    worded = [column for column in columns if column.has_status_words]
    flags = worded or [column for column in numeric[1:] if column.is_flag]
    amounts = [column for column in numeric if column not in flags]
    if (
        len(flags) == 1
        and amounts
        and all(
            _is_counts(column) and column.position > flags[0].position for column in amounts[1:]
        )
        and len(amounts) <= 2
    ):
        roles = dict(
            zip(("time", "status", "count"), (amounts[0], flags[0], *amounts[1:]), strict=False)
        )
        return _assumed(Casting("lives", roles, is_guess=True)), []
    others = (
        [
            c
            for c in columns
            if c not in numeric
            and not c.is_row_number
            and len(c.sample) > 1
            and 2 * len(c.sample) >= len(numeric[0].sample)
        ]
        if numeric
        else []
    )
    if len(numeric) > 1 and not others and _is_block(numeric):
        text = msg("The numbers of all {count} columns are read as one sample.", count=len(numeric))
        notes = [Note("block_of_numbers", "info" if _is_sorted(numeric) else "warning", text)]
        return Casting("lives", {"time": numeric[0]}, is_guess=True, notes=notes), numeric
    return cast_roles(columns, options), []


def _assumed(casting: Casting) -> Casting:
    text = msg(
        "The table has no header, so its columns are told by what they hold: {roles}. If that is "
        "wrong, add a header or name columns by letter, as in --column time=B.",
        roles=[f"{role}={column.name}" for role, column in casting.roles.items()],
    )
    casting.notes.append(Note("role_assumed", "warning", text))
    return casting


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
    if len(columns) == 2:
        first, second = (column.numbers for column in columns)
        return (
            _is_sorted(columns)
            and min(first) * 20 > min(second)
            and max(first) * 3 > min(second)
            and len(set(first)) > len(first) / 2
            and len(set(second)) > len(second) / 2
        )
    if _is_sorted(columns):
        return True
    middles = [sorted(c.numbers)[len(c.numbers) // 2] for c in columns if len(c.numbers) > 1]
    is_alike = bool(middles) and max(middles) <= (8 if len(columns) == 3 else 40) * min(middles)
    return is_alike and not any(column.is_flag or column.is_row_number for column in columns)

"""Sizes beyond which a file is refused at once. They lie well above real use."""

from relstats.messages import InputError, Place, msg

MEGABYTE = 2**20

FILE_BYTES = 500 * MEGABYTE
UNPACKED_BYTES = 2000 * MEGABYTE
ROWS = 5_000_000
CELLS = 50_000_000

YAML_BYTES = 5 * MEGABYTE
YAML_DEPTH = 60
YAML_VALUES = 1_000_000

LISTED_ROWS = 20_000
"""Rows left out or flagged are all counted, but only so many are listed."""


def check_extent(rows: int, columns: int, place: Place) -> None:
    if rows > ROWS:
        raise InputError(
            msg("there are more than {limit} rows. Split the log into parts.", limit=ROWS), place
        )
    if rows * columns > CELLS:
        raise InputError(
            msg(
                "the cells in use span {rows} rows and {columns} columns, more than the limit of "
                "{limit} cells. Delete stray cells far from the table, or columns not needed.",
                rows=rows,
                columns=columns,
                limit=CELLS,
            ),
            place,
        )

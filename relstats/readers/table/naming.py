"""Finding the column that a user names in --column, --where or --by."""

import re
from collections.abc import Callable, Sequence

from relstats.messages import Message, msg, nearest_spelling
from relstats.readers.cells import column_letter
from relstats.readers.table.column import Column
from relstats.readers.unit_words import split_header
from relstats.readers.vocabulary import fold, label_key, words_of


def columns_named(name: str, columns: Sequence[Column]) -> list[Column]:
    """The columns that fit `name` best: as typed, then ever more loosely, then by letter."""
    tests: list[Callable[[Column], bool]] = [
        lambda column: column.header == name,
        lambda column: label_key(column.header) == label_key(name),
        lambda column: fold(column.header) == fold(name) != "",
        lambda column: split_header(column.header)[0] == words_of(name) != (),
        lambda column: fold(name) in filter(None, map(fold, column.titles)),
    ]
    if re.fullmatch("[A-Z]{1,2}", name):
        tests.append(lambda column: column_letter(column.position) == name)
    return next((found for test in tests if (found := list(filter(test, columns)))), [])


def reference(column: Column, columns: Sequence[Column]) -> str:
    """What to type in an option to mean this column and no other."""
    is_shared = len(columns_named(column.name, columns)) > 1
    return column_letter(column.position) if is_shared else column.name


def naming_problem(name: str, columns: Sequence[Column]) -> Message | None:
    found = columns_named(name, columns)
    if not found:
        hint = nearest_spelling(name, [column.name for column in columns])
        return msg("there is no column “{name}”. {hint}", name=name, hint=hint)
    if len(found) > 1:
        return msg(
            "several columns are headed “{name}”. Name the one you mean by its letter: {letters}.",
            name=name,
            letters=[column_letter(column.position) for column in found],
        )
    return None

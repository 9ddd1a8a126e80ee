"""A JSON document in pieces, so that a table of a million rows is never held as text."""

import json
from collections.abc import Iterator

from relstats.data.result import LongTable

_encode = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode


def pieces_of(value: object, indent: str = "\n") -> Iterator[str]:
    """One key or item a line, except that a row of a long table takes one line."""
    inner, opened = indent + " ", False
    if isinstance(value, dict) and value:
        for key, item in value.items():
            yield f"{',' if opened else '{'}{inner}{_encode(key)}: "
            yield from pieces_of(item, inner)
            opened = True
        yield indent + "}"
    elif isinstance(value, list | LongTable):
        for item in value:
            yield ("," if opened else "[") + inner
            yield from pieces_of(item, inner) if isinstance(value, list) else [_encode(item)]
            opened = True
        yield indent + "]" if opened else "[]"
    else:
        yield _encode(value)

"""The bytes of a user's file, or a plain account of why they cannot be had."""

import os
from pathlib import Path

from relstats.messages import InputError, Message, Place, msg
from relstats.readers import limits
from relstats.readers.given import given_content

FilePath = str | os.PathLike[str]


def read_bytes(path: FilePath, limit: int | None = None) -> bytes:
    """Every file of the user's is read through here."""
    limit, place = limit or limits.FILE_BYTES, Place(os.fspath(path))
    content = given_content(path)
    if content is None:
        content = _from_disk(Path(path), limit, place)
    if len(content) > limit:
        raise InputError(_too_large(limit), place)
    if not content or content.isspace():
        raise InputError(msg("the file is empty. Check that it was saved."), place)
    return content


def _from_disk(file: Path, limit: int, place: Place) -> bytes:
    try:
        if file.is_dir():
            raise InputError(msg("this is a folder. Name a file in it."), place)
        if file.stat().st_size > limit:
            raise InputError(_too_large(limit), place)
        with file.open("rb") as stream:
            # A pipe has no size to check beforehand.
            return stream.read() if file.is_file() else stream.read(limit + 1)
    except FileNotFoundError:
        raise InputError(_missing(file), place) from None
    except PermissionError:
        problem = msg("the file cannot be opened. Close it in other programs and check its rights.")
        raise InputError(problem, place) from None
    except OSError as error:
        problem = msg("the file cannot be read: {cause}.", cause=error.strerror or str(error))
        raise InputError(problem, place) from None


def _too_large(limit: int) -> Message:
    return msg(
        "the file is larger than the limit of {limit} MB. Split it into parts.",
        limit=limit // limits.MEGABYTE,
    )


def _missing(file: Path) -> Message:
    import difflib

    try:
        neighbours = [entry.name for entry in file.parent.iterdir()]
    except OSError:
        neighbours = []
    close = difflib.get_close_matches(file.name, neighbours, n=1, cutoff=0.75)
    if close:
        return msg("there is no such file. Did you mean “{name}”?", name=close[0])
    return msg("there is no such file. Check its name and folder.")

"""Files handed over in memory. While they are in force, no file of the user's is read from disk."""

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import PurePosixPath

from relstats.messages import InputError, msg

_files: ContextVar[Mapping[str, bytes] | None] = ContextVar("files", default=None)


@contextmanager
def only_files(files: Mapping[str, bytes]) -> Iterator[None]:
    """Let these contents, by their bare names, stand in for the whole disk."""
    token = _files.set(files)
    try:
        yield
    finally:
        _files.reset(token)


def given_content(path: str | os.PathLike[str]) -> bytes | None:
    """None outside `only_files`. Inside it, any path but one of its names is refused."""
    files = _files.get()
    if files is None:
        return None
    name = str(PurePosixPath(os.fspath(path).replace("\\", "/")))
    if name not in files:
        raise InputError(
            msg(
                "“{name}” is not among the uploaded files: {names}. Upload it too, and write its "
                "name alone, without a folder.",
                name=name,
                names=list(files),
            )
        )
    return files[name]

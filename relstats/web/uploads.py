"""The files of one request. Their names are only keys: nothing is saved under them."""

import re
from collections.abc import Iterable

from werkzeug.datastructures import FileStorage

from relstats.messages import InputError, Place, msg

MOST_FILES = 100
_PLAIN_NAME = re.compile(r"(?!\.\.?$)[^/\\\x00-\x1f]{1,255}")


def uploaded_files(parts: Iterable[FileStorage]) -> dict[str, bytes]:
    files: dict[str, bytes] = {}
    for part in parts:
        name = part.filename or ""
        if not _PLAIN_NAME.fullmatch(name):
            raise InputError(msg("this name cannot be used. Rename the file."), Place(name))
        if name in files:
            raise InputError(msg("two files have this name. Rename one."), Place(name))
        if len(files) == MOST_FILES:
            problem = msg("no more than {limit} files can be uploaded together.", limit=MOST_FILES)
            raise InputError(problem, Place(name))
        files[name] = part.read()
    return files


def main_file(files: dict[str, bytes], named: str | None, is_needed: bool) -> str | None:
    if named in files:
        return named
    if named is None and len(files) == 1:
        return next(iter(files))
    if files or is_needed:
        raise InputError(msg("Choose a file first."))
    return None

"""Reports as files: the formats, and writing that never leaves half a file or harms an input."""

import errno
import os
import secrets
import shutil
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

from relstats.messages import InputError, Message, Place, msg
from relstats.report.language import wording_for

if TYPE_CHECKING:
    from relstats.data.result import Result
    from relstats.report.document import Document

FORMATS = ("xlsx", "html", "docx", "pdf")
"""Each is the name of a writer in `relstats.report.writers`."""


def write_report(result: "Result", path: str | os.PathLike[str], lang: str = "en") -> Path:
    """Write a result as .xlsx, .html, .docx or .pdf, in "en", "ru" or "uk"."""
    from relstats.report.documents import document_of, require_result

    require_result(result)
    target = Path(path).expanduser()
    check_report_path(target)
    if any(_is_same_file(target, Path(source)) for source in result.input_files()):
        raise InputError(
            msg("this file is an input of the run. Give the report another name."),
            Place(str(target)),
        )
    write_atomically(target, render(document_of(result), _format_of(target), lang))
    return target


def render(document: "Document", file_format: str, lang: str = "en") -> bytes:
    """The contents of a report's file."""
    _require_writer(file_format, Place())
    writer = import_module(f"relstats.report.writers.{file_format}")
    content: bytes = writer.render(document, wording_for(lang, typeset=True))
    return content


def check_report_path(path: str | os.PathLike[str]) -> None:
    """Refuse, before any work is done, a report that could not be written."""
    target = Path(path).expanduser()
    place = Place(str(target))
    _require_writer(_format_of(target), place)
    try:
        if target.is_dir():
            raise InputError(msg("this is a folder. Give the report a file name."), place)
        if not target.parent.is_dir():
            problem = msg(
                "the folder “{folder}” does not exist. Create it, or choose another.",
                folder=str(target.parent),
            )
            raise InputError(problem, place)
        if target.exists():
            # Windows refuses this while Excel or Word holds the file.
            target.open("r+b").close()
    except OSError as error:
        raise InputError(_write_problem(error, target), place) from None


def write_atomically(path: Path, content: bytes) -> None:
    """Afterwards the file is either whole or as it was before."""
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".relstats-{secrets.token_hex(6)}.tmp")
    try:
        try:
            with draft.open("xb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(_write_problem(error, target), Place(str(path))) from None


def _format_of(path: Path) -> str:
    suffix = path.suffix.lower().removeprefix(".")
    return "html" if suffix == "htm" else suffix


def _require_writer(file_format: str, place: Place) -> None:
    if file_format not in FORMATS:
        endings = [f".{name}" for name in FORMATS]
        raise InputError(
            msg("the name of a report must end in one of {endings}.", endings=endings), place
        )
    if file_format == "pdf" and find_spec("typst") is None:
        problem = msg(
            "PDF reports need the “pdf” extra. Install it with: {command}",
            command="python -m pip install typst",
        )
        raise InputError(problem, place)


def _is_same_file(first: Path, second: Path) -> bool:
    try:
        return first.samefile(second)
    except OSError:
        return False


def _write_problem(error: OSError, target: Path) -> Message:
    if isinstance(error, PermissionError) and os.path.exists(target):  # noqa: PTH110
        return msg(
            "the file is open in Excel or another program, or is read-only. "
            "Close it and run again, or choose another name."
        )
    if isinstance(error, PermissionError) or error.errno == errno.EROFS:
        return msg("writing to this folder is not allowed. Choose another folder.")
    if error.errno == errno.ENOSPC:
        return msg("the disk is full. Free some space, or choose another folder.")
    return msg("the file cannot be written: {cause}", cause=error.strerror or str(error))

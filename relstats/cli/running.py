"""What every command does around its one function: progress, errors, reports, printing."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

import typer

from relstats.cli.progress import showing_progress
from relstats.messages import ENGLISH, InputError, Wording, msg

if TYPE_CHECKING:
    from relstats.data.result import Result

BAD_INPUT = 2
_PIECES_AT_ONCE = 100_000

_Answer = TypeVar("_Answer", bound="Result")


@contextmanager
def speaking(lang: str) -> Iterator[Wording]:
    """Give the wording of a language; bad input ends the run with one message in it."""
    from relstats.report.language import wording_for

    wording = ENGLISH
    try:
        wording = wording_for(lang)
        yield wording
    except InputError as error:
        print_text(wording.say(msg("Error: {problem}", problem=error.message)), err=True)
        raise typer.Exit(BAD_INPUT) from None


def run(
    job: Callable[[], _Answer], outputs: Sequence[Path] | None, as_json: bool, lang: str
) -> _Answer:
    """Do the job, write its reports and print it. The job parses its own options."""
    from relstats.report.files import check_report_path, write_report

    with speaking(lang) as wording:
        for path in outputs or ():
            check_report_path(path)
        with showing_progress(wording):
            result = job()
            for path in outputs or ():
                write_report(result, path, lang=lang)
        if as_json:
            print_json(result.versioned_content(), wording)
        else:
            from relstats.report.terminal import print_summary

            print_summary(result, wording)
        for path in outputs or ():
            print_text(wording.say(msg("Report written: {path}", path=str(path))), err=True)
    return result


def print_text(text: str, err: bool = False) -> None:
    from relstats.report.terminal import encodable

    typer.echo(encodable(text, (sys.stderr if err else sys.stdout).encoding), err=err)


def print_json(document: object, wording: Wording = ENGLISH) -> None:
    """As UTF-8, whatever the console's code page."""
    from relstats.cli.json_text import pieces_of
    from relstats.data.result import plain

    pieces = pieces_of(plain(document, wording, lazily=True))
    sys.stdout.flush()
    while text := "".join(islice(pieces, _PIECES_AT_ONCE)):
        sys.stdout.buffer.write(text.encode(errors="backslashreplace"))
    sys.stdout.buffer.write(b"\n")
    sys.stdout.buffer.flush()

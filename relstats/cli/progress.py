"""A progress bar on standard error, for work that outlasts a moment."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from relstats.data.progress import watching
from relstats.messages import Message, Wording

_PATIENCE_SECONDS = 1.0
_SECONDS_BETWEEN_LINES = 10.0


@contextmanager
def showing_progress(wording: Wording) -> Iterator[None]:
    shown = _bar(wording) if sys.stderr.isatty() else _lines(wording)
    with shown:
        yield


@contextmanager
def _bar(wording: Wording) -> Iterator[None]:
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn

    started = time.monotonic()
    columns = TextColumn("{task.description}", markup=False), BarColumn(), TaskProgressColumn()
    progress = Progress(*columns, console=Console(stderr=True), transient=True)
    bar = progress.add_task("", total=None)

    def update(task: Message, done: int, total: int | None) -> None:
        progress.update(bar, description=wording.say(task), completed=done, total=total)
        if time.monotonic() - started > _PATIENCE_SECONDS:
            progress.start()

    try:
        with watching(update):
            yield
    finally:
        progress.stop()


@contextmanager
def _lines(wording: Wording) -> Iterator[None]:
    """A log file gets a plain line now and then."""
    last = time.monotonic()

    def update(task: Message, done: int, total: int | None) -> None:
        nonlocal last
        if time.monotonic() - last > _SECONDS_BETWEEN_LINES:
            last = time.monotonic()
            share = f" {done / total:.0%}" if total else ""
            print(f"{wording.say(task)}…{share}", file=sys.stderr)

    with watching(update):
        yield

"""How long work tells whoever is watching how far it has come. Nothing here prints."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar

from relstats.messages import Message

Watcher = Callable[[Message, int, int | None], None]

_watcher: ContextVar[Watcher | None] = ContextVar("watcher", default=None)


def report_progress(task: Message, done: int = 0, total: int | None = None) -> None:
    """Say that `done` of `total` steps of a task are finished. `total` is None if unknown."""
    watcher = _watcher.get()
    if watcher is not None:
        watcher(task, done, total)


@contextmanager
def watching(watcher: Watcher) -> Iterator[None]:
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


def unwatched() -> AbstractContextManager[None]:
    """For one step of a long task, whose own progress would start anew and hide the task's."""
    return watching(lambda *_: None)

"""A process that does one job at a time. Unlike a thread, it can be stopped on every system."""

import multiprocessing
import os
import shutil
import signal
import tempfile
import threading
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing.connection import wait
from typing import Any, Literal, NoReturn

from relstats.data.progress import watching
from relstats.messages import InputError, Message, msg

_SECONDS_BETWEEN_REPORTS = 0.2

Reply = tuple[Literal["ready", "progress", "done", "failed"], Any]


@dataclass(frozen=True)
class Progress:
    task: Message | None = None
    share: float | None = None


class Worker:
    """The server's end. Its scratch files have a folder of their own, which goes when it stops."""

    def __init__(self, warm_up: Callable[[], None]) -> None:
        # Forking a process that has threads is unsafe, and Windows cannot fork at all.
        context = multiprocessing.get_context("spawn")
        self.is_ready = False
        self._scratch = tempfile.mkdtemp(prefix="relstats-")
        self._stopping = threading.RLock()
        self._pipe, far_end = context.Pipe()
        self._process = context.Process(
            target=_serve, args=(far_end, self._scratch, warm_up), daemon=True
        )
        self._process.start()
        far_end.close()

    @property
    def is_alive(self) -> bool:
        return self._process.is_alive()

    def begin(self, job: Callable[[], object]) -> None:
        self._pipe.send(job)

    def reply(self, seconds: float) -> Reply | None:
        """Raises EOFError or OSError if the process has ended."""
        reply: Reply | None = self._pipe.recv() if self._pipe.poll(seconds) else None
        return reply

    def stop(self) -> None:
        with self._stopping:
            self._process.kill()
            self._process.join()
            shutil.rmtree(self._scratch, ignore_errors=True)


def _serve(pipe: Any, scratch: str, warm_up: Callable[[], None]) -> None:
    # Ctrl+C reaches every process of a console. It is the server that decides what stops.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if hasattr(signal, "SIGHUP"):
        signal.signal(signal.SIGHUP, signal.SIG_IGN)
    threading.Thread(target=_follow_server, args=(scratch,), daemon=True).start()
    tempfile.tempdir = scratch
    warm_up()
    with suppress(EOFError, OSError):
        pipe.send(("ready", None))
        while True:
            pipe.send(_outcome(pipe.recv(), pipe.send))
    _leave(scratch)


def _outcome(job: Callable[[], object], send: Callable[[Reply], None]) -> Reply:
    last_task, last_time = None, 0.0

    def report(task: Message, done: int, total: int | None) -> None:
        nonlocal last_task, last_time
        if task.template != last_task or time.monotonic() > last_time + _SECONDS_BETWEEN_REPORTS:
            last_task, last_time = task.template, time.monotonic()
            send(("progress", Progress(task, done / total if total else None)))

    try:
        with watching(report):
            return "done", job()
    except InputError as error:
        # Subclasses have constructors of their own, which unpickling would call wrongly.
        return "failed", InputError(error.problem, error.place)
    except Exception as error:
        traceback.print_exc()
        problem = msg(
            "This is a fault in relstats, not in your data: {fault}. The window that runs the "
            "server has the details; please report them.",
            fault=f"{type(error).__name__}: {error}",
        )
        return "failed", InputError(problem)


def _follow_server(scratch: str) -> None:
    """A server that is killed outright cannot stop its workers, so they stop themselves."""
    if server := multiprocessing.parent_process():
        wait([server.sentinel])
        _leave(scratch)


def _leave(scratch: str) -> NoReturn:
    shutil.rmtree(scratch, ignore_errors=True)
    os._exit(0)

"""A few warm workers, and the limit on how long a job may hold one."""

import threading
import time
from collections.abc import Callable, Generator
from typing import TypeVar

from relstats.messages import InputError, msg
from relstats.web.worker import Progress, Reply, Worker

_Value = TypeVar("_Value")

_MOST_WORKERS = 3
_TICK_SECONDS = 0.25
_START_UP_SECONDS = 120.0


class Pool:
    def __init__(self, time_limit: float, warm_up: Callable[[], None]) -> None:
        self.time_limit = time_limit
        self._warm_up = warm_up
        self._places = threading.Semaphore(_MOST_WORKERS)
        self._lock = threading.RLock()
        self._idle: list[Worker] = []
        self._busy: set[Worker] = set()
        self._is_closed = False

    def prepare(self) -> None:
        """Have a worker waiting for the next job."""
        with self._lock:
            if not (self._idle or self._is_closed):
                self._idle.append(Worker(self._warm_up))

    def follow(self, job: Callable[[], _Value]) -> Generator[Progress, None, _Value]:
        """Yield several times a second until the job returns. Closing the generator stops it."""
        while not self._places.acquire(timeout=_TICK_SECONDS):
            yield Progress(msg("Waiting for other calculations to finish"))
        try:
            worker, reply = self._take(), None
            try:
                reply = yield from self._converse(worker, job)
            finally:
                self._give_back(worker, has_finished=reply is not None)
        except (EOFError, OSError):
            raise InputError(
                msg(
                    "The calculation ended without an answer: it may have run out of memory, or "
                    "the server was stopped."
                )
            ) from None
        finally:
            self._places.release()
        if reply[0] == "failed":
            raise reply[1]
        value: _Value = reply[1]
        return value

    def run(self, job: Callable[[], _Value]) -> _Value:
        steps = self.follow(job)
        try:
            while True:
                next(steps)
        except StopIteration as end:
            value: _Value = end.value
            return value

    def close(self) -> None:
        with self._lock:
            self._is_closed = True
            for worker in (*self._idle, *self._busy):
                worker.stop()
            self._idle.clear()

    def _converse(
        self, worker: Worker, job: Callable[[], object]
    ) -> Generator[Progress, None, Reply]:
        deadline = time.monotonic() + _START_UP_SECONDS
        while not (worker.is_ready or worker.reply(_TICK_SECONDS)):
            if time.monotonic() > deadline:
                raise TimeoutError
            yield Progress()
        worker.is_ready = True
        worker.begin(job)
        progress, deadline = Progress(), time.monotonic() + self.time_limit
        while (seconds := deadline - time.monotonic()) > 0:
            if reply := worker.reply(min(seconds, _TICK_SECONDS)):
                if reply[0] != "progress":
                    return reply
                progress = reply[1]
            yield progress
        raise InputError(
            msg(
                "The calculation was stopped at the limit of {seconds} s. Make the job smaller, "
                "or start the page with more time: {command}",
                seconds=self.time_limit,
                command=f"relstats serve --time-limit {max(round(self.time_limit * 10), 60)}",
            )
        )

    def _take(self) -> Worker:
        with self._lock:
            if self._is_closed:
                raise EOFError
            while self._idle and not self._idle[-1].is_alive:
                self._idle.pop().stop()
            worker = self._idle.pop() if self._idle else Worker(self._warm_up)
            self._busy.add(worker)
            return worker

    def _give_back(self, worker: Worker, has_finished: bool) -> None:
        with self._lock:
            self._busy.remove(worker)
            if has_finished and not self._is_closed:
                self._idle.append(worker)
            else:
                worker.stop()
                self.prepare()

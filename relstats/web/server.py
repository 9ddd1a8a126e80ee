"""The page's server: waitress on the loopback address, with its workers."""

import logging
import os
import signal
import socket
from contextlib import suppress
from types import FrameType

from waitress.server import create_server

from relstats.messages import InputError, msg
from relstats.web import jobs
from relstats.web.app import Site, create_app
from relstats.web.guards import LOOPBACK
from relstats.web.pool import Pool

_USUAL_PORT = 8270
_THREADS = 12
_STOPPING_SIGNALS = ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")


class Server:
    """Listens from the moment that it is made. With no `port`, the usual one or else any."""

    def __init__(
        self, port: int | None, upload_megabytes: int, time_limit: float, lang: str | None
    ) -> None:
        listener = _listen(port)
        site = Site(listener.getsockname()[1], upload_megabytes, lang)
        self.address = f"http://{LOOPBACK}:{site.port}/"
        self._pool = Pool(time_limit, jobs.warm_up)
        self._server = create_server(
            create_app(site, self._pool),
            sockets=[listener],
            threads=_THREADS,
            max_request_body_size=site.request_bytes,
            ident="relstats",
        )

    def run(self) -> None:
        """Serve until Ctrl+C or a signal to stop. Call it from the main thread."""
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        for name in _STOPPING_SIGNALS:
            number = getattr(signal, name, None)
            # Under nohup, a hang-up is meant to be ignored.
            if number and signal.getsignal(number) is not signal.SIG_IGN:
                signal.signal(number, self._stop)
        try:
            self._pool.prepare()
            self._server.run()
        finally:
            self._pool.close()

    def _stop(self, _signal: int, _frame: FrameType | None) -> None:
        # Workers go first: waitress waits for its threads, and they wait for the workers.
        self._pool.close()
        raise SystemExit(0)


def _listen(port: int | None) -> socket.socket:
    if port is None:
        with suppress(InputError):
            return _listen(_USUAL_PORT)
    try:
        return socket.create_server((LOOPBACK, port or 0))
    except OSError as error:
        problem = msg(
            "Port {port} cannot be used: {cause}. Choose another with --port, or leave it out.",
            port=port or 0,
            cause=os.strerror(error.errno) if error.errno else str(error),
        )
        raise InputError(problem) from None

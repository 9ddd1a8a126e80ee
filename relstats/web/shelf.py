"""The latest reports, kept in memory so that they can be downloaded in any format."""

import secrets
import threading

from relstats.web.jobs import Report

_MOST_REPORTS = 30


class Shelf:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._reports: dict[str, Report] = {}

    def put(self, report: Report) -> str:
        """The key cannot be guessed, since other users of this machine can reach the server."""
        key = secrets.token_urlsafe(16)
        with self._lock:
            self._reports[key] = report
            if len(self._reports) > _MOST_REPORTS:
                del self._reports[next(iter(self._reports))]
        return key

    def get(self, key: str) -> Report | None:
        return self._reports.get(key)

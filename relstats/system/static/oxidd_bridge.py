"""Getting diagrams out of oxidd, and keeping its recursion off the interpreter's stack."""

import tempfile
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from relstats.system.static.diagram import Diagram

_Answer = TypeVar("_Answer")

_SHALLOW = 500
_DEEP_STACK = 2**26
_stack_size_lock = threading.Lock()


def with_stack_for(variables: int, job: Callable[[], _Answer]) -> _Answer:
    """oxidd recurses once for each variable, and an overflow would end the whole process."""
    if variables <= _SHALLOW:
        return job()
    with ThreadPoolExecutor(1) as pool:
        with _stack_size_lock:
            usual = threading.stack_size(_DEEP_STACK)
            try:
                future = pool.submit(job)
            finally:
                threading.stack_size(usual)
        return future.result()


def exported(manager: Any, functions: Sequence[Any]) -> tuple[Diagram, list[int]]:
    """One diagram that holds all the functions, and their roots.

    It goes through a DDDMP file, which is many times faster than walking the nodes from Python.
    A zero-suppressed diagram's empty family becomes node 0, and its base node 1.
    """
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "diagram"
        manager.export_dddmp(path, functions, ascii=True)
        head, _, body = path.read_bytes().partition(b".nodes\n")
    header = {line.split()[0]: line.split()[1:] for line in head.splitlines()}
    support = np.array([*map(int, header[b".permids"]), manager.num_vars()])
    body = body[: body.rindex(b".end")]
    for letters, code in ((b"FE", b"-1"), (b"TB", b"-2")):
        for letter in letters:
            body = body[:64].replace(bytes([letter]), code) + body[64:]
    _, variable, high, low = np.fromstring(body, np.intp, sep=" ").reshape(-1, 4).T
    inner = np.flatnonzero(variable >= 0)
    inner = inner[np.argsort(-variable[inner], kind="stable")]
    number = np.concatenate([[0], -1 - variable])
    number[inner + 1] = np.arange(2, len(inner) + 2)
    roots = [int(number[int(root)]) for root in header[b".rootids"]]
    diagram = Diagram(
        manager.num_vars(),
        support[np.concatenate([[-1, -1], variable[inner]])],
        np.concatenate([[0, 1], number[low[inner]]]),
        np.concatenate([[0, 1], number[high[inner]]]),
        roots[0],
    )
    return diagram, roots

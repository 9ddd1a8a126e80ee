"""The work that the chain solvers do. It is counted and not timed, so that every run repeats."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

_MULTIPLICATIONS_A_SECOND = 1e9


@dataclass
class Meter:
    seconds: float = 0.0
    """Roughly, on an ordinary processor."""


_meter: ContextVar[Meter | None] = ContextVar("meter", default=None)


def spend(multiplications: float) -> None:
    if meter := _meter.get():
        meter.seconds += multiplications / _MULTIPLICATIONS_A_SECOND


@contextmanager
def metered() -> Iterator[Meter]:
    meter = Meter()
    token = _meter.set(meter)
    try:
        yield meter
    finally:
        _meter.reset(token)

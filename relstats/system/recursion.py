"""Recursion to any depth, without the interpreter's stack."""

from collections.abc import Generator
from typing import Any, TypeVar

_Answer = TypeVar("_Answer")

Steps = Generator[Any, Any, _Answer]
"""A function that calls itself as `answer = yield itself(...)`."""


def unwind(call: Steps[_Answer]) -> _Answer:
    stack: list[Steps[Any]] = [call]
    answer: Any = None
    while stack:
        try:
            stack.append(stack[-1].send(answer))
            answer = None
        except StopIteration as finished:
            stack.pop()
            answer = finished.value
    result: _Answer = answer
    return result

"""How large a state graph may be, and what a solver says when it cannot give an answer."""

from relstats.messages import Message

MAX_STATES = 1_100_000
MAX_TRANSITIONS = 24_000_000
MAX_STATE_BYTES = 50_000_000
"""These three keep a run within 2 GiB. The third lowers the first for models of many items."""

MAX_LISTED_STATES = 256
"""States that get a label, and a probability each in the result."""

CHAIN_ERROR = 1e-9
"""The relative error that the stopping rules of the chain solvers allow."""

WORST_ERROR = 0.05
"""An approximate figure that is less certain than this is withheld."""


class UnsolvedError(Exception):
    """A method gives no number. Another method may."""

    def __init__(self, reason: Message) -> None:
        super().__init__(reason)
        self.reason = reason


class TooLargeError(UnsolvedError):
    """The state graph has passed a limit."""


class NotConvergedError(UnsolvedError):
    """An iteration has used up its allowance of work."""

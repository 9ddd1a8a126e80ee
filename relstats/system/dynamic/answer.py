"""What one method makes of a model, before it is judged and put into a `Solution`."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from relstats.messages import Message, Note
from relstats.system.dynamic.details import Expansion, Level, Part
from relstats.system.dynamic.figures import Figures, Key, Subject, is_headline
from relstats.system.dynamic.limits import WORST_ERROR

_Drawn = TypeVar("_Drawn")
_Other = TypeVar("_Other")


@dataclass(frozen=True, eq=False)
class Answer:
    """`errors` are relative. `reasons` tell why some figures are missing, and
    `obstacle` why an approximation could go no further.
    """

    method: str
    figures: Figures
    errors: Figures = field(default_factory=dict)
    reasons: tuple[Message, ...] = ()
    obstacle: Message | None = None
    notes: tuple[Note, ...] = ()
    subject: Subject | None = None
    state_count: int | None = None
    parts: tuple[Part, ...] = ()
    truncation: tuple[Level, ...] = ()
    expansions: tuple[Expansion, ...] = ()
    simulated: frozenset[Key] = frozenset()
    histories: int = 0

    @property
    def worst_error(self) -> float:
        return max((error for key, error in self.errors.items() if is_headline(key)), default=0.0)

    @property
    def has_several_long_runs(self) -> bool:
        return self.subject is not None and not self.subject.balance().is_single

    @property
    def unseen(self) -> set[Key]:
        """Simulated probabilities whose event never occurred, or never failed to."""
        return {key for key in self.simulated if not self.errors[key] and key.is_probability}

    def trusted(self) -> Figures:
        """Any other simulated figure is kept, since its standard error says what it is worth."""
        doubtful = {key for key, error in self.errors.items() if error > WORST_ERROR}
        has_doubt = any(map(is_headline, doubtful))
        doubtful = (doubtful - self.simulated) | self.unseen
        return {
            key: value
            for key, value in self.figures.items()
            if not (has_doubt if key.name == "states" else key in doubtful)
        }


@dataclass(frozen=True, eq=False)
class Outcome(Generic[_Drawn]):
    """`again` repeats the method, as it ended, with other draws of the laws.

    `coarser` are the same with fewer phases, the fewest first.
    """

    answer: Answer
    again: Callable[[_Drawn], Answer]
    coarser: "tuple[Outcome[_Drawn], ...]" = ()

    def taking(self, convert: Callable[[_Other], _Drawn]) -> "Outcome[_Other]":
        coarser = tuple(one.taking(convert) for one in self.coarser)
        return Outcome(self.answer, lambda other: self.again(convert(other)), coarser)

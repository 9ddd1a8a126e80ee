"""A test plan with all that it promises: true risks, expected length and calendar time."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import TYPE_CHECKING, ClassVar, Literal

from relstats.acceptance.boundaries import Boundaries
from relstats.acceptance.characteristic import OperatingPoint
from relstats.acceptance.counting import Counting
from relstats.acceptance.levels import Risks
from relstats.acceptance.schedule import Duration
from relstats.data.result import Result
from relstats.messages import Message, Note

if TYPE_CHECKING:
    import pandas as pd

Rule = Literal["within", "balanced", "given", "demonstration"]


@dataclass(frozen=True)
class Trade:
    """One way to show the same requirement. `lifetimes` is the test's length in required lives."""

    accept_failures: int
    size: int | None = None
    lifetimes: float | None = None
    total_time: float | None = None


@dataclass(frozen=True, kw_only=True, repr=False)
class Plan(Result):
    """A fixed or sequential plan, in total time (`total_time`) or in trials (`size`).

    `producer_risk` and `consumer_risk` are the true ones. In a demonstration the requirement is
    the `rejectable` level, and there may be no `acceptable` one.
    """

    kind: ClassVar[str] = "plan"

    instruction: Message
    counting: Counting
    rule: Rule
    is_sequential: bool
    boundaries: Boundaries
    acceptable: float | None
    rejectable: float
    stated: Risks
    producer_risk: float | None
    consumer_risk: float
    expected_time: Mapping[str, float | None]
    operating_characteristic: tuple[OperatingPoint, ...]
    schedule: tuple[Duration, ...]
    unit: str | None = None
    at: float | None = None
    lifetimes: float | None = None
    shape: float | None = None
    trades: tuple[Trade, ...] = ()
    fixed_alternative: Boundaries | None = None
    likely_pass_level: float | None = None
    """The true level that passes a demonstration nine times in ten."""
    notes: tuple[Note, ...] = ()
    files: tuple[Path, ...] = ()

    @property
    def total_time(self) -> float | None:
        return None if self.counting.is_discrete else self.boundaries.longest

    @property
    def size(self) -> int | None:
        return int(self.boundaries.longest) if self.counting.is_discrete else None

    @property
    def accept_failures(self) -> int:
        return self.boundaries.accept_failures

    def content(self) -> Mapping[str, object]:
        length = "size" if self.counting.is_discrete else "total_time"
        demonstration = {
            "lifetimes": self.lifetimes,
            "shape": self.shape,
            "likely_pass_level": self.likely_pass_level,
            "trades": self.trades,
        }
        return {
            "instruction": self.instruction,
            "measure": self.counting.measure,
            "rule": self.rule,
            "sequential": self.is_sequential,
            "unit": self.unit,
            "at": self.at,
            "acceptable": self.acceptable,
            "rejectable": self.rejectable,
            length: self.size or self.total_time,
            "accept_failures": self.accept_failures,
            "producer_risk": self.producer_risk,
            "consumer_risk": self.consumer_risk,
            "stated_risks": self.stated,
            "expected_time": self.expected_time,
            **({"boundaries": self.boundaries} if self.is_sequential else {}),
            **(demonstration if self.rule == "demonstration" else {}),
            "schedule": self.schedule,
            "operating_characteristic": self.operating_characteristic,
            "notes": self.notes,
        }

    def to_frame(self) -> "pd.DataFrame":
        """The boundaries of a sequential plan, or the operating characteristic of a fixed one."""
        import pandas as pd

        if self.is_sequential:
            return pd.DataFrame(self.boundaries.content())
        return pd.DataFrame([asdict(point) for point in self.operating_characteristic])

    def input_files(self) -> tuple[Path, ...]:
        return self.files

    def __repr__(self) -> str:
        return f"<Plan: {self.instruction}>"

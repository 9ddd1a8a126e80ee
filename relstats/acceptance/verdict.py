"""The verdict on a test, with all that its report shows."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, ClassVar, Literal

from relstats.acceptance.constant_rate import RateTest
from relstats.acceptance.description import Description, Entry
from relstats.acceptance.outcome import Decision, Outcome, Remaining
from relstats.acceptance.reasons import Finding
from relstats.data.estimate import Estimate
from relstats.data.result import Result
from relstats.messages import Message, Note

if TYPE_CHECKING:
    import pandas as pd

Standing = Literal["counted", "not_relevant", "after_decision", "withdrawn"]


@dataclass(frozen=True)
class LogLine:
    entry: Entry
    standing: Standing

    def content(self) -> dict[str, object]:
        entry = self.entry
        return {
            "time": entry.time,
            "serial": entry.serial,
            "date": entry.date,
            "description": entry.description,
            "standing": self.standing,
            "reason": entry.not_relevant,
        }


@dataclass(frozen=True, repr=False)
class Verdict(Result):
    """`verdict` is "accept", "reject" or "continue". Each bound of an estimate is one-sided."""

    kind: ClassVar[str] = "verdict"

    description: Description
    outcome: Outcome
    finding: Finding
    reason: Message
    rate_test: RateTest | None
    notes: tuple[Note, ...]
    program_version: str

    @property
    def verdict(self) -> Decision:
        return self.outcome.decision

    @property
    def failures(self) -> int:
        """The failures that count."""
        return self.outcome.course.failures

    @property
    def is_pass_fail(self) -> bool:
        return self.description.procedure.type.is_pass_fail

    @property
    def total_time(self) -> float | None:
        return None if self.is_pass_fail else self.outcome.course.total_time

    @property
    def trials(self) -> int | None:
        return int(self.outcome.path.end) if self.is_pass_fail else None

    @property
    def mtbf(self) -> Estimate | None:
        """The mean life, where the law is not the exponential."""
        return self.outcome.estimates.get("mtbf")

    @property
    def reliability(self) -> Estimate | None:
        return self.outcome.estimates.get("reliability")

    @property
    def b_life(self) -> Estimate | None:
        return self.outcome.estimates.get("b_life")

    @property
    def remaining(self) -> Remaining | None:
        return self.outcome.remaining

    @property
    def log(self) -> list[LogLine]:
        """Every failure, and every unit that was withdrawn before the end."""
        course = self.outcome.course
        counted, left = set(map(id, course.counted)), set(map(id, course.leavers))

        def standing(entry: Entry) -> Standing:
            if not entry.is_relevant:
                return "not_relevant" if entry.is_failure else "withdrawn"
            return "counted" if id(entry) in counted else "after_decision"

        return [
            LogLine(entry, standing(entry))
            for entry in self.description.entries
            if entry.is_failure or id(entry) in left
        ]

    def content(self) -> Mapping[str, object]:
        plan, outcome = self.description.procedure, self.outcome
        is_sequential = plan.type.is_sequential
        fit = outcome.fit
        return {
            "verdict": self.verdict,
            "finding": self.finding,
            "reason": self.reason,
            "item": self.description.item,
            "unit": self.description.unit,
            "failures": self.failures,
            "total_time": self.total_time,
            "trials": self.trials,
            "elapsed": outcome.course.clock,
            "stopped_by": outcome.course.stop,
            "mtbf": self.mtbf,
            "reliability": self.reliability,
            "b_life": self.b_life,
            "remaining": self.remaining,
            "shortfall": outcome.shortfall,
            "requirement": self.description.requirement,
            "plan": {
                "type": plan.type.name,
                "units": plan.units,
                "duration": plan.duration,
                "failures": plan.failures,
                "total_time": plan.total_time,
                "criterion": outcome.criterion,
                "accept_failures": outcome.accept_failures,
                "producer_risk": outcome.risks.producer,
                "consumer_risk": outcome.risks.consumer,
                "boundaries": outcome.path.boundaries if is_sequential else None,
            },
            "fit": fit and {"law": fit.law.name, "parameters": fit.parameters},
            "constant_rate": self.rate_test,
            "log": self.log,
            "program_version": self.program_version,
            "inputs": self.description.inputs,
            "notes": self.notes,
        }

    def to_frame(self) -> "pd.DataFrame":
        """The estimates, the required one first."""
        import pandas as pd

        rows = {name: estimate.content() for name, estimate in self.outcome.estimates.items()}
        return pd.DataFrame.from_dict(rows, orient="index")

    def input_files(self) -> tuple[Path, ...]:
        return tuple(source.path for source in self.description.inputs)

    def __repr__(self) -> str:
        return f"<Verdict: {self.reason}>"

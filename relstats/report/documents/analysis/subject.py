"""The sample that a run of sections is about, and the words and cells that they share."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from relstats.data.estimate import Confidence
from relstats.data.units import unit_label
from relstats.laws.law import Parameter
from relstats.life.law_analysis import LawAnalysis
from relstats.life.sample_analysis import SampleAnalysis
from relstats.life.settings import Settings
from relstats.messages import Message, Text, msg
from relstats.report.document import Axis, Cell, Column, Formula, Number, Paragraph, Style, Table
from relstats.report.tables import is_empty

MOST_LISTED = 2000
"""Rows of any one listing."""


@dataclass(frozen=True)
class Subject:
    """`scope` begins the keys of its cells and the names of its plots."""

    analysis: SampleAnalysis
    settings: Settings
    name: Text | None = None
    scope: str = ""

    @property
    def unit(self) -> Text | None:
        return time_unit(self.analysis.sample.unit)

    @property
    def rate_unit(self) -> Text | None:
        return rate_unit(self.analysis.sample.unit)

    @property
    def estimated(self) -> LawAnalysis | None:
        """The chosen law, unless no unit failed and so it has bounds only."""
        best = self.analysis.best
        return best if best and best.fit.has_estimate else None

    def titled(self, title: Text) -> Text:
        return title if self.name is None else msg("{title}: {name}", title=title, name=self.name)

    def cell(self, key: str) -> str:
        """How a formula refers to one of this subject's cells or columns."""
        return f"[{self.scope}{key}]"


def time_unit(unit: str | None) -> Text | None:
    return None if unit is None else unit_label(unit)


def rate_unit(unit: str | None) -> Text | None:
    return None if unit is None else msg("1/{unit}", unit=unit_label(unit))


def parameter_unit(parameter: Parameter, unit: str | None) -> Text | None:
    return {"time": time_unit(unit), "rate": rate_unit(unit)}.get(parameter.dimension)


def with_unit(label: Text, unit: Text | None) -> Text:
    return label if unit is None else msg("{label}, {unit}", label=label, unit=unit)


def time_axis(unit: str | None, *, log: bool = False, high: float | None = None) -> Axis:
    return Axis(msg("Operating time t"), time_unit(unit), log, None if log else 0.0, high)


def bound_columns(header: Text, unit: Text | None = None, style: Style = "number") -> list[Column]:
    """The three columns that `digits.bounded` fills."""
    return [
        Column(header, style, unit),
        Column(msg("Lower bound"), style),
        Column(msg("Upper bound"), style),
    ]


def bounds_sentence(confidence: Confidence) -> Message:
    if confidence.sided == "two":
        return msg("Bounds are two-sided, at {level:%} confidence.", level=confidence.level)
    return msg("Bounds are one-sided, at {level:%} confidence.", level=confidence.level)


def traced(
    value: float | None,
    by_formula: float | None,
    formula: str,
    *,
    key: str | None = None,
    style: Style | None = None,
) -> Cell:
    """A formula where it gives our value, and otherwise the plain number.

    `by_formula` is the formula worked in Python. Late entries, failures at time 0 and the like
    take a sample outside the handbook's formulas, and a workbook must not then disagree with us.
    """
    if value is None or by_formula is None or not math.isclose(value, by_formula, abs_tol=1e-300):
        return Number(value, key=key, style=style)
    return Formula(value, formula, key=key, style=style)


def without_empty_columns(table: Table) -> Table:
    kept = [
        at for at in range(len(table.columns)) if not all(is_empty(row[at]) for row in table.rows)
    ]
    rows = [[row[at] for at in kept] for row in table.rows]
    return replace(table, columns=[table.columns[at] for at in kept], rows=rows)


def thinned(total: int, shown: int) -> list[Paragraph]:
    remark = msg(
        "Of the {total} rows, {shown} are listed, evenly spread. --json gives them all.",
        total=total,
        shown=shown,
    )
    return [Paragraph(remark, "remark")] if shown < total else []


def shortened(total: int, shown: Sequence[object]) -> list[Paragraph]:
    if len(shown) >= total:
        return []
    remark = msg(
        "Only the first {shown} of {total} rows are listed.", shown=len(shown), total=total
    )
    return [Paragraph(remark, "remark")]

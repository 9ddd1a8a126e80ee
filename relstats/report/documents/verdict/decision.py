"""The last step of the calculation: the comparison that decides."""

import math
from collections.abc import Iterator

from relstats.acceptance.boundaries import Boundaries
from relstats.acceptance.verdict import Verdict
from relstats.messages import msg
from relstats.report.document import Block, Column, Paragraph, Table
from relstats.report.documents.plan_parts import label_of
from relstats.report.documents.verdict.formulas import (
    at_least,
    equation,
    line,
    lower_of,
    symbol_of,
    upper_of,
)
from relstats.report.documents.verdict.terms import measure_unit


def decision_steps(verdict: Verdict) -> Iterator[Block]:
    outcome, requirement = verdict.outcome, verdict.description.requirement
    path, failures = outcome.path, verdict.failures
    if outcome.criterion == "count":
        yield Paragraph(msg("The failures r against the acceptance number c:"))
        sign = " ≤ " if failures <= (outcome.accept_failures or 0) else " > "
        yield equation("r", line(failures, sign, "c"), outcome.accept_failures)
    elif outcome.criterion == "sequential" and path.boundaries:
        yield from _milestones(verdict, path.boundaries)
        _, reject, accept = path.boundaries.rows()[failures]
        name = "n" if verdict.is_pass_fail else "S"
        if verdict.verdict == "reject":
            yield Paragraph(msg("Against “Reject until” for failure {count}:", count=failures))
            yield equation(name, line(path.end, " ≤ ", reject))
        else:
            yield Paragraph(msg("Against “Accept from” in row {count}:", count=failures))
            yield equation(name, at_least(path.end, accept or 0.0))
    else:
        estimate, symbol = (
            outcome.estimates[requirement.measure],
            symbol_of(requirement, requirement.measure),
        )
        unit = measure_unit(verdict)
        if estimate.lower is not None:
            yield Paragraph(msg("Against the requirement:"))
            yield equation(lower_of(symbol), at_least(estimate.lower, requirement.required, unit))
        if verdict.verdict == "reject" and estimate.upper not in (None, math.inf):
            yield equation(
                upper_of(symbol), at_least(estimate.upper or 0.0, requirement.claimed, unit)
            )
    is_said = any(note.code == "bound_met_early" for note in verdict.notes)
    if verdict.verdict == "continue" and outcome.criterion != "sequential" and not is_said:
        yield Paragraph(
            msg(
                "A fixed plan is judged at its end. Accepting at the first favourable moment "
                "would raise the consumer's risk."
            ),
            "remark",
        )


def _milestones(verdict: Verdict, boundaries: Boundaries) -> Iterator[Block]:
    """Where each failure stood between the boundaries, to show that none was crossed earlier."""
    limits, unit = boundaries.rows(), label_of(verdict.description.unit)
    reached = msg("Trial number") if verdict.is_pass_fail else msg("Total time on test")
    columns = [
        Column(msg("Failures"), "count"),
        Column(msg("Reject until"), "exact", unit),
        Column(reached, "exact", unit),
        Column(msg("Would have been accepted at"), "exact", unit),
    ]
    rows = [
        [count, limits[count][1], moment, limits[count - 1][2]]
        for count, moment in enumerate(verdict.outcome.path.failures, start=1)
    ]
    if rows:
        yield Table(columns, rows, msg("Each failure against the boundaries"))

"""What the test gave: its totals, its estimates and its failure log."""

import math

from relstats.acceptance.reasons import apart, lengths
from relstats.acceptance.requirement import Requirement
from relstats.acceptance.verdict import LogLine, Verdict
from relstats.messages import Message, Text, counted, msg
from relstats.report.document import (
    Block,
    Cell,
    Column,
    Fields,
    Heading,
    Number,
    Paragraph,
    Table,
)
from relstats.report.documents.plan_parts import exact, label_of, last_place, with_unit
from relstats.report.documents.verdict.terms import reliability_title

# Pages show only the ends of a longer table, and a signed report must list every failure.
_ROWS_IN_ONE_TABLE = 100
_MOST_LOG_ROWS = 2000


def outlook(verdict: Verdict) -> list[Block]:
    """How far a test that demonstrated nothing was from passing."""
    lacking = verdict.outcome.shortfall
    if lacking is None or verdict.finding != "not_demonstrated":
        return []
    if lacking.trials is not None:
        sentence = counted(
            "To pass with these failures, the test would have needed {count} more trial.",
            "To pass with these failures, the test would have needed {count} more trials.",
            lacking.trials,
        )
    else:
        sentence = msg(
            "To pass with these failures, the test would have needed {clock} more on its clock "
            "({total} of total time).",
            **lengths(lacking, verdict.description.unit),
        )
    return [Paragraph(sentence)]


def result_fields(verdict: Verdict) -> Fields:
    course, unit = verdict.outcome.course, verdict.description.unit
    state = {
        "duration": msg("stopped at the planned duration"),
        "total_time": msg("stopped at the planned total time"),
        "failures": msg("stopped at a failure"),
        "no_units": msg("stopped with no unit left"),
        "size": msg("all planned trials were run"),
        "boundary": msg("stopped at a boundary"),
        "running": msg("has not reached its planned end"),
    }[course.stop]
    rows: list[tuple[Text, Cell]] = [(msg("State of the test"), state)]
    if verdict.is_pass_fail:
        rows.append((msg("Valid trials"), verdict.trials))
    else:
        rows += [
            (with_unit(msg("Time on the test's clock"), unit), exact(tidy(course.clock))),
            (with_unit(msg("Total time on test"), unit), exact(tidy(course.total_time))),
        ]
    rows.append((msg("Relevant failures"), verdict.failures))
    uncounted = sum(line.entry.is_failure for line in verdict.log) - verdict.failures
    if uncounted:
        rows.append((msg("Failures not counted"), uncounted))
    return Fields(rows)


def tidy(value: float) -> float:
    """A computed figure to the digits that a calculation by hand carries."""
    return value if value == round(value) else float(f"{value:.7g}")


def estimates(verdict: Verdict, *, with_methods: bool = True) -> Table:
    """To the same digits as the verdict's sentence, since the two are read together."""
    requirement, unit = verdict.description.requirement, verdict.description.unit
    labels = {
        "mtbf": with_unit(msg("MTBF") if requirement.is_exponential else msg("Mean life"), unit),
        "b_life": with_unit(requirement.title, unit),
        "reliability": reliability_title(verdict),
    }
    rows: list[list[Cell]] = []
    for name, estimate in verdict.outcome.estimates.items():
        is_required = name == requirement.measure
        figures = [
            _shown(estimate.value, None),
            _shown(estimate.lower, requirement.required if is_required else None),
            _shown(estimate.upper, requirement.claimed if is_required else None),
        ]
        rows.append([labels[name], *figures, estimate.basis.title if estimate.basis else None])
    columns = [
        Column(msg("Quantity"), "text"),
        Column(msg("Estimate"), "exact"),
        Column(msg("Lower bound"), "exact"),
        Column(msg("Upper bound"), "exact"),
        Column(msg("Method of the bounds"), "text"),
    ]
    width = len(columns) - (not with_methods)
    return Table(columns[:width], [row[:width] for row in rows], _estimates_title(requirement))


def _shown(value: float | None, mark: float | None) -> Number:
    """The workbook keeps the full value, and shows the digits of the rounded one."""
    if value is None or not 0 < value < math.inf:
        return Number(value)
    rounded = apart(value, -1.0 if mark is None else mark)
    return Number(value, style="number", place=min(last_place(rounded), 0))


def _estimates_title(requirement: Requirement) -> Message:
    lower, upper = 1 - requirement.lower_risk, 1 - requirement.upper_risk
    if lower == upper:
        return msg("Estimates, with one-sided {level:%} bounds", level=lower)
    return msg(
        "Estimates, with one-sided bounds: the lower at {lower:%}, the upper at {upper:%}",
        lower=lower,
        upper=upper,
    )


def log_blocks(verdict: Verdict) -> list[Block]:
    heading, lines = Heading(msg("Failure log")), verdict.log
    if not lines:
        return [heading, Paragraph(msg("There were no failures."))]
    if not any(line.entry.time is not None or _is_described(line) for line in lines):
        remark = msg("Only the number of failures was given: {count}.", count=len(lines))
        return [heading, Paragraph(remark)]
    moment = Column(msg("Time on the test's clock"), "exact", label_of(verdict.description.unit))
    columns = [
        Column(msg("No."), "count"),
        Column(msg("Trial number"), "count") if verdict.is_pass_fail else moment,
        Column(msg("Date"), "date"),
        Column(msg("Serial number"), "text"),
        Column(msg("Description"), "text"),
        Column(msg("Counted"), "text"),
    ]
    rows = [_log_row(number, line) for number, line in enumerate(lines[:_MOST_LOG_ROWS], start=1)]
    kept = [n for n in range(len(columns)) if any(row[n] is not None for row in rows)]
    columns, rows = [columns[n] for n in kept], [[row[n] for n in kept] for row in rows]
    blocks: list[Block] = [heading]
    for start in range(0, len(rows), _ROWS_IN_ONE_TABLE):
        blocks.append(Table(columns, rows[start : start + _ROWS_IN_ONE_TABLE]))
    if len(lines) > len(rows):
        more = msg("The log is cut at {count} rows. The output of --json has all.", count=len(rows))
        blocks.append(Paragraph(more, "remark"))
    return blocks


def _is_described(line: LogLine) -> bool:
    entry = line.entry
    return any((entry.serial, entry.description, entry.date, entry.not_relevant))


def _log_row(number: int, line: LogLine) -> list[Cell]:
    entry = line.entry
    standing: Message = {
        "counted": msg("counted"),
        "not_relevant": msg("not relevant: {reason}", reason=entry.not_relevant),
        "after_decision": msg("not counted: after the decision"),
        "withdrawn": msg("withdrawn without a failure"),
    }[line.standing]
    return [number, entry.time, entry.date, entry.serial, entry.description, standing]

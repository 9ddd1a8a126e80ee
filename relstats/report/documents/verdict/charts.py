"""The test's path against its boundaries."""

from dataclasses import replace

import numpy as np

from relstats.acceptance.outcome import Path
from relstats.acceptance.verdict import Verdict
from relstats.life.fitted import Fit
from relstats.messages import msg
from relstats.report.document import Axis, Block, Chart, Paragraph, Series
from relstats.report.documents.plan_parts import (
    boundary_series,
    exposure_axis,
    failures_axis,
    label_of,
)

_CURVE_POINTS = 40


def charts(verdict: Verdict) -> list[Block]:
    outcome = verdict.outcome
    blocks: list[Block] = [_path_chart(verdict)]
    if outcome.criterion == "bound" and not verdict.is_pass_fail:
        remark = msg("In this plan only the end of the path is judged, not the way to it.")
        blocks.append(Paragraph(remark, "remark"))
    return [*blocks, _law_chart(verdict, outcome.fit)] if outcome.fit else blocks


def _path_chart(verdict: Verdict) -> Chart:
    path = verdict.outcome.path
    failures = len(path.failures)
    walked = [0.0, *path.failures, path.end]
    counts = [*range(failures + 1), failures]
    is_open = verdict.verdict == "continue"
    series = [
        Series(msg("Path of the test"), walked, counts, "steps"),
        *_boundaries(verdict),
        Series(msg("Now") if is_open else msg("Decision"), [path.end], [failures], "points"),
    ]
    if any(entry.time is None for entry in verdict.outcome.course.counted):
        # Only the number of failures is known, not the trials in which they came.
        series = series[1:]
    top = max(max(each.y) for each in series)
    if path.planned_end is not None:
        series.append(Series(msg("Planned end"), [path.planned_end] * 2, [0, top], "dashed"))
    title = msg("The test's path against its boundaries")
    if path.boundaries is None:
        title = msg("Path of the test")
    return Chart(
        "test_path", title, _axis(path, verdict.description.unit), failures_axis(top), series
    )


def _boundaries(verdict: Verdict) -> list[Series]:
    table = verdict.outcome.path.boundaries
    if table is None:
        return []
    if verdict.outcome.criterion != "bound" or verdict.is_pass_fail:
        return boundary_series(table)
    shown, worse = boundary_series(table, is_closed=False)
    return [
        replace(shown, label=msg("Demonstrated, to the right")),
        replace(worse, label=msg("Shown worse, to the left")),
    ]


def _axis(path: Path, unit: str | None) -> Axis:
    if path.scale == "clock":
        return Axis(msg("Time on the test's clock"), label_of(unit), low=0)
    if path.scale == "weighted_time":
        return Axis(msg("Sum of the times raised to the Weibull shape"), low=0)
    return exposure_axis(path.scale == "trials", unit)


def _law_chart(verdict: Verdict, fit: Fit) -> Chart:
    requirement = verdict.description.requirement
    mark = None
    if requirement.measure == "b_life":
        mark = requirement.required, 1 - (requirement.percent or 0) / 100
    elif requirement.measure == "reliability":
        mark = requirement.at or 0.0, requirement.required
    longest = 1.15 * max(verdict.outcome.course.clock, mark[0] if mark else 0)
    times = np.linspace(0, longest, _CURVE_POINTS + 1)[1:]
    lower, _ = fit.band(times, 1 - requirement.lower_risk, "lower")
    series = [
        Series(msg("Fitted law"), times, fit.law.reliability(times)),
        Series(msg("Lower confidence bound"), times, lower, "dashed"),
    ]
    if mark:
        series.append(Series(msg("Requirement"), [mark[0]], [mark[1]], "points"))
    return Chart(
        "fitted_reliability",
        msg("The fitted law against the requirement"),
        Axis(msg("Time on the test's clock"), label_of(verdict.description.unit), low=0),
        Axis(msg("Reliability"), high=1),
        series,
    )

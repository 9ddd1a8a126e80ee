"""The handbook's description of a sample: variation series, interval table, mean and scatter."""

import math
from collections.abc import Sequence

import numpy as np
from scipy import special

from relstats.life.intervals import Interval
from relstats.messages import Message, Text, msg
from relstats.report.document import (
    Block,
    Cell,
    Column,
    Fields,
    Formula,
    Number,
    Paragraph,
    Section,
    Table,
)
from relstats.report.documents.analysis.curves import hazard_chart, histogram_chart
from relstats.report.documents.analysis.subject import (
    MOST_LISTED,
    Subject,
    thinned,
    traced,
    with_unit,
)

_ESTIMATORS = {
    "empirical": msg("F(t) is the share of the units that had failed by time t."),
    "kaplan_meier": msg(
        "F(t) is the Kaplan-Meier estimate, which allows for units that were suspended or "
        "entered late."
    ),
    "life_table": msg("F(t) is the life-table estimate, which allows for suspended units."),
    "turnbull": msg("F(t) is Turnbull's estimate, since the intervals of failure overlap."),
}


def series_section(subject: Subject) -> Section:
    series = subject.analysis.series
    title = subject.titled(msg("Variation series"))
    if not series.time.size:
        return Section(title, [])
    is_live = _lists_whole_series(subject)
    shown = np.unique(np.linspace(0, series.time.size - 1, MOST_LISTED).round().astype(int))
    is_product = series.estimator != "empirical" and series.at_risk is not None
    inspected = subject.analysis.sample.has_intervals
    columns = [
        Column(
            msg("Failed by") if inspected else msg("Time of failure"), unit=subject.unit, key="time"
        ),
        Column(msg("Failures"), "count", key="count"),
        Column(msg("Cumulative failures"), "count", key="cumulative"),
        *([Column(msg("Units at risk"), "count", key="at_risk")] if is_product else []),
        Column(msg("Unreliability F(t)"), "probability", key="failed"),
        Column(msg("Reliability R(t)"), "probability"),
        Column(msg("Place on probability paper"), "probability"),
    ]
    rows, cumulative = [], series.cumulative
    for at in shown.tolist():
        failed = float(series.unreliability[at])
        row: list[Cell] = [
            float(series.time[at]),
            int(series.count[at]),
            Formula(cumulative[at], "SUM([count:so_far])") if is_live else int(cumulative[at]),
            *([int(series.at_risk[at])] if is_product and series.at_risk is not None else []),
            _unreliability(subject, at, cumulative[at]) if is_live else failed,
            Formula(1 - failed, "1-[failed]"),
            float(series.position[at]),
        ]
        rows.append(row)
    blocks = [Paragraph(_ESTIMATORS[series.estimator]), *thinned(series.time.size, shown.size)]
    return Section(title, [*blocks, Table(columns, rows, key=f"{subject.scope}series")])


def intervals_section(subject: Subject) -> Section:
    title = subject.titled(msg("Intervals"))
    if not subject.analysis.intervals:
        return Section(title, [])
    has_suspensions = subject.analysis.sample.suspensions > 0
    columns = [
        Column(msg("Start"), "exact", subject.unit, "lower"),
        Column(msg("End"), "exact", subject.unit, "upper"),
        Column(msg("Midpoint"), "exact", subject.unit, "midpoint"),
        Column(msg("Failures n"), "count", key="failures"),
        *([Column(msg("Suspended"), "count", key="suspended")] if has_suspensions else []),
        Column("N(t)", "count", key="working"),
        Column("n/N", "probability"),
        Column("Σn/N", "probability", key="cumulative"),
        Column(msg("R(t)"), "probability", key="surviving"),
        Column("f(t)", unit=subject.rate_unit),
        Column("λ(t)", unit=subject.rate_unit),
    ]
    rows = [_interval_row(subject, at) for at in range(len(subject.analysis.intervals))]
    legend = msg(
        "An interval holds the failures after its start, up to and including its end. N(t) units "
        "were working at its start, of N in all. The reliability R(t) is that at its end; the "
        "density is f(t) = ΔF / Δt, and the failure rate λ(t) = n / (N(t) · Δt)."
    )
    caveat = msg(
        "The empirical failure rate divides by the units working at an interval's start. It falls "
        "below the true rate where many of them fail or are suspended within the interval."
    )
    return Section(
        title,
        [
            Table(columns, rows, msg("Interval table"), key=f"{subject.scope}intervals"),
            Paragraph(legend, "remark"),
            histogram_chart(subject),
            hazard_chart(subject),
            Paragraph(caveat, "remark"),
        ],
    )


def sample_blocks(subject: Subject) -> list[Block]:
    """Their formulas refer to the variation series and the interval table."""
    summary = subject.analysis.summary
    counts: list[tuple[Message, Cell]] = [
        (msg("Sample size N"), Number(summary.size, key=f"{subject.scope}size")),
        (msg("Failures"), summary.failures),
        (msg("Suspensions (units that had not failed)"), summary.suspensions),
    ]
    total = (with_unit(msg("Total operating time"), subject.unit), summary.total_time)
    blocks: list[Block] = [Fields([*counts, total], subject.titled(msg("The sample")))]
    if summary.mean is not None and summary.sd:
        blocks.append(Fields(_moments(subject), subject.titled(msg("Mean and scatter"))))
    if summary.hint:
        blocks.append(Paragraph(summary.hint))
    return blocks


def _lists_whole_series(subject: Subject) -> bool:
    return subject.analysis.series.time.size <= MOST_LISTED


def _unreliability(subject: Subject, at: int, cumulative: float) -> Cell:
    series = subject.analysis.series
    failed = float(series.unreliability[at])
    if series.estimator == "empirical":
        share = cumulative / subject.analysis.sample.size
        return traced(failed, share, f"[cumulative]/{subject.cell('size')}")
    if series.at_risk is None:
        return failed
    step = series.count[at] / series.at_risk[at]
    if at == 0:
        return traced(failed, step, "[count]/[at_risk]")
    product = 1 - (1 - series.unreliability[at - 1]) * (1 - step)
    return traced(failed, product, "1-(1-[failed:previous])*(1-[count]/[at_risk])")


def _interval_row(subject: Subject, at: int) -> list[Cell]:
    sample, intervals = subject.analysis.sample, subject.analysis.intervals
    interval, size = intervals[at], subject.cell("size")
    width, span = interval.upper - interval.lower, "([upper]-[lower])"
    earlier = intervals[at - 1].reliability if at else 1.0
    so_far = sum(each.failures for each in intervals[: at + 1])
    rate = interval.failures / (interval.working * width) if interval.working else None
    return [
        interval.lower,
        interval.upper,
        traced(interval.midpoint, (interval.lower + interval.upper) / 2, "([lower]+[upper])/2"),
        _failures(subject, interval, is_first=at == 0),
        *([interval.suspensions] if sample.suspensions else []),
        _working(subject, intervals, at),
        traced(interval.frequency, interval.failures / sample.size, f"[failures]/{size}"),
        traced(
            interval.cumulative_frequency, so_far / sample.size, f"SUM([failures:so_far])/{size}"
        ),
        _surviving(subject, interval),
        traced(
            interval.density,
            (earlier - interval.reliability) / width,
            f"({'[surviving:previous]' if at else 1}-[surviving])/{span}",
        ),
        traced(interval.hazard, rate, f"[failures]/([working]*{span})"),
    ]


def _failures(subject: Subject, interval: Interval, is_first: bool) -> Cell:
    if subject.analysis.sample.has_intervals or not _lists_whole_series(subject):
        return interval.failures
    series, times = subject.analysis.series, subject.cell("series.time")
    is_inside = (series.time <= interval.upper) & ((series.time > interval.lower) | is_first)
    after = "" if is_first else f"({times}>[lower])*"
    formula = f"SUMPRODUCT({after}({times}<=[upper])*{subject.cell('series.count')})"
    return traced(interval.failures, series.count[is_inside].sum(), formula)


def _working(subject: Subject, intervals: Sequence[Interval], at: int) -> Cell:
    sample = subject.analysis.sample
    if at == 0:
        return traced(intervals[0].working, sample.size, subject.cell("size"))
    before = intervals[at - 1]
    formula = "[working:previous]-[failures:previous]"
    formula += "-[suspended:previous]" if sample.suspensions else ""
    left = before.working - before.failures - before.suspensions
    return traced(intervals[at].working, left, formula)


def _surviving(subject: Subject, interval: Interval) -> Cell:
    series = subject.analysis.series
    if series.estimator == "empirical":
        return traced(interval.reliability, 1 - interval.cumulative_frequency, "1-[cumulative]")
    if interval.upper < series.time[0] or not _lists_whole_series(subject):
        return interval.reliability
    failed = float(series.unreliability_at(np.array(interval.upper)))
    formula = f"1-LOOKUP([upper],{subject.cell('series.time')},{subject.cell('series.failed')})"
    return traced(interval.reliability, 1 - failed, formula)


def _moments(subject: Subject) -> list[tuple[Text, Cell]]:
    analysis, cell, scope = subject.analysis, subject.cell, subject.scope
    summary, size = analysis.summary, cell("size")
    if analysis.sample.has_intervals:
        times, counts = cell("intervals.midpoint"), cell("intervals.failures")
        at, weights = np.array([(each.midpoint, each.failures) for each in analysis.intervals]).T
    else:
        times, counts = cell("series.time"), cell("series.count")
        at, weights = analysis.series.time, analysis.series.count
    mean = sd = None
    if analysis.sample.has_intervals or _lists_whole_series(subject):
        mean = float(at @ weights / summary.size)
        sd = math.sqrt((at - summary.mean) ** 2 @ weights / (summary.size - 1))
    scatter = f"SQRT(SUMPRODUCT(({times}-{cell('mean')})^2*{counts})/({size}-1))"
    rows: list[tuple[Text, Cell]] = [
        (
            with_unit(msg("Sample mean"), subject.unit),
            traced(summary.mean, mean, f"SUMPRODUCT({times},{counts})/{size}", key=f"{scope}mean"),
        ),
        (
            with_unit(msg("Standard deviation (divisor N − 1)"), subject.unit),
            traced(summary.sd, sd, scatter, key=f"{scope}sd"),
        ),
        (msg("Coefficient of variation"), Formula(summary.cv, f"{cell('sd')}/{cell('mean')}")),
    ]
    return rows + _student(subject)


def _student(subject: Subject) -> list[tuple[Text, Cell]]:
    student, summary = subject.analysis.student, subject.analysis.summary
    if student is None or summary.mean is None or summary.sd is None:
        return []
    confidence, cell, scope = subject.settings.confidence, subject.cell, subject.scope
    factor = float(-special.stdtrit(summary.size - 1, confidence.tail))
    level = f"(1+{cell('level')})/2" if confidence.sided == "two" else cell("level")
    rows: list[tuple[Text, Cell]] = [
        (msg("Confidence level"), Number(confidence.level, style="percent", key=f"{scope}level")),
        (
            msg("Student's factor t"),
            Formula(factor, f"T.INV({level},{cell('size')}-1)", key=f"{scope}factor"),
        ),
    ]
    margin = factor * summary.sd / math.sqrt(summary.size)
    reach = f"{cell('factor')}*{cell('sd')}/SQRT({cell('size')})"
    for label, bound, sign in (
        (msg("Student's lower bound of the mean"), student.lower, -1),
        (msg("Student's upper bound of the mean"), student.upper, 1),
    ):
        formula = cell("mean") + ("+" if sign > 0 else "-") + reach
        if bound is not None:
            cell_of_bound = traced(bound, summary.mean + sign * margin, formula)
            rows.append((with_unit(label, subject.unit), cell_of_bound))
    return rows

"""The document of a plan for estimating a mean life."""

from relstats.acceptance.precision import PrecisionPlan
from relstats.laws import LAWS
from relstats.messages import Text, msg
from relstats.report.document import (
    Axis,
    Block,
    Cell,
    Chart,
    Column,
    Document,
    Fields,
    Number,
    Paragraph,
    Section,
    Series,
    Table,
)
from relstats.report.documents.common import notes_blocks
from relstats.report.documents.plan_parts import exact, label_of, with_unit


def summarize(plan: PrecisionPlan) -> list[Block]:
    return [Paragraph(plan.instruction, "conclusion"), _terms(plan), _schedule(plan)]


def compose(plan: PrecisionPlan) -> Document:
    counts = [row.failures for row in plan.accuracy]
    error = msg("Relative error")
    chart = Chart(
        "precision",
        msg("Relative error against the number of failures"),
        Axis(msg("Failures"), low=0, whole_numbers=True),
        Axis(error, low=0),
        [
            Series("", counts, [row.error for row in plan.accuracy]),
            Series(msg("Allowed error"), [0, counts[-1]], [plan.stated_error] * 2, "dashed"),
        ],
    )
    table = Table(
        [Column(msg("Failures"), "count"), Column(error, "percent")],
        [[row.failures, row.error] for row in plan.accuracy],
        stressed_rows=[counts.index(plan.failures)],
    )
    meaning = msg(
        "The relative error δ is the distance from the estimate to the farther of its two "
        "one-sided confidence bounds, as a share of the estimate. Below, n is the number of "
        "failures, γ the confidence, b the Weibull shape and v the coefficient of variation."
    )
    method = [Paragraph(meaning), Paragraph(_formula(plan), "formula"), *notes_blocks(plan.notes)]
    sections = [
        Section(msg("Summary"), summarize(plan)),
        Section(msg("Precision"), [chart, table]),
        Section(msg("Method"), method),
    ]
    return Document(msg("Reliability test plan"), sections, msg("Estimating a mean life"))


def _terms(plan: PrecisionPlan) -> Fields:
    rows: list[tuple[Text, Cell]] = [
        (msg("Allowed error"), exact(plan.stated_error, "percent")),
        (msg("Relative error"), Number(plan.error, style="percent")),
        (msg("Confidence, one-sided"), exact(plan.confidence, "percent")),
        (msg("Law"), LAWS[plan.law].title),
        (msg("Coefficient of variation"), plan.cv),
    ]
    if plan.shape is not None:
        rows.append((msg("Weibull shape, taken as known"), plan.shape))
    if plan.mean is not None:
        rows.append((with_unit(msg("Expected mean life"), plan.unit), exact(plan.mean)))
    return Fields(rows)


def _schedule(plan: PrecisionPlan) -> Table:
    unit = None if plan.mean is None else label_of(plan.unit)
    columns = [Column(msg("Units on test"), "count"), Column(msg("Without replacement"), unit=unit)]
    if plan.law == "exponential":
        columns.append(Column(msg("With replacement"), unit=unit))
    rows = [[row.units, row.unreplaced, row.replaced][: len(columns)] for row in plan.schedule]
    if plan.mean is None:
        return Table(columns, rows, msg("Median calendar time, in mean lives"))
    return Table(columns, rows, msg("Median calendar time"))


def _formula(plan: PrecisionPlan) -> str:
    return {
        "exponential": "δ = 2n / χ²(1 − γ; 2n) − 1",
        "weibull": "δ = (2n / χ²(1 − γ; 2n))^(1/b) − 1",
        "normal": "δ = t(γ; n − 1) · v / √n",
        "lognormal": "δ = exp(t(γ; n − 1) · √(s²/n + s⁴/(2(n − 1)))) − 1;  s² = ln(1 + v²)",
    }[plan.law]

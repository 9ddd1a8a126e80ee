"""The document of a test plan."""

from relstats.acceptance.demonstration import LIKELY_PASS
from relstats.acceptance.levels import Risks
from relstats.acceptance.plan import Plan
from relstats.acceptance.plan_keys import description_keys
from relstats.acceptance.schedule import rounded_up
from relstats.data.units import amount
from relstats.messages import Message, Text, counted, msg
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
    Style,
    Table,
)
from relstats.report.documents.common import notes_blocks, warnings_of
from relstats.report.documents.plan_parts import (
    boundaries_table,
    boundary_series,
    exact,
    exposure_axis,
    failures_axis,
    label_of,
    risks_table,
    with_unit,
)


def summarize(plan: Plan) -> list[Block]:
    blocks: list[Block] = [*_opening(plan), _risks(plan), Fields(_lengths(plan))]
    if plan.is_sequential:
        blocks.append(_boundaries(plan))
    else:
        blocks.append(_trades(plan) if plan.rule == "demonstration" else _schedule(plan))
    onward = msg("The plan's report (-o plan.html) says how to describe this test for a verdict.")
    return [*blocks, Paragraph(onward, "remark")]


def compose(plan: Plan) -> Document:
    summary = [*_opening(plan), Fields([*_requirement(plan), *_lengths(plan)]), _risks(plan)]
    sections = [Section(msg("Summary"), summary)]
    if plan.is_sequential:
        sections.append(Section(msg("Boundaries"), [_boundaries_chart(plan), _boundaries(plan)]))
    calendar: list[Block] = [_trades(plan)] if plan.trades else []
    calendar += [_schedule(plan), Paragraph(_schedule_remark(plan), "remark")]
    method = [Paragraph(sentence) for sentence in _method(plan)]
    sections += [
        Section(msg("Units and time"), calendar),
        Section(msg("Judging the test"), _judging(plan)),
        Section(msg("Operating characteristic"), _characteristic(plan)),
        Section(msg("Method"), [*method, *notes_blocks(plan.notes)]),
    ]
    return Document(msg("Reliability test plan"), sections, _subtitle(plan))


def _subtitle(plan: Plan) -> Message:
    if plan.rule == "demonstration":
        return msg("Demonstration test")
    if plan.counting.is_discrete:
        return msg("Sequential pass/fail test") if plan.is_sequential else msg("Pass/fail test")
    return msg("Sequential test") if plan.is_sequential else msg("Fixed-duration test")


def _opening(plan: Plan) -> list[Block]:
    blocks: list[Block] = [Paragraph(plan.instruction, "conclusion")]
    if plan.likely_pass_level is not None:
        level = plan.likely_pass_level
        outlook = msg(
            "To pass this test with a probability of {chance:%}, the item's true level must be "
            "{level}.",
            chance=LIKELY_PASS,
            level=level if plan.counting.is_discrete else amount(level, plan.unit),
        )
        blocks.append(Paragraph(outlook))
    return [*blocks, *warnings_of(plan.notes)]


def _level_style(plan: Plan) -> Style:
    return "probability" if plan.counting.is_discrete else "number"


def _requirement(plan: Plan) -> list[tuple[Text, Cell]]:
    is_demonstration = plan.rule == "demonstration"
    if plan.counting.is_discrete:
        good = msg("Acceptable reliability")
        bad = msg("Required reliability") if is_demonstration else msg("Rejectable reliability")
    else:
        good = with_unit(msg("Acceptable MTBF"), plan.unit)
        name = msg("Required MTBF") if is_demonstration else msg("Rejectable MTBF")
        bad = with_unit(name, plan.unit)
    rows = [
        (good, plan.acceptable),
        (bad, plan.rejectable),
        (with_unit(msg("Mission time"), plan.unit), plan.at),
        (msg("Weibull shape, taken as known"), plan.shape),
    ]
    return [(label, exact(value)) for label, value in rows if value is not None]


def _lengths(plan: Plan) -> list[tuple[Text, Cell]]:
    def length(value: float) -> Cell:
        return exact(value if plan.counting.is_discrete else rounded_up(value))

    if plan.counting.is_discrete:
        longest = msg("Trials, at most")
        good = msg("Expected trials at the acceptable level")
        bad = msg("Expected trials at the rejectable level")
        fixed = msg("Trials of a fixed plan with these risks")
    else:
        longest = with_unit(msg("Total time, at most"), plan.unit)
        good = with_unit(msg("Expected total time at the acceptable level"), plan.unit)
        bad = with_unit(msg("Expected total time at the rejectable level"), plan.unit)
        fixed = with_unit(msg("Total time of a fixed plan with these risks"), plan.unit)
    rows: list[tuple[Text, Cell]] = [(longest, length(plan.boundaries.longest))]
    if plan.acceptable is not None:
        rows += [(good, plan.expected_time["acceptable"]), (bad, plan.expected_time["rejectable"])]
    if plan.fixed_alternative:
        rows.append((fixed, length(plan.fixed_alternative.longest)))
    return rows


def _risks(plan: Plan) -> Table:
    return risks_table(plan.stated, Risks(plan.producer_risk, plan.consumer_risk))


def _boundaries(plan: Plan) -> Table:
    return boundaries_table(plan.boundaries, plan.counting.is_discrete, plan.unit)


def _boundaries_chart(plan: Plan) -> Chart:
    return Chart(
        "boundaries",
        msg("Boundaries of the sequential plan"),
        exposure_axis(plan.counting.is_discrete, plan.unit),
        failures_axis(plan.accept_failures + 1),
        boundary_series(plan.boundaries),
    )


def _schedule(plan: Plan) -> Table:
    unit, title = label_of(plan.unit), msg("Units against calendar time")
    first = Column(msg("Units on test"), "count")
    if plan.counting.is_discrete:
        if plan.at is None:
            last = Column(msg("Calendar time, in mission times"))
        else:
            last = Column(msg("Calendar time"), unit=unit)
        return Table([first, last], [[row.units, row.longest] for row in plan.schedule], title)
    columns = [
        first,
        Column(msg("Longest, with replacement"), unit=unit),
        Column(msg("Expected, with replacement"), unit=unit),
        Column(msg("Longest, without replacement"), unit=unit),
    ]
    rows: list[list[Cell]] = [
        [row.units, _ample(row.longest), row.expected, _ample(row.longest_unreplaced)]
        for row in plan.schedule
    ]
    if plan.acceptable is None:
        columns, rows = [*columns[:2], columns[3]], [[*row[:2], row[3]] for row in rows]
    return Table(columns, rows, title)


def _ample(time: float | None) -> Number:
    return exact(None if time is None else rounded_up(time, digits=4))


def _schedule_remark(plan: Plan) -> Message:
    if plan.counting.is_discrete:
        return msg("Trials run in rounds, each with as many units as are on test at once.")
    return msg(
        "Times are for running without a break. The expected time is for an item at the "
        "acceptable level. Without replacement there must be more units than failures allowed, "
        "and the longest time is for those failures coming at the very start."
    )


def _judging(plan: Plan) -> list[Block]:
    keys = description_keys(plan)
    guide = msg(
        "For a verdict and a report to sign, copy these values into the blank workbook of a test "
        "(“relstats example blank_test”), beside the same keys. Add the failures and whatever is "
        "blank here, and give the workbook to “relstats accept”."
    )
    rows: list[tuple[Text, Cell]] = [
        (key, value if value is None or isinstance(value, str) else exact(value))
        for key, value in keys.items()
    ]
    blocks: list[Block] = [Paragraph(guide), Fields(rows)]
    if keys["plan.type"] == "NRHS":
        blocks.append(Paragraph(msg("If failed units are not replaced, write NUHS."), "remark"))
    if "plan.boundaries" in keys:
        table = msg("Or copy the boundaries to the workbook's own sheet, and leave that key out.")
        blocks.append(Paragraph(table, "remark"))
    return blocks


def _trades(plan: Plan) -> Table:
    allowances = sorted({trade.accept_failures for trade in plan.trades})
    if plan.shape is None:
        header = Column(msg("Number of units"), "count")
        if not plan.counting.is_discrete:
            header = Column(msg("Total time on test"), unit=label_of(plan.unit))
        listed: list[list[Cell]] = [
            [trade.accept_failures, trade.size or exact(rounded_up(trade.total_time or 1))]
            for trade in plan.trades
        ]
        columns = [Column(msg("Failures allowed"), "count"), header]
        title = msg("Other ways to show the same")
        return Table(columns, listed, title, [allowances.index(plan.accept_failures)])
    sizes = {(trade.lifetimes, trade.accept_failures): trade.size for trade in plan.trades}
    lengths = sorted({trade.lifetimes or 1.0 for trade in plan.trades})
    columns = [
        Column(msg("Test length, in required lives")),
        *(Column(counted("{count} failure", "{count} failures", n), "count") for n in allowances),
    ]
    rows: list[list[Cell]] = [
        [exact(length), *(sizes.get((length, count)) for count in allowances)] for length in lengths
    ]
    title = msg("Units needed, by the length of the test and the failures allowed")
    return Table(columns, rows, title, [lengths.index(plan.lifetimes or 1.0)])


def _characteristic(plan: Plan) -> list[Block]:
    points = plan.operating_characteristic
    levels = [point.level for point in points]
    if plan.counting.is_discrete:
        level, unit = msg("True reliability"), None
        expected = msg("Expected trials")
    else:
        level, unit = msg("True MTBF"), label_of(plan.unit)
        expected = msg("Expected total time")
    chance = msg("Probability of acceptance")
    marked = [
        row for row, value in enumerate(levels) if value in (plan.acceptable, plan.rejectable)
    ]
    curve = [
        Series("", levels, [point.acceptance for point in points]),
        Series(
            msg("Levels of the plan"),
            [levels[row] for row in marked],
            [points[row].acceptance for row in marked],
            "points",
        ),
    ]
    axis = Axis(level, unit, log=levels[-1] > 30 * levels[0])
    blocks: list[Block] = [
        Chart("operating_characteristic", chance, axis, Axis(chance, low=0, high=1), curve)
    ]
    if plan.rule != "demonstration":
        lengths = [Series("", levels, [point.expected_time for point in points])]
        title = msg("Expected length of the test")
        blocks.append(Chart("expected_time", title, axis, Axis(expected, unit, low=0), lengths))
    shown = sorted({*range(0, len(points), 3), *marked})
    columns = [
        Column(level, _level_style(plan), unit),
        Column(chance, "probability"),
        Column(expected, unit=unit),
    ]
    rows = [[levels[row], points[row].acceptance, points[row].expected_time] for row in shown]
    return [*blocks, Table(columns, rows, stressed_rows=[shown.index(row) for row in marked])]


def _method(plan: Plan) -> list[Message]:
    sentences = {
        "within": msg("This is the shortest fixed plan whose true risks are within the stated."),
        "balanced": msg(
            "The true risks of this plan stand in the same ratio as the stated ones, and are as "
            "near to them as a whole number of failures allows. They may be slightly above them."
        ),
        "given": msg("The plan was given, and only its properties were computed."),
        "demonstration": msg(
            "This is the least test that an item just at the required level passes with a "
            "probability no greater than one minus the confidence."
        ),
    }
    choice = sentences[plan.rule]
    if plan.is_sequential and plan.rule != "given":
        choice = msg(
            "The boundaries are Wald's parallel lines, truncated, and drawn together as far as "
            "the true risks of the printed table allow."
        )
    exactness = msg(
        "The true risks and the expected length are exact sums over all the ways in which the "
        "test can end. A test is taken to stop as soon as it is decided."
    )
    return [choice, exactness]

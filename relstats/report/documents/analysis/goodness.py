"""The tests of fit, with the chosen law's working as formulas."""

import math

import numpy as np
from scipy import special

from relstats.data.units import amount
from relstats.life.goodness.results import KolmogorovWorking
from relstats.life.law_analysis import LawAnalysis
from relstats.messages import Message, Text, msg
from relstats.report.document import (
    Block,
    Cell,
    Column,
    Fields,
    Formula,
    Heading,
    Number,
    Paragraph,
    Section,
    Table,
)
from relstats.report.documents.analysis.excel_laws import excel_law
from relstats.report.documents.analysis.fits import p_value, ranked, verdict
from relstats.report.documents.analysis.subject import (
    MOST_LISTED,
    Subject,
    traced,
    without_empty_columns,
)

_SIMULATED = msg("p, by simulation")
_TABLED = msg("p from the table, for comparison only")


def tests_section(subject: Subject) -> Section:
    title, best = subject.titled(msg("Tests")), subject.estimated
    if best is None or not subject.analysis.sample.failures:
        return Section(title, [])
    rule = msg(
        "A law is rejected if Kolmogorov's or Pearson's p is {level} or less. The Anderson-Darling "
        "test (A²) only warns. Each p allows for the parameters having been estimated from the "
        "sample; the printed tables do not, and so they pass laws too easily.",
        level=subject.settings.significance,
    )
    untested: dict[str, tuple[Message, dict[str, Text]]] = {}
    for law in ranked(subject):
        for reason in filter(None, (law.kolmogorov.reason, law.pearson.reason)):
            untested.setdefault(str(reason), (reason, {}))[1][law.name] = law.fit.law.title
    remarks = [
        Paragraph(msg("{reason} ({laws})", reason=reason, laws=list(laws.values())), "remark")
        for reason, laws in untested.values()
    ]
    return Section(
        title,
        [
            Paragraph(rule),
            _overview(subject),
            *remarks,
            *_kolmogorov(subject, best),
            *_pearson(subject, best),
        ],
    )


def kolmogorov_section(subject: Subject) -> Section:
    title, best = subject.titled(msg("Kolmogorov working")), subject.estimated
    if best is None or (working := best.kolmogorov.working) is None or not working.time.size:
        return Section(title, [])
    gaps = _gaps(working)
    shown = np.linspace(0, gaps.size - 1, MOST_LISTED - 1).round().astype(int)
    shown = np.union1d(shown, gaps.argmax())
    formulas = excel_law(best.fit.law, subject.scope, "time")
    by_law = best.fit.law.unreliability(working.time)
    gap = "ABS([after]-[fitted])"
    if working.before is not None:
        gap = f"MAX({gap},ABS([fitted]-[before]))"
    rows: list[list[Cell]] = [
        [
            float(working.time[at]),
            *([] if working.before is None else [float(working.before[at])]),
            float(working.after[at]),
            traced(working.fitted[at], by_law[at], f"1-({formulas.reliability})")
            if formulas
            else float(working.fitted[at]),
            Formula(gaps[at], gap),
        ]
        for at in shown.tolist()
    ]
    before = Column(msg("Empirical F just before t"), "probability", key="before")
    columns = [
        Column(msg("Operating time t"), unit=subject.unit, key="time"),
        *([] if working.before is None else [before]),
        Column(msg("Empirical F at t"), "probability", key="after"),
        Column(msg("Fitted F at t"), "probability", key="fitted"),
        Column(msg("Difference"), "probability", key="gap"),
    ]
    about = msg("Law: {law}. The greatest difference, in bold, is D.", law=best.fit.law.title)
    blocks: list[Block] = [Paragraph(about)]
    if working.since is not None:
        since = amount(working.since, best.fit.sample.unit)
        remark = msg("Units entered late, so F is for a unit that survived to {time}.", time=since)
        blocks.append(Paragraph(remark, "remark"))
    if shown.size < gaps.size:
        remark = msg(
            "Of the {total} rows, {shown} are listed, that of the greatest difference among them.",
            total=gaps.size,
            shown=shown.size,
        )
        blocks.append(Paragraph(remark, "remark"))
    stressed = np.flatnonzero(shown == gaps.argmax()).tolist()
    table = Table(columns, rows, stressed_rows=stressed, key=f"{subject.scope}kolmogorov")
    return Section(title, [*blocks, table], appendix=True)


def _gaps(working: KolmogorovWorking) -> np.ndarray:
    before = working.after if working.before is None else working.before
    return np.asarray(np.abs([working.after - working.fitted, working.fitted - before]).max(axis=0))


def _overview(subject: Subject) -> Table:
    columns = [
        Column(msg("Law"), "text"),
        Column("D"),
        Column("p (D)"),
        Column("χ²"),
        Column(msg("Degrees of freedom"), "count"),
        Column("p (χ²)"),
        Column("A²"),
        Column("p (A²)"),
        Column(msg("Outcome"), "text"),
    ]
    rows: list[list[Cell]] = [
        [
            law.fit.law.title,
            Number(law.kolmogorov.statistic, place=-4),
            p_value(law.kolmogorov.p_value),
            Number(law.pearson.statistic, place=-2),
            law.pearson.dof,
            p_value(law.pearson.p_value),
            Number(law.anderson_darling.statistic, place=-3),
            p_value(law.anderson_darling.p_value),
            verdict(subject, law),
        ]
        for law in ranked(subject)
    ]
    return without_empty_columns(Table(columns, rows, msg("Tests of fit"), stressed_rows=[0]))


def _kolmogorov(subject: Subject, best: LawAnalysis) -> list[Block]:
    test, cell = best.kolmogorov, subject.cell
    if test.statistic is None or test.working is None or not test.working.time.size:
        return []
    greatest = float(_gaps(test.working).max())
    distance = traced(
        test.statistic, greatest, f"MAX({cell('kolmogorov.gap')})", key=f"{subject.scope}D"
    )
    rows: list[tuple[Text, Cell]] = [(msg("Greatest difference D"), distance)]
    if test.p_known is not None:
        scaled = test.statistic * math.sqrt(best.fit.sample.size)
        rows += [
            ("D · √N", Formula(scaled, f"{cell('D')}*SQRT({cell('size')})")),
            (_TABLED, Number(test.p_known, style="probability")),
        ]
    rows += [(_SIMULATED, p_value(test.p_value))] if test.p_value is not None else []
    heading = msg("Kolmogorov's test of the law: {law}", law=best.fit.law.title)
    return [Heading(heading), Fields(rows)]


def _pearson(subject: Subject, best: LawAnalysis) -> list[Block]:
    test, cell = best.pearson, subject.cell
    if test.statistic is None or test.dof is None:
        return []
    terms = [(each.observed - each.expected) ** 2 / each.expected for each in test.cells]
    rows: list[list[Cell]] = [
        [
            each.lower,
            each.upper,
            each.observed,
            _expected(subject, best, at),
            Formula(term, "([observed]-[expected])^2/[expected]", place=-3),
        ]
        for at, (each, term) in enumerate(zip(test.cells, terms, strict=True))
    ]
    columns = [
        Column(msg("Interval from"), "exact", subject.unit, "lower"),
        Column(msg("Interval to"), "exact", subject.unit, "upper"),
        Column(msg("Observed n"), "count", key="observed"),
        Column(msg("Expected e"), key="expected"),
        Column("(n − e)² / e", key="term"),
    ]
    if test.expectation == "probability":
        how = msg(
            "Intervals are pooled until each expects at least 5 units. The expected count is N "
            "times the interval's probability under the law."
        )
    else:
        how = msg(
            "Intervals are pooled until each expects at least 5 failures. Units left or entered "
            "along the way, so the expected count is what the units at risk in it should give."
        )
    statistic = traced(
        test.statistic, sum(terms), f"SUM({cell('pearson.term')})", key=f"{subject.scope}chi"
    )
    tail = float(special.chdtrc(test.dof, test.statistic))
    totals: list[tuple[Text, Cell]] = [
        ("χ²", statistic),
        (msg("Degrees of freedom"), Number(test.dof, key=f"{subject.scope}dof")),
        (
            _TABLED,
            traced(
                test.p_known,
                tail,
                f"CHISQ.DIST.RT({cell('chi')},{cell('dof')})",
                style="probability",
            ),
        ),
        (_SIMULATED, p_value(test.p_value)),
    ]
    table = Table(columns, rows, key=f"{subject.scope}pearson")
    heading = msg("Pearson's test of the law: {law}", law=best.fit.law.title)
    return [Heading(heading), Paragraph(how), table, Fields(totals)]


def _expected(subject: Subject, best: LawAnalysis, at: int) -> Cell:
    law, cells = best.fit.law, best.pearson.cells
    start, end = (excel_law(law, subject.scope, key) for key in ("lower", "upper"))
    if start is None or end is None or best.pearson.expectation != "probability":
        return cells[at].expected
    is_first, is_last = at == 0, at == len(cells) - 1
    share = (1.0 if is_first else law.reliability(cells[at].lower)) - law.reliability(
        cells[at].upper
    )
    formula = ("1" if is_first else start.reliability) + (
        "" if is_last else f"-({end.reliability})"
    )
    return traced(
        cells[at].expected, best.fit.sample.size * share, f"{subject.cell('size')}*({formula})"
    )

"""The sheet on which a reader types a time or a percentage, and reads each law's answer."""

import numpy as np

from relstats.messages import msg
from relstats.report.document import (
    Block,
    Cell,
    Column,
    Fields,
    Formula,
    Input,
    Paragraph,
    Section,
    Table,
)
from relstats.report.documents.analysis.excel_laws import excel_law
from relstats.report.documents.analysis.fits import ranked, verdict
from relstats.report.documents.analysis.subject import Subject, with_unit

_FIRST_SHARE = 0.1
_DEEPEST_TAIL = 1e-9
"""Beyond this reliability, Excel's own functions lose the failure rate in rounding."""


def calculator_section(subject: Subject) -> Section:
    title, series = subject.titled(msg("Calculator")), subject.analysis.series
    if not series.time.size:
        return Section(title, [])
    middle = float(f"{np.median(series.time):.2g}")
    time = next((time for time in subject.settings.times if time > 0), middle or 1.0)
    time_key, share_key = f"{subject.scope}time_asked", f"{subject.scope}share_asked"
    rows: list[list[Cell]] = []
    for analysed in ranked(subject):
        law = analysed.fit.law
        if formulas := excel_law(law, subject.scope, time_key, share_key):
            surviving = law.reliability(time)
            hazard = f'IFERROR(IF([surviving]<{_DEEPEST_TAIL:.0E},"—",{formulas.hazard}),"—")'
            rows.append(
                [
                    law.title,
                    Formula(surviving, formulas.reliability, style="probability"),
                    Formula(1 - surviving, "1-[surviving]", style="probability"),
                    Formula(law.hazard(time) if surviving >= _DEEPEST_TAIL else None, hazard),
                    Formula(law.quantile(_FIRST_SHARE), formulas.quantile),
                    verdict(subject, analysed),
                ]
            )
    columns = [
        Column(msg("Law"), "text"),
        Column(msg("Reliability R(t)"), "probability", key="surviving"),
        Column(msg("Unreliability F(t)"), "probability"),
        Column(msg("Failure rate λ(t)"), unit=subject.rate_unit),
        Column(msg("Time by which the share fails"), unit=subject.unit),
        Column(msg("Outcome"), "text"),
    ]
    inputs = [
        (with_unit(msg("Operating time t"), subject.unit), Input(time, key=time_key)),
        (
            msg("Share of failed units (10% gives B10)"),
            Input(_FIRST_SHARE, key=share_key, style="percent", low=1e-9, high=1 - 1e-9),
        ),
    ]
    caveat = msg("These are point estimates. For their bounds, run the analysis again with --time.")
    blocks: list[Block] = [
        Paragraph(msg("Type into the yellow cells.")),
        Fields(inputs),
        Table(columns, rows, stressed_rows=[0]),
        Paragraph(caveat, "remark"),
    ]
    return Section(title, blocks if rows else [], workbook_only=True)

"""A sheet of the workbook on which the spreadsheet itself finds the bounds again."""

from relstats.acceptance.bounds import CHI_SQUARE, CLOPPER_PEARSON
from relstats.acceptance.verdict import Verdict
from relstats.messages import Text, msg
from relstats.report.document import Cell, Fields, Formula, Number, Paragraph, Section


def live_check(verdict: Verdict) -> list[Section]:
    bounds, requirement = verdict.outcome.bounds, verdict.description.requirement
    bounds = bounds and (bounds.survival or bounds)
    if bounds is None or bounds.basis not in (CHI_SQUARE, CLOPPER_PEARSON):
        return []
    if bounds.basis == CHI_SQUARE:
        amount: Text = "S"
        dof = "2*[failures]" if bounds.passed < bounds.failures else "2*[failures]+2"
        lower = f"2*[exposure]/CHISQ.INV([lower_confidence],{dof})"
        upper = "2*[exposure]/CHISQ.INV(1-[upper_confidence],2*[failures])"
    elif bounds.failures < bounds.exposure:
        amount = "n"
        lower = "BETA.INV(1-[lower_confidence],[exposure]-[failures],[failures]+1)"
        upper = "BETA.INV([upper_confidence],[exposure]-[failures]+1,[failures])"
    else:
        return []
    rows: list[tuple[Text, Cell]] = [
        (amount, Number(bounds.exposure, style="exact", key="exposure")),
        ("r", Number(bounds.failures, style="count", key="failures")),
        (
            msg("Confidence of the lower bound"),
            Number(1 - requirement.lower_risk, style="percent", key="lower_confidence"),
        ),
        (msg("Lower bound"), Formula(bounds.lower, lower)),
    ]
    if bounds.failures:
        rows += [
            (
                msg("Confidence of the upper bound"),
                Number(1 - requirement.upper_risk, style="percent", key="upper_confidence"),
            ),
            (msg("Upper bound"), Formula(bounds.upper, upper)),
        ]
    guide = msg("The bounds of the calculation once more, as formulas of this workbook.")
    return [
        Section(msg("Check of the bounds"), [Paragraph(guide), Fields(rows)], workbook_only=True)
    ]

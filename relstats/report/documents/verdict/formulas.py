"""Formulas with their numbers filled in. The numbers stay fields, to get a language's decimals."""

import math

from relstats.acceptance.counting import reaches
from relstats.acceptance.instructions import exact_amount
from relstats.acceptance.reasons import apart
from relstats.acceptance.requirement import Requirement
from relstats.messages import Message, msg
from relstats.report.document import Paragraph


def line(*parts: object) -> Message:
    """Symbols and numbers, one after another."""
    shown = [msg("{value:7}", value=part) if isinstance(part, float) else part for part in parts]
    joined = msg("{value}", value=shown[0])
    for part in shown[1:]:
        joined = msg("{first}{second}", first=joined, second=part)
    return joined


def equation(*sides: object) -> Paragraph:
    parts = [part for side in sides for part in (" = ", side)]
    return Paragraph(line(*parts[1:]), "formula")


def at_least(value: float, mark: float, unit: str | None = None) -> Message:
    """Both figures, with the sign that holds between them."""
    sign = " ≥ " if reaches(value, mark) else " < "
    shown = float(f"{value:.7g}")
    if math.isclose(shown, mark, rel_tol=1e-6):
        shown = apart(value, mark)
    return line(exact_amount(shown, unit), sign, exact_amount(mark, unit))


def lower_of(symbol: object) -> Message:
    return msg("{symbol}(lower)", symbol=symbol)


def upper_of(symbol: object) -> Message:
    return msg("{symbol}(upper)", symbol=symbol)


def symbol_of(requirement: Requirement, measure: str) -> object:
    if measure == "reliability":
        return msg("R")
    if measure == "b_life":
        return line("B", requirement.percent)
    return "θ" if requirement.is_exponential else "μ"

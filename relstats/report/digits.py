"""How many digits a number shows: those that its bounds justify, and never 1 for 0.9999997."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from numbers import Integral, Real
from statistics import median_low

from relstats.data.estimate import Estimate
from relstats.messages import Message, Text, msg
from relstats.report.document import Cell, Number, Style
from relstats.report.language import Numeral

_USUAL_DIGITS = 4
_EXACT_DIGITS = 10
_MOST_DIGITS = 15
_PLAIN_FROM = 1e-4
_PLAIN_BELOW = 1e10


@dataclass(frozen=True)
class Rounding:
    """A number and the power of ten of its last digit. Every format shows it the same way."""

    value: float
    place: int
    percent: bool = False
    scientific: bool = False

    @property
    def decimals(self) -> int:
        """Digits after the point: of the mantissa, of the percentage, or of the number."""
        if self.scientific:
            return max(_magnitude(self.value) - self.place, 0)
        return max(-self.place - 2 * self.percent, 0)

    def numeral(self) -> Numeral:
        if math.isinf(self.value):
            return Numeral("∞" if self.value > 0 else "-∞")
        value = self.value * 100 if self.percent else self.value
        suffix = "%" if self.percent else ""
        if self.scientific:
            mantissa, exponent = f"{value:.{self.decimals}e}".split("e")
            return Numeral(f"{mantissa}e{int(exponent)}", suffix)
        rounded = round(value, -self.place - 2 * self.percent) + 0.0
        return Numeral(f"{rounded:.{self.decimals}f}", suffix)


def bounded(
    estimate: Estimate, style: Style = "number", against: float | None = None
) -> tuple[Number, Number, Number]:
    """The cells of a value and its bounds, to two digits of the distance to the nearer bound."""
    figures = (estimate.value, estimate.lower, estimate.upper)
    known = sorted({figure for figure in figures if figure is not None and math.isfinite(figure)})
    gaps = [high - low for low, high in pairwise(known)]

    def cell(value: float | None) -> Number:
        if value is None or not math.isfinite(value) or value == 0:
            return Number(value, style=style)
        if gaps:
            # A value that lies hard by one bound is known no better for that.
            place = min(_magnitude(max(min(gaps), sum(gaps) / 10)) - 1, _magnitude(value) - 1)
            # A far bound is known no better than a near one.
            if value == known[-1] and value > 10 * abs(known[0]):
                place = max(place, _magnitude(value) - 2)
        else:
            place = _own_place(value, style)
        finest = _magnitude(value) - _MOST_DIGITS + 1
        while against is not None and place > finest and _misleads(value, place, against):
            place -= 1
        return Number(value, style=style, place=max(place, finest))

    return cell(estimate.value), cell(estimate.lower), cell(estimate.upper)


def stated(
    estimate: Estimate,
    unit: Text | None = None,
    style: Style = "number",
    against: float | None = None,
) -> Message:
    """An estimate for a sentence: "450 h (from 420 to 480)"."""
    value, lower, upper = (numeral(cell) for cell in bounded(estimate, style, against))

    def measured(figure: Numeral | None) -> Message:
        if unit is None:
            return msg("{value}", value=figure)
        return msg("{value} {unit}", value=figure, unit=unit)

    if lower and upper and value:
        return msg(
            "{value} (from {lower} to {upper})", value=measured(value), lower=lower, upper=upper
        )
    if lower and upper and estimate.upper != math.inf:
        return msg("from {lower} to {upper}", lower=lower, upper=measured(upper))
    if lower and value:
        return msg("{value} (at least {lower})", value=measured(value), lower=lower)
    if upper and value:
        return msg("{value} (at most {upper})", value=measured(value), upper=upper)
    if lower:
        return msg("at least {lower}", lower=measured(lower))
    return msg("at most {upper}", upper=measured(upper)) if upper else measured(value)


def numeral(cell: Cell, style: Style = "number") -> Numeral | None:
    """One number for a field of a sentence, as a table would show it."""
    (rounding,) = round_column([cell], style)
    return rounding.numeral() if rounding else None


def round_column(cells: Sequence[Cell], style: Style = "number") -> list[Rounding | None]:
    """Round a column so that its points line up. A cell with no number in it gives None."""
    numbers = [_as_number(cell, style) for cell in cells]
    shared = [
        float(number.value)
        for number in numbers
        if number and number.value and number.place is None and number.style == style
        if math.isfinite(number.value)
    ]
    common = _common_place(shared, style) if shared else 0
    is_minute = style == "number" and bool(shared) and median_low(map(abs, shared)) < 1e-3
    roundings: list[Rounding | None] = []
    for number in numbers:
        if number is None or number.value is None:
            roundings.append(None)
        elif number.place is None and number.style == style:
            roundings.append(_in_column(float(number.value), style, common, is_minute))
        else:
            roundings.append(_rounding(float(number.value), number.style or style, number.place))
    return roundings


def _as_number(cell: Cell, style: Style) -> Number | None:
    if isinstance(cell, Number):
        is_empty = cell.value is None or math.isnan(cell.value)
        return None if is_empty else replace(cell, style=cell.style or style)
    if isinstance(cell, Integral) and style in ("text", "date"):
        return Number(int(cell), style="count")
    if isinstance(cell, Real) and not math.isnan(cell):
        return Number(float(cell), style=style)
    return None


def _in_column(value: float, style: Style, common: int, is_minute: bool) -> Rounding:
    if value == 0 or math.isinf(value) or style in ("text", "date", "exact"):
        return _rounding(value, style, None)
    if is_minute:
        return Rounding(value, _magnitude(value) - 2, scientific=True)
    is_whole = value == round(value, -common)
    digits = 2 if style == "percent" else 3
    return _rounding(
        value, style, common if is_whole else min(common, _magnitude(value) - digits + 1)
    )


def _rounding(value: float, style: Style, place: int | None) -> Rounding:
    percent = style == "percent"
    if value == 0 or math.isinf(value) or (value == 1 and style in ("probability", "percent")):
        return Rounding(value, -2 * percent, percent)
    if place is None:
        place = _own_place(value, style)
    is_share = style in ("probability", "percent")
    rounded = round(value, -place)
    if 0.9 < value < 1 and value != rounded and (is_share or rounded == 1):
        # The shortfall from 1 is what the reader wants to know.
        first = _magnitude(1 - value)
        place = max(min(place, first if value == round(value, -first) else first - 1), -16)
    shown = abs(value) * (100 if percent else 1)
    return Rounding(value, place, percent, not _PLAIN_FROM <= shown < _PLAIN_BELOW)


def _own_place(value: float, style: Style) -> int:
    return _common_place([value], style)


def _common_place(values: Sequence[float], style: Style) -> int:
    """Four digits of the largest and three of the median, or the few in which all were typed."""
    if style == "exact":
        last = min(_magnitude(values[0]) - _EXACT_DIGITS + 1, 0)
        given = round(values[0], -last)
        return next(place for place in range(0, last - 1, -1) if round(given, -place) == given)
    whole = -2 if style == "percent" else 0
    digits = 3 if style == "percent" else _USUAL_DIGITS
    sizes = [abs(value) for value in values]
    place = min(_magnitude(max(sizes)) - digits + 1, _magnitude(median_low(sizes)) - 2, whole)
    if len(values) > 1 and style in ("probability", "percent"):
        place = max(place, -4)
    for coarser in range(whole, place - 3, -1):
        if all(math.isclose(value, round(value, -coarser), rel_tol=1e-15) for value in values):
            return coarser
    return place


def _misleads(value: float, place: int, required: float) -> bool:
    shown = round(value, -place)
    return (shown > required, shown < required) != (value > required, value < required)


def _magnitude(value: float) -> int:
    return math.floor(math.log10(abs(value)))

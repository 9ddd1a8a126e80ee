"""Numbers as they stand in a sentence."""

import math

_PLAIN_FROM = 1e-4
_PLAIN_BELOW = 1e9


def format_number(value: float, digits: int = 4) -> str:
    """Round to significant digits, keeping whole digits and never showing 0.9999997 as 1."""
    if math.isnan(value):
        return "—"
    if math.isinf(value):
        return "∞" if value > 0 else "-∞"
    if value == 0:
        return "0"
    size = abs(value)
    if not _PLAIN_FROM <= size < _PLAIN_BELOW:
        mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
        return f"{_trimmed(mantissa)}e{int(exponent)}"
    decimals = max(digits - 1 - math.floor(math.log10(size)), 0)
    if 0.9 < size < 1:
        decimals = max(decimals, 1 - math.floor(math.log10(1 - size)))
    return _trimmed(f"{value:.{decimals}f}")


def _trimmed(text: str) -> str:
    return text.rstrip("0").rstrip(".") if "." in text else text

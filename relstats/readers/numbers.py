"""Numbers as people type them: decimal commas, spaces in thousands, powers of ten."""

import math
import re

from relstats.messages import InputError, Message, Place, msg
from relstats.readers.cells import Cell, Decimal, Unreadable, cell_text

_SIGNS = str.maketrans(
    "\xa0\u202f\u2009\u2007’'−–еЕ⁰¹²³⁴⁵⁶⁷⁸⁹⁻",
    "      --eE0123456789-",
)
_PLAIN = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_NUMBER = re.compile(
    r"(?P<sign>[-+]?)(?P<digits>[0-9.,][0-9., ]*?)"
    r"(?: ?[eE](?P<power>[-+]?[0-9]+)| ?[·×*xх] ?10\^\(?(?P<ten>[-+]?[0-9]+)\)?)?"
)
_RAISED = re.compile("10(?=[⁰¹²³⁴⁵⁶⁷⁸⁹⁻])")
_EITHER_WAY = re.compile(r"[1-9][0-9]{0,2}([.,])[0-9]{3}")
_FORMS: dict[Decimal, re.Pattern[str]] = {
    "point": re.compile(
        r"(?:[0-9]*|[1-9][0-9]{0,2}(?:(?:,[0-9]{3})+|(?: [0-9]{3})+)"
        r"|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3})(?:\.[0-9]*)?"
    ),
    "comma": re.compile(
        r"(?:[0-9]*|[1-9][0-9]{0,2}(?:(?:\.[0-9]{3})+|(?: [0-9]{3})+))(?:,[0-9]+)?"
    ),
}
_TO_PLAIN = {"point": str.maketrans("", "", ", "), "comma": str.maketrans(",", ".", ". ")}


def parse_number(cell: Cell, decimal: Decimal | None = None) -> float | None:
    """The number in a cell, or None. `decimal` settles "1,234" and "1.234", and nothing else.

    Without it "1.234" has a decimal point, and "1,234" is not taken for a number.
    """
    if not isinstance(cell, str):
        return cell if isinstance(cell, float) and math.isfinite(cell) else None
    if cell.endswith("%"):
        share = read_number(cell[:-1].strip(), decimal or "comma" if "," in cell else "point")
        return None if share is None else share / 100
    if decimal is None and doubtful_mark(cell) == ",":
        return None
    # A lone value gives no ground to take its point for a mark of thousands.
    return read_number(cell, "point" if doubtful_mark(cell) == "." else decimal or "point")


def require_number(cell: Cell, place: Place, decimal: Decimal | None = None) -> float:
    number = parse_number(cell, decimal)
    if number is None:
        raise InputError(number_problem(cell), place)
    return number


def number_problem(cell: Cell) -> Message:
    if cell is None:
        return msg("the cell is empty, but a number is needed. Fill it in.")
    if isinstance(cell, Unreadable):
        return cell.problem
    if isinstance(cell, str) and doubtful_mark(cell) == ",":
        return msg(
            "“{value}” can be read in two ways. Write {whole} or {fraction}.",
            value=cell,
            whole=cell.replace(",", ""),
            fraction=cell.replace(",", "."),
        )
    return msg("“{value}” is not a number. Correct it.", value=cell_text(cell))


def read_number(text: str, decimal: Decimal) -> float | None:
    """The number that `text` spells, with `decimal` tried first."""
    if _PLAIN.fullmatch(text) and (decimal == "point" or not _EITHER_WAY.fullmatch(text)):
        return _finite(text)
    match = _NUMBER.fullmatch(_RAISED.sub("10^", text).translate(_SIGNS).strip())
    if match is None or not match["digits"].strip("., "):
        return None
    digits, power = match["digits"], match["power"] or match["ten"]
    if power:
        decimal = "comma" if "," in digits else "point"
    for style in (decimal, "point" if decimal == "comma" else "comma"):
        if _FORMS[style].fullmatch(digits):
            return _finite(f"{match['sign']}{digits.translate(_TO_PLAIN[style])}e{power or 0}")
    return None


def doubtful_mark(text: str) -> str | None:
    """The point or comma of a number in which it may mark either decimals or thousands."""
    match = _EITHER_WAY.fullmatch(text.lstrip("+-"))
    return match[1] if match else None


def _finite(text: str) -> float | None:
    number = float(text)
    return number if math.isfinite(number) else None

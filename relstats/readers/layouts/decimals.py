"""Whether "1,234" and "1.234" hold decimals or thousands: settled for a column, or asked for."""

import re
from collections.abc import Iterable
from statistics import median

from relstats.messages import InputError, msg
from relstats.readers.cells import Cell, Decimal, texts_among
from relstats.readers.layouts.ledger import Ledger
from relstats.readers.table import Column
from relstats.readers.vocabulary import has_cyrillic

_STYLES: dict[str, Decimal] = {".": "point", ",": "comma"}
_OTHER = {".": ",", ",": "."}
_DOUBTFUL = r"(?<![\d.,])(?<!\d[ \xa0\u202f])[1-9]\d{{0,2}}[{mark}]\d{{3}}(?![\d]|[.,]\d|[eE])"
_PROOF = (
    r"[{mark}](?:\d{{1,2}}|\d{{4,}})(?![\d.,])|(?<![\d.,])(?:0|\d{{4,}})[{mark}]\d"
    r"|\d[ \xa0\u202f{other}]\d{{3}}[{mark}]\d"
)


def settle_decimal(column: Column, values: list[Cell], ledger: Ledger) -> Decimal:
    """`values` are the column's distinct cells."""
    if ledger.options.decimal:
        return ledger.options.decimal
    text = _joined(values)
    doubtful = {
        mark: match[0]
        for mark in _STYLES
        if mark in text and (match := re.search(_DOUBTFUL.format(mark=mark), text))
    }
    if not doubtful:
        return "comma" if "," in text else "point"
    neighbours = (c.sample for c in ledger.table.columns if c.kind in ("number", "range"))
    proven = _proven(text) or _proven("\n".join(map(_joined, neighbours)))
    mark, example = next(iter(doubtful.items()))
    if proven == set(doubtful) == {mark}:
        return _STYLES[mark]
    is_decimal = (
        None if len(doubtful) > 1 or len(proven) > 1 else _guess(mark, bool(proven), values, ledger)
    )
    if is_decimal is None:
        problem = msg(
            "“{value}” may be {whole} or {fraction}. Say which mark the file uses for decimals: "
            "--decimal point or --decimal comma.",
            value=example,
            whole=example.replace(mark, ""),
            fraction=example.replace(mark, "."),
        )
        record = next(i for i, cell in enumerate(column.cells) if example in str(cell))
        raise InputError(problem, ledger.table.place(record, column))
    is_usual = is_decimal and (mark == ".") == (ledger.table.sheet.separator != ";")
    if not is_usual and not (proven and re.search(rf"\d[{mark}]\d{{3}}[.,]\d", text)):
        note = msg(
            "In the column “{column}”, “{value}” is read as {number}. If that is wrong, give "
            "--decimal {other}.",
            column=column.name,
            value=example,
            number=float(example.replace(mark, "."))
            if is_decimal
            else int(example.replace(mark, "")),
            other=_STYLES[_OTHER[mark] if is_decimal else mark],
        )
        ledger.note("decimal_assumed", "warning", note)
    return _STYLES[mark if is_decimal else _OTHER[mark]]


def _joined(cells: Iterable[Cell]) -> str:
    """The texts on lines of their own, less the clock durations."""
    texts = texts_among(cells)
    joined = "\n".join(texts)
    return "\n".join(text for text in texts if ":" not in text) if ":" in joined else joined


def _proven(text: str) -> set[str]:
    return {
        mark
        for mark, other in _OTHER.items()
        if (mark in text and re.search(_PROOF.format(mark=mark, other=other), text))
        or (other in text and re.search(rf"[{other}]\d{{3}}[{other}]\d{{3}}", text))
    }


def _guess(mark: str, other_is_decimal: bool, values: list[Cell], ledger: Ledger) -> bool | None:
    """Whether `mark` is the decimal one, where no number proves it. None: it must be asked."""
    marked, plain = [], []
    for cell in values[:5000]:
        if isinstance(cell, float):
            plain.append(cell)
        elif isinstance(cell, str):
            for token in re.findall(r"\d+(?:[.,]\d+)*", cell):
                if re.fullmatch(_DOUBTFUL.format(mark=mark), token):
                    marked.append(float(token.replace(mark, ".")))
                elif re.fullmatch(r"\d+(?:[.,]\d+)?", token):
                    plain.append(float(token.replace(",", ".")))
    is_typed = not any(isinstance(cell, float) for cell in values[:5000])
    # Whoever marks thousands marks all of them.
    may_be_thousands = not (is_typed and max(plain, default=0) >= 1000)
    plain = [number for number in plain if number]
    splits_in_two = bool(plain and marked) and median(plain) > 5 * median(marked)
    if other_is_decimal:
        return False if may_be_thousands and (splits_in_two or not plain or mark == ",") else None
    separator = ledger.table.sheet.separator
    is_slavic = any(has_cyrillic(column.header) for column in ledger.table.columns)
    if mark == ".":
        return None if splits_in_two and may_be_thousands else True
    if separator == ";" or is_slavic:
        is_odd = separator == "," or (splits_in_two and may_be_thousands)
        return None if is_odd else True
    return False if may_be_thousands and (splits_in_two or separator == ",") else None

"""Putting lives into one unit, from those that options, headers and cells name."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from relstats.data.units import UNITS, conversion_factor, unit_label
from relstats.laws import Floats
from relstats.messages import InputError, Message, msg, nearest_spelling
from relstats.readers.cells import cell_text, distinct
from relstats.readers.layouts.amounts import Amounts
from relstats.readers.layouts.ledger import Ledger
from relstats.readers.unit_words import UNDECIDED, Scale, scale_named


def unit_option(name: str | None) -> Scale | None:
    """A unit as an option names it. One that is not known is kept as a label."""
    if name is None or name in UNITS:
        return Scale(name) if name else None
    scale = scale_named(name)
    if scale and scale.unit == UNDECIDED:
        raise InputError(msg("“{name}” may be hours or years. Write h or y.", name=name))
    return scale if scale and scale.unit else Scale(name)


def unify_units(
    columns: Sequence[Amounts], ledger: Ledger, target: str | None = None
) -> str | None:
    """Convert all the columns, in place, to the unit asked for or else to their own. Returns it."""
    stated = unit_option(ledger.options.input_unit)
    asked = unit_option(target or ledger.options.unit)
    _apply_unit_column(columns, ledger)
    headed = next((a.column.scale for a in columns if a.column.scale != Scale()), Scale())
    usual = _usual_cell_unit(columns, ledger)
    defaults = [_default_scale(amounts, headed, stated, usual, ledger) for amounts in columns]
    own = next((scale.unit for scale in defaults if scale.unit), usual)
    unit = asked.unit if asked else own
    if own is None and asked:
        text = msg(
            "The file names no unit, so its numbers are taken to be in the unit asked for "
            "({unit}). To convert them, give --input-unit too.",
            unit=unit_label(unit or ""),
        )
        ledger.note("unit_assumed", "warning", text)
    for amounts, default in zip(columns, defaults, strict=True):
        factors = [_factor(scale, default, unit, own, amounts, ledger) for scale in amounts.scales]
        _convert(amounts, np.array(factors)[amounts.scale_codes], ledger)
    return unit


def seconds_in(unit: str | None) -> tuple[str, float]:
    """The unit of a dated log, which is hours by default, and its length."""
    name = (unit_option(unit) or Scale()).unit or "h"
    return name, conversion_factor(name, "s")


def _convert(amounts: Amounts, factor: Floats, ledger: Ledger) -> None:
    def problem(record: int) -> Message:
        return msg(
            "the unit of “{value}” does not go with that of the other rows. Correct it.",
            value=cell_text(amounts.column.cells[record]),
        )

    ledger.reject(np.isnan(factor), problem, amounts.column)
    with np.errstate(over="ignore"):
        amounts.lower, amounts.upper = amounts.lower * factor, amounts.upper * factor


def _apply_unit_column(columns: Sequence[Amounts], ledger: Ledger) -> None:
    column = ledger.table.roles.get("unit")
    if column is None:
        return
    values, codes = distinct(column.cells)
    scales = [scale_named(cell_text(cell), column.language) for cell in values]
    is_known = np.array([scale is not None for scale in scales])[codes]
    ledger.reject(
        ~is_known,
        lambda i: msg(
            "The unit “{name}” is not known. {hint}",
            name=cell_text(column.cells[i]),
            hint=nearest_spelling(cell_text(column.cells[i]), UNITS),
        ),
        column,
    )
    for amounts in columns:
        is_bare = (amounts.scale_codes == 0) & is_known
        amounts.scale_codes = np.where(is_bare, codes + len(amounts.scales), amounts.scale_codes)
        amounts.scales += scales


def _usual_cell_unit(columns: Sequence[Amounts], ledger: Ledger) -> str | None:
    tally: Counter[str] = Counter()
    for amounts in columns:
        counts = np.bincount(amounts.scale_codes[ledger.active], minlength=len(amounts.scales))
        for scale, count in zip(amounts.scales, counts.tolist(), strict=True):
            if scale and scale.unit and count:
                tally[scale.unit] += count
    return tally.most_common(1)[0][0] if tally else None


def _default_scale(
    amounts: Amounts, headed: Scale, stated: Scale | None, usual: str | None, ledger: Ledger
) -> Scale:
    """The scale of the cells in a column that name none themselves."""
    column = amounts.column
    scale = column.scale if column.scale != Scale() else headed
    if scale.factor != 1 and (stated is None or stated.factor == 1):
        text = msg(
            "The numbers under “{header}” are multiplied by {factor}, as the header says.",
            header=column.name,
            factor=int(scale.factor),
        )
        ledger.note("unit_multiplied", "info", text)
    if stated:
        if scale.unit not in (None, UNDECIDED, stated.unit):
            text = msg(
                "The header “{header}” names another unit than --input-unit, which is followed.",
                header=column.name,
            )
            ledger.note("unit_overridden", "warning", text)
        return Scale(stated.unit, stated.factor if stated.factor != 1 else scale.factor)
    if UNDECIDED in (scale.unit, usual):
        problem = msg(
            "“год” is a year in Russian and an hour in Ukrainian. Give --input-unit y or h."
        )
        raise InputError(problem, ledger.table.place(None, column))
    if scale.unit or usual is None:
        return scale
    is_filled = ledger.active & ~amounts.is_empty & (amounts.upper > 0)
    is_bare = is_filled & (amounts.scale_codes == 0)
    if is_bare.any():
        record = int(np.argmax(is_bare))
        value = cell_text(column.cells[record])
        if len({s.unit for s in amounts.scales if s}) > 1 or 2 * is_bare.sum() > is_filled.sum():
            problem = msg(
                "“{value}” has no unit, while other cells have one. Give it with --input-unit.",
                value=value,
            )
            raise InputError(problem, ledger.table.place(record, column))
        text = msg(
            "Numbers with no unit, such as “{value}”, are taken to be in the unit of the others "
            "({unit}).",
            value=value,
            unit=unit_label(usual),
        )
        ledger.note("unit_assumed", "warning", text)
    return Scale(usual, scale.factor)


def _factor(
    scale: Scale | None,
    default: Scale,
    unit: str | None,
    own: str | None,
    amounts: Amounts,
    ledger: Ledger,
) -> float:
    if scale is None:
        source, factor = default
    else:
        source, factor = scale.unit or default.unit, scale.factor
        source = default.unit if source == UNDECIDED and default.unit in ("h", "y") else source
    if source is None or unit is None:
        return factor
    try:
        return factor * conversion_factor(source, unit)
    except InputError as error:
        if source == own or scale is None:
            raise InputError(error.problem, ledger.table.place(None, amounts.column)) from None
        return np.nan

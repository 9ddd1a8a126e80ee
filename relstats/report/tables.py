"""Figures and tables as rows of text, for every format that does not store numbers."""

import math
from collections.abc import Sequence

from relstats.data.estimate import Estimate
from relstats.messages import Message, msg
from relstats.report.digits import Rounding, bounded, round_column
from relstats.report.document import Block, Cell, Column, Figures, Number, Paragraph, Table
from relstats.report.language import Language


def figures_blocks(figures: Figures) -> list[Block]:
    """Their table. A method that all the bounds share is named once, beneath it."""
    methods = [_method(figure.estimate) for figure in figures.rows if _is_told(figure.estimate)]
    if len(methods) < 2 or methods[0] is None or any(each != methods[0] for each in methods):
        return [figures_table(figures)]
    remark = Paragraph(msg("Method of the bounds: {method}.", method=methods[0]), "remark")
    return [figures_table(figures, with_methods=False), remark]


def figures_table(figures: Figures, *, with_methods: bool = True) -> Table:
    """One row a figure. A column that no figure fills is left out."""
    columns = [
        Column(msg("Quantity"), "text"),
        Column(msg("Estimate")),
        Column(msg("Lower bound")),
        Column(msg("Upper bound")),
        Column(msg("Unit"), "text"),
        Column(msg("Method of the bounds"), "text"),
    ]
    rows: list[list[Cell]] = []
    for figure in figures.rows:
        estimate = figure.estimate
        method = _method(estimate) if with_methods else None
        numbers = bounded(estimate, figure.style, figure.against)
        rows.append([figure.label, *numbers, figure.unit, method])
    kept = [0, 1, *(at for at in range(2, 6) if not all(is_empty(row[at]) for row in rows))]
    if 2 not in kept and 3 not in kept:
        columns[1] = Column(msg("Value"))
    return Table(
        [columns[at] for at in kept], [[row[at] for at in kept] for row in rows], figures.title
    )


def _is_told(estimate: Estimate) -> bool:
    """A method matters where there are bounds, or where the value was given and so has none."""
    return estimate.lower is not None or estimate.upper is not None or estimate.method == "fixed"


def _method(estimate: Estimate) -> Message | None:
    return estimate.basis.title if estimate.basis and _is_told(estimate) else None


def is_empty(cell: Cell) -> bool:
    value = cell.value if isinstance(cell, Number) else cell
    return value is None or (isinstance(value, float) and math.isnan(value))


def cell_at(row: Sequence[Cell], position: int) -> Cell:
    return row[position] if position < len(row) else None


def cell_text(cell: Cell, rounding: Rounding | None, language: Language) -> str:
    if rounding is not None:
        return language.say(rounding.numeral())
    return "" if is_empty(cell) else language.say(cell)


def lone_text(cell: Cell, language: Language) -> str:
    return cell_text(cell, round_column([cell], "text")[0], language)


def text_rows(
    columns: Sequence[Column], rows: Sequence[Sequence[Cell]], language: Language
) -> list[list[str]]:
    """The cells as they are shown. A missing number is a dash."""
    texts = []
    for position, column in enumerate(columns):
        cells = [cell_at(row, position) for row in rows]
        pairs = zip(cells, round_column(cells, column.style), strict=True)
        missing = "—" if is_numeric(column) else ""
        texts.append(
            [
                missing if is_empty(cell) else cell_text(cell, rounding, language)
                for cell, rounding in pairs
            ]
        )
    return [list(row) for row in zip(*texts, strict=True)]


def is_numeric(column: Column) -> bool:
    return column.style not in ("text", "date")


def header_text(column: Column, language: Language) -> str:
    return language.with_unit(column.header, column.unit)

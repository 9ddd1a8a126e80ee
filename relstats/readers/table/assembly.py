"""From a chosen header to a table: its records, with merged and folded columns put right."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from relstats.data.log import RowRemark
from relstats.messages import Message, Note, counted, msg
from relstats.readers.cells import Cell, Indices, Sheet, cell_text
from relstats.readers.options import ReadOptions
from relstats.readers.table.body import Body, find_body
from relstats.readers.table.candidates import ASSET_WORDS
from relstats.readers.table.column import Column
from relstats.readers.table.header import Heading
from relstats.readers.table.kinds import VALUES, cell_kind, is_nothing
from relstats.readers.table.roles import cast_roles
from relstats.readers.table.table import Table, row_text

_MARGIN_ROWS = 20
_SPLIT_NUMBER = re.compile(r"(?:^|,)[\d ]+,\d+(?:\.\d+)?\+?(?:,|$)")


def assemble(heading: Heading, block: list[Column], options: ReadOptions) -> Table:
    sheet = heading.sheet
    folds = [[column] for column in block] or _folds(heading.columns)
    is_folded = bool(folds and not block)
    if is_folded:
        heading = replace(heading, casting=cast_roles(folds[0], options))
        keys = [c for c in heading.casting.roles.values() if c.kind in VALUES]
        block = [fold[folds[0].index(key)] for fold in folds for key in keys if key in folds[0]]
    body = find_body(heading, block)
    columns, casting, records = heading.columns, heading.casting, body.records
    for column in columns:
        column.cells = _cells(sheet, column, records)
    if folds:
        columns, records = folds[0], _unfold(folds, records)
    elif heading.top < heading.body:
        # Whether assets repeat can be known only from all the records.
        for column in columns:
            column.forget_sample()
        casting = cast_roles(columns, options) if records.size else casting
    for column in casting.roles.values():
        if column.shares_day:
            column.cells = next(day for day in columns if day.position == column.position).cells
    doubtful = body.doubtful | _overflowing(heading, records)
    notes = [
        *sheet.notes,
        *casting.notes,
        *_notes(heading, body, is_folded),
    ]
    return Table(
        sheet,
        range(heading.top + 1, heading.body + 1),
        columns,
        records + 1,
        casting.layout,
        casting.roles,
        casting.problem or _number_in_label(heading),
        [
            RowRemark(position + 1, reason, row_text(sheet.row(position)))
            for position, reason in sorted((_above(heading) | body.set_aside).items())
        ],
        {
            int(i): doubtful[int(records[i])]
            for i in np.flatnonzero(np.isin(records, list(doubtful)))
        },
        notes,
        _margin(heading, records),
    )


def _cells(sheet: Sheet, column: Column, records: Indices) -> list[Cell]:
    cells = sheet.columns[column.position]
    spans = [s for s in sheet.merged if s.left == column.position and s.bottom > s.top]
    # A name or a date merged over several rows belongs to each. An amount would be counted twice.
    if spans and (column.kind != "number" or column.strength(*ASSET_WORDS, "status")):
        cells = list(cells)
        for span in spans:
            for position in range(span.top + 1, min(span.bottom + 1, len(cells))):
                cells[position] = cells[span.top]
    if records.size and records[-1] - records[0] + 1 == records.size:
        return cells[records[0] : records[-1] + 1]
    return [cells[position] for position in records.tolist()]


def _folds(columns: Sequence[Column]) -> list[list[Column]]:
    """The parts of a table that is folded to fit a page, so that its header repeats sideways."""
    titled = [column for column in columns if column.header]
    headers = [column.header for column in titled]
    width = len(set(headers))
    if width == len(headers) or headers != headers[:width] * (len(headers) // width):
        return []
    folds = [titled[start : start + width] for start in range(0, len(titled), width)]
    # "Date, Time, Date, Time" are the two ends of a stoppage.
    return [] if any(column.kind == "date" for column in titled) else folds


def _unfold(folds: list[list[Column]], records: Indices) -> Indices:
    """Put the records of all the folds into the first, in reading order."""
    kept = [
        (index, fold)
        for index in range(records.size)
        for fold in folds
        if not all(is_nothing(c.cells[index]) or (c.is_row_number and len(fold) > 1) for c in fold)
    ]
    stacked = [[fold[i].cells[index] for index, fold in kept] for i in range(len(folds[0]))]
    for column, cells in zip(folds[0], stacked, strict=True):
        column.cells = cells
    return records[[index for index, _ in kept]]


def _number_in_label(heading: Heading) -> Message | None:
    """In the line "Life: 115; 232; 328", the first life would pass for a part of the label."""
    for column in heading.casting.roles.values():
        if heading.sheet.is_transposed and re.search(r":\s*\d", column.header):
            return msg(
                "“{text}” has a title and a number in one cell. Part them.", text=column.header
            )
    return None


def _above(heading: Heading) -> dict[int, Message]:
    """Rows above the header that could be taken for records."""
    wanted = [c for c in heading.casting.roles.values() if c.kind in VALUES]
    return {
        position: msg("The row stands above the header.")
        for position in range(heading.top)
        if wanted
        and all(cell_kind(heading.sheet.columns[c.position][position]) == c.kind for c in wanted)
    }


def _margin(heading: Heading, records: Indices) -> list[str]:
    sheet, end = heading.sheet, int(records.max(initial=heading.body - 1)) + 1
    above = range(max(heading.top - _MARGIN_ROWS, 0), heading.top)
    below = range(end, min(end + _MARGIN_ROWS, sheet.height))
    lines = (" ".join(map(cell_text, sheet.row(position))).split() for position in (*above, *below))
    return [" ".join(words) for words in lines if words]


def _overflowing(heading: Heading, records: Indices) -> dict[int, Message]:
    """Rows of a comma-separated file in which a decimal comma seems to have made one cell two."""
    sheet, last = heading.sheet, heading.columns[-1]
    titled = [column.position for column in heading.columns if column.header]
    if sheet.separator != "," or len(titled) < 2 or last.header:
        return {}
    problem = msg(
        "the row has more cells than the header, so a comma inside a number may have split it. "
        "Put such numbers in quotes, or give the last column a header."
    )
    extra = sheet.columns[titled[-1] + 1]
    return {
        position: problem
        for position in records.tolist()
        if extra[position] is not None
        and _SPLIT_NUMBER.search(",".join(map(cell_text, sheet.row(position))))
    }


def _notes(heading: Heading, body: Body, is_folded: bool) -> list[Note]:
    notes = []
    if is_folded:
        text = msg("The header repeats across the sheet. The parts are read as one table.")
        notes.append(Note("folded_table", "warning", text))
    if heading.sheet.is_transposed:
        text = msg("The table lies on its side, so its columns are read as rows.")
        notes.append(Note("table_on_its_side", "info", text))
    if heading.sheet.hidden_rows:
        text = counted(
            "{count} hidden row is read like the others. To select rows, use --where.",
            "{count} hidden rows are read like the others. To select rows, use --where.",
            heading.sheet.hidden_rows,
        )
        notes.append(Note("hidden_rows", "warning", text))
    if body.guessed:
        text = msg(
            "These rows look like totals, headings or remarks and are not read as records: {rows}.",
            rows=[position + 1 for position in sorted(body.guessed)[:10]],
        )
        notes.append(Note("rows_not_records", "warning", text))
    return notes

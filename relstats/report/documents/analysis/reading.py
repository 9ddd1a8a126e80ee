"""How the file was read, which rows were not used, and the lives that came of it."""

from collections.abc import Sequence
from pathlib import PurePath

import numpy as np

from relstats.data.log import Reading, RowRemark
from relstats.life.group_analysis import GroupAnalysis
from relstats.messages import Message, Text, msg
from relstats.report.document import Block, Cell, Column, Fields, Paragraph, Section, Table
from relstats.report.documents.analysis.subject import (
    MOST_LISTED,
    shortened,
    time_unit,
    without_empty_columns,
)
from relstats.report.documents.analysis.wording import sentences

_LAYOUTS = {
    "lives": msg("a row for each life"),
    "intervals": msg("counts of failures in intervals"),
    "dated_lives": msg("a row for each life, with its dates"),
    "stoppages": msg("a row for each stoppage"),
    "events_by_age": msg("events by the age of each asset"),
}
_ROLES = {
    "time": msg("operating time"),
    "status": msg("failure or suspension"),
    "count": msg("number of units"),
    "mode": msg("failure mode"),
    "entry": msg("age when observation began"),
    "lower": msg("start of the interval"),
    "upper": msg("end of the interval"),
    "start": msg("date of entry into service"),
    "end": msg("date on which the life ended"),
    "failed": msg("date of failure"),
    "restored": msg("date of restoration"),
    "downtime": msg("length of the stoppage"),
    "asset": msg("name of the asset"),
    "age": msg("age of the asset"),
}
_MOST_QUOTED = 160
_MOST_LIVES = 10_000


def file_name(reading: Reading | None) -> str | None:
    """Without its folder: a report is sent on, and the sender's folders are nobody's business."""
    return PurePath(reading.file).name if reading and reading.file else None


def reading_blocks(reading: Reading | None) -> list[Block]:
    if reading is None:
        return []
    rows: list[tuple[Text, Cell]] = [
        (msg("File"), file_name(reading)),
        (msg("Sheet"), reading.sheet),
        (msg("Layout"), _LAYOUTS[reading.layout]),
        *(
            (msg("Column “{header}”", header=header), _ROLES.get(role, role))
            for role, header in reading.columns.items()
        ),
        (msg("Rows used"), reading.rows_used),
        (msg("Rows left out"), reading.rows_left_out),
        (msg("Rows merged into others"), reading.rows_merged or None),
        (msg("Rows not selected by --where"), reading.rows_filtered or None),
        (msg("Rows used, but suspicious"), reading.rows_suspicious or None),
    ]
    return [Fields([row for row in rows if row[1] is not None], msg("How the data were read"))]


def reading_sentence(reading: Reading | None, unit: str | None) -> Message | None:
    """The same account, for the terminal."""
    if reading is None:
        return None
    columns = [
        msg("“{header}” as {role}", header=header, role=_ROLES.get(role, role))
        for role, header in reading.columns.items()
    ]
    return sentences(
        msg("Sheet: “{sheet}”.", sheet=reading.sheet) if reading.sheet else None,
        msg(
            "Layout: {layout}. Columns: {columns}.",
            layout=_LAYOUTS[reading.layout],
            columns=columns,
        ),
        msg("Unit of time: {unit}.", unit=time_unit(unit)) if unit else None,
        msg(
            "Rows: {used} used, {merged} merged, {left_out} left out.",
            used=reading.rows_used,
            merged=reading.rows_merged,
            left_out=reading.rows_left_out,
        ),
    )


def remark_sections(reading: Reading | None) -> list[Section]:
    if reading is None:
        return []
    return [
        _remarks(msg("Rows left out"), reading.left_out, reading.rows_left_out),
        _remarks(msg("Suspicious rows"), reading.suspicious, reading.rows_suspicious),
    ]


def lives_section(groups: Sequence[GroupAnalysis], unit: str | None) -> Section:
    """Every life that was analysed, so that a reader can check the reading against the log."""
    rows: list[list[Cell]] = []
    for group in groups:
        sample = group.lives.sample
        for at in np.argsort(sample.lower, kind="stable")[: _MOST_LIVES - len(rows)]:
            rows.append(
                [
                    group.name if len(groups) > 1 else None,
                    float(sample.lower[at]),
                    float(sample.upper[at]) if sample.is_interval[at] else None,
                    msg("suspension") if sample.is_suspended[at] else msg("failure"),
                    int(sample.count[at]),
                    float(sample.entry[at]) or None,
                    None if sample.mode is None else str(sample.mode[at]) or None,
                ]
            )
    has_intervals = any(row[2] is not None for row in rows)
    columns = [
        Column(msg("Group"), "text"),
        Column(
            msg("Interval from") if has_intervals else msg("Operating time t"), unit=time_unit(unit)
        ),
        Column(msg("Interval to"), unit=time_unit(unit)),
        Column(msg("Ended in"), "text"),
        Column(msg("Number of units"), "count"),
        Column(msg("Age when observation began"), unit=time_unit(unit)),
        Column(msg("Failure mode"), "text"),
    ]
    table = without_empty_columns(Table(columns, rows))
    total = sum(group.lives.sample.count.size for group in groups)
    return Section(
        msg("Lives"), [*shortened(total, rows), table], appendix=True, workbook_only=True
    )


def _remarks(title: Message, remarks: Sequence[RowRemark], total: int) -> Section:
    if not remarks:
        return Section(title, [])
    columns = [
        Column(msg("Row"), "exact"),
        Column(msg("Reason"), "text"),
        Column(msg("Its cells"), "text"),
    ]
    rows: list[list[Cell]] = [
        [remark.row, remark.reason, _quoted(remark.cells)] for remark in remarks[:MOST_LISTED]
    ]
    numbering = Paragraph(msg("Rows are numbered as in the file."), "remark")
    return Section(title, [numbering, *shortened(total, rows), Table(columns, rows)], appendix=True)


def _quoted(cells: str) -> str:
    return cells if len(cells) <= _MOST_QUOTED else f"{cells[: _MOST_QUOTED - 1]}…"

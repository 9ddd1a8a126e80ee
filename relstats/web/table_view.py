"""A log's table as the page shows it: roles above the columns, and doubtful rows marked."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from relstats.data.log import Log
from relstats.messages import Message, Note, Text, counted, msg
from relstats.readers.preview import ColumnPreview, Preview
from relstats.web.problems import rows_named
from relstats.web.tasks.shared import AUTOMATIC

SHOWN_ROWS = 200
_SHOWN_COLUMNS = 60
_LONGEST_CELL = 120

ROLE_LABELS = {
    "time": msg("operating time"),
    "status": msg("failure or suspension"),
    "count": msg("number of units"),
    "mode": msg("failure mode"),
    "asset": msg("name of the asset"),
    "entry": msg("age when observation began"),
    "lower": msg("start of the interval"),
    "upper": msg("end of the interval"),
    "start": msg("date of entry into service"),
    "failed": msg("date of failure"),
    "end": msg("date on which the life ended"),
    "restored": msg("date of restoration"),
    "downtime": msg("length of the stoppage"),
    "age": msg("age of the asset"),
}
FOUND_ROLE_LABELS = {
    "interval": msg("both ends of the interval"),
    "suspensions": msg("times of suspensions"),
    "suspension_count": msg("number of suspensions"),
    "unit": msg("unit of the times"),
}
"""Roles that the reader finds, but that a user cannot give."""

_MEASURES = {*ROLE_LABELS, *FOUND_ROLE_LABELS} - {"asset", "mode", "status"}


@dataclass(frozen=True)
class Row:
    number: int
    cells: Sequence[str]
    mark: str
    remark: Message | None


@dataclass(frozen=True)
class TableView:
    """Small enough to leave the worker, whatever the size of the log."""

    sheets: Sequence[str]
    sheet: str | None
    columns: Sequence[ColumnPreview]
    rows: Sequence[Row]
    problem: Message | None
    counts: Sequence[Message]
    limits: Sequence[Message]
    notes: Sequence[Note]

    @property
    def has_unlisted_statuses(self) -> bool:
        return any(column.role == "status" and not column.values for column in self.columns)

    def choices(self, chosen: Mapping[str, Any]) -> dict[str, dict[str, Text]]:
        """What each list offers. Whatever is chosen stays in it, so that it can be taken back."""
        statuses = [
            value for each in self.columns if each.role == "status" for value in each.values
        ]
        groups = [column.name for column in self.columns if column.role not in _MEASURES]
        found = AUTOMATIC
        if self.sheet and "sheet" not in chosen:
            found = msg("automatic: {sheet}", sheet=self.sheet)
        return {
            "sheet": {"": found, **_as_choices(*self.sheets, chosen.get("sheet"))},
            "by": {"": msg("no groups"), **_as_choices(*groups, chosen.get("by"))},
            "failure": _as_choices(*statuses, *chosen.get("failure", ())),
        }

    def filters(self, chosen: Mapping[str, Any]) -> dict[str, dict[str, str]]:
        """For each column with few values, the text of the --where that selects each."""
        filters = {
            column.name: {f"{_filter_name(column)}={value}": value for value in column.values}
            for column in self.columns
            if len(column.values) > 1 and column.role not in _MEASURES
        }
        for text in chosen.get("where", ()):
            if not any(text in values for values in filters.values()):
                name, _, value = text.partition("=")
                filters.setdefault(name, {})[text] = value
        return filters


def table_view(preview: Preview) -> TableView:
    shown = [
        index for index, each in enumerate(preview.columns) if index < _SHOWN_COLUMNS or each.role
    ]
    marks = _marks(preview)
    rows = [
        Row(number, [_clipped(cells[index]) for index in shown], *marks.get(number, ("", None)))
        for number, cells in preview.rows
    ]
    limits = []
    if len(rows) < preview.row_count:
        total = preview.row_count
        limits.append(msg("Rows shown: {shown} of {total}.", shown=len(rows), total=total))
    if len(shown) < (total := len(preview.columns)):
        limits.append(msg("Columns shown: {shown} of {total}.", shown=len(shown), total=total))
    return TableView(
        preview.sheets,
        preview.sheet,
        [_without_blanks(preview.columns[index]) for index in shown],
        rows,
        preview.problem,
        _counts(preview.log) if preview.log else (),
        limits,
        preview.log.notes if preview.log else (),
    )


def _marks(preview: Preview) -> dict[int, tuple[str, Message | None]]:
    if preview.problem:
        return dict.fromkeys(rows_named(preview.problem), ("bad", msg("Cannot be used.")))
    if preview.log is None or (reading := preview.log.reading) is None:
        return {}
    return {each.row: ("suspicious", each.reason) for each in reading.suspicious} | {
        each.row: ("left-out", msg("Left out. {reason}", reason=each.reason))
        for each in reading.left_out
    }


def _counts(log: Log) -> list[Message]:
    failures = sum(group.sample.failures for group in log.groups)
    suspensions = sum(group.sample.suspensions for group in log.groups)
    counts = [
        counted("{count} failure", "{count} failures", failures),
        counted("{count} suspension", "{count} suspensions", suspensions),
    ]
    if log.reading:
        counts.insert(0, counted("{count} row used", "{count} rows used", log.reading.rows_used))
    return counts


def _as_choices(*names: str | None) -> dict[str, Text]:
    return {name: name for name in names if name}


def _without_blanks(column: ColumnPreview) -> ColumnPreview:
    return replace(column, values=tuple(filter(None, column.values)))


def _filter_name(column: ColumnPreview) -> str:
    return column.letter if "=" in column.name else column.name


def _clipped(text: str) -> str:
    return text if len(text) <= _LONGEST_CELL else f"{text[: _LONGEST_CELL - 1]}…"

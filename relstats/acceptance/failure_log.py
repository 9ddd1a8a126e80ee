"""A test's failure log in a table, read by the ordinary reader.

Besides that reader's columns, the log may have a serial number, a date, a description, and the
reason why a failure is not relevant.
"""

import datetime as dt
import math
import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from relstats.acceptance.description import Entry
from relstats.acceptance.failure_list import FailureLog, reason_needed, says_no, says_yes
from relstats.acceptance.plan_types import PlanType
from relstats.data.log import Group, Log
from relstats.data.units import conversion_factor, unit_label
from relstats.messages import InputError, Note, Place, msg, nearest_spelling
from relstats.readers import EmptyLogError, ReadOptions, read_log
from relstats.readers.cells import Cell, Unreadable, cell_text
from relstats.readers.options import read_options
from relstats.readers.table import Column, Table, find_table
from relstats.readers.vocabulary import fold

_MOST_ENTRIES = 100_000
# The first pattern that a header matches gives its meaning.
_HEADERS = {
    "not_relevant": re.compile(
        r"(not|non) ?(relevant|counted|chargeable)|irrelevant|exclu"
        r"|не ?(учит|учет|учтен|зачет|засчит|врахов|облік|залік|зарахов)|исключ|виключ"
    ),
    "relevant": re.compile(r"relevant|^counted$|chargeable|учитыва|зачетн|врахов|заліков"),
    "reason": re.compile(r"^(reason|justification|причина|основание|обоснование|підстава)$"),
    "serial": re.compile(
        r"serial|^s n$|^sn$|^unit( id| no)?$|заводск|заводськ|^зав |серийн|серійн"
    ),
    "date": re.compile(r"^date|^дата"),
    "description": re.compile(r"descri|symptom|comment|remark|описан|опис|примеч|приміт|проявлен"),
}
_NAMEABLE = ("not_relevant", "serial", "date", "description")


def logged_failures(
    source: object, given: Mapping[str, Any], kind: PlanType, unit: str | None
) -> FailureLog:
    """`given` holds the reading options, and may name the headers of the extra columns."""
    options = read_options(given, ignore=("file", *_NAMEABLE))
    if options.by is not None:
        raise InputError(msg("A test has one log. Choose its rows with “where”, not with “by”."))
    files = (source,) if isinstance(source, Path) else ()
    try:
        table = find_table(source, options)
        extras = _Extras(table, given)
        log = read_log(source, _on_the_clock(table, options))
    except EmptyLogError:
        if options.where:
            raise
        remark = msg("The failure log has no rows, so no failure is counted.")
        return FailureLog((), notes=(Note("empty_log", "info", remark),), files=files)
    reading = log.reading
    place = Place(reading.file, reading.sheet) if reading else Place()
    factor, notes = _unit_change(log, unit, kind)
    if reading and reading.layout == "stoppages":
        entries = _dated_entries(log.groups[0], options, extras, place)
    else:
        entries = _entries(log.groups[0], extras, place)
        if kind.is_replaced and "age" not in table.roles:
            _require_clock_times(log, entries, place)
    entries = [replace(entry, time=_scaled(entry.moment, factor)) for entry in entries]
    if kind.is_pass_fail:
        entries = _failed_trials(entries)
    return FailureLog(tuple(entries), log.unit, (*log.notes, *notes), files)


def _on_the_clock(table: Table, options: ReadOptions) -> ReadOptions:
    """A cumulative meter is the test's clock itself, so it is not cut into lives."""
    if "age" not in table.roles:
        return options
    kept = {role: table.roles[role].header for role in ("status", "mode") if role in table.roles}
    return replace(options, columns={"time": table.roles["age"].header, **kept})


def _unit_change(log: Log, unit: str | None, kind: PlanType) -> tuple[float, list[Note]]:
    if log.unit is None or log.unit == unit or kind.is_pass_fail:
        return 1.0, []
    if unit is not None:
        return conversion_factor(log.unit, unit), []
    assumption = msg(
        "No “unit” is given, so the plan and the requirement are taken to be in the unit of the "
        "log: {unit}.",
        unit=unit_label(log.unit),
    )
    return 1.0, [Note("unit_from_log", "info", assumption)]


def _scaled(time: float, factor: float) -> float:
    return time if factor == 1 else float(f"{time * factor:.14g}")


class _Extras:
    """The columns that the ordinary reader has no role for."""

    def __init__(self, table: Table, named: Mapping[str, Any]) -> None:
        self._position = {int(row): position for position, row in enumerate(table.rows)}
        self._columns: dict[str, Column] = {}
        for column in table.columns:
            words = fold(column.header)
            meaning = next((name for name, form in _HEADERS.items() if form.search(words)), None)
            if meaning is not None:
                self._columns.setdefault(meaning, column)
        for meaning, role in (("serial", "asset"), ("description", "mode")):
            if role in table.roles:
                self._columns.setdefault(meaning, table.roles[role])
        by_header = {fold(column.header): column for column in table.columns}
        for meaning in _NAMEABLE:
            header = named.get(meaning)
            if header is None:
                continue
            if fold(str(header)) not in by_header:
                hint = nearest_spelling(str(header), [column.header for column in table.columns])
                raise InputError(
                    msg("The log has no column “{name}”. {hint}", name=header, hint=hint)
                )
            self._columns[meaning] = by_header[fold(str(header))]

    @property
    def rows(self) -> list[int]:
        return list(self._position)

    def cell(self, meaning: str, row: int) -> Cell:
        column = self._columns.get(meaning)
        cell: Cell = column.cells[self._position[row]] if column else None
        return cell

    def text(self, meaning: str, row: int) -> str | None:
        return cell_text(self.cell(meaning, row)) or None

    def excuse(self, row: int, place: Place) -> str | None:
        """Why the failure in this row is not relevant, if it is not."""
        for meaning in ("not_relevant", "relevant"):
            if isinstance(cell := self.cell(meaning, row), Unreadable):
                raise InputError(cell.problem, place)
        reason, relevant = self.text("not_relevant", row), self.text("relevant", row)
        if reason is not None and not (says_yes(reason) or says_no(reason)):
            return reason
        if relevant is not None and not (says_yes(relevant) or says_no(relevant)):
            problem = msg(
                "“{value}” does not say whether the failure counts. Write yes or no.",
                value=relevant,
            )
            raise InputError(problem, replace(place, column=self._columns["relevant"].header))
        if not (says_yes(reason) or says_no(relevant)):
            return None
        if self.text("reason", row) is None:
            raise InputError(reason_needed(), place)
        return self.text("reason", row)


def _entries(group: Group, extras: _Extras, place: Place) -> list[Entry]:
    sample = group.sample
    if sample.has_intervals or sample.is_truncated or group.rows is None:
        raise InputError(
            msg(
                "A test is judged from the time of each failure, not from intervals or late entry."
            ),
            place,
        )
    if sample.size > _MOST_ENTRIES:
        raise InputError(msg("The log has more than {limit} entries.", limit=_MOST_ENTRIES), place)
    entries = []
    parts = sample.lower.tolist(), sample.upper.tolist(), sample.count.tolist(), group.rows.tolist()
    for time, upper, count, row in zip(*parts, strict=True):
        here, date = replace(place, row=row), extras.cell("date", row)
        entry = Entry(
            time,
            math.isfinite(upper),
            extras.text("serial", row),
            extras.text("description", row),
            date if isinstance(date, dt.datetime) else extras.text("date", row),
            extras.excuse(row, here) if math.isfinite(upper) else None,
            here,
        )
        entries += [replace(entry) for _ in range(count)]
    return entries


def _dated_entries(
    group: Group, options: ReadOptions, extras: _Extras, place: Place
) -> list[Entry]:
    """Dates of failure, on a clock that starts at `from`."""
    is_plain = not group.down_time and not any(extras.excuse(row, place) for row in extras.rows)
    if options.since is None or group.events is None or not is_plain:
        raise InputError(
            msg(
                "The log gives dates, not times on the test's clock. Add a column of those times. "
                "If the test ran without a break and every failure counts, its start in "
                "“data.from” is enough."
            ),
            place,
        )
    events = group.events
    names = events.assets if len(events.assets) > 1 else [None]
    pairs = zip(events.age.tolist(), events.asset.tolist(), strict=True)
    return [Entry(age, serial=names[asset], place=place) for age, asset in pairs]


def _require_clock_times(log: Log, entries: list[Entry], place: Place) -> None:
    latest = max(entry.moment for entry in entries)
    is_dated = log.reading is not None and log.reading.layout == "dated_lives"
    if is_dated or any(not entry.is_failure and entry.moment < latest for entry in entries):
        raise InputError(
            msg(
                "The log gives each unit's own life, but a plan with replacement needs the "
                "failures on the test's clock. List the failures alone, by that clock."
            ),
            place,
        )


def _failed_trials(entries: list[Entry]) -> list[Entry]:
    for entry in entries:
        if entry.moment < 1 or not entry.moment.is_integer():
            problem = msg("{value:10} is not the number of a trial.", value=entry.moment)
            raise InputError(problem, entry.place)
    return [entry for entry in entries if entry.is_failure]

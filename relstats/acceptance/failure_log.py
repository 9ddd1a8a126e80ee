"""A test's failure log in a table, read by the ordinary reader."""

import datetime as dt
import math
import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from relstats.acceptance.checks import joined
from relstats.acceptance.description import Entry
from relstats.acceptance.failure_list import FailureLog, is_in_order
from relstats.acceptance.log_columns import NAMEABLE, ExtraColumns
from relstats.acceptance.plan_types import PlanType
from relstats.data.log import Group, Log
from relstats.data.units import conversion_factor, unit_label
from relstats.messages import InputError, Note, Place, msg
from relstats.readers import EmptyLogError, ReadOptions
from relstats.readers.book import open_book
from relstats.readers.logs import log_of
from relstats.readers.options import read_options
from relstats.readers.table import Table, table_of
from relstats.readers.vocabulary import fold

_MOST_ENTRIES = 100_000
_TRIAL = re.compile(r"trial|опыт|дослід|(№|номер) (испытан|випробуван)")
_CLOCK = re.compile(
    r"(from|since) (the )?(start of (the )?test|test start)|test s clock"
    r"|(от|с) начала испытан|від початку випробуван"
)
_GAPS = re.compile(r"between failures|\btbf\b|между отказ|між відмов|since (the )?(last|previous)")
_TIME_MEANINGS = ("life", "usage", "time", "age", "cumulative")


def logged_failures(
    source: object, given: Mapping[str, Any], kind: PlanType, unit: str | None
) -> FailureLog:
    """`given` holds the reading options, and may name the headers of the extra columns."""
    options = read_options(given, ignore=("file", *NAMEABLE))
    if options.by is not None:
        raise InputError(msg("A test has one log. Choose its rows with “where”, not with “by”."))
    files = (source,) if isinstance(source, Path) else ()
    book = open_book(source, options.encoding, options.separator, options.decimal)
    try:
        first = table_of(book, options)
        is_time_named = "time" in options.columns
        options = _on_the_clock(first, options)
        table = table_of(book, options)
        if not is_time_named:
            _refuse_gaps(table)
        extras = ExtraColumns(table, given)
        log = log_of(_without_extras(table, extras, options), options)
    except EmptyLogError:
        remark = msg("The failure log has no rows, so no failure is counted.")
        return FailureLog((), notes=(Note("empty_log", "info", remark),), files=files)
    except InputError as error:
        if not re.search(r"\s--[a-z]", str(error.problem)):
            raise
        hint = msg("In a test description, reading options go under “data”, without the dashes.")
        raise InputError(joined(error.problem, hint), error.place) from None
    reading = log.reading
    place = Place(reading.file, reading.sheet) if reading else Place()
    factor, notes = _unit_change(log, unit, kind)
    if reading and reading.rows_filtered:
        remark = msg(
            "Rows of the log that “where” does not select, {count} in all, are neither listed "
            "nor counted.",
            count=reading.rows_filtered,
        )
        notes.append(Note("rows_not_selected", "warning", remark))
    if reading and reading.layout == "stoppages":
        entries = _dated_entries(log.groups[0], options, extras, place)
    else:
        entries = _entries(log.groups[0], extras, place)
        if kind.is_replaced and "age" not in first.roles:
            _require_clock_times(log, entries, place)
            notes += _order_notes(entries)
    entries = [replace(entry, time=_scaled(entry.moment, factor)) for entry in entries]
    if kind.is_pass_fail:
        entries = _failed_trials(entries)
    return FailureLog(tuple(entries), log.unit, (*log.notes, *notes), files)


def _on_the_clock(table: Table, options: ReadOptions) -> ReadOptions:
    """Name the column of times, so that dates or repeated serial numbers imply no other layout."""
    if set(options.columns) & {"time", "failed", "start", "lower", "upper"}:
        return options
    numeric = [column for column in table.columns if column.kind == "number"]
    candidates = [column for column in numeric if _TRIAL.search(fold(column.header))]
    if headed := [column for column in table.columns if _CLOCK.search(fold(column.header))]:
        candidates = headed
    elif "age" in table.roles:
        candidates = [table.roles["age"]]
    elif table.layout == "stoppages":
        candidates = [column for column in numeric if column.strength(*_TIME_MEANINGS)]
    elif table.layout is not None:
        return options
    if len(candidates) != 1:
        return options
    named = {
        role: header for role, header in options.columns.items() if role not in ("age", "asset")
    }
    return replace(options, columns={**named, "time": candidates[0].name})


def _refuse_gaps(table: Table) -> None:
    column = table.roles.get("time")
    if column and _GAPS.search(fold(column.header)):
        problem = msg(
            "“{header}” gives the time between failures, but a test is judged by the time from "
            "its start. Add a column headed “Time from the start of the test”.",
            header=column.header,
        )
        raise InputError(problem, table.sheet.place())


def _without_extras(table: Table, extras: ExtraColumns, options: ReadOptions) -> Table:
    """The reader must not take a column of reasons or descriptions for the units' status."""
    if table.layout != "lives":
        return table
    named = {*options.columns, "time"}
    hidden = extras.positions - {
        *(column.position for role, column in table.roles.items() if role in named),
        *(table.column(header).position for header in options.where),
    }
    return replace(
        table,
        columns=[column for column in table.columns if column.position not in hidden],
        roles={role: kept for role, kept in table.roles.items() if kept.position not in hidden},
    )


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


def _entries(group: Group, extras: ExtraColumns, place: Place) -> list[Entry]:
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
    group: Group, options: ReadOptions, extras: ExtraColumns, place: Place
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


def _order_notes(entries: list[Entry]) -> list[Note]:
    """With replacement, disorder is the only sign that the times are on some other clock."""
    if is_in_order(sorted(entries, key=lambda entry: entry.place.row or 0)):
        return []
    doubt = msg(
        "The failures in the log are not in order of time, and were sorted. Each must be the time "
        "from the start of the test: not the time of day, the time since the failure before, or "
        "a replacement unit's own time."
    )
    return [Note("failures_sorted", "warning", doubt)]


def _failed_trials(entries: list[Entry]) -> list[Entry]:
    for entry in entries:
        if entry.moment < 1 or not entry.moment.is_integer():
            problem = msg("{value:10} is not the number of a trial.", value=entry.moment)
            raise InputError(problem, entry.place)
    return [entry for entry in entries if entry.is_failure]

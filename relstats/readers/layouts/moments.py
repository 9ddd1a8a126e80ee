"""Columns of dates as seconds, with the order of day and month settled for the whole file."""

import datetime as dt
import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from relstats.data.progress import report_progress
from relstats.data.sample import Mask
from relstats.laws import Floats
from relstats.messages import InputError, Message, msg
from relstats.readers.cells import (
    Cell,
    Indices,
    Unreadable,
    as_cell,
    cell_text,
    distinct,
    mostly_distinct,
    texts_among,
)
from relstats.readers.date_arrays import read_dates
from relstats.readers.dates import (
    DAY,
    Order,
    is_dotted,
    is_filler_date,
    moment,
    read_clock,
    read_date,
)
from relstats.readers.layouts.ledger import Ledger
from relstats.readers.status_words import status_meaning
from relstats.readers.table import Column
from relstats.readers.table.kinds import is_nothing

_YEAR = 365.25 * DAY
_VALUES_AT_ONCE = 50_000
_SHORT_DATE = re.compile(r"(\d\d)[-/]\d\d[-/](\d\d)\b")


@dataclass(frozen=True)
class Moments:
    """Seconds since 1970 for each record; NaN where the cell is empty or is no date."""

    column: Column
    seconds: Floats
    is_empty: Mask

    def reject_empty(self, ledger: Ledger, among: Mask | bool = True) -> None:
        problem = msg("the cell is empty, but a date is needed. Fill it in.")
        ledger.reject(self.is_empty & among, problem, self.column)


@dataclass(frozen=True)
class _Typed:
    """The distinct cells of a column, read under each order."""

    column: Column
    values: list[Cell]
    codes: Indices
    dmy: Floats
    mdy: Floats
    offset: Floats

    def first(self, mask: Mask) -> Cell:
        return self.values[int(np.argmax(mask))] if mask.any() else None


class Calendar:
    """The dates of one table, and the period of observation that the user gives."""

    def __init__(self, ledger: Ledger, roles: Sequence[str]) -> None:
        self._ledger = ledger
        table = ledger.table
        self._typed = {role: self._read(table.roles[role]) for role in roles if role in table.roles}
        self._order = self._settle_order()
        offsets = np.concatenate([typed.offset for typed in self._typed.values()])
        # Times with a zone are all put into the first one, which --from and --to are read in.
        self._zone = next(iter(offsets[~np.isnan(offsets)]), 0.0)
        self._latest = -np.inf
        self.since = self._limit("--from", ledger.options.since)
        self.until = self._limit("--to", ledger.options.until)
        if self.since is not None and self.until is not None and self.since >= self.until:
            raise InputError(msg("--from must be earlier than --to."))

    def moments(self, role: str) -> Moments | None:
        """A role's dates. Records whose cell is no date are rejected, and odd years flagged."""
        if role not in self._typed:
            return None
        typed, ledger = self._typed[role], self._ledger
        column = typed.column
        values = (typed.mdy if self._order == "mdy" else typed.dmy) - np.nan_to_num(
            typed.offset - self._zone
        )
        is_empty = self._fillers(typed, values)
        values[is_empty] = np.nan
        for index in np.flatnonzero(np.isnan(values)).tolist():
            cell = typed.values[index]
            is_empty[index] |= is_nothing(cell) or (
                role in ("failed", "end")
                and ledger.table.layout == "dated_lives"
                and status_meaning(cell) == "survived"
            )
        seconds, is_empty = values[typed.codes], is_empty[typed.codes]
        ledger.reject(
            np.isnan(seconds) & ~is_empty, lambda i: self._no_date(column.cells[i]), column
        )
        if column.clock is not None:
            seconds, is_empty = self._with_clock(column, column.clock, seconds, is_empty)
        is_far = _far_from_the_rest(seconds)
        ledger.flag(
            is_far,
            lambda i: msg(
                "The year of “{date}” is far from the rest.", date=cell_text(column.cells[i])
            ),
        )
        trusted = seconds[~np.isnan(seconds) & (ledger.active | ~is_far)]
        self._latest = max(self._latest, trusted.max(initial=-np.inf))
        return Moments(column, np.round(seconds, 3), is_empty)

    def end_of_observation(self, also: Floats | None = None) -> float:
        """`--to`, or else the last date of the whole log, with a note that says so."""
        if self.until is not None:
            return self.until
        latest = (
            self._latest
            if also is None
            else max(self._latest, also[np.isfinite(also)].max(initial=-np.inf))
        )
        latest = float(np.round(latest, 3))
        text = msg(
            "Observation is taken to end on {date}, the last date in the log. If the units ran "
            "longer, give --to.",
            date=moment(latest),
        )
        self._ledger.note("end_assumed", "warning", text)
        return latest

    def _fillers(self, typed: _Typed, seconds: Floats) -> Mask:
        """Databases write 9999-12-31, 01.01.0001 or 00.00.0000 where there is no date."""
        is_filler = np.zeros(seconds.size, dtype=bool)
        for index in np.flatnonzero(np.isnan(seconds) | _is_of_another_age(seconds)).tolist():
            is_filler[index] = is_filler_date(typed.values[index])
        if is_filler.any():
            text = msg(
                "In the column “{column}”, “{value}” is taken to mean that there is no date.",
                column=typed.column.name,
                value=cell_text(typed.first(is_filler)),
            )
            self._ledger.note("filler_dates", "info", text)
        return is_filler

    def _read(self, column: Column) -> _Typed:
        values, codes = mostly_distinct(column.cells)
        uses_1904 = self._ledger.table.sheet.uses_1904
        parts = []
        for start in range(0, len(values), _VALUES_AT_ONCE):
            part = values[start : start + _VALUES_AT_ONCE]
            parts.append(read_dates(part, uses_1904))
            if len(values) > _VALUES_AT_ONCE:
                report_progress(msg("Reading dates"), start + len(part), len(values))
        return _Typed(column, values, codes, *np.concatenate(parts).T)

    def _settle_order(self) -> Order | None:
        ledger = self._ledger
        if ledger.options.dates:
            return ledger.options.dates
        self._check_year_first()
        shown: dict[Order, Cell] = {}
        for typed in self._typed.values():
            # A date that exists in one order alone shows that order.
            proofs = np.isnan(typed.dmy) != np.isnan(typed.mdy)
            if (cell := typed.first(proofs & np.isnan(typed.mdy))) is not None:
                shown.setdefault("dmy", cell)
            if (cell := typed.first(proofs & np.isnan(typed.dmy))) is not None:
                shown.setdefault("mdy", cell)
        if len(shown) > 1:
            problem = msg(
                "“{first}” has the day before the month, but “{second}” has the month before the "
                "day. Correct the dates, or give the right order with --dates dmy or --dates mdy.",
                first=cell_text(shown["dmy"]),
                second=cell_text(shown["mdy"]),
            )
            raise InputError(problem, ledger.table.place())
        if shown:
            self._check_half_converted(next(iter(shown.values())))
            return next(iter(shown))
        return self._order_without_proof()

    def _order_without_proof(self) -> Order | None:
        table = self._ledger.table
        others = (read_date(cell) for c in table.columns if c.kind == "date" for cell in c.sample)
        shown = {typed.shown_order for typed in others if typed} - {None}
        if len(shown) == 1:
            return shown.pop()
        order: Order | None = None
        for typed in self._typed.values():
            for index in np.flatnonzero(np.abs(typed.dmy - typed.mdy) > 0).tolist():
                cell = typed.values[index]
                if not is_dotted(cell):
                    record = int(np.argmax(typed.codes == index))
                    raise InputError(_day_or_month(cell), table.place(record, typed.column))
                if order is None:
                    text = msg(
                        "Dates such as “{date}” are read with the day before the month. If that is "
                        "wrong, give --dates mdy.",
                        date=cell,
                    )
                    self._ledger.note("date_order_assumed", "info", text)
                order = "dmy"
        return order

    def _check_year_first(self) -> None:
        """23-01-15 and 23-02-20 are likelier five weeks apart than five years."""
        cells = [cell for typed in self._typed.values() for cell in typed.values[:500] if cell]
        matches = [_SHORT_DATE.match(cell) for cell in texts_among(cells)]
        ends = [(int(match[1]), int(match[2])) for match in matches if match]
        firsts, lasts = {first for first, _ in ends}, {last for _, last in ends}
        if (
            len(lasts) >= 3
            and max(lasts) <= 31
            and max(lasts) - min(lasts) > 4 * (max(firsts) - min(firsts) + 1)
        ):
            problem = msg(
                "“{date}” may have the year first. If so, write the years in full. If not, give "
                "--dates dmy or --dates mdy.",
                date=next(match.string for match in matches if match),
            )
            raise InputError(problem, self._ledger.table.place())

    def _check_half_converted(self, example: Cell) -> None:
        """Excel in another locale swaps the dates that it can read, and leaves the rest as text."""
        values = [cell for typed in self._typed.values() for cell in typed.values[:5000]]
        real = [cell for cell in values if isinstance(cell, dt.datetime)]
        texts = filter(None, map(read_date, texts_among(values)))
        if (
            len(real) >= 3
            and all(date.day <= 12 for date in real)
            and all(t.shown_order for t in texts)
        ):
            problem = msg(
                "dates such as “{date}” are text, while every real date has a day of 12 or less. "
                "Excel has probably swapped day and month in those. Import the dates again, or "
                "give --dates dmy or --dates mdy to read the text and keep the others as they are.",
                date=cell_text(example),
            )
            raise InputError(problem, self._ledger.table.place())

    def _with_clock(
        self, column: Column, clock: Column, days: Floats, is_empty: Mask
    ) -> tuple[Floats, Mask]:
        values, codes = distinct(clock.cells)
        times = np.array([read_clock(cell) for cell in values], dtype=float)[codes]
        is_blank = np.array([is_nothing(cell) for cell in values])[codes]
        self._ledger.reject(
            np.isnan(times) & ~is_blank,
            lambda i: msg(
                "“{value}” is not a time of day. Write it as 14:30.",
                value=cell_text(clock.cells[i]),
            ),
            clock,
        )
        if column.shares_day:
            return np.floor(days / DAY) * DAY + times, is_empty | is_blank
        self._ledger.flag(
            is_blank & ~is_empty & (days % DAY == 0),
            msg("The time of day is missing, and is taken as midnight."),
        )
        return np.where(np.isnan(times), days, np.floor(days / DAY) * DAY + times), is_empty

    def _limit(self, option: str, given: str | dt.date | None) -> float | None:
        if given is None:
            return None
        cell = as_cell(given)
        typed = read_date(cell)
        if typed is None:
            raise InputError(
                msg(
                    "{option} needs a date such as 2024-01-31, but got “{text}”.",
                    option=option,
                    text=str(given),
                )
            )
        order = (
            typed.shown_order
            or self._ledger.options.dates
            or ("dmy" if is_dotted(cell) else self._order)
        )
        if order is None and typed.dmy != typed.mdy:
            raise InputError(_day_or_month(cell))
        seconds = typed.mdy if order == "mdy" else typed.dmy
        assert seconds is not None
        has_zones = any(not np.isnan(t.offset).all() for t in self._typed.values())
        return seconds - (
            typed.offset - self._zone if typed.offset is not None and has_zones else 0
        )

    def _no_date(self, cell: Cell) -> Message:
        if isinstance(cell, Unreadable):
            return cell.problem
        if read_date(cell):
            return msg(
                "“{value}” is not a date in the order {order}. Correct it.",
                value=cell_text(cell),
                order=self._order,
            )
        return msg("“{value}” is not a date. Write it as 2024-01-31 14:30.", value=cell_text(cell))


def _day_or_month(cell: Cell) -> Message:
    return msg(
        "nothing shows whether “{date}” has the day or the month first. Give --dates dmy for day "
        "first, or --dates mdy for month first.",
        date=cell_text(cell),
    )


def _is_of_another_age(seconds: Floats) -> Mask:
    """Before 1900 or after 2090."""
    return np.asarray((seconds < -70 * _YEAR) | (seconds > 120 * _YEAR))


def _far_from_the_rest(seconds: Floats) -> Mask:
    known = np.sort(seconds[~np.isnan(seconds)])
    if known.size < 5:
        return _is_of_another_age(seconds)
    trim = max(known.size // 20, 1)
    first, last = known[trim], known[-1 - trim]
    reach = max(3 * _YEAR, 1.5 * (last - first))
    return np.asarray((seconds < first - reach) | (seconds > last + reach))

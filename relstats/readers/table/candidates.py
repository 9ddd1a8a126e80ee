"""The columns that could play each role, among those that have none yet."""

from collections.abc import Callable, Sequence

from relstats.readers.options import ReadOptions
from relstats.readers.status_words import legend_of, status_meaning, value_key
from relstats.readers.table.column import PARTIAL, WHOLE, Column
from relstats.readers.table.date_columns import comes_after, date_columns, mark_of
from relstats.readers.unit_words import scale_named

AMOUNTS = ("number", "clock", "range", "unreadable")
LIFE_WORDS = ("life", "usage", "time", "age", "cumulative")
ASSET_WORDS = ("asset", "maybe_asset", "identifier")

_DATED_ROLES = ("start", "failed", "end", "restored")
_TIME_TIERS = (("life",), ("usage", "time", "age", "cumulative"), ("unit_only",), ("duration",))
_NOT_A_TIME = ("downtime", "entry", "failure_count", "suspension_count", "at_risk", "row_number")
_NOT_A_NAME = (
    *LIFE_WORDS,
    "status",
    "mode",
    "count",
    "failure_count",
    "downtime",
    "failed_flag",
    "at_risk",
)
_MOSTLY = 0.7


class Candidates:
    """`roles` grows as roles are given out. `named` are the user's own, `barred` are ruled out."""

    def __init__(
        self, columns: Sequence[Column], named: dict[str, Column], options: ReadOptions
    ) -> None:
        self.columns, self.options = columns, options
        self.barred = {role for role, name in options.columns.items() if not name}
        as_dates = [column for role, column in named.items() if role in _DATED_ROLES]
        as_others = [column for column in named.values() if column not in as_dates]
        self.dates = date_columns([c for c in columns if c not in as_others], as_dates)
        # Naming a column of times of day means that time on its date.
        self.named = {
            role: next((date for date in self.dates if date.clock is column), column)
            for role, column in named.items()
        }
        self.roles = dict(self.named)

    def free(self) -> list[Column]:
        """Columns that have no role yet and hold neither dates nor their times."""
        busy = [*self.roles.values(), *self.dates, *(d.clock for d in self.dates if d.clock)]
        taken = {column.position for column in busy}
        return [column for column in self.columns if column.position not in taken]

    def best(
        self,
        *meanings: str,
        kinds: Sequence[str] = AMOUNTS,
        test: Callable[[Column], bool] = lambda _: True,
    ) -> list[Column]:
        """The free columns whose headers say one of `meanings` most plainly."""
        fitting = [c for c in self.free() if c.kind in kinds and c.strength(*meanings) and test(c)]
        plainest = [column for column in fitting if column.strength(*meanings) >= WHOLE]
        return plainest or fitting

    def marked(self, *marks: str) -> list[Column]:
        """Columns of dates with the first of `marks` that any has."""
        for mark in marks:
            found = [d for d in self.dates if mark_of(d) == mark and d not in self.roles.values()]
            found = [date for date in found if date.kind not in ("empty", "text")] or found
            if found:
                # "Failure date" says it better than "Date of the failure report".
                fewest = min(len(date.header.split()) for date in found)
                return [date for date in found if len(date.header.split()) <= fewest + 1]
        return []

    def failure_date(self) -> Column | None:
        return self.roles.get("failed") or next(iter(self.marked("failed")), None)

    def starts(self) -> list[Column]:
        """Dates of going into service. One that follows the failure is a restart."""
        if "start" in self.barred:
            return []
        failed = self.failure_date()
        found = self.marked("installed", "start", "startup")
        if failed is None or not failed.sample or self.marked("installed"):
            return found
        return [date for date in found if not comes_after(date, failed)]

    def times(self) -> list[Column]:
        if "time" in self.named:
            return [self.named["time"]]
        return next(filter(None, (self.best(*tier, test=_is_time) for tier in _TIME_TIERS)), [])

    def limits(self, side: str) -> list[Column]:
        return self.best(side, kinds=("number", "clock", "empty", "unreadable"))

    def counts(self) -> list[Column]:
        """Columns of how many units a row stands for: not row numbers, nor a unit's repairs."""
        is_one_unit = names_each_row(self.roles.get("asset"))

        def counts_units(column: Column) -> bool:
            is_beyond_chance = len(column.numbers) > 5 or column is self.columns[0]
            is_numbering = column.counts_up and is_beyond_chance
            return not (is_numbering or (is_one_unit and is_vague_count(column)))

        return self.best("count", test=counts_units)

    def assets(self) -> list[Column]:
        """Best first: by the plainest header, then by the most names told apart."""
        free = [c for c in self.free() if c.kind in ("text", "number", "range") and _is_name(c)]
        meaning = next((m for m in ASSET_WORDS if any(c.strength(m) for c in free)), "asset")
        return sorted(
            (column for column in free if column.strength(meaning)),
            key=lambda c: (-c.strength(meaning), -len(set(c.sample))),
        )

    def units(self) -> list[Column]:
        return self.best("unit", kinds=("text",), test=_holds_units)

    def statuses(self, known_only: bool = False) -> list[Column]:
        """With `known_only`, a column headed "Status" but full of other words is passed over."""
        if "status" in self.named or "status" in self.barred:
            return [self.named["status"]] if "status" in self.named else []
        free = [column for column in self.free() if column.kind not in ("range", "clock")]
        headed = [column for column in free if _is_headed_status(column)]
        if self.options.failure:
            wanted = set(map(value_key, self.options.failure))
            holding = [column for column in free if wanted & set(map(value_key, column.sample))]
            words = [column for column in holding if column.kind == "text"]
            return [column for column in holding if column in headed] or words or headed or holding
        known = [column for column in headed if column.known_statuses > _MOSTLY]
        worded = [c for c in free if _is_worded_status(c) and c.header != self.options.by]
        return _unless_twins(known) or worded or ([] if known_only else headed)

    def planned_or_not(self) -> list[Column]:
        """Columns that call every stoppage either planned or a failure."""
        return [
            column
            for column in self.free()
            if "other" not in column.meanings
            and _parts_failures_from_the_rest(column)
            and None not in column.cells
            and column.header not in (*self.options.where, self.options.by)
        ]


def names_each_row(asset: Column | None) -> bool:
    return bool(asset and asset.strength("asset", "maybe_asset") and not asset.repeats)


def is_vague_count(column: Column) -> bool:
    """Counts something that the header does not call units or failures, as "Repair count" does."""
    is_of_units = column.strength(*ASSET_WORDS, "failed", "failure_count")
    return column.strength("count") == PARTIAL and not is_of_units


def _is_time(column: Column) -> bool:
    is_of_suspensions = column.strength("suspensions") > column.strength("life", "usage", "time")
    return not (column.strength(*_NOT_A_TIME) or is_of_suspensions)


def _parts_failures_from_the_rest(column: Column) -> bool:
    said = set(map(status_meaning, column.sample))
    is_question = column.strength("failed_flag") >= WHOLE
    return said == {"planned", "failed"} or (is_question and said == {"yes", "no"})


def _is_name(column: Column) -> bool:
    if column.strength(*_NOT_A_NAME) or _holds_units(column):
        return False
    # Machines may be called C, F and S.
    return column.strength("asset") >= WHOLE or not column.has_status_words


def _holds_units(column: Column) -> bool:
    named = sum(isinstance(cell, str) and scale_named(cell) is not None for cell in column.sample)
    return "unit" in column.meanings and named > _MOSTLY * len(column.sample)


def _is_headed_status(column: Column) -> bool:
    if legend_of(column.header) or (column.strength("status") and column.sample):
        return True
    if column.strength(*LIFE_WORDS, "mode", "maybe_mode", "failure_count", "suspension_count"):
        return False
    if column.strength("survived_flag"):
        return bool(column.sample)
    # "Failure" also heads descriptions of failures.
    has_few_words = column.kind == "text" and len(set(column.sample)) <= 3
    is_likely = column.known_statuses > 0.5 or (
        column.strength("failed_flag") >= WHOLE and has_few_words
    )
    return bool(column.strength("failed_flag")) and is_likely


def _is_worded_status(column: Column) -> bool:
    """A column whose values show it to be the status, under a header that allows it."""
    is_hinted = column.strength("maybe_status", "maybe_mode", "mode") > 0
    if column.has_status_words and not column.strength("mode"):
        # Remarks that say nothing but "still running" mark the survivors.
        only_survivors = {status_meaning(cell) for cell in column.sample} == {"survived"}
        is_remark = "other" in column.meanings and only_survivors and None in column.cells
        return is_hinted or is_remark or not column.meanings
    has_survivors = any(status_meaning(cell) in ("survived", "planned") for cell in column.sample)
    return is_hinted and column.known_statuses == 1 and has_survivors


def _unless_twins(columns: list[Column]) -> list[Column]:
    """One of two columns that say the same: "Failed" and "Censored" side by side."""
    if len(columns) == 2 and all(column.is_flag for column in columns):
        first, second = (column.numbers for column in columns)
        if first == [1 - number for number in second]:
            return columns[:1]
    return columns

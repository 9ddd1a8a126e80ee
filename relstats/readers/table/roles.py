"""Which column plays which role, and so which layout a table has."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from relstats.data.log import Layout
from relstats.messages import Message, Note, msg
from relstats.readers.options import ReadOptions
from relstats.readers.status_words import legend_of, status_meaning, value_key
from relstats.readers.table.column import Column
from relstats.readers.table.date_columns import comes_after, date_columns, mark_of
from relstats.readers.table.naming import columns_named, naming_problem
from relstats.readers.unit_words import scale_named

_COMMON = ("status", "mode", "asset")
ROLES_OF: dict[Layout, tuple[str, ...]] = {
    "lives": ("time", "count", "entry", *_COMMON),
    "intervals": ("lower", "upper", "count", "entry", *_COMMON),
    "dated_lives": ("start", "failed", "end", "count", *_COMMON),
    "stoppages": ("failed", "restored", "downtime", *_COMMON),
    "events_by_age": ("age", "count", *_COMMON),
}
_AMOUNTS = ("number", "clock", "range", "unreadable")
_TIME_MEANINGS = (("life",), ("usage", "time", "age", "cumulative"), ("unit_only",), ("duration",))
_NOT_A_TIME = ("downtime", "entry", "failure_count", "suspension_count", "at_risk", "row_number")


@dataclass
class Casting:
    """The roles of one table. `problem` says what the user must settle before it can be read.

    Besides the roles that a user can name there are `interval` (both limits in one cell),
    `suspensions` (their times, beside those of the failures), `suspension_count` and `unit`.
    """

    layout: Layout | None = None
    roles: dict[str, Column] = field(default_factory=dict)
    problem: Message | None = None
    is_guess: bool = False
    """The main column was chosen by what it holds, and not by its header."""
    notes: list[Note] = field(default_factory=list)


def cast_roles(columns: Sequence[Column], options: ReadOptions) -> Casting:
    return _Director(columns, options).cast()


class _Director:
    def __init__(self, columns: Sequence[Column], options: ReadOptions) -> None:
        self._columns, self._options = columns, options
        self._casting = Casting()
        self._roles = self._casting.roles
        self._barred = {role for role, name in options.columns.items() if not name}
        for role, name in options.columns.items():
            if name and (problem := naming_problem(name, columns)):
                self._ask(problem)
            elif name:
                self._roles[role] = columns_named(name, columns)[0]
        self._named = dict(self._roles)
        dated = ("start", "failed", "end", "restored")
        others = [column for role, column in self._named.items() if role not in dated]
        self._dates = date_columns(
            [column for column in columns if column not in others],
            [
                column
                for role, column in self._named.items()
                if role in dated and column.kind != "clock"
            ],
        )
        for role, column in self._named.items():
            self._roles[role] = next((d for d in self._dates if d.clock is column), column)

    def cast(self) -> Casting:
        if self._casting.problem:
            return self._casting
        possible = [name for name, roles in ROLES_OF.items() if set(self._named) <= set(roles)]
        if not possible:
            self._ask(msg("No layout has all these roles: {roles}.", roles=list(self._named)))
            return self._casting
        self._take_asset()
        layout = possible[0] if len(possible) == 1 else self._likeliest_layout(possible)
        if layout is not None:
            self._casting.layout = layout
            {
                "lives": self._cast_lives,
                "intervals": self._cast_intervals,
                "dated_lives": self._cast_dated_lives,
                "stoppages": self._cast_stoppages,
                "events_by_age": self._cast_events,
            }[layout]()
            self._take("mode", self._best(["mode"], kinds=("text", "number", "empty")))
            self._take("mode", self._best(["maybe_mode"], kinds=("text",))[:1])
        return self._casting

    # Choosing the layout

    def _likeliest_layout(self, possible: list[Layout]) -> Layout | None:
        dated, timed = self._dated_layout(), self._timed_layout()
        if dated not in possible or timed not in possible:
            chosen = dated if dated in possible else timed if timed in possible else None
            return chosen or self._guessed_layout(possible)
        times = self._times()
        is_weak = not times or not times[0].strength("life", "usage", "age", "cumulative")
        has_status = bool(self._statuses())
        if self._options.since or self._options.until:
            return dated
        if dated == "dated_lives":
            return timed if has_status or not self._marked("failed") else dated
        has_ends = self._marked("restored", "end", "closed") and not has_status
        is_length = times and (times[0].strength("duration") or times[0].kind == "clock")
        has_downtime = self._best(["downtime"]) or (is_length and not has_status)
        return dated if has_ends or (is_weak and has_downtime) else timed

    def _dated_layout(self) -> Layout | None:
        failed = self._roles.get("failed") or next(iter(self._marked("failed")), None)
        has_repairs = self._marked("restored") or self._best(["downtime"])
        if has_repairs and (failed or self._marked("start", "date")):
            is_one_life_each = "asset" in self._roles and not self._roles["asset"].repeats
            return (
                "dated_lives"
                if is_one_life_each and self._marked("installed") and failed
                else "stoppages"
            )
        if self._starts(failed):
            if failed or self._marked("removed", "end", "closed"):
                is_shift = any(date.shares_day for date in self._dates)
                return "stoppages" if is_shift else "dated_lives"
            if self._marked("installed"):
                return "dated_lives" if self._marked("date") else None
        return "stoppages" if failed or self._marked("date", "start") else None

    def _timed_layout(self) -> Layout | None:
        if self._limits("lower") and self._limits("upper"):
            return "intervals"
        times = self._times()
        ranges = [
            column
            for column in self._free()
            if column.kind == "range"
            and column.strength("interval", "life", "usage", "time", "unit_only", "age")
        ]
        if ranges:
            return "intervals"
        if not times:
            return "lives" if self._best(["failures", "suspensions"]) else None
        asset = self._roles.get("asset")
        if times[0].strength("age", "cumulative") and not times[0].strength("life"):
            if asset.repeats if asset else times[0].strength("cumulative"):
                return "lives" if self._best(["entry"]) else "events_by_age"
        return "lives"

    def _guessed_layout(self, possible: list[Layout]) -> Layout | None:
        """With no telling header, a table may still leave only one way to read it."""
        unclaimed = ("count", "failure_count", "asset", "maybe_asset", "other", "at_risk", "entry")
        free = [column for column in self._free() if not column.is_row_number]
        amounts = [c for c in free if c.kind in _AMOUNTS and not c.strength(*unclaimed)]
        amounts = [column for column in amounts if not column.is_flag] or amounts
        ranges = [column for column in amounts if column.kind == "range"]
        dates = [date for date in self._dates if mark_of(date) != "installed"]
        if len(ranges) == 1 and "intervals" in possible:
            self._guess("interval", ranges[0])
            return "intervals"
        if len(self._dates) == len(dates) == 1 and "stoppages" in possible:
            if not amounts or mark_of(dates[0]):
                self._guess("failed", dates[0])
                return "stoppages"
        # A header that says "time" over cells that are not numbers: the rows will show why.
        amounts = amounts or self._best(["life", "usage", "time"], kinds=("text", "empty"))
        if len(amounts) == 1 and not self._dates and "lives" in possible:
            self._guess("time", amounts[0])
            return "lives"
        return None

    # The roles of each layout

    def _cast_lives(self) -> None:
        self._take("time", self._times() or self._best(["failures"], kinds=(*_AMOUNTS, "empty")))
        beside = self._best(["suspensions"], kinds=(*_AMOUNTS, "empty"))
        time = self._roles.get("time")
        if beside and not beside[0].is_flag and "status" not in self._named:
            is_failure_times = (
                time is None or time.strength("failures") and not self._best(["failures"])
            )
            says_time = (
                beside[0].scale.unit
                or not beside[0].strength("survived_flag") > 2
                and beside[0].strength("suspensions") > 2.015
            )
            has_counts = self._best(["failures", "failure_count", "count"])
            if (
                is_failure_times
                or says_time
                or (not has_counts and max(beside[0].numbers, default=0) > 2)
            ):
                self._take("suspensions", beside)
        if "suspensions" not in self._roles:
            self._require("time")
        self._take("entry", self._best(["entry"]))
        self._take_counts_and_status()
        self._take_unit()

    def _cast_intervals(self) -> None:
        self._take("lower", self._limits("lower"))
        self._take("upper", self._limits("upper"))
        if not {"lower", "upper"} & set(self._roles):
            self._take(
                "interval",
                [c for c in self._free() if c.kind == "range" and "other" not in c.meanings][:1],
            )
        if "interval" not in self._roles:
            self._require("lower")
            self._require("upper")
        self._take("entry", self._best(["entry"]))
        self._take_counts_and_status()
        unknown = [
            column
            for column in self._free()
            if column.kind == "number"
            and not (
                column.is_row_number
                or column.strength("other", "time", "at_risk", "asset", "maybe_asset")
            )
            and all(number.is_integer() for number in column.numbers)
        ]
        if unknown and not {"count", "suspension_count"} & (set(self._roles) | self._barred):
            self._take("count", unknown)
            self._note_guess("count", unknown[0])
        self._take_unit()

    def _cast_dated_lives(self) -> None:
        self._take("failed", self._marked("failed"))
        self._take("start", self._starts(self._roles.get("failed")))
        self._take("end", self._marked("removed") or self._marked("end") or self._marked("closed"))
        if not {"failed", "end"} & set(self._roles):
            self._take("end", self._marked("date"))
        self._require("start")
        self._take("count", self._best(["count"]))
        self._take("status", self._statuses(known_only="failed" in self._roles))
        if "failed" in self._roles:
            return
        self._require("end")
        if {"start", "end"} <= set(self._roles) and "status" not in self._roles:
            self._ask(
                msg(
                    "nothing says whether the dates in “{end}” are failures. If they are, give "
                    '--column "failed={end}". If each row is a stoppage, give --column '
                    '"failed={start}" --column "restored={end}". Or name a status column.',
                    start=self._roles["start"].name,
                    end=self._roles["end"].name,
                )
            )

    def _cast_stoppages(self) -> None:
        self._take(
            "failed", self._marked("failed") or self._marked("start") or self._marked("date")
        )
        self._require("failed")
        if "downtime" not in self._named:
            ends = (self._marked(mark) for mark in ("restored", "startup", "end", "closed"))
            self._take("restored", next(filter(None, ends), []))
        if "restored" not in self._named:
            lengths = self._best(["downtime"], kinds=(*_AMOUNTS, "empty")) or self._best(
                ["duration"]
            )
            self._take("downtime", lengths[:1] if "restored" in self._roles else lengths)
        if self._options.failure:
            self._take("status", self._statuses())
        else:
            self._take("status", [c for c in self._free() if _tells_planned_stops(c)][:1])
        if "downtime" in self._roles:
            self._take_unit()

    def _cast_events(self) -> None:
        self._take("age", self._best(["age", "cumulative"]) or self._times())
        self._require("age")
        self._take("count", self._best(["count", "failure_count"]))
        self._take("status", self._statuses())
        self._take_unit()

    def _take_counts_and_status(self) -> None:
        failed = self._best(["failure_count"]) or self._best(["failures"])
        survived = self._best(["suspension_count"]) or self._best(["suspensions"])
        plain = self._best(["count"])
        if "suspensions" in self._roles:
            edge = self._roles["suspensions"].position
            survived = self._best(["suspension_count"]) or [
                c for c in plain if c.position == edge + 1
            ]
            self._take("suspension_count", survived)
            self._take("count", failed or [column for column in plain if column not in survived])
            return
        is_counted = (
            (failed or "count" in self._named)
            and survived
            and not (survived[0].is_flag and not failed)
        )
        if is_counted and not (plain and failed and failed[0].is_flag and survived[0].is_flag):
            self._take("suspension_count", survived)
        elif survived and self._casting.layout == "intervals" and not survived[0].is_flag:
            self._take("suspension_count", survived)
        elif (
            failed
            and failed[0].is_flag
            and self._casting.layout == "lives"
            and not self._statuses()
        ):
            self._take("status", failed if 0 in failed[0].numbers else [])
        if "suspension_count" not in self._roles and not (
            failed and self._casting.layout == "intervals"
        ):
            self._take("status", [c for c in self._statuses() if c not in failed or c.is_flag])
        self._take("count", [column for column in failed if column in self._free()] or plain)

    def _take_asset(self) -> None:
        def is_name(column: Column) -> bool:
            says_more = column.strength(
                "life",
                "usage",
                "time",
                "age",
                "status",
                "mode",
                "count",
                "failure_count",
                "downtime",
                "failed_flag",
            )
            return (
                not says_more
                and not _holds_units(column)
                and not column.has_status_words
                or (
                    column.kind == "text"
                    and not says_more
                    and not _holds_units(column)
                    and column.strength("asset") > 2
                )
            )

        for meaning in ("asset", "maybe_asset"):
            kinds = ("text", "number", "range")
            found = self._best([meaning], kinds=kinds, test=is_name)
            if found and "asset" not in self._roles and "asset" not in self._barred:
                # Of a machine's name and its number, the one that tells more machines apart.
                self._roles["asset"] = max(found, key=lambda column: len(set(column.sample)))

    def _take_unit(self) -> None:
        self._take("unit", [c for c in self._best(["unit"], kinds=("text",)) if _holds_units(c)])

    # Candidates

    def _free(self) -> list[Column]:
        """Columns that have no role yet and hold neither dates nor their times."""
        busy = [*self._roles.values(), *self._dates, *(d.clock for d in self._dates if d.clock)]
        taken = {column.position for column in busy}
        return [column for column in self._columns if column.position not in taken]

    def _best(
        self,
        meanings: Sequence[str],
        kinds: Sequence[str] = _AMOUNTS,
        test: Callable[[Column], bool] = lambda _: True,
    ) -> list[Column]:
        """The free columns whose headers say one of `meanings` most plainly."""
        fitting = [c for c in self._free() if c.kind in kinds and c.strength(*meanings) and test(c)]
        top = max((int(column.strength(*meanings)) for column in fitting), default=0)
        return [column for column in fitting if int(column.strength(*meanings)) == top]

    def _marked(self, *marks: str) -> list[Column]:
        found = [d for d in self._dates if mark_of(d) in marks and d not in self._roles.values()]
        filled = [date for date in found if date.kind not in ("empty", "text")]
        # "Failure date" says more than "Date of the failure report".
        fewest = min((len(date.header.split()) for date in filled or found), default=0)
        return [date for date in filled or found if len(date.header.split()) <= fewest + 1]

    def _starts(self, failed: Column | None) -> list[Column]:
        if "start" in self._barred:
            return []
        vague = self._marked("start", "startup")
        return self._marked("installed") or [
            date
            for date in vague
            if failed is None
            or failed.kind == "empty"
            or not comes_after(date, failed)
            or (mark_of(date) == "start" and not self._marked("end"))
        ]

    def _times(self) -> list[Column]:
        def is_time(column: Column) -> bool:
            return not column.strength(*_NOT_A_TIME) and column.strength(
                "suspensions"
            ) <= column.strength("life", "usage", "time") * (
                column.strength("life", "usage", "time") > 2
            )

        if "time" in self._named:
            return [self._named["time"]]
        return next(filter(None, (self._best(tier, test=is_time) for tier in _TIME_MEANINGS)), [])

    def _limits(self, side: str) -> list[Column]:
        return self._best([side], kinds=("number", "clock", "empty", "unreadable"))

    def _statuses(self, known_only: bool = False) -> list[Column]:
        if "status" in self._named or "status" in self._barred:
            return [self._named["status"]] if "status" in self._named else []
        free = [
            column
            for column in self._free()
            if column.kind in ("text", "number", "empty", "unreadable")
        ]
        headed = [
            column
            for column in free
            if legend_of(column.header)
            or (column.strength("status") and column.kind != "empty")
            or (column.strength("failed_flag", "survived_flag") and _may_be_flag(column))
        ]
        if self._options.failure:
            wanted = set(map(value_key, self._options.failure))
            holding = [column for column in free if wanted & set(map(value_key, column.sample))]
            return [column for column in holding if column in headed] or headed or holding
        known = [column for column in headed if column.known_statuses > 0.7]
        worded = [
            column
            for column in free
            if column.has_status_words
            and (column.strength("maybe_status", "maybe_mode") or not column.meanings)
            and column.header != self._options.by
        ]
        worded = worded or [
            c
            for c in free
            if c.strength("maybe_status", "maybe_mode")
            and c.kind == "text"
            and c.known_statuses == 1
            and any(status_meaning(cell) in ("survived", "planned") for cell in c.sample)
        ]
        return _unless_twins(known) or worded or ([] if known_only else headed)

    # Recording

    def _take(self, role: str, candidates: Sequence[Column]) -> None:
        if role in self._roles or role in self._barred or not candidates:
            return
        self._roles[role] = candidates[0]
        if len(candidates) > 1 and role == "mode":
            self._note_guess(role, candidates[0])
        elif len(candidates) > 1:
            self._ask(
                msg(
                    "several columns could be the “{role}”: {headers}. Choose one with --column "
                    '"{role}={first}".',
                    role=role,
                    headers=[f"“{column.name}”" for column in candidates],
                    first=candidates[0].name,
                )
            )

    def _guess(self, role: str, column: Column) -> None:
        self._roles[role] = column
        self._casting.is_guess = True
        self._note_guess(role, column)

    def _note_guess(self, role: str, column: Column) -> None:
        text = msg(
            "The column “{header}” is taken as the “{role}”. If that is wrong, name the right one "
            "with --column.",
            header=column.name,
            role=role,
        )
        self._casting.notes.append(
            Note("role_assumed", "warning" if column.header else "info", text)
        )

    def _require(self, role: str) -> None:
        if role not in self._roles:
            self._ask(
                msg(
                    'no column was recognised as the “{role}”. Name it with --column "{role}=HEADER". '
                    "The columns are: {headers}.",
                    role=role,
                    headers=[f"“{column.name}”" for column in self._columns[:30]],
                )
            )

    def _ask(self, problem: Message) -> None:
        self._casting.problem = self._casting.problem or problem


def _holds_units(column: Column) -> bool:
    named = sum(isinstance(cell, str) and scale_named(cell) is not None for cell in column.sample)
    return "unit" in column.meanings and named > 0.7 * len(column.sample)


def _may_be_flag(column: Column) -> bool:
    if column.strength(
        "mode", "maybe_mode", "failure_count", "suspension_count", "life", "usage", "time"
    ):
        return False
    is_whole = column.strength("failed_flag", "survived_flag") > 2
    says_censored = column.strength("survived_flag") > 0
    return column.known_statuses > 0.5 or (
        column.kind != "empty"
        and (says_censored or (is_whole and len(set(column.sample)) <= 3 and column.kind == "text"))
    )


def _tells_planned_stops(column: Column) -> bool:
    meanings = set(map(status_meaning, column.sample))
    return (
        "planned" in meanings
        and meanings <= {"planned", "failed"}
        and "other" not in column.meanings
    )


def _unless_twins(columns: list[Column]) -> list[Column]:
    """One of two columns that say the same: "Failed" and "Censored" side by side."""
    if len(columns) == 2 and all(column.is_flag for column in columns):
        first, second = (column.numbers for column in columns)
        if first == [1 - number for number in second]:
            return columns[:1]
    return columns

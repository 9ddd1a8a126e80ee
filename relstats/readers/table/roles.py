"""Giving each column of a table its role."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from relstats.data.log import Layout
from relstats.messages import Level, Message, Note, msg
from relstats.readers.options import ReadOptions
from relstats.readers.quoting import quoted
from relstats.readers.table.candidates import AMOUNTS, ASSET_WORDS, Candidates
from relstats.readers.table.column import Column
from relstats.readers.table.date_columns import mark_of
from relstats.readers.table.layout_choice import guessed_layout, headed_layout
from relstats.readers.table.naming import columns_named, naming_problem, reference

_COMMON = ("status", "mode", "asset")
ROLES_OF: dict[Layout, tuple[str, ...]] = {
    "lives": ("time", "count", "entry", *_COMMON),
    "intervals": ("lower", "upper", "count", "entry", *_COMMON),
    "dated_lives": ("start", "failed", "end", "count", *_COMMON),
    "stoppages": ("failed", "restored", "downtime", *_COMMON),
    "events_by_age": ("age", "count", *_COMMON),
}
_AMOUNTS_OR_EMPTY = (*AMOUNTS, "empty")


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
    names = {role: name for role, name in options.columns.items() if name}
    for name in names.values():
        if problem := naming_problem(name, columns):
            return Casting(problem=problem)
    named = {role: columns_named(name, columns)[0] for role, name in names.items()}
    possible = [layout for layout, roles in ROLES_OF.items() if set(named) <= set(roles)]
    if not possible:
        problem = msg("no layout has all these roles: {roles}. Name fewer.", roles=list(named))
        return Casting(roles=named, problem=problem)
    return _Director(Candidates(columns, named, options)).cast(possible)


class _Director:
    def __init__(self, pool: Candidates) -> None:
        self._pool, self._roles = pool, pool.roles
        self._casting = Casting(roles=pool.roles)

    def cast(self, possible: list[Layout]) -> Casting:
        pool, casting = self._pool, self._casting
        assets = [] if "asset" in pool.named else pool.assets()
        self._take("asset", assets[:1])
        casting.layout = possible[0] if len(possible) == 1 else headed_layout(pool, possible)
        if casting.layout is None and (guess := guessed_layout(pool, possible)):
            casting.layout, role, column = guess
            self._roles[role] = column
            casting.is_guess = True
            self._note_guess(role)
        if casting.layout is None:
            return casting
        {
            "lives": self._cast_lives,
            "intervals": self._cast_intervals,
            "dated_lives": self._cast_dated_lives,
            "stoppages": self._cast_stoppages,
            "events_by_age": self._cast_events,
        }[casting.layout]()
        if assets and "asset" in self._roles and casting.layout in ("stoppages", "events_by_age"):
            self._check_asset(assets)
        modes = pool.best("mode", kinds=("text", "number")) or pool.best(
            "maybe_mode", kinds=("text",)
        )
        self._take("mode", modes[:1])
        if casting.layout != "dated_lives" and (
            casting.layout != "stoppages" or "downtime" in self._roles
        ):
            self._take("unit", pool.units()[:1])
        return casting

    def _check_asset(self, candidates: list[Column]) -> None:
        """Here the asset decides where each life begins, so a doubtful choice is made known."""
        chosen = candidates[0]
        is_vague = chosen.strength("identifier")
        if is_vague and not chosen.repeats and len(chosen.sample) > 2:
            # An "ID" that never repeats numbers the records.
            del self._roles["asset"]
        elif is_vague or any(_parts_rows_otherwise(chosen, other) for other in candidates[1:]):
            self._note_guess("asset")

    def _cast_lives(self) -> None:
        pool = self._pool
        self._take("time", pool.times() or pool.best("failures", kinds=_AMOUNTS_OR_EMPTY))
        beside = pool.best("suspensions", kinds=_AMOUNTS_OR_EMPTY)
        if beside and "status" not in pool.named and self._holds_times(beside[0]):
            self._take("suspensions", beside)
            self._take_counts_side_by_side()
            return
        self._require("time")
        self._take("entry", pool.best("entry"))
        self._take_counts_and_status()
        if not {"status", "suspension_count"} & set(self._roles):
            # A unit with no failure date has not failed.
            self._take("status", [date for date in pool.marked("failed") if None in date.cells][:1])

    def _holds_times(self, column: Column) -> bool:
        """Under "Suspended" may stand the times of suspensions, their number, or a flag."""
        time = self._roles.get("time")
        if column.is_flag or (not column.sample and self._pool.statuses()):
            return False
        if time is None or column.scale.unit or not column.strength("survived_flag"):
            return True
        if self._pool.best("failures"):
            return False
        has_counts = self._pool.best("failure_count", "count")
        is_large = max(column.numbers, default=0) > 2
        return bool(time.strength("failures")) or (is_large and not has_counts)

    def _take_counts_side_by_side(self) -> None:
        pool, edge = self._pool, self._roles["suspensions"].position
        adjacent = [column for column in pool.best("count") if column.position == edge + 1]
        self._take("suspension_count", pool.best("suspension_count") or adjacent)
        self._take("count", pool.best("failure_count") or pool.best("count"))

    def _take_counts_and_status(self) -> None:
        pool = self._pool
        failed = pool.best("failure_count") or pool.best("failures")
        survived = pool.best("suspension_count") or pool.best("suspensions")
        is_lives = self._casting.layout == "lives"
        plain = pool.counts() if is_lives else pool.counts() or pool.best("count")
        are_flags = all(column.is_flag for column in failed + survived)
        # Two flags beside a count of units are a status. Otherwise they are counts of 0 or 1.
        both_are_counted = failed and not (plain and are_flags)
        rest_is_counted = not are_flags and (not is_lives or "count" in pool.named)
        if survived and (both_are_counted or rest_is_counted):
            self._take("suspension_count", survived)
        else:
            statuses = [c for c in pool.statuses() if c not in failed or (is_lives and c.is_flag)]
            # Ones and zeros under "Failures" say which units failed.
            flags = [c for c in failed if is_lives and c.is_flag and 0 in c.numbers]
            self._take("status", statuses or flags)
        self._take("count", [column for column in failed if column in pool.free()] or plain)

    def _cast_intervals(self) -> None:
        pool = self._pool
        self._take("lower", pool.limits("lower"))
        self._take("upper", pool.limits("upper"))
        if not {"lower", "upper"} & set(self._roles):
            ranges = [c for c in pool.free() if c.kind == "range" and "other" not in c.meanings]
            self._take("interval", ranges[:1])
        if "interval" not in self._roles:
            self._require("lower")
            self._require("upper")
        self._take("entry", pool.best("entry"))
        self._take_counts_and_status()
        whole_numbers = [
            column
            for column in pool.free()
            if column.kind == "number"
            and not column.is_row_number
            and not column.strength("other", "time", "at_risk", "running_total", *ASSET_WORDS)
            and all(number.is_integer() for number in column.numbers)
        ]
        if whole_numbers and not {"count", "suspension_count"} & {*self._roles, *pool.barred}:
            self._take("count", whole_numbers)
            self._note_guess("count")

    def _cast_dated_lives(self) -> None:
        pool = self._pool
        self._take("failed", pool.marked("failed"))
        self._take("start", pool.starts())
        self._take("end", pool.marked("removed", "end"))
        self._require("start")
        self._take("count", pool.counts())
        # A work order also has a start, an end and a "Status", which says that it is closed.
        asset, start = self._roles.get("asset"), self._roles.get("start")
        may_be_orders = bool(asset and asset.repeats and start and mark_of(start) == "start")
        self._take("status", pool.statuses(known_only="failed" in self._roles or may_be_orders))
        if "failed" in self._roles:
            return
        self._take("end", pool.marked("closed", "date"))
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
        pool = self._pool
        self._take("failed", pool.marked("failed", "start", "date"))
        self._require("failed")
        if "downtime" not in pool.named:
            self._take("restored", pool.marked("restored", "startup", "end", "closed"))
        if "restored" not in pool.named:
            lengths = pool.best("downtime", kinds=_AMOUNTS_OR_EMPTY) or pool.best("duration")
            self._take("downtime", lengths[:1] if "restored" in self._roles else lengths)
        # The "Status" of a work order is open or closed, and says nothing of failure.
        self._take("status", pool.statuses() if pool.options.failure else pool.planned_or_not()[:1])

    def _cast_events(self) -> None:
        pool = self._pool
        self._take("age", pool.best("age", "cumulative") or pool.times())
        self._require("age")
        self._take("count", pool.best("failure_count") or pool.counts())
        self._take("status", pool.statuses())

    def _take(self, role: str, candidates: Sequence[Column]) -> None:
        if role in self._roles or role in self._pool.barred or not candidates:
            return
        self._roles[role] = candidates[0]
        if len(candidates) > 1:
            names = [reference(column, self._pool.columns) for column in candidates]
            self._ask(
                msg(
                    "several columns could be the “{role}”: {headers}. Choose one with --column "
                    '"{role}={first}".',
                    role=role,
                    headers=quoted(names),
                    first=names[0],
                )
            )

    def _note_guess(self, role: str) -> None:
        column = self._roles[role]
        text = msg(
            "The column “{header}” is taken as the “{role}”. If that is wrong, name the right one "
            "with --column.",
            header=column.name,
            role=role,
        )
        is_alone = len(self._pool.columns) == 1
        level: Level = "warning" if column.header and not is_alone else "info"
        self._casting.notes.append(Note("role_assumed", level, text))

    def _require(self, role: str) -> None:
        if role not in self._roles:
            self._ask(
                msg(
                    "no column was recognised as the “{role}”. Name it with --column "
                    '"{role}=HEADER". The columns are: {headers}.',
                    role=role,
                    headers=quoted(column.name for column in self._pool.columns),
                )
            )

    def _ask(self, problem: Message) -> None:
        self._casting.problem = self._casting.problem or problem


def _parts_rows_otherwise(column: Column, other: Column) -> bool:
    pairs = set(zip(column.cells, other.cells, strict=False))
    return len(pairs) != len(set(column.cells)) or len(pairs) != len(set(other.cells))

"""Which layout a table has, where the roles that the user names leave a choice."""

from relstats.data.log import Layout
from relstats.readers.table.candidates import AMOUNTS, ASSET_WORDS, LIFE_WORDS, Candidates
from relstats.readers.table.column import Column
from relstats.readers.table.date_columns import mark_of

_NOT_THE_LIFE = (
    "count",
    "failure_count",
    *ASSET_WORDS,
    "other",
    "at_risk",
    "running_total",
    "entry",
)


def headed_layout(pool: Candidates, possible: list[Layout]) -> Layout | None:
    """The layout that the headers tell of. A table may have both dates and times."""
    dated, timed = _dated_layout(pool), _timed_layout(pool)
    if dated not in possible or timed not in possible:
        return dated if dated in possible else timed if timed in possible else None
    if pool.options.since or pool.options.until:
        return dated
    has_status = bool(pool.statuses(known_only=True))
    if dated == "dated_lives":
        # With no status, only the failure dates show which units survived.
        return timed if has_status or not pool.marked("failed") else dated
    times = pool.times()
    if times and times[0].strength("life", "usage", "age", "cumulative"):
        return dated if pool.marked("restored", "end", "closed") and not has_status else timed
    is_length = bool(times) and (times[0].strength("duration") or times[0].kind == "clock")
    has_ends = pool.marked("restored", "end", "closed") or is_length
    return dated if pool.best("downtime") or (has_ends and not has_status) else timed


def guessed_layout(pool: Candidates, possible: list[Layout]) -> tuple[Layout, str, Column] | None:
    """A layout, with its main role and column, where the cells leave only one way to read them."""
    free = [column for column in pool.free() if not column.is_row_number]
    amounts = [c for c in free if c.kind in AMOUNTS and not c.strength(*_NOT_THE_LIFE)]
    amounts = [column for column in amounts if not column.is_flag] or amounts
    ranges = [column for column in amounts if column.kind == "range"]
    if len(ranges) == 1 and "intervals" in possible:
        return "intervals", "interval", ranges[0]
    if len(pool.dates) == 1 and "stoppages" in possible:
        mark = mark_of(pool.dates[0])
        if mark != "installed" and (mark or not amounts):
            return "stoppages", "failed", pool.dates[0]
    # A header that says "time" over cells that are not numbers: the rows will show why.
    amounts = amounts or pool.best("life", "usage", "time", kinds=("text", "empty"))
    is_tally = any(c.strength("calendar") for c in free) and pool.best("failures")
    if len(amounts) == 1 and not (pool.dates or is_tally) and "lives" in possible:
        return "lives", "time", amounts[0]
    return None


def _dated_layout(pool: Candidates) -> Layout | None:
    failed, asset = pool.failure_date(), pool.roles.get("asset")
    has_repairs = pool.marked("restored") or pool.best("downtime")
    if has_repairs and (failed or pool.marked("start", "date")):
        is_one_life_each = asset is not None and not asset.repeats and pool.starts()
        return "dated_lives" if failed and is_one_life_each else "stoppages"
    if pool.starts() and (failed or pool.marked("removed", "end", "closed")):
        return "stoppages" if any(date.shares_day for date in pool.dates) else "dated_lives"
    if pool.marked("installed") and pool.starts():
        return "dated_lives" if pool.marked("date") else None
    return "stoppages" if failed or pool.marked("date", "start") else None


def _timed_layout(pool: Candidates) -> Layout | None:
    if pool.limits("lower") and pool.limits("upper"):
        return "intervals"
    if pool.best("interval", "unit_only", *LIFE_WORDS, kinds=("range",)):
        return "intervals"
    times = pool.times()
    if not times:
        # Beside months or dates, "Failures" are counts and not times.
        is_tally = pool.dates or pool.best("calendar", kinds=("number", "text"))
        return "lives" if pool.best("failures", "suspensions") and not is_tally else None
    asset, time = pool.roles.get("asset"), times[0]
    if time.strength("life") or pool.best("entry"):
        return "lives"
    is_meter = (
        time.strength("age", "cumulative") and asset.repeats
        if asset
        else time.strength("cumulative")
    )
    return "events_by_age" if is_meter else "lives"

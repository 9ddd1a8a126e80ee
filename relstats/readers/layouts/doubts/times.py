"""Signs that a column of times holds something other than lives."""

import math

import numpy as np

from relstats.data.sample import Mask
from relstats.laws import Floats
from relstats.messages import msg
from relstats.readers.cells import Indices
from relstats.readers.layouts.doubts.unused import unused_columns
from relstats.readers.layouts.ledger import Ledger
from relstats.readers.table import Column

_BY_CHANCE = 0.05
_FEWEST_ON_A_GRID = 4
_FAR_RATIO = 100


def check_meter(assets: Indices, times: Floats, is_suspended: Mask, ledger: Ledger) -> None:
    """Times that only grow within each asset are likelier readings of a meter than lives."""
    column = ledger.table.roles["time"]
    if "time" in ledger.options.columns or column.strength("life"):
        return
    records = np.flatnonzero(ledger.active)
    order = records[np.argsort(assets[records], kind="stable")]
    has_next = np.diff(assets[order]) == 0
    steps = np.diff(times[order])[has_next]
    is_one_series = (np.diff(times[records]) >= 0).all() and not has_next.all()
    is_ordered = steps.size > 1 and ((steps >= 0).all() or (steps <= 0).all()) and not is_one_series
    has_dates = steps.size > 0 and any(other.kind == "date" for other in ledger.table.columns)
    if not (is_ordered or has_dates):
        return
    sizes = np.bincount(assets[records])
    chance = math.exp(-sum(math.lgamma(size + 1) for size in sizes[sizes > 1].tolist()))
    # A history closes with the end of observation. A sorted sample has suspensions anywhere.
    closes_each = (
        is_suspended[order].sum() == (~has_next).sum() + 1
        and not is_suspended[order[:-1]][has_next].any()
    )
    text = msg(
        "Assets repeat, so “{header}” may be the reading of a meter and not the time since the "
        'last failure. For a meter give --column "age={header}", and for lives --column '
        '"time={header}".',
        header=column.name,
    )
    is_certain = is_ordered and chance < _BY_CHANCE and (has_dates or closes_each)
    ledger.doubt(bool(is_certain), "meter_or_life", text)


def check_grid(ledger: Ledger) -> None:
    """Lives do not come at equal steps. The points of a curve, and inspections, do."""
    roles = ledger.table.roles
    time = roles["time"]
    steps = np.diff(time.numbers)
    is_grid = (
        len(time.numbers) >= _FEWEST_ON_A_GRID and steps[0] > 0 and np.allclose(steps, steps[0])
    )
    if (
        not is_grid
        or "time" in ledger.options.columns
        or "status" in roles
        or time.strength("life")
    ):
        return
    curves = [column for column in unused_columns(ledger) if _is_curve(column)]
    if curves and "count" not in roles:
        text = msg(
            "The times under “{time}” come at equal steps, so “{header}” seems to be a curve or a "
            "running total. Give intervals, with the number of failures in each. If the times are "
            'lives, give --column "time={time}".',
            time=time.name,
            header=curves[0].name,
        )
        ledger.doubt(True, "times_on_a_grid", text)
    # Middles of intervals begin at half a step.
    if "count" in roles and time.numbers[0] in (0, steps[0]):
        text = msg(
            "The times under “{time}” come at equal steps, and are taken as exact. If they are "
            "inspections at which the failures were found, write intervals such as 100–200.",
            time=time.name,
        )
        ledger.note("times_on_a_grid", "warning", text)


def _is_curve(column: Column) -> bool:
    steps = np.diff(column.numbers)
    is_monotone = bool((steps >= 0).all() or (steps <= 0).all())
    # Serial numbers, and the levels of a load, have steps of one size or few.
    is_uneven = np.count_nonzero(steps) > steps.size / 2 and not np.allclose(steps, steps[0])
    return column.kind == "number" and is_monotone and bool(is_uneven)


def check_readings(ledger: Ledger) -> None:
    """Years, or a meter's readings, at fitting and at failure: the life is their difference."""
    roles = ledger.table.roles
    if "time" in roles:
        last = roles["time"]
        fitted = (c for c in unused_columns(ledger) if c.strength("installed"))
        first = next((c for c in fitted if c.kind == "number"), None)
        if first is None or last.strength("life") or not last.strength("failed", "removed", "end"):
            return
        must_stop = "time" not in ledger.options.columns
    elif {"lower", "upper"} <= set(roles):
        first, last, must_stop = roles["lower"], roles["upper"], False
        is_history = "asset" in roles or any(c.kind == "date" for c in ledger.table.columns)
        is_told = {"count", "status"} & set(roles) or "upper" in ledger.options.columns
        if is_told or not (is_history and first.strength("start")):
            return
    else:
        return
    text = msg(
        "“{first}” and “{last}” may be readings at the start and the end of each life. If so, add "
        "a column of their differences and name it with --column time=HEADER. If “{last}” counts "
        'from the start of the life, give --column "{role}={last}".',
        first=first.name,
        last=last.name,
        role="time" if "time" in roles else "upper",
    )
    ledger.doubt(must_stop, "readings_or_lives", text)


def flag_far_lives(times: Floats, ledger: Ledger) -> None:
    """A filler such as 999999, or a slip of the unit."""
    known = times[ledger.active & (times > 0)]
    rest = known[known < known.max(initial=0)]
    if rest.size >= 4 and known.max() > _FAR_RATIO * rest.max():
        ledger.flag(times == known.max(), msg("The time is far above all the others."))

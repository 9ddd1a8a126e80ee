"""Small analyses of every kind of sample, made up from a fixed seed."""

from functools import cache

import numpy as np
import pandas as pd

from relstats.data.sample import Sample
from relstats.laws import LAWS
from relstats.life.analysis import analyze

INF = np.inf
LIVES = np.round(200 + 800 * np.random.default_rng(3).weibull(2.5, 80), 1)
STOPS = np.round(np.random.default_rng(4).uniform(500, 1600, 80))


def stoppages():
    generator, rows = np.random.default_rng(5), []
    for number in range(4):
        clock = pd.Timestamp("2024-01-01")
        for _ in range(12):
            clock += pd.Timedelta(hours=round(generator.exponential(400)) + 1)
            failed, clock = clock, clock + pd.Timedelta(hours=generator.integers(2, 20))
            mode = generator.choice(["=seal", "<b>bearing", "$motor$"])
            rows.append((f"P{number}", "AB"[number % 2], failed, clock, mode))
    return pd.DataFrame(rows, columns=["asset", "model", "failed", "restored", "mode"])


def fleet(groups):
    times = np.random.default_rng(6).exponential(100, 4 * groups).round(2) + 1
    return pd.DataFrame({"time": times, "site": np.repeat(np.arange(groups), 4)})


def censored(entry=None):
    return Sample.from_intervals(
        np.minimum(LIVES, STOPS), np.where(LIVES <= STOPS, LIVES, INF), entry=entry
    )


ALONE = ("exponential", "normal", "truncated_normal", "weibull")
EDGES = [0, 150, 300, 450, 600, 750, 900]
CASES = {
    **{f"only {law}": (Sample.from_times(LIVES, unit="h"), {"laws": law}) for law in ALONE},
    "complete": (Sample.from_times(LIVES[:30]), {"laws": list(LAWS), "times": [700]}),
    "one-sided": (Sample.from_times(LIVES), {"sided": "lower", "edges": [500, 800, 1100]}),
    "grouped": (Sample.from_intervals(EDGES[:-1], EDGES[1:], [1, 4, 14, 17, 3, 1]), {}),
    "grouped and suspended": (
        Sample.from_intervals(
            [0, 100, 200, 100, 300], [100, 200, 300, INF, INF], [9, 14, 11, 6, 20]
        ),
        {},
    ),
    "overlapping": (Sample.from_intervals(LIVES // 2, LIVES), {}),
    "suspended": (censored(), {"times": [0, 300], "percents": [1]}),
    "stopped": (Sample.from_times(LIVES[LIVES < 1000], [1000] * 20), {}),
    "late entries": (censored(entry=STOPS / 8), {}),
    "a failure at 0": (Sample.from_times([0, 0, *LIVES]), {}),
    "one failure": (Sample.from_times([50], [100, 200]), {}),
    "one unit": (Sample.from_times([50]), {}),
    "equal times": (Sample.from_times([50] * 6), {}),
    "no failures": (Sample.from_times([], [100, 200]), {"times": [50]}),
    "no law": (Sample.from_times([], [100, 200]), {"laws": "gamma"}),
    "minute times": (Sample.from_times(LIVES * 1e-9), {}),
    "long": (
        Sample.from_times(np.random.default_rng(7).exponential(9, 2100)),
        {"laws": "exponential"},
    ),
    "stoppages": (stoppages(), {"times": [100]}),
    "two groups": (stoppages(), {"by": "model", "laws": "exponential", "times": [100]}),
    "five groups": (fleet(5), {"by": "site", "laws": "exponential"}),
    "many groups": (fleet(30), {"by": "site", "laws": "exponential"}),
}


@cache
def analysis(name):
    source, options = CASES[name]
    return analyze(source, **{"laws": ["exponential", "weibull"], "resamples": 39, **options})

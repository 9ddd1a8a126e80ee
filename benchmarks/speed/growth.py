"""How time and memory grow when a job becomes about ten times as large."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from benchmarks.speed import inputs
from benchmarks.speed.running import ours

HEADER = "work", "sizes", "time", "peak memory, MiB", "time grows by"


@dataclass(frozen=True)
class Growth:
    work: str
    sizes: tuple[int, ...]
    job: Callable[[int], tuple]
    most_slowdown: float = math.inf
    most_mebibytes: float = math.inf

    def row(self, faults):
        runs = [ours(*self.job(size)) for size in self.sizes]
        slowdown = runs[-1].seconds / runs[-2].seconds
        if slowdown > self.most_slowdown or runs[-1].mebibytes > self.most_mebibytes:
            faults.append(f"{self.work}: {slowdown:.1f} times, {runs[-1].mebibytes:.0f} MiB")
        return (
            self.work,
            " → ".join(f"{size:,}" for size in self.sizes),
            " → ".join(run.time for run in runs),
            " → ".join(f"{run.mebibytes:,.0f}" for run in runs),
            f"{slowdown:.1f}",
        )


def growths(folder):
    def analysing(rows, *options):
        def job(size):
            log = inputs.written(folder / f"{rows.__name__}-{size}.csv", rows(size))
            return "command", "analyze", log, "--json", *options

        return job

    million = 100_000, 1_000_000
    yield Growth("Rows of a log of lives", million, analysing(inputs.lives_rows), 12, 1024)
    yield Growth("Rows of a log of stoppages", million, analysing(inputs.stoppage_rows), 12, 1024)
    by_site = analysing(inputs.grouped_rows, "--by", "Site", "--law", "weibull")
    yield Growth("Groups of 30 censored lives, one law", (100, 1000), by_site)
    yield Growth("Components, in bridges", (500, 5000), lambda size: ("bridges_in_series", size))
    yield Growth("Blocks to allocate, 3 budgets", (30, 300), lambda size: ("allocation", size, 3))
    yield Growth(
        "States",
        (2**17, 2**20),
        lambda size: ("one_crew", size.bit_length() - 1, "listed"),
        most_mebibytes=2048,
    )

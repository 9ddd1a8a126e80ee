"""relstats beside its peers: the work, the target, and how closely the answers must agree."""

import math
import shutil
import sys
from collections.abc import Callable
from dataclasses import dataclass

from benchmarks.speed import inputs
from benchmarks.speed.running import ours, theirs

HEADER = "work", "relstats", "beside", "its time", "times as fast", "target"
ROUNDS, LONG_SECONDS = 3, 5
BEYOND_SCRAM = "das9701", "nus9601"


def within(tolerance):
    """The peer's figures, which may be fewer, against our first ones."""
    return lambda own, peer: (
        0 < len(peer) <= len(own)
        and all(math.isclose(a, b, rel_tol=tolerance) for a, b in zip(own, peer, strict=False))
    )


def same_statistic(own, peer):
    return math.isclose(own[0], peer[0], rel_tol=1e-3)


def same_test(own, peer):
    """Two p-values from 999 samples each differ with a standard error of 0.022 at most."""
    return same_statistic(own, peer) and abs(own[1] - peer[1]) < 3 * 0.022


@dataclass(frozen=True)
class Contest:
    """`agree` is None where the peer only sets a time, and does other work."""

    work: str
    own_job: tuple
    peer: str
    peer_job: tuple
    target: float | None
    agree: Callable[[list[float], list[float]], bool] | None = None

    def row(self, faults):
        own, peer = [], []
        for _ in range(ROUNDS):
            own.append(ours(*self.own_job))
            if not peer or peer[0].seconds < LONG_SECONDS:
                peer.append(theirs(*self.peer_job))
        own, peer = (min(runs, key=lambda run: run.seconds) for runs in (own, peer))
        ratio = peer.seconds / own.seconds
        if self.agree and not self.agree(own.figures, peer.figures):
            faults.append(f"{self.work}: {own.figures[:9]}, but {self.peer} has {peer.figures[:9]}")
        if self.target and ratio < self.target:
            faults.append(f"{self.work}: {ratio:.2f} times as fast, against {self.target:g}")
        shown = f"{ratio:,.0f}" if ratio >= 10 else f"{ratio:.1f}"
        return self.work, own.time, self.peer, peer.time, shown, f"{self.target or ''}"


def life_contests():
    fits = ("weibull", 30, 25), ("weibull", 10**6, 15), ("lognormal", 1000, 20), ("gamma", 1000, 10)
    for law, size, target in fits:
        work = f"{law.capitalize()} fit, 40% censored, n = {size:,}"
        job = "surpyval_fit", law, size
        yield Contest(work, ("fit", law, size), "surpyval", job, target, within(1e-4))
    yield Contest(
        "Kolmogorov test, n = 50, 999 refits",
        ("kolmogorov", 50, 999),
        "scipy's `goodness_of_fit`",
        ("scipy_kolmogorov", 50, 999),
        200,
        same_test,
    )
    for kind, agree in (("complete", same_statistic), ("censored", None)):
        yield Contest(
            f"Weibull fit with all bounds and tests, {kind}, n = 30",
            ("fit_with_bounds_and_tests", 30, kind == "censored"),
            "the same, 99 refits of 30",
            ("scipy_kolmogorov", 30, 99),
            10,
            agree,
        )


def command_contests(folder):
    yield Contest(
        "`relstats analyze` on the generator fans",
        ("command", "analyze", str(inputs.FANS)),
        "`import reliability.Fitters`",
        ("importing", "reliability.Fitters"),
        1,
    )
    yield Contest(
        "`relstats --help`", ("command", "--help"), "`import pandas`", ("importing", "pandas"), 1
    )
    for modes, target, detail in ((1, 2, ""), (3, None, " with three modes: 28 fits")):
        book = inputs.written(folder / f"{modes}.xlsx", inputs.lives_rows(200_000, modes))
        yield Contest(
            f"Whole analysis of a 200,000-row workbook{detail}",
            ("analysis", book),
            "openpyxl only reading it",
            ("openpyxl_reading", book),
            target,
            within(1e-9),
        )


def system_contests():
    for word in ("link", "arc"):
        work, job = f"Grid of 112 {word}s, reliability at 1,000 times", ("repyability_grid", word)
        yield Contest(work, ("grid", word, False), "RePyability", job, 1, within(1e-9))
        work = f"Grid of 112 {word}s, also failure rate, mean life, importance and cut sets"
        peer = "RePyability, reliability alone"
        yield Contest(work, ("grid", word, True), peer, job, None, within(1e-9))
    yield Contest(
        "16 components, one crew, listed priority: 65,536 states",
        ("one_crew", 16, "listed"),
        "Storm, Gauss-Seidel",
        ("storm_listed_priority", 16),
        1,
        within(1e-6),
    )
    seven = "repyability_first_come", 7
    work = "{} components, one crew, first come: {:,} states".format
    yield Contest(
        work(7, 13_700), ("one_crew", 7, "fifo"), "RePyability", seven, None, within(1e-9)
    )
    yield Contest(work(8, 109_601), ("one_crew", 8, "fifo"), "RePyability on 7", seven, 1)


def tree_contests(folder):
    if not shutil.which("scram"):
        sys.exit("The fault trees need SCRAM. On Debian: apt-get install scram")
    paths = [str(path) for path in sorted(folder.glob("*.xml")) if path.stem not in BEYOND_SCRAM]
    scram = "scram_trees", paths
    work = f"{len(paths)} fault trees, top event"
    yield Contest(work, ("trees", paths), "SCRAM", scram, 0.5, within(1e-5))
    work = "The same, with importance and cut sets"
    yield Contest(
        work, ("trees_with_cut_sets", paths), "SCRAM, top event", scram, None, within(1e-5)
    )

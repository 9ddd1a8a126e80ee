"""Speed of the exact solver and of allocation, in CPU seconds, beside SCRAM and RePyability.

python -m benchmarks.static_speed trees FOLDER    Open-PSA files; needs `scram` on the path
python -m benchmarks.static_speed grid PYTHON     an interpreter that has repyability
python -m benchmarks.static_speed allocation
"""

import math
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from xml.etree import ElementTree

import oxidd  # noqa: F401 (loaded here, since imports are not timed)
import scipy.optimize  # noqa: F401

from relstats.system.allocation.allocating import allocate
from relstats.system.building import make_model
from relstats.system.files import read_model
from relstats.system.settings import Settings
from relstats.system.solving import solve
from relstats.system.static.solver import StaticSolver

BEYOND_SCRAM = ("das9701", "nus9601")
PEER_SECONDS = 120

PEER = """
import sys, time
from repyability import Network, NonRepairableRBD
from surpyval import FixedEventProbability
route, links = sys.argv[1], [line.split() for line in sys.stdin]
part = FixedEventProbability.from_params(0.1)
start = time.process_time()
if route == "Network":
    value = Network({i: (a, b, part) for i, (a, b) in enumerate(links)}, "in", "out").sf()
else:
    edges = [(i, j) for i, x in enumerate(links) for j, y in enumerate(links) if x[1] == y[0]]
    edges += [("in", i) for i, x in enumerate(links) if x[0] == "in"]
    edges += [(i, "out") for i, x in enumerate(links) if x[1] == "out"]
    value = NonRepairableRBD(edges, dict.fromkeys(range(len(links)), part)).sf()
print(time.process_time() - start, float(value))
"""


def timed(job, *arguments, **options):
    start = time.process_time()
    answer = job(*arguments, **options)
    return time.process_time() - start, answer


def probability_of(path):
    return StaticSolver(read_model(path)).solve(Settings()).points[0].unreliability.value


def scram(path):
    """Probability alone: cut sets are limited to the first order, so that none are listed."""
    with tempfile.TemporaryDirectory() as folder:
        report, before = Path(folder) / "report.xml", os.times()
        command = ["scram", "--bdd", "--probability", "true", "-l", "1", path, "-o", report]
        subprocess.run(command, check=True)
        seconds = sum(os.times()[2:4]) - sum(before[2:4])
        value = ElementTree.parse(report).find(".//sum-of-products").get("probability")
    return seconds, float(value)


def trees(folder):
    paths = [path for path in sorted(Path(folder).glob("*.xml")) if path.stem not in BEYOND_SCRAM]
    totals = [0.0, 0.0, 0.0]
    for path in paths:
        (theirs, expected), (ours, found) = scram(path), timed(probability_of, path)
        if not math.isclose(found, expected, rel_tol=1e-5):
            sys.exit(f"{path.stem}: {found}, but SCRAM has {expected}")
        whole, result = timed(solve, path)
        totals = [a + b for a, b in zip(totals, (theirs, ours, whole), strict=True)]
        count = result.cut_sets.count if result.cut_sets else "-"
        print(
            f"{path.stem:10} {theirs:6.2f} {ours:6.2f} {whole:6.2f}  cut sets: {count}", flush=True
        )
    print(
        f"{len(paths)} trees: SCRAM {totals[0]:.1f} s; relstats {totals[1]:.1f} s, and "
        f"{totals[2]:.1f} s with importance and cut sets"
    )


def grid_links(side):
    names = {(0, 0): "in", (side - 1, side - 1): "out"}
    return [
        [names.get(node, "n{}_{}".format(*node)) for node in ((row, column), onward)]
        for row in range(side)
        for column in range(side)
        for onward in ((row + 1, column), (row, column + 1))
        if max(onward) < side
    ]


def grid_reliability(links, word):
    parts = [f"{word}({start}, {end}, e{index})" for index, (start, end) in enumerate(links)]
    components = {f"e{index}": {"reliability": 0.9} for index in range(len(links))}
    model = make_model(components=components, structure=f"network({', '.join(parts)})")
    return StaticSolver(model).solve(Settings()).points[0].reliability.value


def grid(python):
    links = grid_links(8)
    grid_reliability(grid_links(2), "link")
    for word, route in (("link", "Network"), ("arc", "NonRepairableRBD")):
        ours, value = min(timed(grid_reliability, links, word) for _ in range(3))
        print(f"{len(links)} {word}s: relstats {ours:.3f} s, {value:.12f}", flush=True)
        try:
            done = subprocess.run(
                [python, "-c", PEER, route],
                input="\n".join(map(" ".join, links)),
                stdout=subprocess.PIPE,
                text=True,
                timeout=PEER_SECONDS,
                check=True,
            )
        except subprocess.TimeoutExpired:
            print(f"  RePyability {route}: no answer in {PEER_SECONDS} s")
            continue
        theirs, expected = map(float, done.stdout.split())
        print(f"  RePyability {route}: {theirs:.3f} s, {expected:.12f}, {theirs / ours:.1f} times")


def allocation():
    for budgets in (1, 2, 3, 5):
        rng = random.Random(budgets)
        costs = [f"c{index}" for index in range(budgets)]
        components = {
            f"b{index}": {
                "probability": rng.uniform(0.01, 0.3),
                "costs": {cost: round(rng.uniform(1, 10), 2) for cost in costs},
            }
            for index in range(30)
        }
        model = make_model(components=components, structure=f"series({', '.join(components)})")
        limits = {c: 3 * sum(one["costs"][c] for one in components.values()) for c in costs}
        seconds, _ = timed(allocate, model, limits=limits)
        print(f"30 blocks, {budgets} budgets, with the trade-off curve: {seconds:.1f} s")


if __name__ == "__main__":
    jobs = {"trees": trees, "grid": grid, "allocation": allocation}
    if not sys.argv[1:] or sys.argv[1] not in jobs:
        sys.exit(__doc__)
    jobs[sys.argv[1]](*sys.argv[2:])

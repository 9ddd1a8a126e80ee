"""Do the bounds and the tests mean what they say? Run: python -m benchmarks.calibration

It prints the tables of docs/validation.md. Finished cells are kept in a folder, so that an
interrupted run goes on where it stopped; delete the folder after a change to the methods.
"""

import argparse
import json
import re
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from benchmarks.calibration_designs import DESIGNS, FURTHER_DESIGNS, tally

MAIN_LAWS = ("exponential", "weibull", "normal", "lognormal", "gamma", "truncated_normal")
FURTHER_CELLS = [("weibull", design) for design in FURTHER_DESIGNS]
TESTS = ("kolmogorov", "pearson", "anderson_darling")
MISS_TARGET, REJECTION_TARGET = (3.5, 6.5), (8.0, 12.0)
LEAST_SHARE_TESTED = 0.25
HEADER = (
    "| law | sample | no estimate | lower ends | upper ends | B10 lower / upper "
    "| Fisher B10 lower / upper | Kolmogorov | Pearson | Anderson-Darling |\n" + "|---" * 10 + "|"
)


def run_cell(law: str, design: str, samples: int, folder: Path) -> dict[str, list[int]]:
    path = folder / re.sub(r"\W+", "-", f"{law} {design} {samples}")
    if not path.exists():
        path.write_text(json.dumps(tally(law, design, samples)))
    return json.loads(path.read_text())


def shown(percent: float, target: tuple[float, float]) -> str:
    """Bold is off target on the unsafe side, and italic on the safe one."""
    mark = "**" if percent > target[1] else "*" if percent < target[0] else ""
    return f"{mark}{percent:.1f}{mark}"


def table_row(law: str, design: str, totals: dict[str, list[int]]) -> str:
    rates = {name: 100 * count / chances for name, (count, chances) in totals.items()}
    cells = [law.replace("_", " "), design, f"{rates['no estimate']:.1f}"]
    for end in ("lower", "upper"):
        own = [rate for name, rate in rates.items() if name.endswith(end) and "Fisher" not in name]
        extremes = dict.fromkeys(shown(rate, MISS_TARGET) for rate in (min(own), max(own)))
        cells.append("–".join(extremes))
    for figure in ("B10", "Fisher B10"):
        cells.append(
            " / ".join(shown(rates[f"{figure} {end}"], MISS_TARGET) for end in ("lower", "upper"))
        )
    for test in TESTS:
        is_made = totals.get(test, [0, 0])[1] >= LEAST_SHARE_TESTED * totals["no estimate"][1]
        cells.append(shown(rates[test], REJECTION_TARGET) if is_made else "too few")
    return f"| {' | '.join(cells)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--samples", type=int, default=4000, help="a quarter for further cells")
    parser.add_argument("--folder", type=Path, default=Path("build/calibration"))
    asked = parser.parse_args()
    asked.folder.mkdir(parents=True, exist_ok=True)
    tables = [
        ([(law, design) for law in MAIN_LAWS for design in DESIGNS], asked.samples),
        (FURTHER_CELLS, asked.samples // 4),
    ]
    with ProcessPoolExecutor() as pool:
        pending = [
            [(cell, pool.submit(run_cell, *cell, samples, asked.folder)) for cell in cells]
            for cells, samples in tables
        ]
        for rows in pending:
            print(f"\n{HEADER}")
            for cell, totals in rows:
                print(table_row(*cell, totals.result()), flush=True)


if __name__ == "__main__":
    main()

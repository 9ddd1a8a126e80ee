"""Prints the tables of docs/benchmarks.md. Run on Linux: python -m benchmarks.speed

The peers are installed into build/peers. The run fails if an answer differs from a peer's, or if a
target is missed.
"""

import argparse
import sys
import tempfile
from pathlib import Path

from benchmarks.speed import contests, growth, reports


def print_table(header, trials, word, faults):
    chosen = [trial for trial in trials if word.casefold() in trial.work.casefold()]
    if chosen:
        print(f"\n| {' | '.join(header)} |\n{'|---' * len(header)}|")
    for trial in chosen:
        print(f"| {' | '.join(trial.row(faults))} |", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="*", help="any of: peers, growth, reports")
    parser.add_argument("-k", default="", metavar="WORD", help="only the work with this word")
    parser.add_argument("--trees", type=Path, metavar="FOLDER", help="Open-PSA fault trees")
    asked, faults = parser.parse_args(), []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)

        def beside_peers():
            yield from contests.life_contests()
            yield from contests.command_contests(folder)
            yield from contests.system_contests()
            yield from contests.tree_contests(asked.trees.resolve()) if asked.trees else ()

        tables = {
            "peers": (contests.HEADER, beside_peers()),
            "growth": (growth.HEADER, growth.growths(folder)),
            "reports": (reports.HEADER, reports.reportings(folder)),
        }
        for table in asked.tables or tables:
            if table not in tables:
                parser.error(f"there is no table {table}")
            print_table(*tables[table], asked.k, faults)
    sys.exit("\n".join(faults) or 0)


if __name__ == "__main__":
    main()

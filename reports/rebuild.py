"""Rebuild the sample reports, and the README's picture: python reports/rebuild.py

The picture needs `pdftoppm`, from Poppler.
"""

import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
FANS = "analyze generator_fans.csv --input-unit h"
SAMPLES = {
    "analysis.xlsx": f"{FANS} --time 5000",
    "analysis_ru.pdf": "analyze bearings_ru.xlsx --lang ru",
    "field_analysis_uk.xlsx": "analyze pump_stoppages.csv --from 2022-01-01 --to 2025-01-01"
    " --lang uk",
    "system.xlsx": "system plant.yaml --time 720",
    "fault_tree.html": "system overfill_tree.yaml --time 8760",
    "state_graph_uk.pdf": "system birth_death.yaml --time 8 --lang uk",
    "allocation.pdf": "allocate redundancy.yaml --time 2000 --limit weight=40 --limit price=5000",
    "test_plan.pdf": "plan mtbf --acceptable 2000 --rejectable 1000 --producer-risk 0.1"
    " --consumer-risk 0.1 --sequential",
    "acceptance_ru.docx": "accept acceptance_relays_ru.yaml --lang ru",
}
# A test that is rejected or undecided still has its report.
REPORT_WRITTEN = (0, 3, 4)


def write(command: str, report: Path) -> None:
    arguments = [sys.executable, "-m", "relstats", *shlex.split(command), "-o", str(report)]
    done = subprocess.run(arguments, cwd=HERE.parent / "datasets", stdout=subprocess.DEVNULL)
    if done.returncode not in REPORT_WRITTEN:
        sys.exit(f"relstats {command} failed")


def main() -> None:
    for name, command in SAMPLES.items():
        write(command, HERE / name)
    with tempfile.TemporaryDirectory() as folder:
        pages = Path(folder, "fans.pdf")
        write(FANS, pages)
        crop = ["-r", "110", "-x", "50", "-y", "50", "-W", "810", "-H", "960"]
        picture = HERE.parent / "docs" / "result"
        subprocess.run(["pdftoppm", "-png", "-singlefile", *crop, pages, picture], check=True)


if __name__ == "__main__":
    main()

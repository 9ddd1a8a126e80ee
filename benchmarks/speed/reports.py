"""How long a report takes after the analysis itself, and how large it comes out."""

from dataclasses import dataclass

from benchmarks.speed import inputs
from benchmarks.speed.running import ours

ENDINGS = ".xlsx", ".html", ".docx", ".pdf"
HEADER = "log", *ENDINGS


@dataclass(frozen=True)
class Reporting:
    work: str
    log: str

    def row(self, faults):
        runs = [ours("report", self.log, ending) for ending in ENDINGS]
        return self.work, *(f"{run.time}, {run.figures[0] / 1e6:.1f} MB" for run in runs)


def reportings(folder):
    for size in (70, 200_000):
        log = inputs.written(folder / f"lives_rows-{size}.csv", inputs.lives_rows(size))
        yield Reporting(f"{size:,} rows, three modes", log)

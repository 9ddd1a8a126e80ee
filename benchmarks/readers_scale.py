"""CPU time and peak memory on big logs. Run: python benchmarks/readers_scale.py [--reading]

Each log is read and analysed to JSON in a process of its own. The run fails if a million rows need
more than 1 GiB, or more than 12 times as long as 100,000. With --reading, the logs are only read.
It needs Linux or macOS.
"""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

MOST_MEBIBYTES = 1024
MOST_SLOWDOWN = 12


def lives_rows(size):
    random = np.random.default_rng(1)
    times = (1000 * random.weibull(1.5, size)).round(3).tolist()
    yield "Serial number", "Life (h)", "Status", "Failure mode"
    for number, life in enumerate(times):
        failed = life < 1500
        mode = ("wear", "crack", "leak")[number % 3] if failed else ""
        yield f"SN{number:07}", min(life, 1500), "F" if failed else "S", mode


def stoppage_rows(size):
    random = np.random.default_rng(2)
    failed = np.datetime64("2015-01-01T00:00") + random.integers(5_000_000, size=size)
    restored = failed + random.integers(10, 900, size=size)
    yield "Оборудование", "Дата отказа", "Дата восстановления", "Причина"
    for number, moments in enumerate(zip(failed.tolist(), restored.tolist(), strict=True)):
        dates = [f"{moment:%d.%m.%Y %H:%M}" for moment in moments]
        yield f"Насос {number % (size // 100)}", *dates, ("износ", "течь")[number % 2]


def write(path, rows):
    if path.suffix == ".csv":
        with path.open("w", encoding="utf-8") as file:
            file.writelines(",".join(map(str, row)) + "\n" for row in rows)
        return
    import xlsxwriter

    with xlsxwriter.Workbook(path, {"constant_memory": True}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)


def measure(path, only_reading):
    import resource

    from relstats.life.analysis import analyze
    from relstats.readers import read_log

    started = time.process_time()
    if only_reading:
        rows = read_log(path).reading.rows_used
    else:
        analysis = analyze(path)
        analysis.to_dict()
        rows = analysis.reading.rows_used
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    mebibytes = peak / (2**20 if sys.platform == "darwin" else 2**10)
    print(json.dumps([rows, time.process_time() - started, mebibytes]))


def run(name, make_rows, size, faults):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / name
        write(path, make_rows(size))
        command = [sys.executable, __file__, *sys.argv[1:], "--measure", path]
        rows, seconds, peak = json.loads(subprocess.check_output(command))
    print(f"{name:14} {rows:9,} rows {seconds:6.1f} s {peak:5.0f} MiB", flush=True)
    if rows != size or peak > MOST_MEBIBYTES:
        faults.append(f"{name}: {rows:,} of {size:,} rows used, in {peak:.0f} MiB")
    return seconds


def main():
    faults = []
    for name, make_rows in (("lives.csv", lives_rows), ("stoppages.csv", stoppage_rows)):
        small, large = (run(name, make_rows, size, faults) for size in (100_000, 1_000_000))
        if large > MOST_SLOWDOWN * small:
            faults.append(f"{name}: ten times the rows take {large / small:.1f} times as long")
    run("lives.xlsx", lives_rows, 200_000, faults)
    sys.exit("\n".join(faults) or 0)


if __name__ == "__main__":
    measure(sys.argv[-1], "--reading" in sys.argv) if "--measure" in sys.argv else main()

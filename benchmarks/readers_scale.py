"""CPU time and peak memory on big logs. Run: python benchmarks/readers_scale.py

Each log gets a process of its own. The run fails if reading and analysing a million rows needs
more than 1 GiB, or more than 12 times as long as 100,000 rows. It needs Linux or macOS.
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


def measure(path):
    import resource

    from relstats.life.analysis import analyze_log
    from relstats.life.settings import Settings
    from relstats.readers import read_log

    def peak():
        most = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        return most / (2**20 if sys.platform == "darwin" else 2**10)

    started = time.process_time()
    log = read_log(path)
    read, reading_peak = time.process_time(), peak()
    analyze_log(log, Settings()).to_dict()
    rows, analysed = log.reading.rows_used, time.process_time()
    print(json.dumps([rows, read - started, reading_peak, analysed - started, peak()]))


def run(name, make_rows, size):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / name
        write(path, make_rows(size))
        figures = json.loads(subprocess.check_output([sys.executable, __file__, path]))
    line = "{:14} {:9,} rows: read {:5.1f} s, {:4.0f} MiB; read and analysed {:5.1f} s, {:4.0f} MiB"
    print(line.format(name, *figures), flush=True)
    rows, *_, seconds, peak = figures
    if rows != size or peak > MOST_MEBIBYTES:
        sys.exit("Rows were lost, or too much memory was used.")
    return seconds


def main():
    for name, make_rows in (("lives.csv", lives_rows), ("stoppages.csv", stoppage_rows)):
        small, large = (run(name, make_rows, size) for size in (100_000, 1_000_000))
        print(f"{name:14} ten times the rows take {large / small:.1f} times as long")
        if large > MOST_SLOWDOWN * small:
            sys.exit("The analysis does not scale.")
    run("lives.xlsx", lives_rows, 200_000)


if __name__ == "__main__":
    measure(sys.argv[1]) if len(sys.argv) > 1 else main()

"""Seeded inputs, the same for relstats and for its peers. Only numpy may be imported here."""

from pathlib import Path

import numpy as np

FANS = Path(__file__).parents[2] / "datasets" / "generator_fans.csv"
FATAL_FAILURES, CREW_TIME = 3, 100
GRID_RATE, GRID_TIMES = 1e-4, np.linspace(10, 10_000, 1000)


def censored_lives(law, size, seed=1):
    """Failures and suspensions. Each unit is withdrawn at a time of its own, 40% of them first."""
    generator = np.random.default_rng(seed)
    draw = {
        "weibull": lambda: 1000 * generator.weibull(1.8, size),
        "lognormal": lambda: generator.lognormal(7, 0.6, size),
        "gamma": lambda: generator.gamma(3, 300, size),
    }[law]
    lives, ends = draw(), draw()
    ends *= np.quantile(lives / ends, 0.6)
    return lives[lives <= ends], ends[lives > ends]


def complete_lives(size, seed=1):
    return 1000 * np.random.default_rng(seed).weibull(1.8, size)


def lives_rows(size, modes=3):
    yield "Serial number", "Life (h)", "Status", "Failure mode"
    for number, life in enumerate(complete_lives(size).round(3).tolist()):
        failed = life < 1500
        mode = ("wear", "crack", "leak")[number % modes] if failed else ""
        yield f"SN{number:07}", min(life, 1500), "F" if failed else "S", mode


def stoppage_rows(size):
    random = np.random.default_rng(2)
    failed = np.datetime64("2015-01-01T00:00") + random.integers(5_000_000, size=size)
    restored = failed + random.integers(10, 900, size=size)
    yield "Оборудование", "Дата отказа", "Дата восстановления", "Причина"
    for number, moments in enumerate(zip(failed.tolist(), restored.tolist(), strict=True)):
        dates = [f"{moment:%d.%m.%Y %H:%M}" for moment in moments]
        yield f"Насос {number % (size // 100)}", *dates, ("износ", "течь")[number % 2]


def grouped_rows(groups):
    yield "Site", "Life (h)", "Status"
    for group in range(groups):
        for times, status in zip(censored_lives("weibull", 30, group), "FS", strict=True):
            yield from ((f"site {group}", time, status) for time in times.round(1).tolist())


def written(path, rows):
    if path.exists():
        return str(path)
    if path.suffix == ".csv":
        path.write_text("".join(",".join(map(str, row)) + "\n" for row in rows), encoding="utf-8")
        return str(path)
    import xlsxwriter

    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
    return str(path)


def grid_links(side=8):
    """The links of a square grid, from the corner "in" to the corner "out"."""
    names = {(0, 0): "in", (side - 1, side - 1): "out"}
    return [
        [names.get(node, "n{}_{}".format(*node)) for node in ((row, column), onward)]
        for row in range(side)
        for column in range(side)
        for onward in ((row + 1, column), (row, column + 1))
        if max(onward) < side
    ]


def crew_rates(count):
    """The failure rate and the repair rate of each of some distinct components."""
    return [(0.001 * (1 + index / 7), 0.5 + 0.03 * index) for index in range(count)]

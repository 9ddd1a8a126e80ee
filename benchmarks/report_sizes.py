"""How long reports take, and how large they come out: python benchmarks/report_sizes.py"""

import time

import numpy as np
import pandas as pd

import relstats as rs
from relstats.report.documents import document_of
from relstats.report.files import FORMATS, render


def log(rows, groups):
    generator = np.random.default_rng(1)
    lives, stops = 1000 * generator.weibull(1.5, rows), generator.uniform(0, 3000, rows)
    columns = {"time": np.minimum(lives, stops), "status": np.where(lives <= stops, "F", "S")}
    return pd.DataFrame({**columns, "site": np.arange(rows) % groups})


def timed(work, *arguments):
    started = time.process_time()
    return work(*arguments), time.process_time() - started


def main():
    cases = {
        "70 rows, seven laws": rs.analyze(log(70, 1)),
        "200,000 rows, Weibull": rs.analyze(log(200_000, 1), laws="weibull"),
        "1,000 groups, exponential": rs.analyze(
            log(10_000, 1000), by="site", laws="exponential", resamples=19
        ),
    }
    for name, result in cases.items():
        document, seconds = timed(document_of, result)
        print(f"{name}: composing {seconds:.1f} s")
        for file_format in FORMATS:
            content, seconds = timed(render, document, file_format)
            print(f"  {file_format}: {seconds:.1f} s, {len(content) / 1e6:.2f} MB")


if __name__ == "__main__":
    main()

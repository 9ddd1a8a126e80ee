"""Runs a job in a process of its own, under relstats' Python or the peers'."""

import json
import os
import subprocess
import sys
import venv
from dataclasses import dataclass
from functools import cache
from pathlib import Path

ROOT = Path(__file__).parents[2]
PEERS = {
    "openpyxl": "3.1.5",
    "reliability": "0.9.0",
    "repyability": "0.15",
    "stormpy": "2.0.0",
    "surpyval": "0.30",
}
ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}


@dataclass(frozen=True)
class Run:
    seconds: float
    mebibytes: float
    figures: list[float]

    @property
    def time(self):
        scaled, unit = (self.seconds, "s") if self.seconds >= 1 else (1000 * self.seconds, "ms")
        return f"{scaled:.3g} {unit}"


@cache
def peers_python():
    """The peers' environment is kept under build/ for the next run."""
    folder = ROOT / "build" / "peers"
    python = folder / "bin" / "python"
    if not python.exists():
        venv.create(folder, with_pip=True)
    wanted = [f"{name}=={version}" for name, version in PEERS.items()]
    subprocess.run([python, "-m", "pip", "install", "-q", *wanted], check=True, stdout=sys.stderr)
    return python


def _run(python, module, job, arguments):
    command = [python, "-m", "benchmarks.speed.stopwatch", module, job, *map(json.dumps, arguments)]
    printed = subprocess.check_output(command, cwd=ROOT, env=os.environ | ONE_THREAD)
    return Run(**json.loads(printed.splitlines()[-1]))


def ours(job, *arguments):
    return _run(sys.executable, "own_jobs", job, arguments)


def theirs(job, *arguments):
    return _run(peers_python(), "peer_jobs", job, arguments)

"""Times one job in this process: python -m benchmarks.speed.stopwatch MODULE JOB ARGUMENTS...

A job prepares its work and returns it as a function, so imports and inputs are not timed. The
function returns the figures by which two programs are compared. The last line printed is JSON.
"""

import json
import re
import resource
import sys
import time
from importlib import import_module
from pathlib import Path

ENOUGH_SECONDS = 2.0
MOST_RUNS = 2000


def cpu_seconds():
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def peak_mebibytes():
    # This process's own ru_maxrss would start from that of its parent.
    own = int(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1])
    return max(own, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss) / 1024


def measure(work):
    """The quickest of the runs that fit in two seconds, and the memory of the first."""
    spent, peak = [], None
    while sum(spent) < ENOUGH_SECONDS and len(spent) < MOST_RUNS:
        started = cpu_seconds()
        figures = work()
        spent.append(cpu_seconds() - started)
        peak = peak or peak_mebibytes()
    return {"seconds": min(spent), "mebibytes": peak, "figures": [float(each) for each in figures]}


if __name__ == "__main__":
    module, job, *arguments = sys.argv[1:]
    prepare = getattr(import_module(f"benchmarks.speed.{module}"), job)
    print("\n" + json.dumps(measure(prepare(*map(json.loads, arguments)))))

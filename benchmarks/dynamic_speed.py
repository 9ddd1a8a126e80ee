"""Large state graphs: processor time and peak memory, beside Storm and RePyability.

python benchmarks/dynamic_speed.py [PYTHON_WITH_STORMPY_AND_REPYABILITY]

Each run has a process of its own. Imports are not timed. Peak memory needs Linux.
"""

import json
import resource
import subprocess
import sys
import time
from pathlib import Path

PEERS = Path(__file__).with_name("dynamic_peers.py")
FATAL, AT = 3, 100


def problem(count):
    """Distinct components and one crew. The system is down while three of them are."""
    failure = [0.001 * (1 + i / 7) for i in range(count)]
    repair = [0.5 + 0.03 * i for i in range(count)]
    return {"failure": failure, "repair": repair, "fatal": FATAL, "at": AT}


def solve_here(count, priority):
    import relstats.system.dynamic.solving  # noqa: F401
    from relstats.system.building import make_model
    from relstats.system.solving import solve

    rates = problem(count)
    started = time.process_time()
    components = {
        f"e{i}": {"life": {"rate": fails}, "repair": {"rate": mends}}
        for i, (fails, mends) in enumerate(zip(rates["failure"], rates["repair"], strict=True))
    }
    model = make_model(
        components=components,
        failure=f"at_least({FATAL}, {', '.join(components)})",
        repair={"crews": 1, "priority": list(components) if priority == "listed" else priority},
    )
    result = solve(model, AT, method="markov")
    return {
        "seconds": time.process_time() - started,
        "states": result.solution.state_count,
        "values": [result.steady.unavailability.value, result.points[0].unavailability.value],
        "peak MiB": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024,
    }


def show(title, command, repeats=3):
    runs = [
        subprocess.run(command, capture_output=True, text=True, check=True) for _ in range(repeats)
    ]
    answers = [json.loads(run.stdout.splitlines()[-1]) for run in runs]
    print(f"{title}: {min(answers, key=lambda answer: answer['seconds'])}", flush=True)


def main(peer_python=None):
    def here(count, priority, **options):
        command = [sys.executable, __file__, "--one", str(count), priority]
        show(f"relstats, {count} {priority}", command, **options)

    def peer(name, count, **options):
        if peer_python:
            job = json.dumps({"name": name, **problem(count)})
            show(f"{name}, {count}", [peer_python, PEERS, job], **options)

    here(16, "listed")
    peer("storm_listed_priority", 16)
    here(7, "fifo")
    here(8, "fifo")
    peer("repyability_first_come", 7, repeats=1)
    here(20, "listed", repeats=1)


if __name__ == "__main__":
    if sys.argv[1:2] == ["--one"]:
        print(json.dumps(solve_here(int(sys.argv[2]), sys.argv[3])))
    else:
        main(*sys.argv[1:])

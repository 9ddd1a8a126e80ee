"""Random Galileo trees, solved here and by Storm.

python -m benchmarks.dynamic_galileo [COUNT [FIRST_SEED]]
"""

import json
import math
import random
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

from benchmarks.speed.running import peers_python
from relstats.system.solving import solve

STORM = Path(__file__).with_name("storm_trees.py")


def random_tree(seed):
    draw = random.Random(seed)
    lines, events, plain, spares = [], [], [], []

    def event(is_spare):
        name = f"E{len(events)}"
        events.append(name)
        if not is_spare:
            plain.append(name)
        rate, dorm = draw.choice([0.5, 0.5, 1, 2]), draw.choice([0, 0.25, 1])
        law = "prob=0.3" if draw.random() < 0.04 else f"lambda={rate}"
        lines.append(f'"{name}" {law} dorm={dorm};')
        return name

    def part(depth, is_spare=False):
        if depth == 0 or len(events) > 5 or draw.random() < 0.2:
            is_reused = plain and not is_spare and draw.random() < 0.2
            return draw.choice(plain) if is_reused else event(is_spare)
        word = draw.choice(["and", "or", "2of3", "pand", "wsp", "wsp"])
        count = 3 if word == "2of3" else draw.choice([2, 2, 3])
        inputs = [part(depth - 1, is_spare or word == "wsp") for _ in range(count)]
        if word == "wsp" and not is_spare:
            shared = [name for name in spares if name not in inputs]
            if shared and draw.random() < 0.7:
                inputs[-1] = draw.choice(shared)
            spares.append(inputs[-1])
        if len(set(inputs)) < len(inputs):
            return inputs[0]
        name = f"G{len(lines)}"
        lines.append(f'"{name}" {word} {" ".join(inputs)};')
        if not is_spare and depth < 3:
            plain.append(name)
        return name

    top = part(3)
    if len(events) > 2 and draw.random() < 0.4:
        trigger, *victims = draw.sample(events, draw.choice([2, 3]))
        trigger = draw.choice([trigger, trigger, event(False), draw.choice(plain)])
        if trigger not in victims:
            lines.append(f'"F" fdep {trigger} {" ".join(victims)};')
    if len(events) > 2 and draw.random() < 0.25:
        lines.append(f'"Q" seq {" ".join(draw.sample(events, draw.choice([2, 3])))};')
    return "\n".join([f'toplevel "{top}";', *lines]) + "\n"


def verdict(path, storm):
    if storm is None:
        return "refused by Storm"
    result = solve(path, 1)
    if any(note.code == "pand_as_spare" for note in result.notes):
        return "warned that Storm differs"
    ours = [result.points[0].unreliability.value, result.mttf.value if result.mttf else None]
    ranges = [sorted(ends) for ends in zip(*storm, strict=True)]
    for value, (low, high) in zip(ours, ranges, strict=True):
        if value is not None and not low * (1 - 1e-5) - 1e-9 <= value <= high * (1 + 1e-5) + 1e-9:
            print(path.read_text(), "here:", ours, "Storm:", storm)
            return "different"
    is_open = any(not math.isclose(*ends, rel_tol=1e-5) for ends in ranges)
    return "within the range that Storm leaves open" if is_open else "the same"


def main(count=300, first=0):
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"{seed}.dft") for seed in range(int(first), int(first) + int(count))]
        for path in paths:
            path.write_text(random_tree(int(path.stem)))
        command = [peers_python(), STORM, *paths]
        done = subprocess.run(command, capture_output=True, text=True, check=True)
        answers = json.loads(done.stdout.splitlines()[-1])
        print(dict(Counter(map(verdict, paths, answers))))


if __name__ == "__main__":
    main(*sys.argv[1:])

"""Storm and RePyability on the same problems. Runs in an environment that has them.

Reads a job as JSON from its first argument, and prints the answer as JSON on the last line.
"""

import json
import sys
import tempfile
import time
from pathlib import Path


def storm_tree(path):
    """Storm's least and greatest unreliability at time 1 and mean time to failure."""
    import stormpy
    import stormpy.dft

    try:
        tree = stormpy.dft.prepare_for_analysis(stormpy.dft.load_dft_galileo_file(path))
        answers = []
        for end in ("min", "max"):
            questions = stormpy.parse_properties(f'P{end}=? [F<=1 "failed"]; T{end}=? [F "failed"]')
            # Storm's pruning of irrelevant events changes its answer on some trees with seq.
            events = stormpy.dft.compute_relevant_events(
                questions, additional_relevant_names=["all"]
            )
            answers.append(stormpy.dft.analyze_dft(tree, questions, relevant_events=events))
        return answers
    except Exception:
        return None


def storm_trees(paths):
    return [storm_tree(path) for path in paths]


def storm_listed_priority(failure, repair, fatal, at):
    import stormpy

    lines = ["ctmc", "module plant"]
    lines += [f"f{i}: bool init false;" for i in range(len(failure))]
    for i, (fails, mends) in enumerate(zip(failure, repair, strict=True)):
        is_first = " & ".join([f"f{i}", *(f"!f{j}" for j in range(i))])
        lines += [
            f"[] !f{i} -> {fails}: (f{i}'=true);",
            f"[] {is_first} -> {mends}: (f{i}'=false);",
        ]
    count = "+".join(f"(f{i}?1:0)" for i in range(len(failure)))
    lines += ["endmodule", f'label "down" = {count} >= {fatal};']
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "plant.sm")
        path.write_text("\n".join(lines))
        started = time.process_time()
        program = stormpy.parse_prism_program(str(path), prism_compatibility=True)
    questions = stormpy.parse_properties(f'S=? ["down"]; P=? [F[{at},{at}] "down"]', program)
    chain = stormpy.build_model(program, questions)
    environment = stormpy.Environment()
    solvers = environment.solver()
    solvers.set_linear_equation_solver_type(stormpy.environments.EquationSolverType.NATIVE)
    solvers.native().method = stormpy.environments.NativeLinearEquationSolverMethod.GAUSS_SEIDEL
    values = [
        stormpy.model_checking(chain, one, environment=environment)[chain.initial_states[0]].value
        for one in questions
    ]
    return {"seconds": time.process_time() - started, "states": chain.nr_states, "values": values}


def repyability_first_come(failure, repair, fatal, at):
    from repyability import RepairableRBD
    from surpyval import Exponential

    started = time.process_time()
    parts = {
        i: {
            "reliability": Exponential.from_params([a]),
            "repairability": Exponential.from_params([b]),
        }
        for i, (a, b) in enumerate(zip(failure, repair, strict=True))
    }
    edges = [("in", i) for i in parts] + [(i, "out") for i in parts]
    diagram = RepairableRBD(edges, parts, k={"out": len(parts) - fatal + 1}, repair_crews=1)
    values = [float(diagram.mean_unavailability())]
    return {"seconds": time.process_time() - started, "values": values}


if __name__ == "__main__":
    job = json.loads(sys.argv[1])
    answer = globals()[job.pop("name")](**job)
    print("\n" + json.dumps(answer))

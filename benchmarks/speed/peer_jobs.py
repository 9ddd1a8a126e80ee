"""The peers' side of each contest. It runs in their own environment, without relstats."""

import subprocess
import sys
import tempfile
from pathlib import Path
from xml.etree import ElementTree

import numpy as np

from benchmarks.speed import inputs


def surpyval_fit(law, size):
    import surpyval

    family = {
        "weibull": surpyval.Weibull,
        "lognormal": surpyval.LogNormal,
        "gamma": surpyval.Gamma,
    }[law]
    failures, suspensions = inputs.censored_lives(law, size)
    times = np.concatenate([failures, suspensions])
    flags = np.repeat([0, 1], [failures.size, suspensions.size])

    def work():
        first, second = family.fit(times, flags).params
        return {"weibull": (second, first), "gamma": (first, 1 / second)}.get(law, (first, second))

    return work


def scipy_kolmogorov(size, resamples):
    from scipy import stats

    lives = inputs.complete_lives(size)
    options = {"known_params": {"loc": 0}, "statistic": "ks", "n_mc_samples": resamples, "rng": 1}

    def work():
        test = stats.goodness_of_fit(stats.weibull_min, lives, **options)
        return test.statistic, test.pvalue

    return work


def importing(module):
    def work():
        subprocess.run([sys.executable, "-c", f"import {module}"], check=True)
        return ()

    return work


def openpyxl_reading(path):
    """In its read-only mode, which is its quickest."""
    import openpyxl

    def work():
        book = openpyxl.load_workbook(path, read_only=True, data_only=True)
        _, *rows = book.active.iter_rows(values_only=True)
        return len(rows), sum(row[1] for row in rows)

    return work


def scram_trees(paths):
    """Probability alone: cut sets are limited to the first order, so that none are listed."""

    def probability(path):
        with tempfile.TemporaryDirectory() as folder:
            report = Path(folder, "report.xml")
            command = ["scram", "--bdd", "--probability", "true", "-l", "1", path, "-o", report]
            subprocess.run(command, check=True)
            return ElementTree.parse(report).find(".//sum-of-products").get("probability")

    return lambda: [probability(path) for path in paths]


def repyability_grid(word):
    from repyability import Network, NonRepairableRBD
    from surpyval import Exponential

    links, part = inputs.grid_links(), Exponential.from_params([inputs.GRID_RATE])

    def network():
        return Network({i: (*ends, part) for i, ends in enumerate(links)}, "in", "out")

    def diagram():
        edges = [(i, j) for i, x in enumerate(links) for j, y in enumerate(links) if x[1] == y[0]]
        edges += [("in", i) for i, x in enumerate(links) if x[0] == "in"]
        edges += [(i, "out") for i, x in enumerate(links) if x[1] == "out"]
        return NonRepairableRBD(edges, dict.fromkeys(range(len(links)), part))

    return lambda: {"link": network, "arc": diagram}[word]().sf(inputs.GRID_TIMES)


def storm_listed_priority(count):
    import stormpy

    lines = ["ctmc", "module plant", *(f"f{i}: bool init false;" for i in range(count))]
    for i, (fails, mends) in enumerate(inputs.crew_rates(count)):
        is_first = " & ".join([f"f{i}", *(f"!f{j}" for j in range(i))])
        lines += [
            f"[] !f{i} -> {fails}: (f{i}'=true);",
            f"[] {is_first} -> {mends}: (f{i}'=false);",
        ]
    failed = "+".join(f"(f{i}?1:0)" for i in range(count))
    lines += ["endmodule", f'label "down" = {failed} >= {inputs.FATAL_FAILURES};']
    asked = f'S=? ["down"]; P=? [F[{inputs.CREW_TIME},{inputs.CREW_TIME}] "down"]'
    environment = stormpy.Environment()
    solvers = environment.solver()
    solvers.set_linear_equation_solver_type(stormpy.environments.EquationSolverType.NATIVE)
    solvers.native().method = stormpy.environments.NativeLinearEquationSolverMethod.GAUSS_SEIDEL

    def work():
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "plant.sm")
            path.write_text("\n".join(lines))
            program = stormpy.parse_prism_program(str(path), prism_compatibility=True)
        questions = stormpy.parse_properties(asked, program)
        chain = stormpy.build_model(program, questions)
        answers = [stormpy.model_checking(chain, one, environment=environment) for one in questions]
        return [answer[chain.initial_states[0]].value for answer in answers]

    return work


def repyability_first_come(count):
    from repyability import RepairableRBD
    from surpyval import Exponential

    def work():
        parts = {
            i: {
                "reliability": Exponential.from_params([fails]),
                "repairability": Exponential.from_params([mends]),
            }
            for i, (fails, mends) in enumerate(inputs.crew_rates(count))
        }
        edges = [("in", i) for i in parts] + [(i, "out") for i in parts]
        needed = {"out": count - inputs.FATAL_FAILURES + 1}
        return [RepairableRBD(edges, parts, k=needed, repair_crews=1).mean_unavailability()]

    return work

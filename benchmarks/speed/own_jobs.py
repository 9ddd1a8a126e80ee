"""The relstats side of each contest, and the jobs whose growth is measured."""

import random
import subprocess
import sys
from pathlib import Path

import relstats as rs
from benchmarks.speed import inputs


def _forget_simulations():
    """relstats keeps them by sample size, which would make every run but the first look quick."""
    from relstats.life.bounds.pivots import standard_estimates
    from relstats.life.goodness.replicates import standard_replicates

    standard_estimates.cache_clear()
    standard_replicates.cache_clear()


def fit(law, size):
    failures, suspensions = inputs.censored_lives(law, size)
    return lambda: rs.fit(rs.Sample.from_times(failures, suspensions), law).parameters.values()


def kolmogorov(size, resamples):
    lives = inputs.complete_lives(size)

    def work():
        _forget_simulations()
        test = rs.kolmogorov(rs.fit(rs.Sample.from_times(lives)), resamples=resamples)
        return test.statistic, test.p_value

    return work


def fit_with_bounds_and_tests(size, is_censored):
    times = inputs.censored_lives("weibull", size) if is_censored else [inputs.complete_lives(size)]

    def work():
        _forget_simulations()
        analysis = rs.analyze(rs.Sample.from_times(*times), laws="weibull")
        return [analysis.groups[0].lives.best.kolmogorov.statistic]

    return work


def command(*words):
    program = Path(sys.executable).with_name("relstats")

    def work():
        subprocess.run([program, *words], check=True, stdout=subprocess.DEVNULL)
        return ()

    return work


def analysis(path):
    analyze = rs.analyze

    def work():
        sample = analyze(path).groups[0].lives.sample
        return sample.size, sample.total_time

    return work


def trees(paths):
    """The top event's probability alone, which the public `solve` never gives without the rest."""
    from relstats.system.settings import Settings
    from relstats.system.static.solver import StaticSolver

    def probability(path):
        return StaticSolver(rs.read_model(path)).solve(Settings()).points[0].unreliability.value

    return lambda: [probability(path) for path in paths]


def trees_with_cut_sets(paths):
    return lambda: [rs.solve(rs.read_model(path)).points[0].unreliability.value for path in paths]


def grid(word, is_whole):
    """The whole answer, or the reliability alone, which `solve` never gives without the rest."""
    from relstats.system.static.lifetime import Lifetime
    from relstats.system.static.solver import StaticSolver

    links = inputs.grid_links()
    parts = [f"{word}({start}, {end}, e{index})" for index, (start, end) in enumerate(links)]
    components = {f"e{i}": {"life": {"rate": inputs.GRID_RATE}} for i in range(len(links))}

    def work():
        model = rs.make_model(components=components, structure=f"network({', '.join(parts)})")
        if is_whole:
            return [point.reliability.value for point in rs.solve(model, inputs.GRID_TIMES).points]
        solver = StaticSolver(model)
        life = Lifetime(solver.structure, solver.components)
        return life.chances(inputs.GRID_TIMES[:, None])[0, :, 0]

    return work


def one_crew(count, priority):
    components = {
        f"e{index}": {"life": {"rate": fails}, "repair": {"rate": mends}}
        for index, (fails, mends) in enumerate(inputs.crew_rates(count))
    }
    rules = {"crews": 1, "priority": list(components) if priority == "listed" else priority}
    failure = f"at_least({inputs.FATAL_FAILURES}, {', '.join(components)})"

    def work():
        model = rs.make_model(components=components, failure=failure, repair=rules)
        result = rs.solve(model, inputs.CREW_TIME, method="markov")
        return result.steady.unavailability.value, result.points[0].unavailability.value

    return work


def bridges_in_series(count):
    """`count` distinct Weibull components, in bridges of five."""
    lives = ({"law": "weibull", "shape": 1.5, "scale": 5000 + index} for index in range(count))
    components = {f"e{index}": {"life": life} for index, life in enumerate(lives)}
    ends = "in, a", "in, b", "a, b", "a, out", "b, out"
    bridges = [
        "network({})".format(", ".join(f"link({two}, e{first + i})" for i, two in enumerate(ends)))
        for first in range(0, count, 5)
    ]

    def work():
        model = rs.make_model(components=components, structure=f"series({', '.join(bridges)})")
        return [rs.solve(model, 100).points[0].reliability.value]

    return work


def allocation(blocks, budgets):
    draw = random.Random(budgets)
    costs = [f"c{index}" for index in range(budgets)]
    components = {
        f"b{index}": {
            "probability": draw.uniform(0.01, 0.3),
            "costs": {cost: round(draw.uniform(1, 10), 2) for cost in costs},
        }
        for index in range(blocks)
    }
    model = rs.make_model(components=components, structure=f"series({', '.join(components)})")
    limits = {cost: 3 * sum(one["costs"][cost] for one in components.values()) for cost in costs}
    return lambda: rs.allocate(model, limits=limits).to_dict()["units"].values()


def report(log, ending):
    analysis, path = rs.analyze(log), Path(log).with_name(f"report{ending}")

    def work():
        rs.write_report(analysis, path)
        return [path.stat().st_size]

    return work

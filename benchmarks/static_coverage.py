"""How often a system's one-sided 90% lower bound on reliability lies below the truth.

python -m benchmarks.static_coverage [SAMPLES]

Every component type has its own test with 10 failures, exactly or on average. The mission is the
true B10 life of the system.
"""

import sys

import numpy as np

from relstats.data.sample import Sample
from relstats.laws import Exponential, Weibull
from relstats.life.fitting import fit
from relstats.system.bounds import bound_from
from relstats.system.building import make_model
from relstats.system.draws import Draws
from relstats.system.solving import solve
from relstats.system.static.solver import StaticSolver

SYSTEMS = {
    "series of 3": ("abc", "series(a, b, c)"),
    "parallel of 2": ("ab", "parallel(a, b)"),
    "parallel of 3 copies": ("a", "parallel(3 * a)"),
    "bridge of 5": (
        "abcde",
        "network(link(in,x,a), link(in,y,b), link(x,out,c), link(y,out,d), link(x,y,e))",
    ),
}
SCALES = dict(zip("abcde", (1000, 1400, 2000, 1200, 800), strict=True))
SHAPES = dict(zip("abcde", (1.5, 2.5, 1.2, 2.0, 3.0), strict=True))
FAILURES = 10
DRAWS = 1000


def complete(law, generator):
    return Sample.from_times(law.random(FAILURES, generator))


def stopped_at_failure(law, generator):
    lives = np.sort(law.random(2 * FAILURES, generator))[:FAILURES]
    return Sample.from_times(lives, np.full(FAILURES, lives[-1]))


def stopped_at_time(law, generator):
    lives, end = law.random(2 * FAILURES, generator), law.quantile(0.5)
    return Sample.from_times(lives[lives <= end], np.full((lives > end).sum(), end))


DESIGNS = {
    "exponential, complete": ("exponential", complete),
    "exponential, stopped at a time": ("exponential", stopped_at_time),
    "Weibull, complete": ("weibull", complete),
    "Weibull, stopped at a failure": ("weibull", stopped_at_failure),
}


def model_of(structure, lives):
    return make_model(
        components={n: {"life": life} for n, life in lives.items()}, structure=structure
    )


def lower_bound(model, time, seed):
    """As `solve` finds it, but with fewer draws, and without the mean life and the curves."""
    draws, solver = Draws(model, seed, pool_size=2 * DRAWS), StaticSolver(model)
    components = draws.components(draws.laws(DRAWS, "pessimistic"), DRAWS)
    figures = solver.at_times(components, np.array([time]), DRAWS)
    return bound_from(figures["points", 0, "reliability"], 0.1, len(model.fits))


def coverages(law_name, test, samples):
    generator = np.random.default_rng(5)
    truth = {
        name: Exponential(1 / scale) if law_name == "exponential" else Weibull(SHAPES[name], scale)
        for name, scale in SCALES.items()
    }
    missions = [
        solve(model_of(structure, {name: truth[name] for name in names})).b10.value
        for names, structure in SYSTEMS.values()
    ]
    covered = np.zeros(len(SYSTEMS))
    for seed in range(samples):
        fits = {name: fit(test(law, generator), law_name) for name, law in truth.items()}
        for index, (names, structure) in enumerate(SYSTEMS.values()):
            model = model_of(structure, {name: fits[name] for name in names})
            covered[index] += lower_bound(model, missions[index], seed) <= 0.9
    return covered / samples


def main():
    samples = int(sys.argv[1]) if sys.argv[1:] else 1000
    print(f"| data | {' | '.join(SYSTEMS)} |\n|{'---|' * (len(SYSTEMS) + 1)}")
    for title, (law_name, test) in DESIGNS.items():
        shares = (f"{share:.1%}" for share in coverages(law_name, test, samples))
        print(f"| {title} | {' | '.join(shares)} |", flush=True)
    print(f"\n{samples} samples a cell: standard error {(0.09 / samples) ** 0.5:.1%}")


if __name__ == "__main__":
    main()

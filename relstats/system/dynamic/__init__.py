"""Systems whose components affect one another: state graphs, and simulation."""

from relstats.system.model import Model
from relstats.system.settings import Settings
from relstats.system.solution import Solution


def solve_dynamic(model: Model, settings: Settings) -> Solution:
    # scipy's sparse algebra loads only when there is a model to solve.
    from relstats.system.dynamic.solving import solve

    return solve(model, settings)

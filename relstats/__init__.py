"""Reliability test data: from a failure log to a result that you can sign.

Each name is loaded when it is first used, so that importing the package costs nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.1.0"

if TYPE_CHECKING:
    from relstats import laws
    from relstats.acceptance.demonstration import plan_demonstration
    from relstats.acceptance.judging import accept
    from relstats.acceptance.planning import plan_mtbf, plan_reliability
    from relstats.acceptance.precision import plan_precision
    from relstats.data.estimate import Estimate
    from relstats.data.sample import Sample
    from relstats.laws.exchange import as_law, to_reliability, to_scipy
    from relstats.life.analysis import analyze
    from relstats.life.estimators.estimator import FitError
    from relstats.life.fitting import fit
    from relstats.life.goodness import anderson_darling, kolmogorov, pearson
    from relstats.messages import InputError
    from relstats.report.files import write_report
    from relstats.report.plots import plot, plot_names
    from relstats.system import words
    from relstats.system.allocation.allocating import allocate
    from relstats.system.building import make_model
    from relstats.system.files import read_model
    from relstats.system.solving import solve, sweep
    from relstats.system.tolerance import sum_tolerance

__all__ = [
    "Estimate",
    "FitError",
    "InputError",
    "Sample",
    "accept",
    "allocate",
    "analyze",
    "anderson_darling",
    "as_law",
    "fit",
    "kolmogorov",
    "laws",
    "make_model",
    "pearson",
    "plan_demonstration",
    "plan_mtbf",
    "plan_precision",
    "plan_reliability",
    "plot",
    "plot_names",
    "read_model",
    "solve",
    "sum_tolerance",
    "sweep",
    "to_reliability",
    "to_scipy",
    "words",
    "write_report",
]

_MODULES = {"laws": "laws", "words": "system.words"}
_HOMES = {
    "acceptance.demonstration": ("plan_demonstration",),
    "acceptance.judging": ("accept",),
    "acceptance.planning": ("plan_mtbf", "plan_reliability"),
    "acceptance.precision": ("plan_precision",),
    "data.estimate": ("Estimate",),
    "data.sample": ("Sample",),
    "laws.exchange": ("as_law", "to_reliability", "to_scipy"),
    "life.analysis": ("analyze",),
    "life.estimators.estimator": ("FitError",),
    "life.fitting": ("fit",),
    "life.goodness": ("anderson_darling", "kolmogorov", "pearson"),
    "messages": ("InputError",),
    "report.files": ("write_report",),
    "report.plots": ("plot", "plot_names"),
    "system.allocation.allocating": ("allocate",),
    "system.building": ("make_model",),
    "system.files": ("read_model",),
    "system.solving": ("solve", "sweep"),
    "system.tolerance": ("sum_tolerance",),
}


def _load(name: str) -> Any:
    if name in _MODULES:
        return import_module(f"{__name__}.{_MODULES[name]}")
    for home, names in _HOMES.items():
        if name in names:
            globals()[name] = getattr(import_module(f"{__name__}.{home}"), name)
            return globals()[name]
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


if not TYPE_CHECKING:
    # Hidden from type checkers, which would otherwise accept any misspelt name.
    __getattr__ = _load


def __dir__() -> list[str]:
    return [*__all__, "__version__"]

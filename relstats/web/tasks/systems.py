"""The forms of `relstats system` and `relstats allocate`."""

from collections.abc import Mapping, Sequence
from typing import Any

import relstats
from relstats.data.result import Result
from relstats.messages import msg
from relstats.web import entries
from relstats.web.fields import Choice, Field, NamedNumbers, Number
from relstats.web.task import Group, Task
from relstats.web.tasks.shared import AUTOMATIC, CONFIDENCE, MORE, SEED, SIDED, TIMES

_INVITATION = msg("Drop a model here, with the logs that it names")
_FORMATS = msg("A workbook, YAML, Open-PSA or Galileo. Or start from an example.")
_PARAMETERS = msg("Parameters of the model")
_TARGET = Number("target", msg("Required reliability"), entries.share)


def _solve(
    file: str,
    parameters: Mapping[str, Sequence[float]] | None = None,
    top: str | None = None,
    **options: Any,
) -> Result:
    values = parameters or {}
    single = {name: given[0] for name, given in values.items() if len(given) == 1}
    swept = {name: given for name, given in values.items() if name not in single}
    model = relstats.read_model(file, parameters=single, top=top)
    return relstats.sweep(model, swept, **options) if swept else relstats.solve(model, **options)


def _allocate(file: str, parameters: Mapping[str, float] | None = None, **options: Any) -> Result:
    return relstats.allocate(relstats.read_model(file, parameters=parameters), **options)


_SOLVER = (
    Choice(
        "method",
        msg("Method of solving"),
        {
            "": AUTOMATIC,
            "exact": msg("exact, by the structure"),
            "markov": msg("by the state graph"),
            "simulation": msg("by simulation"),
        },
    ),
    Number("truncate", msg("Cut the graph at this many failures"), entries.whole),
    Number("tolerance", msg("Error allowed to the solver"), entries.positive),
    Field("top", msg("Solve only this block or gate")),
)

SYSTEM = Task(
    "system",
    msg("System"),
    msg("Reliability and availability from a block diagram, a fault tree or a state graph."),
    msg("Solve the model"),
    "description",
    (
        Group(
            (
                TIMES,
                NamedNumbers(
                    "set",
                    _PARAMETERS,
                    takes_lists=True,
                    keyword="parameters",
                    hint=msg("One a line. Several values are compared: k = 1; 2; 3"),
                ),
                _TARGET,
            )
        ),
        Group((CONFIDENCE, SIDED, *_SOLVER, SEED), MORE),
    ),
    _solve,
    _INVITATION,
    _FORMATS,
)

ALLOCATE = Task(
    "allocate",
    msg("Redundancy"),
    msg("The best redundancy within a budget, or the cheapest that reaches a target."),
    msg("Find the best redundancy"),
    "description",
    (
        Group(
            (
                Number("time", msg("Mission time")),
                NamedNumbers(
                    "limit", msg("Budget"), keyword="limits", hint=msg("One a line: weight = 40")
                ),
                _TARGET,
                Field(
                    "minimize",
                    msg("Cost to keep lowest"),
                    hint=msg("Its name in the model. Goes with a required reliability."),
                ),
            )
        ),
        Group(
            (
                NamedNumbers(
                    "set", _PARAMETERS, keyword="parameters", hint=msg("One a line: k = 2")
                ),
                CONFIDENCE,
                SIDED,
                SEED,
            ),
            MORE,
        ),
    ),
    _allocate,
    _INVITATION,
    _FORMATS,
)

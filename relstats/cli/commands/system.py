"""`relstats system`."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from relstats.cli.options import (
    ConfidenceOption,
    JsonOption,
    LangOption,
    OutputOption,
    SeedOption,
    SidedOption,
    TimeOption,
    named_values,
    number,
)
from relstats.cli.running import run
from relstats.data.defaults import DEFAULT_CONFIDENCE, DEFAULT_SEED
from relstats.messages import InputError, msg

if TYPE_CHECKING:
    from relstats.data.result import Result

ModelArgument = Annotated[
    Path,
    typer.Argument(metavar="MODEL", help="YAML, a workbook, Open-PSA .xml or Galileo .dft."),
]


def register(app: typer.Typer) -> None:
    app.command("system")(system)


def system(
    model: ModelArgument,
    time: TimeOption = None,
    set_: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="NAME=VALUE", help="Set a parameter. A comma list sweeps."),
    ] = None,
    method: Annotated[
        str, typer.Option(metavar="auto|exact|markov|simulation", help="How to solve.")
    ] = "auto",
    truncate: Annotated[
        int | None, typer.Option(metavar="LEVEL", help="Cut the state graph at this many failures.")
    ] = None,
    tolerance: Annotated[
        float | None, typer.Option(metavar="E", help="Error allowed to an approximate solver.")
    ] = None,
    target: Annotated[
        float | None,
        typer.Option(metavar="R", help="Find what this system reliability asks of the elements."),
    ] = None,
    top: Annotated[
        str | None, typer.Option(metavar="NAME", help="Solve this block or gate alone.")
    ] = None,
    confidence: ConfidenceOption = DEFAULT_CONFIDENCE,
    sided: SidedOption = "two",
    seed: SeedOption = DEFAULT_SEED,
    output: OutputOption = None,
    as_json: JsonOption = False,
    lang: LangOption = "en",
) -> None:
    """Block diagram, fault tree or state graph → reliability and availability."""

    def job() -> "Result":
        from relstats.system.files import read_model
        from relstats.system.solving import solve, sweep

        values = number_lists("--set", set_)
        single = {name: given[0] for name, given in values.items() if len(given) == 1}
        swept = {name: given for name, given in values.items() if name not in single}
        options: dict[str, Any] = {
            "method": method,
            "truncate": truncate,
            "tolerance": tolerance,
            "target": target,
            "confidence": confidence,
            "sided": sided,
            "seed": seed,
        }
        read = read_model(model, parameters=single, top=top)
        return (
            sweep(read, swept, time or (), **options)
            if swept
            else solve(read, time or (), **options)
        )

    run(job, output, as_json, lang)


def number_lists(option: str, given: Sequence[str] | None) -> dict[str, list[float]]:
    lists = {}
    for name, text in distinct_values(option, given).items():
        # Nobody sweeps over "05", so 0,05 is one number.
        if re.search(r",0[0-9]", text):
            problem = msg(
                "“{text}” has a comma. Write decimals with a point, and no separators of "
                "thousands.",
                text=text,
            )
            raise InputError(problem)
        lists[name] = [number(option, item) for item in text.split(",")]
    return lists


def distinct_values(option: str, given: Sequence[str] | None) -> dict[str, str]:
    values: dict[str, str] = {}
    for name, text in named_values(option, given):
        if name in values:
            raise InputError(msg("“{name}” is listed twice.", name=name))
        values[name] = text
    return values

"""`relstats allocate`."""

from typing import TYPE_CHECKING, Annotated, cast

import typer

from relstats.cli.commands.system import ModelArgument, distinct_values
from relstats.cli.options import (
    ConfidenceOption,
    JsonOption,
    LangOption,
    OutputOption,
    SeedOption,
    SidedOption,
    number,
)
from relstats.cli.running import run
from relstats.data.defaults import DEFAULT_CONFIDENCE, DEFAULT_SEED

if TYPE_CHECKING:
    from relstats.data.estimate import Sided
    from relstats.data.result import Result


def register(app: typer.Typer) -> None:
    app.command("allocate")(allocate)


def allocate(
    model: ModelArgument,
    limit: Annotated[
        list[str] | None,
        typer.Option(metavar="COST=N", help="The most that a cost may total. Repeatable."),
    ] = None,
    target: Annotated[
        float | None, typer.Option(metavar="R", help="The reliability to reach.")
    ] = None,
    minimize: Annotated[
        str | None, typer.Option(metavar="COST", help="The cost to keep lowest, with --target.")
    ] = None,
    time: Annotated[
        float | None, typer.Option(metavar="T", help="The mission's length, if parts have lives.")
    ] = None,
    set_: Annotated[
        list[str] | None, typer.Option("--set", metavar="NAME=VALUE", help="Set a parameter.")
    ] = None,
    confidence: ConfidenceOption = DEFAULT_CONFIDENCE,
    sided: SidedOption = "two",
    seed: SeedOption = DEFAULT_SEED,
    output: OutputOption = None,
    as_json: JsonOption = False,
    lang: LangOption = "en",
) -> None:
    """The best redundancy for a budget, or the cheapest for a target."""

    def job() -> "Result":
        from relstats.system.allocation import allocating
        from relstats.system.files import read_model

        return allocating.allocate(
            read_model(model, parameters=_numbers("--set", set_)),
            limits=_numbers("--limit", limit),
            target=target,
            minimize=minimize,
            time=time,
            confidence=confidence,
            sided=cast("Sided", sided),
            seed=seed,
        )

    run(job, output, as_json, lang)


def _numbers(option: str, given: list[str] | None) -> dict[str, float]:
    return {name: number(option, text) for name, text in distinct_values(option, given).items()}

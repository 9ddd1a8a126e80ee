"""`relstats accept`: judge a test, and write its report."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from relstats.cli.options import JsonOption, LangOption, OutputOption, SeedOption
from relstats.cli.running import run
from relstats.data.defaults import DEFAULT_SEED

if TYPE_CHECKING:
    from relstats.acceptance.verdict import Verdict

EXIT_STATUS = {"accept": 0, "reject": 3, "continue": 4}


def accept(
    test: Annotated[Path, typer.Argument(metavar="TEST", help="The test, as YAML or a workbook.")],
    confidence: Annotated[
        float | None,
        typer.Option(metavar="P", help="One-sided confidence, in place of the test's own."),
    ] = None,
    output: OutputOption = None,
    as_json: JsonOption = False,
    lang: LangOption = "en",
    seed: SeedOption = DEFAULT_SEED,
) -> None:
    """Judge a test and write its report.

    Exit status: 0 accepted, 3 rejected, 4 not yet decided, 2 bad input.
    """

    def job() -> "Verdict":
        from relstats.acceptance import judging

        return judging.accept(test, confidence=confidence, seed=seed)

    raise typer.Exit(EXIT_STATUS[run(job, output, as_json, lang).verdict])


def register(app: typer.Typer) -> None:
    app.command()(accept)

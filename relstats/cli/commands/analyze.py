"""`relstats analyze`: a failure log in, fitted and tested laws out."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from relstats.cli import options
from relstats.cli.running import run
from relstats.data.defaults import DEFAULT_CONFIDENCE, DEFAULT_SEED

if TYPE_CHECKING:
    from relstats.life.analysis import Analysis


def _option(*names: str, takes: str, does: str) -> Any:
    return typer.Option(*names, metavar=takes, help=does, show_default=False)


def analyze(
    log: Annotated[Path, typer.Argument(metavar="LOG", help="A workbook, CSV or text file.")],
    output: options.OutputOption = None,
    as_json: options.JsonOption = False,
    lang: options.LangOption = "en",
    sheet: Annotated[
        str | None, _option(takes="NAME", does="The sheet that holds the log.")
    ] = None,
    column: Annotated[
        list[str] | None,
        _option(
            takes="ROLE=HEADER",
            does="Name a column's role: time, status, count, mode, entry, lower, upper, start, "
            "end, failed, restored, downtime, asset or age. Repeatable.",
        ),
    ] = None,
    failure: Annotated[
        list[str] | None,
        _option(takes="WORD", does="This status is a failure, and others are not. Repeatable."),
    ] = None,
    where: Annotated[
        list[str] | None, _option(takes="HEADER=VALUE", does="Use only these rows. Repeatable.")
    ] = None,
    by: Annotated[str | None, _option(takes="HEADER", does="Analyse and compare groups.")] = None,
    since: Annotated[
        str | None, _option("--from", takes="DATE", does="When observation began.")
    ] = None,
    until: Annotated[
        str | None, _option("--to", takes="DATE", does="When observation ended.")
    ] = None,
    dates: Annotated[
        str | None, _option(takes="dmy|mdy", does="The order of day and month.")
    ] = None,
    input_unit: Annotated[
        str | None, _option(takes="UNIT", does="The unit of the log's times.")
    ] = None,
    unit: Annotated[str | None, _option(takes="UNIT", does="The unit of the results.")] = None,
    encoding: Annotated[str | None, _option(takes="NAME", does="A text file's encoding.")] = None,
    decimal: Annotated[str | None, _option(takes="point|comma", does="The decimal mark.")] = None,
    separator: Annotated[
        str | None, _option(takes="TEXT", does="A text file's separator, or tab, space or none.")
    ] = None,
    skip_bad_rows: Annotated[
        bool, typer.Option("--skip-bad-rows", help="Leave bad rows out, and list them.")
    ] = False,
    law: Annotated[
        list[str] | None,
        _option(
            takes="NAME",
            does="Fit only this law: exponential, normal, truncated_normal, lognormal, weibull, "
            "gamma, rayleigh; or, only on request, weibull3, loglogistic, gumbel_min. Repeatable.",
        ),
    ] = None,
    method: Annotated[str, typer.Option(metavar="mle|moments|rank", help="How to fit.")] = "mle",
    fix: Annotated[
        list[str] | None,
        _option(takes="NAME=VALUE", does="Hold a parameter, such as shape=3. Repeatable."),
    ] = None,
    select: Annotated[
        str, typer.Option(metavar="aicc|order", help="How to choose a law.")
    ] = "aicc",
    significance: Annotated[float, typer.Option(metavar="P", help="Level of the tests.")] = 0.1,
    edges: Annotated[str | None, _option(takes="A,B,...", does="Edges of the intervals.")] = None,
    time: options.TimeOption = None,
    percent: Annotated[
        list[float] | None,
        _option(takes="P", does="Also give the life by which P per cent fail. Repeatable."),
    ] = None,
    confidence: options.ConfidenceOption = DEFAULT_CONFIDENCE,
    sided: options.SidedOption = "two",
    bounds: Annotated[
        str,
        typer.Option(
            metavar="auto|fisher|likelihood_ratio",
            help="The last two match other programs, and are too narrow for few failures.",
        ),
    ] = "auto",
    resamples: Annotated[
        int | None, _option(takes="N", does="Simulated samples behind each p-value.")
    ] = None,
    seed: options.SeedOption = DEFAULT_SEED,
) -> None:
    """From a failure log to tables, fitted laws, tests of fit and confidence bounds."""

    def job() -> "Analysis":
        from relstats.life import analysis

        fixed = options.named_values("--fix", fix)
        choices: dict[str, Any] = {
            "method": method,
            "select": select,
            "sided": sided,
            "bounds": bounds,
        }
        return analysis.analyze(
            log,
            laws=law or (),
            fixed={name: options.number("--fix", text) for name, text in fixed},
            significance=significance,
            edges=None
            if edges is None
            else [options.number("--edges", text) for text in edges.split(",")],
            times=time or (),
            percents=percent or (),
            confidence=confidence,
            resamples=resamples,
            seed=seed,
            sheet=sheet,
            columns=column,
            failure=failure,
            where=where,
            by=by,
            since=since,
            until=until,
            dates=dates,
            input_unit=input_unit,
            unit=unit,
            encoding=encoding,
            decimal=decimal,
            separator=separator,
            skip_bad_rows=skip_bad_rows,
            **choices,
        )

    run(job, output, as_json, lang)


def register(app: typer.Typer) -> None:
    app.command()(analyze)

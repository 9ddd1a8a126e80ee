"""`relstats plan`: design a test."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from relstats.cli.options import JsonOption, LangOption, OutputOption
from relstats.cli.running import run
from relstats.data.defaults import DEFAULT_CONFIDENCE, DEFAULT_SEED

if TYPE_CHECKING:
    from relstats.data.result import Result


def _number(metavar: str, text: str, *names: str) -> object:
    return typer.Option(*names, metavar=metavar, help=text, show_default=False)


Acceptable = Annotated[float, _number("LEVEL", "The level that should pass.")]
Rejectable = Annotated[float, _number("LEVEL", "The level that should fail.")]
ProducerRisk = Annotated[
    float | None, _number("P", "Of rejecting the acceptable level. Default: 0.1.")
]
ConsumerRisk = Annotated[
    float | None, _number("P", "Of accepting the rejectable level. Default: 0.1.")
]
RiskConfidence = Annotated[
    float | None, _number("P", "Another way to give the consumer's risk: 0.9 is a risk of 0.1.")
]
Rule = Annotated[
    str,
    typer.Option(
        metavar="within|balanced",
        help="The shortest plan within both risks, or equal risks nearest the stated ones.",
    ),
]
Sequential = Annotated[bool, typer.Option("--sequential", help="Design a sequential plan.")]
MaxFailures = Annotated[int | None, _number("N", "Cut a sequential plan off at this failure.")]
BoundariesFile = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="Evaluate a table of failures, reject_until, accept_from."),
]
AcceptFailures = Annotated[
    int | None, _number("N", "Evaluate a fixed plan that accepts with this many failures.")
]
Units = Annotated[
    list[int] | None, _number("N", "Give the calendar time for this many units. Repeatable.")
]
TimeUnit = Annotated[str | None, typer.Option(metavar="NAME", help="Unit of time: h, cycles, km…")]
Confidence = Annotated[float, typer.Option(metavar="P", help="One-sided confidence.")]
Shape = Annotated[float | None, _number("B", "The known Weibull shape.")]
# Every command takes it, so that one set of options serves a script. No plan is simulated.
Seed = Annotated[int, typer.Option(hidden=True)]


def mtbf(
    acceptable: Acceptable,
    rejectable: Rejectable,
    producer_risk: ProducerRisk = None,
    consumer_risk: ConsumerRisk = None,
    confidence: RiskConfidence = None,
    rule: Rule = "within",
    sequential: Sequential = False,
    max_failures: MaxFailures = None,
    boundaries: BoundariesFile = None,
    total_time: Annotated[float | None, _number("T", "Evaluate a fixed plan this long.")] = None,
    accept_failures: AcceptFailures = None,
    units: Units = None,
    unit: TimeUnit = None,
    output: OutputOption = None,
    as_json: JsonOption = False,
    lang: LangOption = "en",
    seed: Seed = DEFAULT_SEED,
) -> None:
    """A timed test that tells two levels of MTBF apart."""

    def job() -> "Result":
        from relstats.acceptance.levels import consumer_risk_of
        from relstats.acceptance.planning import plan_mtbf

        return plan_mtbf(
            acceptable,
            rejectable,
            producer_risk,
            consumer_risk_of(consumer_risk, confidence),
            rule=rule,
            sequential=sequential,
            max_failures=max_failures,
            boundaries=boundaries,
            total_time=total_time,
            accept_failures=accept_failures,
            units=units or (),
            unit=unit,
        )

    run(job, output, as_json, lang)


def reliability(
    acceptable: Acceptable,
    rejectable: Rejectable,
    producer_risk: ProducerRisk = None,
    consumer_risk: ConsumerRisk = None,
    confidence: RiskConfidence = None,
    rule: Rule = "within",
    sequential: Sequential = False,
    max_failures: MaxFailures = None,
    boundaries: BoundariesFile = None,
    size: Annotated[int | None, _number("N", "Evaluate a fixed plan of this many trials.")] = None,
    accept_failures: AcceptFailures = None,
    at: Annotated[float | None, _number("T", "The length of one trial.")] = None,
    units: Units = None,
    unit: TimeUnit = None,
    output: OutputOption = None,
    as_json: JsonOption = False,
    lang: LangOption = "en",
    seed: Seed = DEFAULT_SEED,
) -> None:
    """A pass/fail test that tells two levels of reliability apart."""

    def job() -> "Result":
        from relstats.acceptance.levels import consumer_risk_of
        from relstats.acceptance.planning import plan_reliability

        return plan_reliability(
            acceptable,
            rejectable,
            producer_risk,
            consumer_risk_of(consumer_risk, confidence),
            rule=rule,
            sequential=sequential,
            max_failures=max_failures,
            boundaries=boundaries,
            size=size,
            accept_failures=accept_failures,
            at=at,
            units=units or (),
            unit=unit,
        )

    run(job, output, as_json, lang)


def demonstration(
    reliability: Annotated[float | None, _number("R", "The reliability to show.")] = None,
    mtbf: Annotated[float | None, _number("T", "Or the MTBF to show.")] = None,
    confidence: Confidence = DEFAULT_CONFIDENCE,
    failures: Annotated[int, typer.Option(metavar="N", help="Failures allowed.")] = 0,
    lifetimes: Annotated[float | None, _number("X", "Test for this many required lives.")] = None,
    shape: Shape = None,
    size: Annotated[int | None, _number("N", "Find how long to test this many units.")] = None,
    at: Annotated[float | None, _number("T", "The required life.")] = None,
    acceptable: Annotated[
        float | None, _number("LEVEL", "The level that you expect: gives the producer's risk.")
    ] = None,
    units: Units = None,
    unit: TimeUnit = None,
    output: OutputOption = None,
    as_json: JsonOption = False,
    lang: LangOption = "en",
    seed: Seed = DEFAULT_SEED,
) -> None:
    """The least test that shows one requirement: success run, or Weibull."""

    def job() -> "Result":
        from relstats.acceptance.demonstration import plan_demonstration

        return plan_demonstration(
            reliability,
            confidence,
            failures,
            mtbf=mtbf,
            lifetimes=lifetimes,
            shape=shape,
            size=size,
            at=at,
            acceptable=acceptable,
            units=units or (),
            unit=unit,
        )

    run(job, output, as_json, lang)


def precision(
    error: Annotated[float, _number("X", "Relative error: 0.2.", "--error", "--relative-error")],
    confidence: Confidence = DEFAULT_CONFIDENCE,
    law: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="exponential (default), weibull, normal or lognormal."),
    ] = None,
    shape: Shape = None,
    cv: Annotated[float | None, _number("X", "The expected coefficient of variation.")] = None,
    mean: Annotated[float | None, _number("T", "A guess at the mean life.")] = None,
    units: Units = None,
    unit: TimeUnit = None,
    output: OutputOption = None,
    as_json: JsonOption = False,
    lang: LangOption = "en",
    seed: Seed = DEFAULT_SEED,
) -> None:
    """The failures needed to estimate a mean life within a relative error."""

    def job() -> "Result":
        from relstats.acceptance.precision import plan_precision

        return plan_precision(
            error, confidence, law=law, shape=shape, cv=cv, mean=mean, units=units or (), unit=unit
        )

    run(job, output, as_json, lang)


def register(app: typer.Typer) -> None:
    plan = typer.Typer(no_args_is_help=True, rich_markup_mode=None, help="Design a test.")
    for command in (mtbf, reliability, demonstration, precision):
        plan.command()(command)
    app.add_typer(plan, name="plan")

"""The options that commands share."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

from relstats.messages import InputError, msg

OutputOption = Annotated[
    list[Path] | None,
    typer.Option(
        "-o", "--output", metavar="FILE", help="Write a report: .xlsx, .html, .docx or .pdf."
    ),
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print one JSON document.")]
LangOption = Annotated[str, typer.Option(metavar="en|ru|uk", help="Language of the output.")]
ConfidenceOption = Annotated[float, typer.Option(metavar="P", help="Confidence of the bounds.")]
SidedOption = Annotated[
    str, typer.Option(metavar="two|lower", help="An interval, or the pessimistic bound alone.")
]
SeedOption = Annotated[int, typer.Option(metavar="N", min=0, help="Seed of every simulation.")]
TimeOption = Annotated[
    list[float] | None,
    typer.Option("--time", metavar="T", help="Give the figures at this time. Repeatable."),
]


def named_values(option: str, given: Sequence[str] | None) -> list[tuple[str, str]]:
    """Split each NAME=VALUE of a repeatable option."""
    pairs = []
    for text in given or ():
        name, sign, value = text.partition("=")
        if not (sign and name.strip()):
            raise InputError(
                msg("{option} takes NAME=VALUE, but got “{text}”.", option=option, text=text)
            )
        pairs.append((name.strip(), value.strip()))
    return pairs


def number(option: str, text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise InputError(
            msg(
                "{option} needs a number, with a point for decimals, but got “{text}”.",
                option=option,
                text=text,
            )
        ) from None

"""The `relstats` program."""

import io
import pkgutil
import sys
from importlib import import_module
from typing import Annotated

import typer

import relstats
from relstats.cli import commands

_HELP_ORDER = ("analyze", "system", "allocate", "plan", "accept", "example", "serve")


def _show_version(asked: bool) -> None:
    if asked:
        typer.echo(f"relstats {relstats.__version__}")
        raise typer.Exit


def _program(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    """Reliability test data: from a failure log to a result that you can sign."""


def build_app() -> typer.Typer:
    app = typer.Typer(
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        callback=_program,
    )
    names = [module.name for module in pkgutil.iter_modules(commands.__path__)]
    for name in sorted(names, key=(*_HELP_ORDER, *names).index):
        import_module(f"{commands.__name__}.{name}").register(app)
    return app


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        # A console with a legacy code page lacks λ and ≤; that must not end the run.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    build_app()(prog_name="relstats")

"""`relstats example`: list the worked examples and blank workbooks, or copy one here."""

from pathlib import Path
from typing import Annotated

import typer

from relstats.cli import options
from relstats.cli.running import print_json, print_text, speaking
from relstats.messages import msg


def example(
    name: Annotated[str | None, typer.Argument(metavar="[NAME]", help="The one to copy.")] = None,
    as_json: options.JsonOption = False,
    lang: options.LangOption = "en",
) -> None:
    """List the worked examples and blank workbooks, or copy one into this folder."""
    from relstats.data.result import SCHEMA
    from relstats.examples.catalogue import all_examples, copy_example, example_named

    with speaking(lang) as wording:
        chosen = [example_named(name)] if name else list(all_examples().values())
        if name:
            copy_example(chosen[0], Path(), wording)
            lines = [
                wording.say(msg("Copied here: {files}", files=chosen[0].files)),
                wording.say(msg("Next: {command}", command=chosen[0].command)),
            ]
        else:
            width = max(len(each.name) for each in chosen)
            lines = [f"{each.name:{width}}  {wording.say(each.description)}" for each in chosen]
            lines.append(wording.say(msg("Copy one here with: relstats example NAME")))
        if as_json:
            entries = [
                {
                    "name": each.name,
                    "description": wording.say(each.description),
                    "files": each.files,
                    "command": each.command,
                }
                for each in chosen
            ]
            print_json({"schema": SCHEMA, "notes": [], "examples": entries})
        else:
            print_text("\n".join(lines))


def register(app: typer.Typer) -> None:
    app.command()(example)

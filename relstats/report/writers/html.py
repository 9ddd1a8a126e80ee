"""One HTML file that needs nothing else: no script, no link, its pictures inside it."""

import base64
from collections.abc import Sequence
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined

from relstats.report.document import Block, Document
from relstats.report.language import Language
from relstats.report.writers.typesetting import Medium, Setter, manuscript_of

_SCREEN = Medium("svg", on_paper=False, most_rows=500)


def render(document: Document, language: Language) -> bytes:
    manuscript = manuscript_of(document, language, _SCREEN)
    return _templates().get_template("page.html").render(report=manuscript).encode()


def fragment(blocks: Sequence[Block], language: Language) -> str:
    """Blocks with their styles, to stand inside another page."""
    items = Setter(language, _SCREEN, numbered=False).items(blocks)
    return _templates().get_template("fragment.html").render(items=items)


@cache
def _templates() -> Environment:
    environment = Environment(
        loader=PackageLoader("relstats.report.writers", "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["base64"] = lambda content: base64.b64encode(content).decode()
    return environment

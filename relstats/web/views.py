"""The page and its parts as HTML. Every value is escaped, so users' text stays text."""

from collections.abc import Sequence
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined

import relstats
from relstats.report.language import wording_for
from relstats.web.fields import Field
from relstats.web.problems import Problem, fields_named
from relstats.web.words import WORDS


def html(template: str, lang: str, **values: object) -> str:
    return _templates(lang).get_template(template).render(values)


def refusal(
    problems: Sequence[Problem], lang: str, fields: Sequence[Field] = ()
) -> dict[str, object]:
    """The reply that has the page show each problem beside its cause."""
    return {
        "problems": [
            {
                "beside": problem.beside,
                "line": problem.line,
                "html": html("problem.html", lang, message=problem.message, fields=fields),
            }
            for problem in problems
        ]
    }


@cache
def _templates(lang: str) -> Environment:
    wording = wording_for(lang)
    environment = Environment(
        loader=PackageLoader("relstats.web", "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["say"] = wording.say
    environment.globals.update(
        lang=lang,
        words={key: wording.say(message) for key, message in WORDS.items()},
        version=relstats.__version__,
        fields_named=fields_named,
    )
    return environment

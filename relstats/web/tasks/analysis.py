"""The form of `relstats analyze`."""

from typing import Any

import relstats
from relstats.data.defaults import DEFAULT_RESAMPLES
from relstats.data.result import Result
from relstats.laws import LAWS
from relstats.messages import msg
from relstats.web import entries
from relstats.web.fields import Choice, Field, NamedNumbers, Number, Numbers, Picked, Switch, Ticks
from relstats.web.task import Group, Task
from relstats.web.tasks.shared import AUTOMATIC, CONFIDENCE, MORE, SEED, SIDED, TIMES, UNIT_LABELS

_ENCODINGS = ("utf-8", "utf-16", "cp1251", "koi8-u", "cp866", "cp1250", "cp1252")
_DATE_HINT = msg("A date, such as 2025-01-31")

_TABLE = (
    Picked("sheet", msg("Sheet")),
    Picked("column", msg("Roles of the columns"), is_repeatable=True, keyword="columns"),
    Picked(
        "failure",
        msg("Values that mean a failure"),
        is_repeatable=True,
        hint=msg("With none ticked, they are recognised by their words."),
    ),
    Picked("by", msg("Compare groups by")),
    Picked("where", msg("Use only some rows"), is_repeatable=True),
)
_READING = (
    Choice("input-unit", msg("Unit of the log's times"), {"": AUTOMATIC, **UNIT_LABELS}),
    Field("from", msg("Observation began"), keyword="since", hint=_DATE_HINT),
    Field("to", msg("Observation ended"), keyword="until", hint=_DATE_HINT),
)
_RARE_READING = (
    Choice("unit", msg("Unit of the results"), {"": AUTOMATIC, **UNIT_LABELS}),
    Choice(
        "dates",
        msg("Order in dates"),
        {"": AUTOMATIC, "dmy": msg("day, month, year (dmy)"), "mdy": msg("month, day, year (mdy)")},
    ),
    Choice(
        "decimal",
        msg("Decimal mark"),
        {"": AUTOMATIC, "point": msg("point"), "comma": msg("comma")},
    ),
    Choice(
        "separator",
        msg("Separator of columns"),
        {
            "": AUTOMATIC,
            ";": msg("semicolon"),
            ",": msg("comma"),
            "tab": msg("tab"),
            "space": msg("space"),
            "|": "|",
            "none": msg("none: a single column"),
        },
    ),
    Choice("encoding", msg("Encoding"), {"": AUTOMATIC, **{name: name for name in _ENCODINGS}}),
    Switch("skip-bad-rows", msg("Leave bad rows out, and list them")),
)
_FIGURES = (
    TIMES,
    Numbers(
        "percent",
        msg("B-lives, in per cent failed"),
        entries.percent,
        keyword="percents",
        hint=msg("Besides B10. For example: 1; 50"),
    ),
    CONFIDENCE,
)
_FITTING = (
    Ticks(
        "law",
        msg("Laws to fit"),
        {name: law.title for name, law in LAWS.items()},
        keyword="laws",
        hint=msg("With none ticked, the first seven are tried."),
    ),
    Choice(
        "method",
        msg("Method of fitting"),
        {
            "": msg("maximum likelihood"),
            "moments": msg("method of moments"),
            "rank": msg("rank regression"),
        },
    ),
    Choice(
        "select",
        msg("Choice of the law"),
        {"": msg("lowest AICc"), "order": msg("first in the handbook's order")},
    ),
    Number("significance", msg("Significance level"), entries.share, usual=0.1),
    SIDED,
    Choice(
        "bounds",
        msg("Method of the bounds"),
        {
            "": AUTOMATIC,
            "fisher": msg("Fisher matrix"),
            "likelihood_ratio": msg("likelihood ratio"),
        },
        hint=msg("The last two are too narrow for few failures."),
    ),
    Numbers(
        "edges", msg("Edges of the intervals"), is_joined=True, hint=msg("For example: 0; 150; 300")
    ),
    NamedNumbers(
        "fix", msg("Known parameters"), keyword="fixed", hint=msg("One a line: shape = 3")
    ),
    Number("resamples", msg("Samples behind each p-value"), entries.whole, usual=DEFAULT_RESAMPLES),
    SEED,
)


def _analyze(log: str, **options: Any) -> Result:
    return relstats.analyze(log, **options)


ANALYZE = Task(
    "analyze",
    msg("Failure log"),
    msg("Find the law of a product's life, its mean life and its B10, with confidence bounds."),
    msg("Analyse the log"),
    "log",
    (
        Group((*_TABLE, *_READING), is_reading=True),
        Group(_FIGURES),
        Group(_RARE_READING, msg("How to read the file"), is_reading=True),
        Group(_FITTING, MORE),
    ),
    _analyze,
    msg("Drop a failure log here"),
    msg("An Excel or LibreOffice workbook, CSV or text, as it is."),
)

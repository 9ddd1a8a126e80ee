"""The forms of `relstats plan` and `relstats accept`."""

from dataclasses import replace
from typing import Any

import relstats
from relstats.data.result import Result
from relstats.laws import LAWS
from relstats.messages import msg
from relstats.web import entries
from relstats.web.fields import Choice, Number, Numbers, Switch
from relstats.web.task import Group, Task
from relstats.web.tasks.shared import AUTOMATIC, CONFIDENCE, MORE, SEED, UNIT_LABELS

_DESIGN = msg("Design the test")
_GIVEN = msg("Check a plan that you already have")
_BOUNDARIES = msg("Or drop the boundaries of a sequential plan here")
_BOUNDARY_COLUMNS = msg("A table with the columns failures, reject_until and accept_from.")
_SHOULD_PASS = msg("A product this good should pass.")
_SHOULD_FAIL = msg("A product this poor should fail.")

_ONE_SIDED = replace(CONFIDENCE, label=msg("Confidence, one-sided"))
_UNIT = Choice("unit", msg("Unit of time"), {"": msg("not stated"), **UNIT_LABELS})
_UNITS = Numbers(
    "units",
    msg("Units on test"),
    entries.whole,
    hint=msg("One number or several: 10; 20"),
)
_SHAPE = Number("shape", msg("Known Weibull shape"), entries.positive)
_ACCEPT_FAILURES = Number("accept-failures", msg("Failures allowed"), entries.whole)
_RISKS = (
    Number(
        "producer-risk",
        msg("Producer's risk α"),
        entries.share,
        usual=0.1,
        hint=msg("Of rejecting the acceptable level."),
    ),
    Number(
        "consumer-risk",
        msg("Consumer's risk β"),
        entries.share,
        usual=0.1,
        hint=msg("Of accepting the rejectable level."),
    ),
)
_SEQUENTIAL = Switch("sequential", msg("Sequential test"))
_RULES = (
    Choice(
        "rule",
        msg("Rule for the risks"),
        {"": msg("neither above the stated one"), "balanced": msg("equal, near the stated ones")},
    ),
    Number("max-failures", msg("End a sequential test at this failure"), entries.whole),
    _UNITS,
)


def _mtbf(boundaries: str | None, **options: Any) -> Result:
    return relstats.plan_mtbf(boundaries=boundaries, **options)


def _reliability(boundaries: str | None, **options: Any) -> Result:
    return relstats.plan_reliability(boundaries=boundaries, **options)


def _demonstration(_: None, **options: Any) -> Result:
    return relstats.plan_demonstration(**options)


def _precision(_: None, **options: Any) -> Result:
    return relstats.plan_precision(**options)


def _accept(test: str, **options: Any) -> Result:
    return relstats.accept(test, **options)


def _levels(acceptable: Number, rejectable: Number) -> tuple[Number, Number]:
    return (
        replace(acceptable, hint=_SHOULD_PASS, is_required=True),
        replace(rejectable, hint=_SHOULD_FAIL, is_required=True),
    )


_MTBF_LEVELS = _levels(
    Number("acceptable", msg("Acceptable MTBF"), entries.positive),
    Number("rejectable", msg("Rejectable MTBF"), entries.positive),
)
_MTBF = Task(
    "plan mtbf",
    msg("Two levels of MTBF"),
    msg("A timed test that tells an acceptable MTBF from a rejectable one."),
    _DESIGN,
    "boundaries",
    (
        Group((*_MTBF_LEVELS, _UNIT)),
        Group((*_RISKS, _SEQUENTIAL)),
        Group(_RULES, MORE),
        Group(
            (Number("total-time", msg("Total time on test"), entries.positive), _ACCEPT_FAILURES),
            _GIVEN,
            has_file=True,
        ),
    ),
    _mtbf,
    _BOUNDARIES,
    _BOUNDARY_COLUMNS,
)

_RELIABILITY_LEVELS = _levels(
    Number("acceptable", msg("Acceptable reliability"), entries.share),
    Number("rejectable", msg("Rejectable reliability"), entries.share),
)
_RELIABILITY = Task(
    "plan reliability",
    msg("Two levels of reliability"),
    msg("A pass/fail test that tells an acceptable reliability from a rejectable one."),
    _DESIGN,
    "boundaries",
    (
        Group(_RELIABILITY_LEVELS),
        Group((*_RISKS, _SEQUENTIAL)),
        Group((*_RULES, Number("at", msg("Length of one trial"), entries.positive), _UNIT), MORE),
        Group(
            (Number("size", msg("Trials"), entries.whole), _ACCEPT_FAILURES), _GIVEN, has_file=True
        ),
    ),
    _reliability,
    _BOUNDARIES,
    _BOUNDARY_COLUMNS,
)

_DEMONSTRATION = Task(
    "plan demonstration",
    msg("One requirement"),
    msg("The least test that shows one requirement: a reliability or an MTBF."),
    _DESIGN,
    "nothing",
    (
        Group(
            (
                Number("reliability", msg("Required reliability"), entries.share),
                Number("mtbf", msg("Or the required MTBF"), entries.positive),
                _UNIT,
                _ONE_SIDED,
                Number("failures", msg("Failures allowed"), entries.whole, usual=0),
            )
        ),
        Group(
            (
                _SHAPE,
                Number("lifetimes", msg("Length of the test, in required lives"), entries.positive),
                Number("size", msg("Or the number of units"), entries.whole),
                Number("at", msg("Required life"), entries.positive),
            ),
            msg("Trade units against time"),
        ),
        Group(
            (
                Number(
                    "acceptable",
                    msg("The level that you expect"),
                    entries.positive,
                    hint=msg("Gives the producer's risk."),
                ),
                _UNITS,
            ),
            MORE,
        ),
    ),
    _demonstration,
)

_PRECISION_LAWS = ("exponential", "weibull", "normal", "lognormal")
_PRECISION = Task(
    "plan precision",
    msg("Precision of a mean life"),
    msg("How many failures it takes to estimate a mean life within a relative error."),
    _DESIGN,
    "nothing",
    (
        Group(
            (
                Number(
                    "error",
                    msg("Relative error"),
                    entries.share,
                    hint=msg("For example: 20%"),
                    is_required=True,
                ),
                _ONE_SIDED,
            )
        ),
        Group(
            (
                Choice(
                    "law",
                    msg("Law"),
                    {"": AUTOMATIC, **{name: LAWS[name].title for name in _PRECISION_LAWS}},
                ),
                _SHAPE,
                Number("cv", msg("Coefficient of variation"), entries.positive),
            )
        ),
        Group((Number("mean", msg("Expected mean life"), entries.positive), _UNIT, _UNITS), MORE),
    ),
    _precision,
)

PLANS = (_MTBF, _RELIABILITY, _DEMONSTRATION, _PRECISION)

ACCEPT = Task(
    "accept",
    msg("Test verdict"),
    msg("Judge a test against its requirement, and get a report that is ready to sign."),
    msg("Judge the test"),
    "description",
    (Group((replace(_ONE_SIDED, usual=None, hint=msg("In place of the test's own.")), SEED)),),
    _accept,
    msg("Drop a test description here, with its log"),
    msg("A workbook or YAML. Or start from an example."),
)

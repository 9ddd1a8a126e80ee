"""Worked acceptance tests, and the blank workbook in which to describe one."""

from pathlib import Path

from relstats.examples.example import Example
from relstats.messages import Wording, msg


def _write_blank(path: Path, wording: Wording) -> None:
    from relstats.examples.acceptance_form import write_form

    write_form(path, wording)


EXAMPLES = (
    Example(
        "test_accepted",
        msg("An MTBF test with its failure log and paperwork, accepted (made up)"),
        ("acceptance_controllers.yaml", "acceptance_controllers_log.csv"),
        "relstats accept acceptance_controllers.yaml -o controllers_report.docx",
    ),
    Example(
        "test_rejected_ru",
        msg("A test of reliability over a mission, in Russian, not demonstrated (made up)"),
        ("acceptance_relays_ru.yaml",),
        "relstats accept acceptance_relays_ru.yaml --lang ru -o relays_report.docx",
    ),
    Example(
        "test_sequential",
        msg("A sequential test that is still running (made up)"),
        ("acceptance_sequential.yaml",),
        "relstats accept acceptance_sequential.yaml -o sequential_report.html",
    ),
    Example(
        "test_b_life",
        msg("A B10 life shown under a fitted Weibull law (made up)"),
        ("acceptance_bearings.yaml",),
        "relstats accept acceptance_bearings.yaml -o bearings_report.html",
    ),
    Example(
        "test_pass_fail",
        msg("A pass/fail test of one-shot valves (made up)"),
        ("acceptance_valves.yaml",),
        "relstats accept acceptance_valves.yaml -o valves_report.html",
    ),
    Example(
        "blank_test",
        msg("A blank workbook for describing an acceptance test"),
        ("test.xlsx",),
        "relstats accept test.xlsx -o test_report.docx",
        _write_blank,
    ),
)

"""Worked block diagrams and fault trees, and the blank workbook in which to describe one."""

from pathlib import Path

from relstats.examples.example import Example
from relstats.messages import Wording, msg


def _write_blank(path: Path, wording: Wording) -> None:
    from relstats.examples.model_form import write_form

    write_form(path, wording)


def _write_filled(path: Path, wording: Wording) -> None:
    from relstats.examples.model_form import write_form

    write_form(path, wording, filled=True)


EXAMPLES = (
    Example(
        "plant",
        msg("A cooling plant whose laws are fitted to four logs, with confidence bounds (made up)"),
        (
            "plant.yaml",
            "pump_stoppages.csv",
            "generator_fans.csv",
            "plant_drives.csv",
            "plant_valves.csv",
        ),
        "relstats system plant.yaml --time 720 -o plant_report.xlsx",
    ),
    Example(
        "bridge",
        msg("A bridge network, with a range of failure rates (made up)"),
        ("bridge.yaml",),
        "relstats system bridge.yaml --time 100 --target 0.999 -o bridge_report.html",
    ),
    Example(
        "fault_tree",
        msg("A fault tree with a shared power supply, and a sweep over its sensors (made up)"),
        ("overfill_tree.yaml",),
        "relstats system overfill_tree.yaml --time 8760 --set sensors=2,3,4 -o tree_report.html",
    ),
    Example(
        "redundancy",
        msg("The best redundancy within a weight and a price (made up)"),
        ("redundancy.yaml",),
        "relstats allocate redundancy.yaml --time 2000 --limit weight=40 --limit price=5000",
    ),
    Example(
        "model_workbook",
        msg("A model and its log in one workbook (made up)"),
        ("conveyor.xlsx",),
        "relstats system conveyor.xlsx --time 2000 -o conveyor_report.xlsx",
        _write_filled,
    ),
    Example(
        "blank_model",
        msg("A blank workbook for describing a system"),
        ("model.xlsx",),
        "relstats system model.xlsx --time 1000 -o model_report.xlsx",
        _write_blank,
    ),
)

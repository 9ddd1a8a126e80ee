"""Names that programs are written against. One may be added here, but none taken away."""

import pytest
import typer

import relstats as rs
from relstats.cli.app import build_app

PYTHON = """
Estimate FitError InputError Sample accept allocate analyze anderson_darling as_law fit kolmogorov
laws make_model pearson plan_demonstration plan_mtbf plan_precision plan_reliability plot plot_names
read_model solve sum_tolerance sweep to_reliability to_scipy words write_report
"""
SHARED = "-o --json --lang --confidence --seed"
OPTIONS = {
    "analyze": f"{SHARED} --sided --sheet --column --failure --where --by --from --to --dates "
    "--input-unit --unit --encoding --decimal --separator --skip-bad-rows --law --method --fix "
    "--select --significance --edges --time --percent --bounds --resamples",
    "system": f"{SHARED} --sided --time --set --method --truncate --tolerance --target --top",
    "allocate": f"{SHARED} --time --set --limit --target --minimize",
    "plan mtbf": "-o --json --lang --acceptable --rejectable --producer-risk --consumer-risk "
    "--sequential --rule --boundaries",
    "plan reliability": "-o --json --lang --acceptable --rejectable --producer-risk "
    "--consumer-risk --sequential --rule",
    "plan demonstration": "-o --json --lang --reliability --confidence --failures "
    "--lifetimes --shape",
    "plan precision": "-o --json --lang --confidence",
    "accept": SHARED,
    "example": "--json --lang",
    "serve": "--lang --port --no-browser --upload-limit --time-limit",
}


def test_the_python_names():
    assert rs.__all__ == PYTHON.split()
    assert all(getattr(rs, name) for name in rs.__all__)


@pytest.mark.parametrize("words", OPTIONS)
def test_the_options(words):
    command = typer.main.get_command(build_app())
    for word in words.split():
        command = command.commands[word]
    offered = {name for option in command.params for name in (*option.opts, *option.secondary_opts)}
    assert set(OPTIONS[words].split()) <= offered

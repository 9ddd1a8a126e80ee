import json
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from typer.testing import CliRunner

import relstats as rs
from relstats.cli.app import build_app
from relstats.examples.catalogue import all_examples

FANS = str(Path("datasets/generator_fans.csv").resolve())
WORKED = [name for name, example in all_examples().items() if not name.startswith("blank")]


@pytest.fixture
def relstats(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *words: CliRunner().invoke(build_app(), words, catch_exceptions=False)


def test_the_summary_fits_one_screen_with_the_conclusion_first(relstats):
    lines = relstats("analyze", FANS).stdout.splitlines()
    assert "exponential" in lines[0]
    assert len(lines) <= 40


def test_json_is_one_strict_document_and_the_same_every_time(relstats):
    first, second = (
        relstats("analyze", FANS, "--json", "--law", "weibull", "--time", "500") for _ in range(2)
    )
    document = json.loads(first.stdout, parse_constant=pytest.fail)
    assert (document["schema"], first.stdout) == (1, second.stdout)
    assert set(document["notes"][0]) == {"code", "level", "text"}
    assert set(document["groups"][0]["fits"]["weibull"]["b10"]) == {
        "value",
        "lower",
        "upper",
        "method",
    }


def test_json_is_what_python_gives(relstats):
    log = Path(FANS).with_name("truck_repairs.csv")
    printed = relstats("analyze", str(log), "--json", "--law", "weibull").stdout
    assert json.loads(printed) == rs.analyze(log, laws="weibull").to_dict()


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("--law weibul", "Did you mean “weibull”"),
        ("--confidence 90", "write 0.9 for 90"),
        ("--fix shape", "NAME=VALUE"),
        ("--fix shape=-1", "must be above 0"),
        ("--edges 0,x", "needs a number"),
        ("--time -4", "0 or more"),
        ("--method ml", "Did you mean “mle”"),
        ("--significance 0.0001", "--resamples"),
        ("-o fans.txt", ".xlsx"),
    ],
)
def test_bad_options_end_with_status_2_and_one_message(relstats, words, said):
    done = relstats("analyze", FANS, *words.split())
    assert (done.exit_code, done.stdout) == (2, "")
    assert said in done.stderr


@pytest.mark.parametrize("name", WORKED)
def test_every_worked_example_runs_as_it_says(relstats, name):
    assert relstats("example", name).exit_code == 0
    _, *words = shlex.split(all_examples()[name].command)
    done = relstats(*words)
    assert done.exit_code in (0, 3, 4), done.stderr
    assert done.stdout
    assert all(Path(words[at + 1]).stat().st_size for at, word in enumerate(words) if word == "-o")


def test_an_example_never_replaces_a_users_file(relstats):
    Path("wear_out.csv").write_text("mine")
    assert relstats("example", "wear_out").exit_code == 2
    assert Path("wear_out.csv").read_text() == "mine"


def test_help_loads_no_numerical_library():
    script = "import sys, relstats.cli.app as a; a.build_app(); sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0

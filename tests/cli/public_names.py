"""The names that programs are written against: python -m tests.cli.public_names adds new ones.

Each is a line of `public_names.txt`. A line may be added there, but none taken away.
"""

import inspect
import json
import tempfile
from contextlib import chdir
from functools import partial
from pathlib import Path

import typer
from typer.testing import CliRunner

import relstats as rs
from relstats.cli.app import build_app

PROMISED = Path(__file__).with_suffix(".txt")
LEVELS = "--acceptable 2000 --rejectable 1000"
EXAMPLES = "pump_stoppages v_belts bridge plant fault_tree birth_death erlang_loss redundancy"
RUNS = [
    "analyze pump_stoppages.csv --law weibull --by Model --time 720 --percent 1 --resamples 19",
    "analyze v_belts.csv --law weibull --resamples 19",
    "system bridge.yaml --time 1000 --target 0.99",
    "system plant.yaml --time 720",
    "system overfill_tree.yaml --time 1000 --set sensors=2,3",
    "system birth_death.yaml --time 10 --truncate 5",
    "system erlang_loss.yaml --time 10",
    "allocate redundancy.yaml --time 2000 --limit weight=40",
    f"plan mtbf {LEVELS} --units 10",
    f"plan mtbf {LEVELS} --sequential",
    "plan reliability --acceptable 0.99 --rejectable 0.9",
    "plan demonstration --reliability 0.9 --shape 2",
    "plan precision --error 0.2",
    "example",
]
KEYED_BY_THE_USER = (
    "fits modes states causes importance totals units parameters columns skipped alone limits"
)


def commands(group=None, words=""):
    group = group or typer.main.get_command(build_app())
    for name, command in group.commands.items():
        if hasattr(command, "commands"):
            yield from commands(command, f"{words}{name} ")
        else:
            yield words + name, command


def options_of(command):
    names = (name for option in command.params for name in (*option.opts, *option.secondary_opts))
    return [name for name in names if name.startswith("-")]


def _called(name, function):
    """Arguments that may be given by position hold their place: `fit(1: law)`."""
    yield f"python {name}"
    arguments = inspect.signature(function).parameters.values()
    for place, each in enumerate(each for each in arguments if each.name != "self"):
        if each.kind is each.KEYWORD_ONLY:
            yield f"python {name}({each.name})"
        elif each.kind is each.POSITIONAL_OR_KEYWORD:
            yield f"python {name}({place}: {each.name})"


def _members(name, owner, members):
    for member in members.split():
        found = getattr(owner, member)
        yield from (
            _called(f"{name}.{member}", found) if callable(found) else [f"python {name}.{member}"]
        )


def _python_names():
    for name in rs.__all__:
        found = getattr(rs, name)
        yield from _called(name, found) if inspect.isfunction(found) else [f"python {name}"]
    for law in rs.laws.LAWS.values():
        yield from _called(f"laws.{law.__name__}", getattr(rs.laws, law.__name__))
    yield from _members("words", rs.words, " ".join(rs.words.__all__))
    sample = rs.Sample.from_times([310, 120, 450, 560], [900])
    fit = rs.fit(sample)
    yield from _members("Sample", sample, "from_times from_intervals to_frame size failures")
    yield from _members(
        "Sample", sample, "suspensions total_time lower upper count entry mode unit"
    )
    yield from _members("Fit", fit, "law sample parameters loglik aicc notes to_dict to_frame")
    yield from _members("Fit", fit, "parameter mean_life b_life reliability unreliability hazard")
    yield from _members("Fit", fit, "figures band draws")
    yield from _members("Law", fit.law, "reliability unreliability density hazard quantile")
    yield from _members("Law", fit.law, "reliable_life mean sd random name parameters")
    yield from _members("Estimate", fit.b_life(), "value lower upper method")
    yield from _members("Test", rs.kolmogorov(fit, 19), "statistic p_value reason resamples")


def _paths(value, path):
    if isinstance(value, list):
        for item in value:
            yield from _paths(item, f"{path}[]")
    elif isinstance(value, dict) and set(value) != {"value", "lower", "upper", "method"}:
        is_users = path.replace(" ", ".").rpartition(".")[2] in KEYED_BY_THE_USER.split()
        for key, item in value.items():
            inner = f"{path}{{}}" if is_users else f"{path}{'' if path[-1] == ' ' else '.'}{key}"
            yield from () if is_users else [inner]
            yield from _paths(item, inner)


def _json_keys():
    run = partial(CliRunner().invoke, build_app(), catch_exceptions=False)
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        for example in EXAMPLES.split():
            run(["example", example])
        for line in RUNS:
            done = run(f"{line} --json")
            assert done.exit_code == 0, (line, done.stderr)
            yield from _paths(json.loads(done.stdout), f"json {line.split()[0]} ")


def offered():
    options = (f"option {name} {each}" for name, one in commands() for each in options_of(one))
    return {*_python_names(), *options, *_json_keys()}


def promised():
    return set(PROMISED.read_text(encoding="utf-8").splitlines())


if __name__ == "__main__":
    PROMISED.write_text("\n".join(sorted(promised() | offered())) + "\n", encoding="utf-8")

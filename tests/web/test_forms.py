"""What is typed into a form, and the command line that stands for it."""

import shlex

import pytest
import typer

from relstats.cli.app import build_app
from relstats.examples.catalogue import all_examples
from relstats.messages import InputError, Place, msg
from relstats.readers.options import ROLES
from relstats.web import entries
from relstats.web.command_line import command_words, form_of, joined
from relstats.web.examples import task_of
from relstats.web.problems import problem_of
from relstats.web.table_view import ROLE_LABELS
from relstats.web.task import read_form
from relstats.web.tasks import TASKS


def read(task, mark=".", **form):
    fields = [field for field in TASKS[task].fields if field.name in form]
    return read_form(fields, {name: [text] for name, text in form.items()}, mark)


def command_of(task):
    command = typer.main.get_command(build_app())
    for word in task.command.split():
        command = command.commands[word]
    return command


@pytest.mark.parametrize(
    ("reader", "text", "value"),
    [
        (entries.number, "1 500,5", 1500.5),
        (entries.number, "2e-5", 2e-5),
        (entries.share, "0,999", 0.999),
        (entries.share, "99.9%", 0.999),
        (entries.share, "90 %", 0.9),
        (entries.percent, "5%", 5),
        (entries.whole, "10 000", 10_000),
    ],
)
def test_numbers_are_read_as_people_type_them(reader, text, value):
    assert reader(text) == value


@pytest.mark.parametrize(
    ("reader", "text"),
    [
        (entries.number, "1,500"),
        (entries.number, "5%"),
        (entries.number, "nan"),
        (entries.number, "1e999"),
        (entries.share, "90"),
        (entries.share, "100%"),
        (entries.positive, "0"),
        (entries.whole, "2.5"),
        (entries.whole, "2.000"),
        (entries.whole, "-1"),
    ],
)
def test_a_doubtful_or_impossible_number_is_refused(reader, text):
    with pytest.raises(InputError):
        reader(text)


def test_lists_take_semicolons_or_commas_with_spaces():
    assert read("analyze", time="100, 200; 2.5;") == ({"times": [100, 200, 2.5]}, {})
    assert read("analyze", ",", time="10,5; 20") == ({"times": [10.5, 20]}, {})


@pytest.mark.parametrize(
    ("text", "mark"),
    [("100 200", "."), ("100 200", ","), ("10,20", "."), ("1,2,3", ","), (";", ".")],
)
def test_a_list_is_never_taken_for_one_number(text, mark):
    values, faults = read("analyze", mark, time=text)
    assert (values, list(faults)) == ({}, ["time"])


def test_named_numbers_stand_one_a_line():
    values, _ = read("system", ",", set="k = 0,5; 1\r\n\r\nn=3")
    assert values == {"parameters": {"k": [0.5, 1], "n": [3]}}
    assert "twice" in str(read("system", set="k=1\nk=2")[1]["set"])
    assert "name = value" in str(read("allocate", limit="40")[1]["limit"])


def test_every_bad_field_is_reported_at_once():
    form = {"acceptable": ["x"], "rule": ["best"], "producer-risk": ["10"]}
    _, faults = read_form(TASKS["plan-mtbf"].fields, form, ".")
    assert set(faults) == {"acceptable", "rejectable", "rule", "producer-risk"}


@pytest.mark.parametrize("task", TASKS.values(), ids=TASKS)
def test_a_form_has_the_options_of_its_command_and_their_defaults(task):
    options = {
        each.opts[0].removeprefix("--"): each
        for each in command_of(task).params
        if each.opts[0].startswith("--") and not each.hidden
    }
    # A two-level plan's --confidence is only another way to give the consumer's risk.
    spare = {"json", "lang", *(("boundaries", "confidence") if task.takes == "boundaries" else ())}
    assert {field.name for field in task.fields} == set(options) - spare
    for field in task.fields:
        if field.usual is not None:
            assert options[field.name].default in (None, field.usual)


def test_every_role_can_be_chosen():
    assert set(ROLE_LABELS) == set(ROLES)


@pytest.mark.parametrize("example", all_examples().values(), ids=all_examples())
def test_an_example_fills_the_form_with_all_of_its_command(example):
    task, form = task_of(example), {}
    for name, text in form_of(task, example.command):
        form.setdefault(name, []).append(text)
    values, faults = read_form(task.fields, form, ".")
    assert not faults

    def parsed(words):
        given = command_of(task).make_context("relstats", words[2:]).params
        return given | {"output": None, "lang": None}

    shown = command_words(task, example.files[0], values, "en", "report.xlsx")
    assert parsed(shown) == parsed(shlex.split(example.command))


def test_commands_are_quoted_for_the_shell():
    words = ["relstats", "журнал.xlsx", "time=Наработка, ч", "it's $5; <b>", 'a "b"', "k=1,2"]
    assert shlex.split(joined(words, for_windows=False)) == words
    assert joined(words, for_windows=True) == (
        'relstats журнал.xlsx "time=Наработка, ч" "it\'s $5; <b>" "a ""b""" "k=1,2"'
    )


def test_a_file_is_not_mistaken_for_an_option():
    assert command_words(TASKS["accept"], "-a.yaml", {}, "uk", "r.xlsx") == (
        ["relstats", "accept", "./-a.yaml", "--lang", "uk", "-o", "r.xlsx"]
    )


def test_a_line_of_another_file_is_not_shown_in_the_editor():
    error = InputError(msg("Fill this in."), Place("other.yaml", line=3))
    assert problem_of(error, "other.yaml", ()).line == 3
    assert problem_of(error, "model.yaml", ()).line is None

import datetime as dt

import pytest

from relstats.messages import InputError, Place
from relstats.readers import ReadOptions, read_options
from relstats.readers.yaml_file import parse_yaml, read_yaml

MODEL = """\
base: &base {rate: 1e-5, on: no}
parts:
  - {<<: *base, on: true}
  - serial: 0017
    protocol: 1.10
    from: 2023-01-01
    1:
      "2"
"""


def test_values_and_their_lines():
    document = parse_yaml(MODEL, "m.yaml")
    assert document.data["base"] == {"rate": 1e-5, "on": "no"}
    assert document.data["parts"] == [
        {"rate": 1e-5, "on": True},
        {"serial": "0017", "protocol": 1.1, "from": "2023-01-01", "1": "2"},
    ]
    assert document.typed_text("parts", 1, "protocol") == "1.10"
    assert document.place("parts", 1, "1") == Place("m.yaml", line=7)
    assert document.place("parts", 1, "absent").line == 4


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251"])
def test_encodings(tmp_path, encoding):
    (tmp_path / "m.yaml").write_bytes("name: Насосная станция\r\n".encode(encoding))
    assert read_yaml(tmp_path / "m.yaml").data == {"name": "Насосная станция"}


EXPANDING = "a0: &a0 [1, 1]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(30))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("a: 1\nb: 2\na: 3", "line 3: “a” is given twice, first on line 1"),
        ("a:\n\tb: 1", "line 2: the line has a tab"),
        ("a: [1, 2\nb: 3\n", "line 1: a bracket"),
        ("a: 1\nb: c: d", "line 2"),
        ("a: &a [*a]", "refers to nothing"),
        ("a: !!python/object:os.system x", "has no meaning"),
        ("a: 1\n---\nb: 2", "line 3: a second document"),
        ("# nothing", "empty"),
        ("a: \x01", "line 1"),
        ("[" * 500 + "]" * 500, "nested"),
        (EXPANDING, "expands"),
    ],
    ids=range(11),
)
def test_bad_yaml(text, words):
    with pytest.raises(InputError, match=words):
        parse_yaml(text)


def test_options_from_a_mapping():
    given = {
        "data": "pumps.xlsx",
        "sheet": 2023,
        "column": {"time": "Hours"},
        "failure": 1.0,
        "where": ["Site=North", "Site=South", {"Line": [1, 2]}],
        "from": dt.date(2023, 1, 1),
        "skip-bad-rows": "no",
        "unit": None,
    }
    assert read_options(given) == ReadOptions(
        sheet="2023",
        columns={"time": "Hours"},
        failure=("1",),
        where={"Site": ("North", "South"), "Line": ("1", "2")},
        since=dt.date(2023, 1, 1),
    )


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"shet": 1}, "Did you mean “sheet”"),
        ({"column": "tme=Hours"}, "Did you mean “time”"),
        ({"column": "Hours"}, "NAME=VALUE"),
        ({"dates": "ymd"}, "dmy, mdy"),
        ({"sheet": [1, 2]}, "one word"),
        ({"from": "2020-01-01", "since": "2021-01-01"}, "repeats"),
    ],
)
def test_bad_options(given, words):
    with pytest.raises(InputError, match=f"line 4: .*{words}"):
        read_options(given, Place(line=4))

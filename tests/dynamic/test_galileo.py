"""Galileo files. Figures marked as Storm's are from stormpy 2.0."""

import math

import pytest

from relstats.messages import InputError
from relstats.system.solving import solve
from tests.dynamic.plants import close, codes

ONES = "A lambda=1 dorm=0; B lambda=1 dorm=0;"


@pytest.fixture
def solved(tmp_path):
    def run(text, encoding="utf-8"):
        path = tmp_path / "tree.dft"
        path.write_bytes(text.replace("; ", ";\r\n").encode(encoding))
        return solve(path, 1)

    return run


@pytest.mark.parametrize(
    ("text", "mttf"),
    [
        (f"T and A B; {ONES}", 1.5),
        (f"T vot2 A B C; C lambda=1; {ONES}", 1 / 3 + 1 / 2),
        (f"T 2of3 A B C; C lambda=1; {ONES}", 1 / 3 + 1 / 2),
        (f"T wsp A B; {ONES}", 2),
        (f"T pand A B; {ONES}", math.inf),
        (f"T and A B; Q seq A B; {ONES}", 2),
        (f"T and A B F; F fdep A B; {ONES}", 1),
        (f"T and S B; S wsp A B; {ONES}", 1.5),
        (f"T wsp A B; U wsp C B; C lambda=3 dorm=0.5; {ONES}", 1.25),
        ("T and A B; Q seq A B; F fdep C B; A lambda=1; B lambda=0.1; C lambda=1;", 1 + 0.5 / 1.1),
        ("T and A G; G and B C; Q seq A G; A lambda=1; B lambda=3; C lambda=1;", 113 / 60),
        ("T wsp A S; S wsp B C; A lambda=1; B lambda=1 dorm=0.5; C lambda=1 dorm=0.25;", 247 / 105),
    ],
)
def test_mean_time_to_failure_is_storms(solved, text, mttf):
    assert solved(f"toplevel T; {text}").mttf.value == close(mttf)


def test_a_gate_that_no_longer_matters_still_claims_the_spare_as_in_storm(solved):
    result = solved(
        "toplevel T; T and X S2; X or E S1; S1 wsp A S; S2 wsp B S; E lambda=2; A lambda=1;"
        " B lambda=0.5; S lambda=0.7 dorm=0.2;"
    )
    assert result.points[0].unreliability.value == close(0.2150693094081925)


def test_an_event_with_a_probability_has_failed_from_the_start(solved):
    result = solved("toplevel T; T wsp A B; A lambda=1; B prob=0.3;")
    assert result.points[0].unreliability.value == close(0.3 * -math.expm1(-1))


@pytest.mark.parametrize(
    ("rule", "chance"), [("F fdep C A B", 1), ("F fdep C B A", 0), ("F fdep A B; G fdep C A", 1)]
)
def test_victims_fail_after_their_trigger_in_the_order_listed(solved, rule, chance):
    result = solved(f"toplevel T; T pand A B; {rule}; A lambda=0; B lambda=0; C lambda=1;")
    assert result.points[0].unreliability.value == close(chance * -math.expm1(-1))


def test_inputs_that_fail_together_count_as_in_order(solved):
    result = solved(
        f"toplevel T; T pand X Y; X or A C; Y or B C; C lambda=1; {ONES.replace('=1', '=0')}"
    )
    assert result.points[0].unreliability.value == close(-math.expm1(-1))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_quotes_comments_and_spaces(solved, encoding):
    text = (
        'toplevel "Узел 1"; // the top;all of it\n/* two\nlines */ "Узел 1"\twsp "a;b" B; '
        '"a;b" lambda = 1e0 dorm=0 phases=1 interval=1; B lambda=.5 dorm=0;'
    )
    assert solved(text, encoding).mttf.value == close(3)


def test_dormancy_comes_from_the_event_and_surprises_are_pointed_out(solved):
    unstated = solved("toplevel T; T csp A B; A lambda=1; B lambda=1;")
    assert (unstated.mttf.value, codes(unstated)) == (close(1.5), ["dormancy_not_given"])
    at_odds = solved(f"toplevel T; T hsp A B; {ONES}")
    assert (at_odds.mttf.value, codes(at_odds)) == (close(2), ["dormancy_overrides_gate"])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("T mutex A B;", "line 2: The gate “mutex”"),
        ("T por A B;", "“por”"),
        ("T and A B; P pdep=0.5 A B;", "“pdep”"),
        ("T and A C; C lambda=1 repair=2;", "line 3: The attribute “repair”"),
        ("T and A C; C lambda=1 phases=2;", "“phases” of “C” is 2"),
        ("T and A C; C lambda=-1;", "not negative"),
        ("T and A C; C lambda=0,5;", "“0,5”"),
        ("T and A C; C lambda=1 prob=0.1;", "exactly one"),
        ("T and A C; C prob=1.5;", "from 0 to 1"),
        ("T 2of3 A B;", "number of its inputs is 2"),
        ("T and A Z;", "no event or gate named “Z”"),
        ("T and A B; T or A B;", "already defined on line 2"),
        ("T and A B; F fdep A T;", "basic events"),
        ("T and A U; U or T B;", "contains itself"),
        ("T and A B; P seq A B; Q seq B A;", "contradict"),
        ('T and "A B;', "never closed"),
        ("T and A B\nC lambda=1;", "no event or gate named “C”"),
    ],
)
def test_what_cannot_be_read_is_refused_by_name(solved, text, words):
    with pytest.raises(InputError, match=words):
        solved(f"toplevel T; {text} {ONES}")


def test_an_event_with_a_probability_waits_for_its_turn_in_a_sequence(solved):
    result = solved("toplevel T; T or B; Q seq A B; A lambda=1; B prob=0.3;")
    assert result.points[0].unreliability.value == close(0.3 * -math.expm1(-1))

import math

import numpy as np
import pytest

from relstats.data.estimate import Estimate
from relstats.report.digits import bounded, numeral, round_column, stated
from relstats.report.document import Number


def shown(cells, style="number"):
    return [rounding and str(rounding.numeral()) for rounding in round_column(cells, style)]


@pytest.mark.parametrize(
    ("figures", "expected"),
    [
        ((450.0, 420.294, 479.706), ["450", "420", "480"]),
        ((26296.8, 12345.6, 98765.4), ["26000", "12000", "99000"]),
        ((1.05845, 0.6821, 1.5347), ["1.06", "0.68", "1.53"]),
        ((1000.123, 999.87, 1000.38), ["1000.12", "999.87", "1000.38"]),
        ((5200.0, 31.7, 912345.0), ["5200", "32", "912000"]),
        ((2.3456e-5, 1.14e-5, math.inf), ["2.3e-5", "1.1e-5", "∞"]),
        ((0.9294323, 0.9283477, 0.9294409), ["0.92943", "0.92835", "0.92944"]),
        ((None, 4342.945, None), [None, "4343", None]),
    ],
)
def test_bounds_decide_the_digits(figures, expected):
    assert shown(bounded(Estimate(*figures))) == expected


@pytest.mark.parametrize("style", ["number", "probability", "percent", "text", "exact"])
@pytest.mark.parametrize("nines", range(1, 16))
def test_a_probability_below_one_never_shows_as_one(style, nines):
    value = 1 - 3 * 10.0**-nines
    whole = 100 if style == "percent" else 1
    alone, in_column = shown([value], style)[0], shown([0.2, 0.5, value], style)[2]
    with_wide_bounds = shown(bounded(Estimate(value, 0.5, 1.0), style))[0]
    for text in (alone, in_column, with_wide_bounds):
        assert float(text.rstrip("%")) < whole


def test_a_small_number_never_shows_as_zero():
    assert shown([0.5, 0.25, 3.14e-9], "probability") == ["0.5000", "0.2500", "3.14e-9"]
    assert shown([1200.0, 3400.0, 0.0123]) == ["1200", "3400", "0.0123"]


def test_rounding_does_not_meet_a_requirement_that_the_bound_misses():
    estimate = Estimate(5300.0, 2499.6, None)
    assert shown(bounded(estimate))[1] == "2500"
    assert shown(bounded(estimate, against=2500))[1] == "2499.6"


def test_a_column_lines_up_and_keeps_typed_digits():
    assert shown([1.5, 20.0, 300.25]) == ["1.50", "20.00", "300.25"]
    assert shown([100.01, 100.02]) == ["100.01", "100.02"]
    assert shown([12345.678, 2.0, 0.1 + 0.2], "exact") == ["12345.678", "2", "0.3"]
    assert shown([None, math.nan, "text", Number(0.9, style="percent")]) == [*[None] * 3, "90%"]


def test_rounding_is_small_beside_the_bounds():
    generator = np.random.default_rng(1)
    for _ in range(500):
        value = 10 ** generator.uniform(-9, 12)
        below, above = 10 ** generator.uniform(-6, 0, 2) * value
        text = shown(bounded(Estimate(value, value - below, value + above)))[0]
        assert abs(float(text) - value) <= 0.0501 * max(min(below, above), (below + above) / 10)


@pytest.mark.parametrize(
    ("figures", "expected"),
    [
        ((450.0, 420.3, 479.7), "450 h (from 420 to 480)"),
        ((450.0, 420.3, None), "450 h (at least 420)"),
        ((450.0, None, 479.7), "450 h (at most 480)"),
        ((None, 420.3, math.inf), "at least 420.3 h"),
        ((450.0, None, None), "450 h"),
    ],
)
def test_an_estimate_in_a_sentence(figures, expected):
    assert str(stated(Estimate(*figures), "h")) == expected


def test_one_number_in_a_sentence():
    assert str(numeral(0.999997, "percent")) == "99.9997%"

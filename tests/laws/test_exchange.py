import subprocess
import sys

import numpy as np
import pytest
from scipy import stats

import relstats as rs
from tests.laws.test_conformance import each_law


@each_law
def test_to_and_from_scipy(law, peer):
    assert rs.to_scipy(law).ppf([0.1, 0.8]) == pytest.approx(peer.ppf([0.1, 0.8]))
    back = rs.as_law(peer)
    assert (type(back), back.parameters) == (type(law), pytest.approx(law.parameters))


def test_any_other_scipy_law_is_wrapped():
    law = rs.as_law(stats.uniform(100, scale=50))
    assert (law.reliability(110), law.hazard(110), law.mean) == pytest.approx((0.8, 1 / 40, 125))
    assert law.rescaled(2).quantile(0.2) == pytest.approx(220)


def test_a_shift_is_never_dropped():
    assert rs.as_law(stats.gamma(2, loc=30, scale=10)).mean == pytest.approx(50)
    assert rs.as_law(stats.expon(5, 10)).reliability(15) == pytest.approx(np.exp(-1))


@pytest.mark.parametrize("wrong", [stats.poisson(3), "weibull", 0.5])
def test_what_is_not_a_life_law_is_refused(wrong):
    with pytest.raises(rs.InputError, match="not a life law"):
        rs.as_law(wrong)


EXCHANGE = """
import warnings, numpy as np, pandas as pd, scipy.stats, matplotlib.pyplot, relstats as rs
L = rs.laws
def state():
    names = "float_format", "max_columns", "max_rows", "width"
    return list(warnings.filters), np.geterr(), [pd.get_option("display." + n) for n in names]
before = state()
for law in (L.Exponential(0.01), L.Normal(90, 9), L.Lognormal(4, 0.5), L.Weibull(2, 100),
            L.Gamma(3, 30), L.Rayleigh(70), L.Weibull3(2, 70, 20), L.Loglogistic(3, 90),
            L.GumbelMin(100, 15)):
    theirs = rs.to_reliability(law)
    assert state() == before, law
    assert np.isclose(theirs.SF(80.0, show_plot=False), law.reliability(80)), law
    before = state()
    assert np.isclose(rs.as_law(theirs).reliability(80), law.reliability(80)), law
"""


def test_reliability_package_both_ways_with_the_process_left_as_it_was():
    done = subprocess.run([sys.executable, "-c", EXCHANGE], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr

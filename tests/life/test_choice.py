import json

import numpy as np
import pandas as pd
import pytest

import relstats as rs
from tests.life.samples import COMPLETE, KINDS


def codes(analysis):
    return [note.code for note in analysis.notes]


@pytest.mark.parametrize(
    ("file", "best"), [("wear_out", "truncated_normal"), ("random_failures", "exponential")]
)
def test_the_handbooks_order(file, best):
    assert rs.analyze(f"datasets/{file}.csv", select="order").groups[0].lives.choice.best == best


def test_the_lowest_aicc_among_laws_not_rejected():
    table = rs.analyze("datasets/wear_out.csv").to_frame().set_index("law")
    assert table.rejected["exponential"]
    assert table.best.idxmax() == table.aicc[~table.rejected].idxmin()
    assert table.aicc["weibull"] == pytest.approx(-2 * table.loglik["weibull"] + 4 + 12 / 20)


def test_two_populations_reject_every_law_and_that_is_said_first():
    generator = np.random.default_rng(0)
    analysis = rs.analyze(rs.Sample.from_times(generator.normal([100, 900], 20, (40, 2))))
    assert codes(analysis)[0] == "all_laws_rejected"


def test_laws_that_cannot_be_told_apart_are_named_with_their_b10():
    lives = rs.analyze(COMPLETE).groups[0].lives
    b10 = [lives.fits[law].b10.value for law in (lives.choice.best, *lives.choice.rivals)]
    assert {"weibull", "lognormal", "gamma"} <= {lives.choice.best, *lives.choice.rivals}
    assert lives.choice.b10_range == pytest.approx((min(b10), max(b10)))


@pytest.mark.parametrize("failures", [[100], [100, 160]])
def test_with_too_few_units_for_aicc_the_simplest_law_is_shown(failures):
    assert rs.analyze(rs.Sample.from_times(failures)).groups[0].lives.choice.best == "exponential"


def test_narrow_bounds_that_rest_on_a_known_shape_are_warned_of():
    sudden = rs.analyze("datasets/random_failures.csv", laws=["exponential", "weibull"])
    fits = sudden.groups[0].lives.fits
    assert fits["weibull"].b10.lower < 0.8 * fits["exponential"].b10.lower
    assert "rival_bound_lower" in codes(sudden)
    assert "rival_bound_lower" not in codes(rs.analyze(COMPLETE, laws="rayleigh"))


def test_a_status_column_is_not_taken_for_times():
    with pytest.raises(rs.InputError, match="not lives"):
        rs.Sample.from_times([10, 20], [True, False])


def test_a_law_that_cannot_be_fitted_does_not_stop_the_others():
    analysis = rs.analyze(rs.Sample.from_times([14000], [13000, 12000, 7800, 7800]))
    group = analysis.to_dict()["groups"][0]
    assert "no maximum" in group["skipped"]["weibull"]
    assert group["fits"]["exponential"]["parameters"]["rate"]["value"] == pytest.approx(1 / 54600)
    assert "few_failures" in codes(analysis)


@pytest.mark.parametrize(
    "sample",
    [
        *KINDS.values(),
        rs.Sample.from_times([], [5, 9]),
        rs.Sample.from_times([7]),
        rs.Sample.from_times([0, 0]),
        rs.Sample.from_times([3, 3, 3], [0]),
        rs.Sample.from_intervals([0], [10], [6]),
    ],
)
def test_every_kind_of_sample_gives_strict_json(sample):
    document = rs.analyze(sample, times=[0, 100], resamples=19).to_dict()
    group = json.loads(json.dumps(document, allow_nan=False))["groups"][0]
    assert {*group["fits"], *group["skipped"]} == set(rs.laws.DEFAULT_LAWS)


def test_a_fixed_parameter_goes_to_the_laws_that_have_it():
    fits = rs.analyze(COMPLETE, fixed={"shape": 3, "normal.sd": 100}).groups[0].lives.fits
    held = {law: dict(each.fit.fixed) for law, each in fits.items() if each.fit.fixed}
    assert held == {"weibull": {"shape": 3}, "gamma": {"shape": 3}, "normal": {"sd": 100}}
    with pytest.raises(rs.InputError, match="Did you mean “shape”"):
        rs.analyze(COMPLETE, fixed={"shap": 3})


def test_pandas_in_and_out():
    frame = pd.DataFrame({"Model": list("BABA"), "Hours": [10, 20, 50, 60], "Status": list("FFSF")})
    table = rs.analyze(frame, by="Model", laws="exponential").to_frame()
    assert dict(zip(table.group, table.mean_life, strict=True)) == pytest.approx({"A": 40, "B": 60})

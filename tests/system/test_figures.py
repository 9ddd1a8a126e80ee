"""Figures of static systems against closed forms and independent integration."""

import math

import numpy as np
import pytest
from scipy import integrate, stats

from relstats.messages import InputError
from relstats.system import words
from relstats.system.building import make_model
from relstats.system.solving import solve, sweep
from relstats.system.tolerance import sum_tolerance

BRIDGE = "network(link(in,a,e1), link(in,b,e2), link(a,out,e3), link(b,out,e4), link(a,b,e5))"


def near(value, rel=1e-9):
    return pytest.approx(value, rel=rel, abs=0)


def of_one(life, structure="e", **more):
    return make_model(components={"e": {"life": life, **more}}, structure=structure)


def codes(result):
    return {note.code for note in result.notes}


def test_two_in_parallel_on_paper():
    result = solve(of_one({"rate": 5e-4}, "parallel(2 * e)"), [400])
    p, point = math.exp(-0.2), result.points[0]
    assert point.reliability.value == near(2 * p - p * p)
    assert point.density.value == near(1e-3 * (p - p * p))
    assert point.hazard.value == near(1e-3 * (1 - p) / (2 - p))
    assert result.mttf.value == near(3000)
    assert result.b10.value == near(-2000 * math.log(1 - math.sqrt(0.1)))
    assert point.reliability.lower is None


def test_bridge_on_paper():
    components = {f"e{i}": {"life": {"rate": 5e-4}} for i in range(1, 6)}
    result = solve(make_model(components=components, structure=BRIDGE), 100)
    p = math.exp(-0.05)
    assert result.points[0].reliability.value == near(2 * p**2 + 2 * p**3 - 5 * p**4 + 2 * p**5)
    assert result.mttf.value == near(49 / 60 / 5e-4)
    cuts = {cut.components for cut in result.cut_sets.top}
    assert cuts == {("e1", "e2"), ("e3", "e4"), ("e1", "e4", "e5"), ("e2", "e3", "e5")}


def test_both_tails_keep_their_digits():
    point = solve(of_one({"rate": 1e-9}, "parallel(3 * e)"), 10).points[0]
    assert point.unreliability.value == near((-math.expm1(-1e-8)) ** 3)
    assert point.hazard.value == near(3e-9 * math.expm1(-1e-8) ** 2 * math.exp(-1e-8))
    point = solve(of_one({"rate": 1}, "k_of_n(2, 3 * e)"), 100).points[0]
    assert point.reliability.value == near(3 * math.exp(-200))
    assert point.hazard.value == near(2)
    model = make_model(components={"e": {"reliability": 0.999999999999}}, structure="parallel(2*e)")
    assert solve(model).points[0].unreliability.value == near(1e-24, 1e-13)


@pytest.mark.parametrize(("k", "n"), [(1, 10), (2, 3), (50, 100), (990, 1000), (10**6, 10**6)])
def test_mean_life_of_k_of_n_is_a_harmonic_sum(k, n):
    result = solve(of_one({"rate": 0.01}, f"k_of_n({k}, {n} * e)"))
    assert result.mttf.value == near(math.fsum(100 / i for i in range(k, n + 1)))


def test_a_billion_copies_are_counted_and_not_listed():
    result = solve(of_one({"rate": 1e-15}, "series(1000000000 * e)"), 1000)
    assert result.points[0].unreliability.value == near(-math.expm1(-1e-3))
    assert result.cut_sets.count == result.importance["e"].copies == 10**9
    assert solve(of_one({"rate": 1}, "k_of_n(5e8, 1e9 * e)"), 1).cut_sets.count is None


def test_two_kinds_in_one_vote():
    components = {"a": {"probability": 0.1}, "b": {"probability": 0.3}}
    result = solve(make_model(components=components, failure="at_least(40, 100 * a, 60 * b)"))
    counts = np.convolve(stats.binom.pmf(range(101), 100, 0.1), stats.binom.pmf(range(61), 60, 0.3))
    assert result.points[0].unreliability.value == near(counts[40:].sum())
    assert result.cut_sets.count == math.comb(160, 40)


@pytest.mark.parametrize(
    ("life", "mean"),
    [
        ({"law": "weibull", "shape": 0.15, "scale": 1e-6}, 1e-6 * math.gamma(1 + 1 / 0.15)),
        ({"law": "weibull", "shape": 400, "scale": 1e12}, 1e12 * math.gamma(1.0025)),
        ({"law": "lognormal", "mu": 3, "sigma": 5}, math.exp(15.5)),
        ({"law": "normal", "mean": 1e6, "sd": 1}, 1e6),
        ({"law": "loglogistic", "shape": 1.2, "scale": 1}, math.pi / 1.2 / math.sin(math.pi / 1.2)),
        ({"law": "loglogistic", "shape": 1, "scale": 1}, math.inf),
        (
            {"law": "weibull3", "shape": 0.7, "scale": 10, "threshold": 500},
            500 + 10 * math.gamma(1 + 1 / 0.7),
        ),
        ({"law": "gamma", "shape": 3, "mean": 77}, 77),
        ({"law": "lognormal", "sigma": 0.8, "mean": 8}, 8),
        ({"reliability": 0.95, "at": 100}, -100 / math.log(0.95)),
        ({"rate": 0}, math.inf),
    ],
)
def test_mean_life_of_awkward_laws(life, mean):
    assert solve(of_one(life)).mttf.value == near(mean, 1e-7)


def test_mixed_laws_against_scipy():
    a, b, c = (
        stats.weibull_min(0.8, scale=5e4),
        stats.lognorm(1.4, scale=1100),
        stats.gamma(3, scale=400),
    )
    components = {"a": {"life": a}, "b": {"life": b}, "c": {"life": c}, "d": {"reliability": 0.97}}
    failure = words.or_("a", "d", words.and_("b", "c"))
    result = solve(make_model(components=components, failure=failure), 900)

    def reliability(t):
        return 0.97 * a.sf(t) * (1 - b.cdf(t) * c.cdf(t))

    area = integrate.quad(
        lambda u: math.exp(u) * reliability(math.exp(u)), -20, 20, points=[5, 7, 9]
    )
    assert result.mttf.value == near(area[0], 1e-7)
    assert reliability(result.b10.value) == near(0.9)
    assert result.points[0].density.value == near(
        (reliability(899.99) - reliability(900.01)) / 0.02, 1e-6
    )


def test_lives_far_apart_both_count():
    components = {
        "a": {"life": {"mean": 1}},
        "b": {"life": {"mean": 1e15}},
        "s": {"reliability": 1e-9},
    }
    result = solve(make_model(components=components, structure="parallel(a, series(s, b))"))
    assert result.mttf.value == near(1 + 1e6)


def test_a_part_that_may_never_fail_makes_the_mean_infinite():
    components = {"a": {"life": {"rate": 1}}, "b": {"reliability": 0.95}}
    result = solve(make_model(components=components, structure="parallel(a, b)"))
    assert result.to_dict()["mttf"]["value"] == result.to_dict()["b10"]["value"] == "inf"
    assert "infinite_mttf" in codes(result)


def test_correction_factors_multiply_the_rate():
    assert solve(of_one({"rate": 2e-8}, "series(400 * e)", factors=[1.5, 2])).mttf.value == near(
        1 / 2.4e-5
    )


def test_many_good_parts_can_be_a_weaker_link_than_a_few_poor_ones():
    components = {"relay": {"probability": 5e-4}, "resistor": {"probability": 6e-5}}
    found = solve(
        make_model(components=components, structure="series(12 * relay, 400 * resistor)")
    ).importance
    assert list(found) == ["resistor", "relay"]
    assert found["relay"].criticality > found["resistor"].criticality


def test_independent_repair_on_paper():
    model = of_one({"rate": 0.1}, "parallel(2 * e)", repair={"rate": 0.9})
    result = solve(model, 2, method="exact")
    assert result.steady.unavailability.value == near(0.01)
    assert result.steady.mean_down_time.value == near(1 / 1.8)
    assert result.steady.mean_up_time.value == near(99 / 1.8)
    assert result.points[0].unavailability.value == near((0.1 * -math.expm1(-2)) ** 2)
    assert result.points[0].reliability is None
    assert "exact_figures_only" in codes(result)
    assert solve(model, 2).mttf.value == near((3 * 0.1 + 0.9) / (2 * 0.01), 1e-8)


def test_long_run_availability_needs_only_the_means():
    life, repair = (
        {"law": "weibull", "shape": 3, "mean": 90},
        {"law": "lognormal", "sigma": 1, "mean": 10},
    )
    result = solve(of_one(life, "series(2 * e)", repair=repair), 5, method="exact")
    assert result.steady.availability.value == near(0.81)
    assert result.steady.mean_up_time.value == near(45)
    assert result.points[0].availability is None


def test_a_failure_that_mends_the_system_is_not_taken_for_reliability():
    components = {"a": {"life": {"rate": 1}}, "b": {"life": {"rate": 2}}}
    point = solve(make_model(components=components, failure="xor(a, b)"), 1).points[0]
    p, q = math.exp(-1), math.exp(-2)
    assert point.availability.value == near(p * q + (1 - p) * (1 - q))
    assert point.reliability.value == near(p * q, 1e-7)


def test_causes_where_nothing_depends_on_time():
    components = {name: {"probability": q} for name, q in zip("abc", (0.1, 0.2, 0.3), strict=True)}
    model = make_model(components=components, failure="or(a, and(b, c))", causes={"b": "b"})
    (point,) = solve(model).points
    assert point.time is None
    assert point.causes["b"].value == near(0.2 * (1 - 0.9 * 0.7))


def test_required_reliability():
    components = {"a": {"life": {"rate": 1e-3}}, "b": {"life": {"rate": 1e-5}}}
    needed = solve(
        make_model(components=components, structure="series(9*a, b)"), 10, target=0.95
    ).requirement
    assert needed.equal.reliability == near(0.95**0.1)
    assert needed.equal.failure_rate == near(-math.log(0.95) / 100)
    assert needed.alone["a"].reliability == near((0.95 / math.exp(-1e-4)) ** (1 / 9))
    assert needed.alone["b"] is None
    with pytest.raises(InputError, match="--time"):
        solve(of_one({"rate": 1}), target=0.9)


def test_ranges_give_an_optimistic_and_a_pessimistic_run():
    components = {"a": {"life": {"rate": [1, 3]}}, "b": {"life": {"mean": [0.1, 0.2, 1]}}}
    result = solve(make_model(components=components, structure="series(a, b)"))
    assert result.mttf.value == near(1 / 7)
    assert result.outlooks["optimistic"].mttf.value == near(1 / 2)
    assert result.outlooks["pessimistic"].mttf.value == near(1 / 13)


def test_a_longer_repair_is_the_pessimistic_end():
    result = solve(of_one({"mean": 90}, repair={"mean": [10, 30]}), method="exact")
    assert result.outlooks["pessimistic"].steady.availability.value == near(0.75)
    assert result.outlooks["optimistic"].steady.availability.value == near(0.9)


def test_a_sweep_may_change_rates_and_the_number_of_copies():
    model = make_model(
        parameters={"spares": 1, "rate": 1},
        components={"e": {"life": {"rate": "2 * rate"}}},
        structure="parallel(e, spares * e)",
    )
    result = sweep(model, {"spares": [0, 2], "rate": [0.5, 5]})
    assert [run.mttf.value for run in result.runs] == near([1, 0.1, 11 / 6, 11 / 60])
    assert result.to_dict()["runs"][2]["parameters"] == {"spares": 2, "rate": 0.5}
    frame = result.to_frame()
    assert frame[frame.figure == "mttf"].value[2, 5] == near(11 / 60)


def test_changing_the_unit_changes_only_the_scale():
    def mean(factor):
        components = {
            "a": {"life": {"law": "weibull", "shape": 2, "scale": 70 * factor}},
            "b": {"life": {"law": "gamma", "shape": 0.5, "scale": 200 * factor}},
        }
        return solve(make_model(components=components, structure="k_of_n(2, 2*a, 2*b)")).mttf.value

    assert [mean(1e-9) * 1e9, mean(1e12) / 1e12] == near([mean(1)] * 2)


def test_tolerance_of_resistors_in_series():
    stack = sum_tolerance([(100, 3), (200, 4)])
    assert (stack.nominal, stack.tolerance, stack.worst_case) == (300, 5, 7)
    assert stack.share_within(295, 305) == near(1 - 2 * stats.norm.sf(3))
    assert stack.share_within(320, math.inf) == near(stats.norm.sf(12))
    assert sum_tolerance([(1000, 0.1)] * 4, relative=True).relative == near(0.05)
    with pytest.raises(InputError, match="tolerance"):
        sum_tolerance([(100, -1)])

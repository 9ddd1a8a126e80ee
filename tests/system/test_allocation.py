"""Optimal redundancy against trying every design."""

import itertools
import math
import random

import numpy as np
import pytest
from scipy import stats

from relstats.data.sample import Sample
from relstats.life.fitting import fit
from relstats.messages import InputError
from relstats.system.allocation.allocating import allocate
from relstats.system.building import make_model

# Each structure, the places of each component in it, and its reliability written out by hand.
STRUCTURES = {
    "series(a, b, c, d, e)": ((1, 1, 1, 1, 1), lambda a, b, c, d, e: a * b * c * d * e),
    "series(a, parallel(series(b, c), d), 3 * e)": (
        (1, 1, 1, 1, 3),
        lambda a, b, c, d, e: a * (1 - (1 - b * c) * (1 - d)) * e**3,
    ),
    "network(link(in,x,a), link(in,y,b), link(x,out,c), link(y,out,d), link(x,y,e))": (
        (1, 1, 1, 1, 1),
        lambda a, b, c, d, e: (
            e * (a + b - a * b) * (c + d - c * d) + (1 - e) * (a * c + b * d - a * b * c * d)
        ),
    ),
    "series(a, parallel(b, 2 * series(a, c)), k_of_n(2, 3 * d), e)": (
        (3, 1, 2, 3, 1),
        lambda a, b, c, d, e: a * (1 - (1 - b) * (1 - a * c) ** 2) * (3 * d**2 - 2 * d**3) * e,
    ),
}
MOST = 4


def handbook():
    parts = zip((0.42, 0.69, 0.72, 0.49, 0.56), (2, 3, 2, 1, 5), strict=True)
    components = {
        f"b{i}": {"reliability": p, "costs": {"weight": w}} for i, (p, w) in enumerate(parts, 1)
    }
    return make_model(components=components, structure="series(b1, b2, b3, b4, b5)")


def random_problem(rng, structure):
    places, formula = STRUCTURES[structure]
    works = np.array([rng.uniform(0.3, 0.97) for _ in places])
    prices = np.array([[rng.randint(1, 9), round(rng.uniform(0.1, 5), 2)] for _ in places])
    components = {
        name: {"reliability": p, "costs": {"mass": mass, "price": price}, "max_units": MOST}
        for name, p, (mass, price) in zip("abcde", works, prices, strict=True)
    }
    units = np.array(list(itertools.product(range(1, MOST + 1), repeat=5)))
    reliability = formula(*(1 - (1 - works) ** units).T)
    return (
        make_model(components=components, structure=structure),
        reliability,
        units * places @ prices,
    )


@pytest.mark.parametrize("structure", STRUCTURES)
def test_every_kind_of_goal_agrees_with_trying_all_designs(structure):
    rng = random.Random(structure)
    for _ in range(2):
        model, reliability, totals = random_problem(rng, structure)
        mass, price = totals[0] * [rng.uniform(1.1, 3), rng.uniform(1.1, 3)]
        is_light, is_cheap = (totals <= [mass, price]).T
        one = allocate(model, limits={"mass": mass})
        assert one.reliability.value == pytest.approx(reliability[is_light].max(), rel=1e-12)
        for design in one.trade_off:
            best = reliability[totals[:, 0] <= design.totals["mass"]].max()
            assert design.reliability == pytest.approx(best, rel=1e-12)
        both = allocate(model, limits={"mass": mass, "price": price})
        assert both.reliability.value == pytest.approx(
            reliability[is_light & is_cheap].max(), rel=1e-12
        )
        target = 0.97 * reliability[is_light].max()
        for limits, allowed in (({}, True), ({"mass": mass}, is_light)):
            cheapest = allocate(model, target=target, minimize="price", limits=limits)
            assert cheapest.totals["price"] == pytest.approx(
                totals[allowed & (reliability >= target), 1].min()
            )
            assert cheapest.reliability.value >= target


def test_the_handbook_example():
    best = allocate(handbook(), limits={"weight": 60})
    assert list(best.units.values()) == [7, 4, 4, 6, 4]
    assert best.to_dict()["reliability"]["value"] == pytest.approx(0.91053287778)
    assert best.to_frame()["costs.weight"].sum() == 60
    assert allocate(handbook(), target=0.95, minimize="weight").totals == {"weight": 69}


def test_thirty_blocks_agree_with_a_table_over_whole_weights():
    rng = random.Random(30)
    parts = [(rng.uniform(0.001, 0.3), rng.randint(1, 12)) for _ in range(30)]
    components = {f"b{i}": {"probability": q, "costs": {"w": w}} for i, (q, w) in enumerate(parts)}
    model = make_model(components=components, structure=f"series({', '.join(components)})")
    for budget in (500, 3000):
        loss = np.zeros(budget + 1)
        for q, weight in parts:
            before, loss = loss, np.full(budget + 1, np.inf)
            for n in range(1, min(budget // weight, 80) + 1):
                loss[n * weight :] = np.minimum(
                    loss[n * weight :], before[: -n * weight] - math.log1p(-(q**n))
                )
        found = allocate(model, limits={"w": budget}).unreliability.value
        assert found == pytest.approx(-math.expm1(-loss[-1]), rel=1e-10, abs=0)


def test_a_limit_or_a_target_that_is_met_exactly_counts():
    model = make_model(components={"a": {"reliability": 0.9, "costs": {"m": 0.1}}}, structure="a")
    assert allocate(model, limits={"m": 0.3}).units == {"a": 3}
    assert allocate(model, limits={"m": 0.1}).units == {"a": 1}
    for nines in range(1, 10):
        assert allocate(model, target=float("0." + "9" * nines)).units == {"a": nines}


def test_fitted_lives_give_bounds():
    life = fit(Sample.from_times([100, 300, 800]), "exponential")
    model = make_model(components={"a": {"life": life, "costs": {"m": 1}}}, structure="a")
    worst = stats.chi2.ppf(0.95, 6) / 2400
    found = allocate(model, limits={"m": 2}, time=10).unreliability
    assert found.upper == pytest.approx(math.expm1(-10 * worst) ** 2, rel=0.01)
    with pytest.raises(InputError, match="--time"):
        allocate(model, limits={"m": 2})


def test_a_component_with_no_cost_stays_single_and_caps_the_target():
    components = {"a": {"reliability": 0.8, "costs": {"m": 1}}, "b": {"reliability": 0.9}}
    model = make_model(components=components, structure="series(a, b)")
    result = allocate(model, limits={"m": 3})
    assert result.units == {"a": 3, "b": 1}
    assert "no_costs" in {note.code for note in result.notes}
    with pytest.raises(InputError, match=r"0\.95.*allow is 0\.9\b"):
        allocate(model, target=0.95)


@pytest.mark.parametrize(
    ("goal", "message"),
    [
        ({}, "--limit.*weight"),
        ({"minimize": "weight"}, "--target"),
        ({"limits": {"wieght": 60}}, "Did you mean “weight”"),
        ({"limits": {"weight": 12}}, "already 13"),
        ({"limits": {"weight": math.nan}}, "finite"),
        ({"target": 95}, "0.95"),
        ({"target": 0.95, "limits": {"weight": 60}}, r"0\.910533"),
    ],
)
def test_impossible_goals_are_explained(goal, message):
    with pytest.raises(InputError, match=message):
        allocate(handbook(), **goal)

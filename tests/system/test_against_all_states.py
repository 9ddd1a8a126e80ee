"""Random small models against a sum over all their states."""

import random

import numpy as np
import pytest

from relstats.system.building import make_model
from relstats.system.solving import solve
from relstats.system.static.structure import Structure
from tests.system.random_models import (
    cut_chance,
    minimal_cuts,
    random_model,
    random_network,
    state_chances,
)

MAKERS = {
    "coherent": lambda rng: random_model(rng, coherent=True),
    "with not and xor": lambda rng: random_model(rng, coherent=False),
    "networks": random_network,
}


def near(value):
    return pytest.approx(value, rel=1e-10, abs=1e-14)


def cases(kind, count):
    rng = random.Random(kind)
    for _ in range(count):
        model, (items, states, is_down) = MAKERS[kind](rng)
        failed = np.array([model.failed[name] for name, _ in items])
        yield model, [name for name, _ in items], states, is_down, failed


def down_given(states, is_down, failed, item, state):
    forced = failed.copy()
    forced[item] = state
    return state_chances(states, forced)[is_down].sum()


@pytest.mark.parametrize("kind", MAKERS)
def test_probabilities_and_importance(kind):
    for model, names, states, is_down, failed in cases(kind, 120):
        result = solve(make_model(**model.keys()))
        chances = state_chances(states, failed)
        total = chances[is_down].sum()
        assert result.points[0].unreliability.value == near(total), model
        assert result.points[0].reliability.value == near(chances[~is_down].sum()), model
        assert set(result.importance) == set(names)
        for name, found in result.importance.items():
            copies = [index for index, other in enumerate(names) if other == name]
            pairs = [[down_given(states, is_down, failed, i, s) for s in (0, 1)] for i in copies]
            assert abs(found.birnbaum) == near(max(abs(high - low) for low, high in pairs)), model
            like = [pair for pair in pairs if pair[1] - pair[0] == near(found.birnbaum)]
            if total > 0:
                assert found.criticality == near(found.birnbaum * model.failed[name] / total)
                perfect = down_given(states, is_down, failed, copies, 0)
                assert found.joint_criticality == pytest.approx(1 - perfect / total, abs=1e-9)
                assert any(
                    found.achievement_worth == near(high / total)
                    and 1 / found.reduction_worth == near(low / total)
                    for low, high in like
                ), model


@pytest.mark.parametrize("kind", ["coherent", "networks"])
def test_cut_sets_and_fussell_vesely(kind):
    for model, names, states, is_down, failed in cases(kind, 80):
        result = solve(make_model(**model.keys()))
        cuts, chances = minimal_cuts(states, is_down), state_chances(states, failed)
        assert result.cut_sets.count == len(cuts), model
        likeliest = sorted((cut_chance(cut, failed) for cut in cuts), reverse=True)[:20]
        assert [cut.probability for cut in result.cut_sets.top] == near(likeliest), model
        named = {tuple(sorted(names[index] for index in cut)) for cut in cuts}
        for cut in result.cut_sets.top:
            assert tuple(sorted(label.split("[")[0] for label in cut.components)) in named
        for name, found in result.importance.items():
            expected = []
            for item in (index for index, other in enumerate(names) if other == name):
                holds = np.zeros(len(states), bool)
                for cut in (cut for cut in cuts if item in cut):
                    holds |= states[:, list(cut)].all(axis=1)
                expected.append(chances[holds].sum() / chances[is_down].sum())
            assert any(found.fussell_vesely == near(one) for one in expected), model


@pytest.mark.parametrize("kind", MAKERS)
def test_slopes_sum_over_copies_and_batches_agree(kind):
    for model, names, states, is_down, failed in cases(kind, 60):
        built = make_model(**model.keys())
        structure = Structure(built.top, built.blocks)
        scales = np.array([1.0, 1e-9, 0.0])
        chances = {name: (1 - q * scales, q * scales) for name, q in model.failed.items()}
        slopes, (_, down) = structure.slopes(chances), structure.evaluate(chances)
        for column, scale in enumerate(scales):
            exact = state_chances(states, failed * scale)[is_down].sum()
            assert down[column] == pytest.approx(exact, rel=1e-10, abs=0), model
            for name in set(names):
                gains = [
                    np.diff([down_given(states, is_down, failed * scale, i, s) for s in (0, 1)])[0]
                    for i, other in enumerate(names)
                    if other == name
                ]
                assert slopes[name][column] == near(sum(gains)), model

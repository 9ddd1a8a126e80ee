"""Independent ways to the same figures, on seeded random models."""

import math
from dataclasses import replace

import numpy as np
import pytest

from relstats.system.dynamic.figures import Wanted
from relstats.system.dynamic.histories import PlantProcess
from relstats.system.dynamic.layout import lay_out
from relstats.system.dynamic.markov import Workshop, solve_by_chains
from relstats.system.dynamic.simulation import Simulator
from relstats.system.dynamic.splitting import split
from relstats.system.dynamic.truncation import truncate
from relstats.system.plant import expand
from tests.dynamic.random_models import random_model


def problem(seed):
    model = random_model(seed, wears=seed % 4 == 1)
    layout = lay_out(model, expand(model))
    return layout, Wanted((0.3, 1.5), recovery=not layout.is_permanent, states=False)


def whole(layout, wanted, **options):
    return solve_by_chains(layout, None, wanted, Workshop(**options), {})


def assert_same(answer, reference, seed):
    figures = {key: value for key, value in answer.figures.items() if key.name != "states"}
    assert figures, seed
    expected = {key: reference.figures[key] for key in figures}
    assert figures == pytest.approx(expected, rel=1e-8, abs=1e-14), seed


def test_merged_and_unmerged_chains_agree():
    smaller = 0
    for seed in range(60):
        layout, wanted = problem(seed)
        merged, unmerged = whole(layout, wanted), whole(layout, wanted, is_merging=False)
        assert_same(merged, unmerged, seed)
        smaller += merged.state_count < unmerged.state_count
    assert smaller >= 25


def test_parts_and_whole_agree():
    compared = 0
    for seed in range(150):
        layout, wanted = problem(seed)
        for asked in (wanted, replace(wanted, first_failure=False)):
            parts = split(layout, for_first_failure=asked.first_failure)
            if parts and (asked.first_failure or asked.recovery):
                answer = solve_by_chains(layout, parts, asked, Workshop(), {})
                assert_same(answer, whole(layout, wanted), seed)
                compared += 1
    assert compared >= 10


def test_the_last_level_is_the_whole_graph():
    for seed in range(8):
        layout, wanted = problem(seed)
        answer = truncate(layout, wanted, Workshop(), {}, last=99, tolerance=None)
        assert_same(answer, whole(layout, wanted), seed)


def test_chain_and_simulation_agree_within_the_standard_errors():
    scores = []
    for seed in range(21):
        layout, wanted = problem(seed)
        exact = whole(layout, wanted).figures
        simulated = Simulator(PlantProcess(layout), seed, 0.05, effort=2e6).answer(wanted)
        for key, value in simulated.figures.items():
            if simulated.errors[key] and math.isfinite(value):
                scores.append((value - exact[key]) / (value * simulated.errors[key]))
            else:
                assert value == pytest.approx(exact[key], abs=5e-3), (seed, key)
    assert len(scores) > 200
    assert np.abs(scores).max() < 4.5
    assert 0.8 < np.std(scores) < 1.2

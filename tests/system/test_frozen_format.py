"""Files of format version 1, which every later release must read with the same figures.

The samples are never edited or made again. A new key gets a new sample.
"""

import math
from dataclasses import replace
from pathlib import Path
from typing import get_args

import numpy as np
import pytest
from scipy import integrate, linalg, stats

from relstats.laws import LAWS, Weibull
from relstats.messages import InputError
from relstats.readers.options import OPTION_KEYS
from relstats.readers.yaml_file import read_yaml
from relstats.system.description import keys
from relstats.system.expression import Word, as_text
from relstats.system.files import read_model
from relstats.system.files import workbook_words as words
from relstats.system.model import RepairRules
from relstats.system.solving import solve

SAMPLES = Path(__file__).parent / "samples"

KEYS = {
    "MODEL": "version name unit parameters components structure failure states transitions "
    "blocks repair loads triggers causes",
    "COMPONENT": "life reliability probability repair dormancy factors costs max_units label",
    "REPAIR": "crews priority when_down",
    "LOAD": "component factor while_up while_down",
    "FITTED_LAW": "data law fix",
}
READING_OPTIONS = (
    "sheet column columns failure where by from since to until dates decimal separator "
    "input_unit unit encoding skip_bad_rows"
)


def keys_in(value):
    if isinstance(value, dict):
        return set(value) | keys_in(list(value.values()))
    return set().union(*map(keys_in, value)) if isinstance(value, list) else set()


def test_the_keys_of_a_model():
    assert {name: " ".join(getattr(keys, name)) for name in KEYS} == KEYS
    assert set(READING_OPTIONS.split()) <= OPTION_KEYS


def test_the_samples_use_every_key_gate_and_law():
    paths = list(SAMPLES.glob("version_*.yaml"))
    used = keys_in([read_yaml(path).data for path in paths])
    assert set(" ".join(KEYS.values()).split()) <= used
    text = "".join(path.read_text(encoding="utf-8") for path in paths)
    spellings = [*(f"{word}(" for word in get_args(Word)), *(f"law: {law}" for law in LAWS)]
    assert [one for one in spellings if one not in text] == []


def test_every_word_of_a_workbook_keeps_its_meaning():
    tables = {f"columns.{part}": table for part, table in words.COLUMNS.items()}
    tables |= {"sheets": words.SHEETS, "model_keys": words.MODEL_KEYS, "states": words.STATES}
    tables |= {"comment": words.COMMENT, "cost": {"cost": words.COST}}
    lines = (SAMPLES / "version_1_words.txt").read_text(encoding="utf-8").splitlines()[1:]
    for table, key, *names in (line.split(" | ") for line in lines):
        assert {words.key_for(name, tables[table]) for name in (key, *names)} == {key}


@pytest.mark.parametrize("name", ["version_1.yaml", "version_1.xlsx"])
def test_the_pump_station_is_read(name):
    model = read_model(SAMPLES / name)
    pump, valve, seal, timer, relay, fuse = model.components.values()
    assert (model.name, model.unit, model.parameters) == (
        "Pump station",
        "h",
        {"k": 0.4, "base": 1e-5},
    )
    assert (pump.life.mean, pump.repair.mean) == pytest.approx((400, 8))
    assert (pump.label, pump.dormancy, pump.costs, pump.max_units) == (
        "Feed pump",
        0.2,
        {"weight": 40},
        4,
    )
    assert valve.life.rate == pytest.approx(2.4e-5)
    assert seal.life == Weibull(1.3, 9000)
    assert timer.life.reliability(100) == pytest.approx(0.95)
    assert (relay.chance, fuse.chance) == ((0.99, 0.01), (0.998, 0.002))
    assert as_text(model.top) == "series(valve, seal, timer, relay, fuse, feed)"
    assert as_text(model.blocks["feed"]) == "standby(2 * pump, switch=0.98)"
    assert model.repair == RepairRules(1, ("pump",), "stop")
    (load,), (trigger,) = model.loads, model.triggers
    assert (load.component, load.factor, load.condition.name, load.while_down) == (
        "seal",
        0.4,
        "valve",
        False,
    )
    assert (trigger.cause.name, trigger.victims) == ("valve", ("seal", "timer"))
    assert model.causes["no_feed"].name == "feed"


def test_a_later_version_is_refused_before_its_new_keys(tmp_path):
    (tmp_path / "model.yaml").write_text("novelty: 1\nversion: 2\n")
    with pytest.raises(InputError, match=r"line 2.*version 2.*Update"):
        read_model(tmp_path / "model.yaml")


@pytest.mark.parametrize("name", ["version_1.yaml", "version_1.xlsx"])
def test_the_pump_station_s_reliability(name):
    """Until the first failure the valve is up, so the seal ages at 0.4 of its speed."""
    rate, repair, time = 1 / 400, 1 / 8, 200
    # Both pumps work; the first is in repair; the second is. Each repair restores the start.
    pumps = [
        [-1.2 * rate, 0.98 * rate, 0.2 * rate],
        [repair, -repair - rate, 0],
        [repair, 0, -repair - rate],
    ]
    feed = linalg.expm(time * np.array(pumps))[0].sum()
    others = math.exp(-2.4e-5 * time - (0.4 * time / 9000) ** 1.3) * 0.95**2 * 0.99 * 0.998
    result = solve(
        replace(read_model(SAMPLES / name), fits=(), has_ranges=False), time, tolerance=0.02
    )
    assert result.points[0].reliability.value == pytest.approx(feed * others, rel=2e-4)


def test_the_tree():
    t = 500
    pump, other = stats.expon.cdf(t, scale=[1 / 6e-4, 1200])
    first_way = stats.norm.sf(t, 900, 200) * stats.truncnorm.sf(t, -0.8, np.inf, 400, 500)
    ways = (1 - first_way) * stats.lognorm.cdf(t, 1.4, scale=math.exp(7))

    def two_of(a, b, c):
        return a * b + a * c + b * c - 2 * a * b * c

    vote = two_of(
        stats.weibull_min.cdf(t, 2, scale=900 / math.gamma(1.5)),
        stats.gamma.cdf(t, 2.5, scale=600),
        stats.rayleigh.cdf(t, scale=800),
    )
    fitted_scale = 24 * math.sqrt((30**2 + 40**2 + 120**2) / 2)
    chain = 1 - (
        stats.weibull_min.sf(t, 1.5, 100, 2000)
        * (1 - 0.1 * stats.gumbel_l.cdf(t, 2000, 200))
        * math.exp(-((t / fitted_scale) ** 2) - 1e-5 * t)
    )
    odd = 0.1 * 0.8 + 0.9 * 0.2
    works = (1 - pump * other) * (1 - two_of(ways, vote, chain)) * (1 - 0.7 * odd * pump**2)
    result = solve(replace(read_model(SAMPLES / "version_1_tree.yaml"), fits=()), t)
    assert result.points[0].reliability.value == pytest.approx(works, rel=1e-8)


@pytest.mark.parametrize("name", ["version_1_graph.yaml", "version_1_uk.xlsx"])
def test_the_state_graph(name):
    result = solve(SAMPLES / name)
    assert result.mttf.value == pytest.approx((3 * 0.01 + 0.5) / (2 * 0.01**2))
    assert result.steady.unavailability.value == pytest.approx(0.0008 / 1.0408)


def test_the_order_of_failures_and_a_load():
    def main_fails_at(t):
        fan_first = 0.25 * (math.exp(-2.25 * t) - math.exp(-8 * t)) / (8 - 2.25)
        return 2 * math.exp(-2.25 * t) + 8 * fan_first

    # The system outlives `main` if the switch and the reserve still work, and then by 1/3.
    mean = integrate.quad(lambda t: main_fails_at(t) * (t + math.exp(-2.5 * t) / 3), 0, np.inf)[0]
    assert solve(SAMPLES / "version_1_rules.yaml").mttf.value == pytest.approx(mean)


def test_the_russian_form_filled_in():
    model = read_model(SAMPLES / "version_1_ru.xlsx")
    assert (model.name, model.unit, model.repair) == (
        "Насосная",
        "h",
        RepairRules(3, "lifo", "run"),
    )
    available = (1 - (10 / 410) ** 2) * 0.25 / 0.2501
    assert solve(replace(model, fits=())).steady.availability.value == pytest.approx(available)

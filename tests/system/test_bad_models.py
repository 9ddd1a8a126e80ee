"""Bad input gets its line and a way out; size is refused before it exhausts anything."""

import random

import pytest

from relstats.cli.commands.system import number_lists
from relstats.messages import InputError
from relstats.system.building import make_model
from relstats.system.files import read_model
from relstats.system.limits import TooLargeError
from relstats.system.solving import solve, sweep
from relstats.system.static import compiling
from tests.system.random_models import random_model, state_chances

PARTS = "components:\n  pump: {life: {rate: 1}}\n  valve: {reliability: 0.9}\n"


def test_a_decimal_comma_is_not_taken_for_a_sweep():
    assert number_lists("--set", ["k=0,0.05,10"]) == {"k": [0, 0.05, 10]}
    with pytest.raises(InputError, match="“0,05” has a comma"):
        number_lists("--set", ["k=0,05"])


def refusal(tmp_path, text):
    (tmp_path / "model.yaml").write_text(text, encoding="utf-8")
    with pytest.raises(InputError) as caught:
        read_model(tmp_path / "model.yaml")
    return caught


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("structure: series(pump, pmup)", "“pmup”. Did you mean “pump”"),
        ("structure: serie(pump)", "Did you mean “series”"),
        ("structur: pump", "Did you mean “structure”"),
        ("structure: series(pump, valve", "ends too early"),
        ("structure: series(pump valve)", "“valve” was not expected"),
        ("structure: series()", "at least one input"),
        ("structure: k_of_n(4, 2 * pump, valve)", "k is 4.*which is 3"),
        ("structure: k_of_n(1.5, 2 * pump)", "whole number"),
        ("structure: k_of_n(pump, valve)", "“pump” is neither a number nor a parameter"),
        ("structure: 2 * pump", "how the 2 copies are joined"),
        ("structure: pump + valve", "no meaning in a structure"),
        ("structure: series(1e12 * pump)", "number of copies"),
        ("structure: and(pump, valve)", "word of fault trees"),
        ("failure: k_of_n(1, pump, valve)", "at_least"),
        ("failure: not(pump, valve)", "one input"),
        ("structure: standby(2 * pump, switch=98)", "probability.*98"),
        ("structure: parallel(2 * pump, switch=1)", "no option"),
        ("structure: network(link(in, a, pump), arc(out, a, valve))", "no way through.*a, in"),
        ("structure: network(link(in, out))", "two nodes"),
        ("structure: " + "series(" * 500 + "pump" + ")" * 500, "nest at most"),
        ("blocks: {x: 'series(pump, y)', y: x}\nstructure: x", "x → y → x"),
        ("blocks: {pump: valve}\nstructure: pump", "both a component and a block"),
        ("parameters: {a: b, b: a}\nstructure: pump", "depends on itself"),
        ("parameters: {a: 1 / 0}\nstructure: pump", "divides by zero"),
        ("parameters: {a: 9 ^ 9 ^ 9}\nstructure: pump", "finite"),
        ("parameters: {a: " + "9" * 400 + "}\nstructure: pump", "finite"),
        ("parameters: {a: abs(1)}\nstructure: pump", "no function named “abs”"),
        ("parameters: {a: valve.failure_rate}\nstructure: pump", "“life” is missing from “valve”"),
        ("parameters: {a: 10 000}\nstructure: pump", "plain number.*“10 000”"),
        ("parameters: {a: 99%}\nstructure: pump", "plain number.*“99%”"),
        ("  a: {life: {law: lognormal, mu: 500, sigma: 80}}\nstructure: a", "of the logarithm"),
        ("causes: {both: and(2 * pump)}\nstructure: parallel(2 * pump)", "would make new copies"),
        ("triggers: {and(2 * pump): valve}\nstructure: series(valve, 2 * pump)", "new copies"),
        ("repair: {crews: 0}\nstructure: pump", "whole number from 1"),
        ("repair: {priority: fofi}\nstructure: pump", "“priority” cannot be “fofi”"),
        ("repair: {priority: [pmp]}\nstructure: pump", "Did you mean “pump”"),
        ("loads: [{component: pump, factor: 2}]\nstructure: pump", "while_up"),
        ("triggers: {valve: [pumps]}\nstructure: pump", "Did you mean “pump”"),
        ("transitions: [[a, c, 1]]\nstates: {a: up, b: down}", "no state named “c”"),
        ("transitions: [[a, b, -1]]\nstates: {a: up, b: down}", "negative"),
        ("transitions: [[a, b, 0,5]]\nstates: {a: up, b: down}", "point for decimals"),
        ("repair: {crews: 1}\nstates: {a: up}", "no effect on a state graph"),
    ],
)
def test_a_fault_in_the_system(tmp_path, line, message):
    assert refusal(tmp_path, PARTS + line).match(f"model.yaml, line 4: .*{message}")


@pytest.mark.parametrize(
    ("component", "message"),
    [
        ("{life: {rate: 1}, repiar: {rate: 1}}", "Did you mean “repair”"),
        ("{reliability: 95}", "write 0.95"),
        ("{probability: -0.1}", "from 0 to 1"),
        ("{reliability: 0,95}", "decimal comma"),
        ("{reliability: true}", "finite number"),
        ("{reliability: 0.9, life: {rate: 1}}", "exactly one"),
        ("{}", "exactly one"),
        ("0.9", "keys with values"),
        ("{life: 1000}", "Say what “1000” is"),
        ("{life: {rate: -1}}", "negative"),
        ("{life: {rate: .inf}}", "finite"),
        ("{life: {rate: [3, 1]}}", "lowest, highest"),
        ("{life: {rate: 1, mean: 1}}", "exactly one"),
        ("{life: {reliability: 0.9}}", "“reliability” with “at”"),
        ("{life: {shape: 2, scale: 10}}", "“shape”.*“law”"),
        ("{life: {law: wiebull}}", "Did you mean “weibull”"),
        ("{life: {law: weibull, scale: 5}}", "“shape” is missing"),
        ("{life: {law: weibull, shape: 0, scale: 5}}", "above 0"),
        ("{life: {law: weibull, shape: 2, scale: 5}, factors: [2]}", "only to an exponential"),
        ("{life: {rate: e.failure_rate}}", "depends on itself"),
        ("{life: {rate: 1}, repair: {rate: 0}}", "never ends"),
        ("{life: {data: missing.csv}}", "“missing.csv” was not found"),
        ("{life: {data: model.yaml, shet: A}}", "Did you mean “sheet”"),
    ],
)
def test_a_fault_in_a_component(tmp_path, component, message):
    text = f"structure: e\ncomponents:\n  e: {component}\n"
    assert refusal(tmp_path, text).match(f"model.yaml, line 3: .*{message}")


def test_a_model_made_in_python_is_placed_by_its_keys():
    with pytest.raises(InputError, match=r"^components\.e\.reliability: .*but is 2\."):
        make_model(components={"e": {"reliability": 2}}, structure="e")


def test_bad_requests():
    model = make_model(
        parameters={"n": 2}, components={"e": {"life": {"rate": 1}}}, structure="standby(n * e)"
    )
    with pytest.raises(InputError, match="do not affect one another"):
        solve(model, method="exact")
    with pytest.raises(InputError, match="not negative"):
        solve(model, -1)
    with pytest.raises(InputError, match="Did you mean “markov”"):
        solve(model, method="markof")
    with pytest.raises(InputError, match="no parameter named “m”"):
        sweep(model, {"m": [1, 2]})
    with pytest.raises(InputError, match="1000 runs"):
        sweep(model, {"n": range(1, 2000)})


def test_blocks_nest_deeper_than_the_interpreter_s_stack():
    blocks = {f"b{i}": f"{('series', 'parallel')[i % 2]}(1 * e, b{i + 1})" for i in range(1500)}
    model = make_model(
        components={"e": {"reliability": 0.9}}, blocks=blocks | {"b1500": "e"}, structure="b0"
    )
    assert solve(model).points[0].reliability.value == pytest.approx(0.81 / 0.91)


def test_a_race_of_orders_ends_in_the_same_answer(monkeypatch):
    rng = random.Random(4)
    monkeypatch.setattr(compiling, "_RACE_BUDGETS", (-1, 4, 8))
    for _ in range(25):
        model, (items, states, is_down) = random_model(rng, coherent=False)
        exact = state_chances(states, [model.failed[name] for name, _ in items])[is_down].sum()
        found = solve(make_model(**model.keys())).points[0].unreliability.value
        assert found == pytest.approx(exact)


def test_a_diagram_deeper_than_a_small_native_stack():
    count, q = 700, 0.05
    pairs = ", ".join(f"parallel(e{i}, e{i + 1})" for i in range(count - 1))
    components = {f"e{i}": {"probability": q} for i in range(count)}
    up, down = 1 - q, q
    for _ in range(count - 1):
        up, down = (up + down) * (1 - q), up * q
    result = solve(make_model(components=components, structure=f"series({pairs})"))
    assert result.points[0].reliability.value == pytest.approx(up + down)
    assert result.cut_sets.count == count - 1


@pytest.mark.parametrize(
    "structure",
    [
        "k_of_n(5, 1e6 * a, 1e6 * b)",
        "k_of_n(9000, 9000 * a, 9000 * b)",
        "network({})".format(
            ", ".join(
                f"link({x}, {y}, 1 * a)"
                for x in ("in", *range(70))
                for y in ("out", *range(100, 170))
            )
        ),
    ],
    ids=["variables", "nodes", "frontier"],
)
def test_sizes_past_the_limits_are_refused(structure):
    components = {"a": {"reliability": 0.9}, "b": {"reliability": 0.8}}
    with pytest.raises(TooLargeError, match=r"limit|more than"):
        solve(make_model(components=components, structure=structure))

"""Each format of model file."""

import math
from pathlib import Path

import openpyxl
import pytest

from relstats.examples.model_form import write_form
from relstats.laws import Exponential
from relstats.messages import InputError
from relstats.report.language import wording_for
from relstats.system.files import read_model
from relstats.system.plant import expand
from relstats.system.solving import solve

SAMPLES = Path(__file__).parent / "samples"
TREE = (SAMPLES / "tree.xml").read_text()


def written(folder, text, name="model.yaml"):
    (folder / name).write_text(text, encoding="utf-8")
    return folder / name


def workbook(folder, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(folder / "model.xlsx")
    return folder / "model.xlsx"


def codes(model):
    return {note.code for note in model.notes}


def test_names_as_engineers_write_them(tmp_path):
    text = """
components:
  Насос 1: {reliability: 0.9}
  P-101: {reliability: 0.8}
  P-101.A: {reliability: 0.7}
  3: {reliability: 0.6}
structure: SERIES(Насос 1; parallel(2 × P-101, P-101.A), «3», 3, 3 * 3)
"""
    found = solve(written(tmp_path, text)).points[0].reliability.value
    assert found == pytest.approx(0.9 * (1 - 0.04 * 0.3) * 0.6**4)


def test_arithmetic(tmp_path):
    text = """
parameters:
  a: 2 * b ^ 2 - -1
  b: (1 + 2) / 3 * 2
  c: -2 ^ 2 + 2 ^ 3 ^ 2
  d: max(ln(exp(3)), sqrt(4))
components: {e: {life: {rate: 1 / a}}}
structure: e
"""
    model = read_model(written(tmp_path, text))
    assert model.parameters == pytest.approx({"a": 9, "b": 2, "c": 508, "d": 3})
    assert read_model(tmp_path / "model.yaml", parameters={"b": 3}).components[
        "e"
    ].life == Exponential(1 / 19)


def test_a_log_in_another_unit_is_converted(tmp_path):
    written(tmp_path, '"Time, days"\n10\n30\n', "days.csv")
    written(tmp_path, '"Time, h"\n10\n30\n', "hours.csv")
    text = """
components:
  a: {life: {data: days.csv, law: exponential}}
  b: {life: {data: hours.csv, law: exponential}}
structure: series(a, b)
"""
    with pytest.raises(InputError, match=r"line 4.*mixed.*“a” has d.*“b” has h"):
        read_model(written(tmp_path, text))
    with pytest.raises(InputError, match="“d” cannot be converted to “km”"):
        read_model(written(tmp_path, text + "unit: km"))
    result = solve(written(tmp_path, text + "unit: часы"))
    assert result.mttf.value == pytest.approx(1 / (1 / 480 + 1 / 20))
    assert result.mttf.lower < result.mttf.value < result.mttf.upper < 480


def test_a_fitted_weibull_law_is_not_reduced_to_a_rate_in_silence(tmp_path):
    written(tmp_path, "time\n" + "\n".join(map(str, range(90, 111))), "worn.csv")
    text = """
components: {e: {life: {data: worn.csv, law: %s}}}
states: {good: up, bad: down}
transitions: [[good, bad, e.failure_rate]]
"""
    assert "law_reduced_to_rate" in codes(read_model(written(tmp_path, text % "weibull")))
    assert "all_laws_rejected" in codes(read_model(written(tmp_path, text % "exponential")))


@pytest.mark.parametrize(
    ("rest", "code"),
    [
        ("structure: a", "unused_components"),
        ("structure: series(a, b)\nrepair: {crews: 1}", "repair_rules_unused"),
        ("structure: series(b, parallel(2 * series(a, b)))", "copied_and_shared"),
        ("blocks: {x: 'and(a, b)'}\nstructure: x", "blocks_state_failure"),
        ("structure: series(b, k_of_n(2, a, a, a))", "name_repeated"),
        ("structure: network(link(in, out, a), link(in, x, b), link(X, out, b))", "idle_links"),
        ("structure: network(arc(in, out, a), arc(x, in, b), arc(x, out, b))", "idle_links"),
    ],
)
def test_likely_slips_are_warned_of(tmp_path, rest, code):
    text = "components: {a: {reliability: 0.9}, b: {reliability: 0.8}}\n"
    assert codes(read_model(written(tmp_path, text + rest))) == {code}


@pytest.mark.parametrize(
    ("keys", "structure", "expected"),
    [
        ("factors: [1,5]", "a", {"comma_in_list"}),
        ("factors: [1.5, 2,5]", "a", {"comma_in_list"}),
        ("factors: [1.5,2,0.8]", "a", set()),
        ("factors: [1, 5]  # factors: [1,5]", "a", set()),
        ("dormancy: 0.2", "parallel(2 * a)", {"dormancy_unused"}),
        ("dormancy: 20", "standby(2 * a)", {"dormancy_above_one"}),
        ("dormancy: 1", "standby(2 * series(a))", set()),
    ],
)
def test_slips_in_a_component_are_warned_of(tmp_path, keys, structure, expected):
    text = f"components:\n  a:\n    life: {{rate: 1}}\n    {keys}\nstructure: {structure}"
    assert codes(read_model(written(tmp_path, text))) == expected


def test_repair_times_are_found_beside_the_lives(tmp_path):
    written(tmp_path, "Наработка, ч;Время восстановления, ч\n100;2\n250;4\n400;3\n", "log.csv")
    law = "{data: log.csv, law: exponential}"
    text = f"components: {{a: {{life: {law}, repair: {law}}}}}\nstructure: a"
    component = read_model(written(tmp_path, text)).components["a"]
    assert (component.life.mean, component.repair.mean) == pytest.approx((250, 3))
    written(tmp_path, "Наработка\n100\n250\n400\n", "log.csv")
    with pytest.raises(InputError, match=r"line 1.*no repair times"):
        read_model(tmp_path / "model.yaml")


def test_advice_on_a_log_is_put_in_the_model_s_terms(tmp_path):
    written(tmp_path, "installed,failed\n01/02/2020,03/04/2021\n05/06/2020,07/08/2021\n", "log.csv")
    with pytest.raises(InputError, match=r"--dates.*keys beside “data”"):
        read_model(written(tmp_path, "components: {a: {life: {data: log.csv}}}\nstructure: a"))


@pytest.mark.parametrize("name", ["model.yaml", "model.dft"])
def test_damaged_text_is_refused_without_an_option_that_does_not_exist(tmp_path, name):
    (tmp_path / name).write_bytes("\ufeffНасосная станция\nимя".encode() + b"\xff")
    with pytest.raises(InputError, match=r"line 2: the text cannot be read[^-]*UTF-8.$"):
        read_model(tmp_path / name)


def test_a_load_inside_copies_refers_to_its_own_copy(tmp_path):
    text = """
components: {a: {life: {rate: 1}}, b: {life: {rate: 1}}}
structure: series(2 * parallel(a, b))
loads: [{component: a, factor: 2, while_down: b}]
"""
    plant = expand(read_model(written(tmp_path, text)))
    pairs = [
        (plant.vertices[load.item].label, plant.vertices[load.condition].label)
        for load in plant.loads
    ]
    assert pairs == [("a[1]", "b[1]"), ("a[2]", "b[2]")]
    with pytest.raises(InputError, match="“a”, which exists only as copies"):
        expand(read_model(written(tmp_path, text + "causes: {first: a}")))


def test_open_psa():
    q = -math.expm1(-0.1)
    result = solve(SAMPLES / "tree.xml", 100)
    assert result.points[0].reliability.value == pytest.approx(0.99 * (1 - 3 * q**2 + 2 * q**3))
    assert (result.cut_sets.count, result.model.components["pipe"].label) == (4, "Pipe bursts")
    serviced = solve(read_model(SAMPLES / "tree.xml", parameters={"maintenance": 1}), 100)
    assert serviced.points[0].reliability.value == pytest.approx(0.99 * (1 - q) * (1 - q**2))
    assert {cut.components for cut in serviced.cut_sets.top} == {("p1",), ("pipe",), ("p2", "p3")}
    assert (
        solve(read_model(SAMPLES / "tree.xml", top="in_service"), 1).points[0].reliability.value
        == 1
    )


@pytest.mark.parametrize(
    ("gate", "expected"),
    [("nand", 0.98), ("nor", 0.72), ("xor", 0.26), ("iff", 0.74), ("imply", 0.92)],
)
def test_open_psa_connectives(tmp_path, gate, expected):
    text = f"""<opsa-mef><define-fault-tree name="t">
<define-gate name="g"><{gate}><event name="a"/><event name="b"/></{gate}></define-gate>
<define-basic-event name="a"><float value="0.1"/></define-basic-event>
<define-basic-event name="b"><float value="0.2"/></define-basic-event>
</define-fault-tree></opsa-mef>"""
    found = solve(written(tmp_path, text, "tree.xml")).points[0].unreliability.value
    assert found == pytest.approx(expected)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('<float value="0.01"/>', "<Weibull/>", "line 26: <Weibull> is not supported"),
        ("<model-data>", '<define-CCF-group name="c"/><model-data>', "<define-CCF-group> is not"),
        ('value="0.01"', 'value="1.5"', "line 26.*1.5"),
        ('value="0.01"', 'value="0,01"', "0,01"),
        ('<gate name="pumps"/>', '<gate name="pmups"/>', "line 6.*Did you mean “pumps”"),
        ('<event name="p2"/>', '<gate name="top"/>', "contains itself"),
        ('min="2"', 'min="4"', "line 11.*k is 4"),
        ('<define-basic-event name="p2">', '<define-basic-event name="p1">', "defined twice"),
        ('unit="hours-1"', 'unit="demands"', "demands"),
        ("</opsa-mef>", "", "not well formed"),
        ("<opsa-mef>", '<!DOCTYPE a [<!ENTITY b "c">]><opsa-mef>', "entities"),
    ],
)
def test_what_open_psa_refuses(tmp_path, old, new, message):
    with pytest.raises(InputError, match=message):
        read_model(written(tmp_path, TREE.replace(old, new), "tree.xml"))


@pytest.mark.parametrize("lang", ["en", "ru", "uk"])
def test_the_example_workbook_reads_back_in_every_language(tmp_path, lang):
    write_form(tmp_path / "model.xlsx", wording_for(lang), filled=True)
    model = read_model(tmp_path / "model.xlsx")
    assert (model.fits[0].fit.sample.size, model.fits[0].fit.sample.failures) == (14, 10)
    assert (model.fits[0].unit, model.files) == ("h", (tmp_path / "model.xlsx",))
    assert model.components["roller"].life.rate == pytest.approx(1.2e-6)
    assert "unused_sheets" not in codes(model)


@pytest.mark.parametrize("lang", ["en", "ru", "uk"])
def test_the_blank_workbook_can_be_filled_in(tmp_path, lang):
    path = tmp_path / "model.xlsx"
    write_form(path, wording_for(lang))
    with pytest.raises(InputError, match="exactly one of “structure”"):
        read_model(path)
    book = openpyxl.load_workbook(path)
    settings, components = book.worksheets[:2]
    settings["B5"] = "parallel(2 * fan)"
    components["A2"], components["E2"], components["R2"] = "fan", "0,0005", 3
    book.save(path)
    result = solve(path)
    assert result.mttf.value == pytest.approx(3000)
    assert list(result.model.components["fan"].costs.values()) == [3]
    assert not result.notes


def test_titles_may_stand_above_the_headers(tmp_path):
    components = [["Table 2"], [], [None, "Pumps"], ["Component", "Mean life"], ["a", 70]]
    model = [["Station 4"], ["Key", "Value"], ["Structure", "a"]]
    path = workbook(tmp_path, Model=model, Components=components)
    assert solve(path).mttf.value == pytest.approx(70)
    with pytest.raises(InputError, match=r"“Triggers”, row 1.*not a key"):
        read_model(workbook(tmp_path, Model=model, Components=components, Triggers=[["a: b"]]))


def test_a_state_graph_in_a_russian_workbook(tmp_path):
    path = workbook(
        tmp_path,
        Модель=[["Ключ", "Значение"], ["Название", "Граф"]],
        Состояния=[["Имя", "Работоспособность"], [0, "работоспособно"], [1, "неработоспособно"]],
        Переходы=[["Из", "В", "Интенсивность"], [0, 1, 1], [1, 0, "6 / 2"]],
        Нагрузка=[["?"]],
    )
    result = solve(path)
    assert result.steady.availability.value == pytest.approx(0.75)
    assert codes(result.model) == {"unused_sheets"}


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([["Component", "Failure rat"], ["a", 1]], "row 1.*Did you mean “Failure rate”"),
        (
            [["Component", "Failure rate"], ["a", -1]],
            "“Components”, row 2, column “Failure rate”.*-1",
        ),
        ([["Component", "Failure rate"], ["a", "=1/2"]], "row 2.*no stored value"),
        ([["Component", "Failure rate"], ["a", "1,234"]], "row 2.*comma"),
        ([["Component", "Failure rate"], ["a", 1], ["a", 2]], "row 3.*twice"),
        ([["Component", "Failure rate"], [None, 1]], "row 2.*“Component”"),
        ([["Component", "Failure rate"], ["a", 1, 5]], "column “C”.*no header"),
        ([["Component", "Life: other keys"], ["a", "rate: 1,5"]], "point for decimals"),
        ([["Component", "Log"], ["a", "Pumps"]], "row 2.*“Pumps” is neither a sheet"),
        ([["Component", "Log"], ["a", "pumps.csv"]], "“pumps.csv” was not found"),
        ([["Component", "Failure rate"], ["b", 1]], "“Model”, row 2.*named “a”"),
    ],
)
def test_a_workbook_s_faults_are_placed(tmp_path, rows, message):
    path = workbook(tmp_path, Model=[["Key", "Value"], ["Structure", "a"]], Components=rows)
    with pytest.raises(InputError, match=message):
        read_model(path)

"""LibreOffice works every formula out afresh, and must get our numbers."""

import re
from copy import deepcopy
from types import SimpleNamespace

import pytest

from relstats.laws import LAWS
from relstats.report.files import write_report
from tests.report.analyses import ALONE, CASES, analysis
from tests.report.office import contents_of, formulas_in, recalculated, values_of

TYPED_TIME, TYPED_SHARE = 1234.5, 0.025
TYPED = {"Operating time t": TYPED_TIME, "Share of failed units (10% gives B10)": TYPED_SHARE}


@pytest.fixture(scope="module")
def workbooks(tmp_path_factory):
    folder = tmp_path_factory.mktemp("workbooks")
    paths = {name: write_report(analysis(name), folder / f"{name}.xlsx") for name in CASES}
    paths["in Ukrainian"] = write_report(analysis("two groups"), folder / "uk.xlsx", "uk")
    contents = {name: contents_of(path) for name, path in paths.items()}
    contents = {name: sheets for name, sheets in contents.items() if formulas_in(sheets)}
    contents["typed in"] = deepcopy(contents["complete"])
    for row in contents["typed in"]["Calculator"]:
        if row[0] in TYPED:
            row[next(at for at in range(1, len(row)) if row[at])] = TYPED[row[0]]
    computed = recalculated(list(contents.values()), folder)
    return {
        name: SimpleNamespace(
            formulas=formulas_in(sheets),
            stored=values_of(paths[name]) if name in paths else None,
            computed=values,
        )
        for (name, sheets), values in zip(contents.items(), computed, strict=True)
    }


def test_every_formula_gives_the_value_stored_with_it(workbooks):
    checked = [
        (name, sheet, formula, book.stored[sheet][row][column], book.computed[sheet][row][column])
        for name, book in workbooks.items()
        for sheet, row, column, formula in book.formulas
        if book.stored
    ]
    assert len(checked) > 10_000
    assert not [row for row in checked if row[4] != pytest.approx(row[3], rel=1e-8, abs=1e-13)]


@pytest.mark.parametrize("name", ["grouped", *(f"only {law}" for law in ALONE)])
def test_the_working_is_formulas(workbooks, name):
    def has(sheet, words):
        return any(words in cell[3] for cell in workbooks[name].formulas if cell[0] == sheet)

    assert has("Data", "SUMPRODUCT")
    assert has("Data", "T.INV")
    assert has("Intervals", "Data!")
    assert has("Tests", "Fits!")
    assert has("Tests", "CHISQ.DIST.RT")
    assert has("Tests", "MAX('Kolmogorov working'!")
    assert has("Kolmogorov working", "Fits!")


def test_newer_functions_have_the_prefix_that_excel_needs(workbooks):
    formulas = {cell[3] for workbook in workbooks.values() for cell in workbook.formulas}
    names = {name for formula in formulas for name in re.findall(r"([\w.]+)\(", formula)}
    dotted = {name for name in names if "." in name}
    assert len(dotted) >= 8
    assert all(re.fullmatch(r"_xlfn\.[A-Z.]+", name) for name in dotted)


def test_the_calculator_answers_what_is_typed_for_every_law(workbooks):
    rows = {row[0]: row[1:5] for row in workbooks["typed in"].computed["Calculator"]}
    laws = [each.fit.law for each in analysis("complete").groups[0].lives.fits.values()]
    assert len(laws) == len(LAWS)
    for law in laws:
        figures = law.reliability, law.unreliability, law.hazard
        expected = [*(figure(TYPED_TIME) for figure in figures), law.quantile(TYPED_SHARE)]
        assert rows[str(law.title)] == pytest.approx(expected, rel=1e-8)


def test_the_handbook_belts_come_out_as_on_paper(workbooks):
    # 40 belts: mean 450, sd 144.115, and t(0.95, 39) = 1.684875.
    rows = {row[0]: row[1] for row in workbooks["grouped"].computed["Data"]}
    margin = 1.684875 * 144.11533842 / 40**0.5
    assert rows["Student's lower bound of the mean"] == pytest.approx(450 - margin)
    assert rows["Student's upper bound of the mean"] == pytest.approx(450 + margin)

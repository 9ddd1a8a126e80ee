"""LibreOffice works every formula out afresh, and must get our numbers."""

from types import SimpleNamespace

import pytest

from relstats.laws import LAWS
from relstats.report.files import write_report
from tests.report.analyses import ALONE, CASES, analysis
from tests.report.office import formula_cells, recalculated

TYPED_TIME, TYPED_SHARE = 1234.5, 0.025


@pytest.fixture(scope="module")
def workbooks(tmp_path_factory):
    folder = tmp_path_factory.mktemp("workbooks")
    paths = {name: write_report(analysis(name), folder / f"{name}.xlsx") for name in CASES}
    paths["in Ukrainian"] = write_report(analysis("two groups"), folder / "uk.xlsx", "uk")
    paths["typed in"] = write_report(analysis("complete"), folder / "typed.xlsx")

    def type_in(path, book):
        if path == paths["typed in"]:
            cells = [cell for row in book["Calculator"].iter_rows() for cell in row]
            time, share = (cell for cell in cells if not cell.protection.locked and cell.value)
            time.value, share.value = TYPED_TIME, TYPED_SHARE

    books = recalculated(list(paths.values()), folder, type_in)
    return {
        name: SimpleNamespace(formulas=formula_cells(path), computed=book)
        for (name, path), book in zip(paths.items(), books, strict=True)
    }


def test_every_formula_gives_the_value_stored_with_it(workbooks):
    checked = [
        (name, sheet, formula, stored, workbook.computed[sheet][row][column])
        for name, workbook in workbooks.items()
        for sheet, (row, column), formula, stored in workbook.formulas
        if name != "typed in"
    ]
    assert len(checked) > 10_000
    assert not [row for row in checked if row[4] != pytest.approx(row[3], rel=1e-8, abs=1e-13)]


@pytest.mark.parametrize("name", ["grouped", *(f"only {law}" for law in ALONE)])
def test_the_working_is_formulas(workbooks, name):
    def has(sheet, words):
        return any(words in cell[2] for cell in workbooks[name].formulas if cell[0] == sheet)

    assert has("Data", "SUMPRODUCT")
    assert has("Data", "T.INV")
    assert has("Intervals", "Data!")
    assert has("Tests", "Fits!")
    assert has("Tests", "CHISQ.DIST.RT")
    assert has("Tests", "MAX('Kolmogorov working'!")
    assert has("Kolmogorov working", "Fits!")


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

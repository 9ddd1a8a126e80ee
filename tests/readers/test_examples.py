"""The blank workbooks read back once they are filled in, in every language."""

import datetime as dt
from pathlib import Path

import openpyxl
import pytest

from relstats.examples.logs import EXAMPLES
from relstats.readers import EmptyLogError, ReadOptions, read_log
from relstats.report.language import wording_for
from tests.readers.seen import codes, lives

DATASETS = Path(__file__).parents[2] / "datasets"
FAILED, RUNNING = object(), object()


def day(number):
    return dt.datetime(2024, 1, number)


FILLED = {
    "lives": ([["01", 24, FAILED, "wear"], ["02", 72, RUNNING]], ([24], [72])),
    "intervals": ([[0, 24, 1], [72, None, 1]], ([(0, 24)], [72])),
    "dated_lives": ([["01", day(1), day(2)], ["02", day(1), None, day(4)]], ([24], [72])),
    "stoppages": (
        [["A", day(1), day(2)], ["A", day(3), day(4)], ["B", day(1), day(1)]],
        ([24], [72]),
    ),
    "events_by_age": ([["A", 24, FAILED], ["A", 96, RUNNING]], ([24], [72])),
}


def choices(sheet, cell):
    (rule,) = (rule for rule in sheet.data_validations.dataValidation if cell.coordinate in rule)
    return rule.formula1.strip('"').split(",")


@pytest.mark.parametrize("language", ["en", "ru", "uk"])
@pytest.mark.parametrize("layout", FILLED)
def test_a_blank_reads_back(tmp_path, layout, language):
    path = tmp_path / "log.xlsx"
    next(e for e in EXAMPLES if e.name == f"blank_{layout}").write(path, wording_for(language))
    with pytest.raises(EmptyLogError):
        read_log(path)
    rows, expected = FILLED[layout]
    book = openpyxl.load_workbook(path)
    sheet = book.worksheets[0]
    for number, row in enumerate(rows, sheet.max_row + 1):
        for column, value in enumerate(row, 1):
            cell = sheet.cell(number, column)
            is_choice = value in (FAILED, RUNNING)
            cell.value = choices(sheet, cell)[value is RUNNING] if is_choice else value
    book.save(path)
    log = read_log(path)
    assert (log.reading.layout, lives(log), log.unit) == (layout, expected, "h")
    assert not codes(log) & {"role_assumed", "sheet_chosen", "status_values"}
    if layout == "lives":
        assert log.groups[0].sample.mode.tolist() == ["wear", ""]
        units = []
        for label in choices(sheet, sheet["B5"]):
            sheet["B5"] = label
            book.save(path)
            units.append(read_log(path).unit)
        assert units == ["h", "d", "month", "y", "min", "km", "mi", "cycles"]


def test_the_worked_logs():
    period = ReadOptions(since="2022-01-01", until="2025-01-01")
    (pumps,) = read_log(DATASETS / "pump_stoppages.csv", period).groups
    assert pumps.up_time + pumps.down_time == pytest.approx(6 * 1096 * 24)
    assert len(read_log(DATASETS / "truck_repairs.csv").groups[0].events.assets) == 12
    bearings = read_log(DATASETS / "bearings_ru.xlsx")
    assert (bearings.groups[0].sample.size, bearings.unit, codes(bearings)) == (
        36,
        "h",
        {"columns_unused"},
    )

"""LibreOffice as a second opinion on a workbook."""

import io
import os
import shutil
import subprocess

import openpyxl
import pytest
from python_calamine import CalamineWorkbook


def require(program):
    found = shutil.which(program)
    if found is None:
        if os.environ.get("CI"):
            pytest.fail(f"{program} must be installed where CI runs")
        pytest.skip(f"{program} is not installed")
    return found


def recalculated(paths, folder, edit=None):
    """The workbooks as LibreOffice computes them, once every stored result has been dropped."""
    stripped = []
    for number, path in enumerate(paths):
        # openpyxl keeps formulas but not their values, so LibreOffice has nothing to copy.
        book = openpyxl.load_workbook(path)
        if "Chart data" in book:
            del book["Chart data"]
        if edit:
            edit(path, book)
        stripped.append(folder / f"stripped-{number}.xlsx")
        book.save(stripped[-1])
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [require("soffice"), profile, "--headless", "--convert-to", "xlsx"]
    subprocess.run(
        [*command, "--outdir", folder / "computed", *stripped],
        check=True,
        capture_output=True,
        timeout=300,
    )
    return [values_of(folder / "computed" / path.name) for path in stripped]


def formula_cells(path):
    """(sheet, (row, column), formula, stored value) for every formula of a workbook."""
    values = values_of(path)
    return [
        (sheet.title, place, cell.value, values[sheet.title][place[0]][place[1]])
        for sheet in openpyxl.load_workbook(io.BytesIO(path.read_bytes()), read_only=True)
        for row in sheet.iter_rows()
        for cell in row
        if cell.data_type == "f" and (place := (cell.row - 1, cell.column - 1))
    ]


def values_of(path):
    """The rows of each sheet."""
    with CalamineWorkbook.from_path(path) as book:
        sheets = map(book.get_sheet_by_name, book.sheet_names)
        return {sheet.name: sheet.to_python(skip_empty_area=False) for sheet in sheets}

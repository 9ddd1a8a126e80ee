"""LibreOffice as a second opinion on a workbook."""

import os
import shutil
import subprocess

import openpyxl
import pytest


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
    return [
        openpyxl.load_workbook(folder / "computed" / path.name, data_only=True) for path in stripped
    ]


def formula_cells(path):
    """(sheet, address, formula, stored value) for every formula of a workbook."""
    values = openpyxl.load_workbook(path, data_only=True)
    return [
        (sheet.title, cell.coordinate, cell.value, values[sheet.title][cell.coordinate].value)
        for sheet in openpyxl.load_workbook(path)
        for row in sheet.iter_rows()
        for cell in row
        if cell.data_type == "f"
    ]

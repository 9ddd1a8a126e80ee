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
        if os.environ.get("RELSTATS_REQUIRE_TOOLS"):
            pytest.fail(f"{program} is required, but is not installed")
        pytest.skip(f"{program} is not installed")
    return found


def contents_of(path):
    """The rows of each sheet, with the text of each formula in place of its value."""
    book = openpyxl.load_workbook(io.BytesIO(path.read_bytes()), read_only=True)
    return {
        sheet.title: [
            [None if cell.data_type == "s" and cell.value[0] == "=" else cell.value for cell in row]
            for row in sheet.iter_rows()
        ]
        for sheet in book
        if sheet.title != "Chart data"
    }


def values_of(path):
    with CalamineWorkbook.from_path(path) as book:
        sheets = map(book.get_sheet_by_name, book.sheet_names)
        return {sheet.name: sheet.to_python(skip_empty_area=False) for sheet in sheets}


def formulas_in(contents):
    return [
        (sheet, row, column, cell)
        for sheet, rows in contents.items()
        for row, cells in enumerate(rows)
        for column, cell in enumerate(cells)
        if isinstance(cell, str) and cell.startswith("=")
    ]


def _working_sheets(contents):
    """Those that hold a formula or feed one. LibreOffice's time goes by the sheet."""
    formulas = formulas_in(contents)
    own = {sheet for sheet, *_ in formulas}
    text = " ".join(formula for *_, formula in formulas).replace("'", "")
    return {
        name: rows
        for name, rows in contents.items()
        if name in own or name.replace("'", "") + "!" in text
    }


def recalculated(all_contents, folder):
    """The values that LibreOffice finds for bare copies, which hold no result to fall back on."""
    paths = [folder / f"bare-{number}.xlsx" for number in range(len(all_contents))]
    for contents, path in zip(all_contents, paths, strict=True):
        book = openpyxl.Workbook(write_only=True)
        for name, rows in _working_sheets(contents).items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        book.save(path)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [require("soffice"), profile, "--headless", "--convert-to", "xlsx"]
    subprocess.run(
        [*command, "--outdir", folder / "computed", *paths],
        check=True,
        capture_output=True,
        timeout=600,
    )
    return [values_of(folder / "computed" / path.name) for path in paths]

"""The blank workbook, filled in as a user would."""

import openpyxl

from relstats.examples.acceptance_form import write_form
from relstats.report.language import wording_for


def filled_form(path, values, log=(), boundaries=(), lang="en"):
    write_form(path, wording_for(lang))
    book = openpyxl.load_workbook(path)
    cells = {row[1].value: row[2] for row in book.worksheets[0].iter_rows()}
    for key, value in values.items():
        cells[key].value = value
    for sheet, rows in zip(book.worksheets[1:], (log, boundaries), strict=True):
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path

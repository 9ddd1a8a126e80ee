"""The workbook: a sheet for each section, true numbers, live formulas and Excel's own charts."""

import io

from relstats.data.progress import report_progress
from relstats.messages import msg
from relstats.report.document import Document
from relstats.report.language import Language
from relstats.report.writers.typesetting import maker
from relstats.report.writers.xlsx.book import Book
from relstats.report.writers.xlsx.charts import ChartMaker
from relstats.report.writers.xlsx.sheet import SheetWriter


def render(document: Document, language: Language) -> bytes:
    content = io.BytesIO()
    book = Book(content, language, language.say(document.footer or document.title))
    book.workbook.set_properties({"title": language.say(document.title), "comments": maker()})
    sections = [section for section in document.sections if section.blocks]
    sheets = [book.add_sheet(section.title) for section in sections]
    charts = ChartMaker(book)
    for number, (section, sheet) in enumerate(zip(sections, sheets, strict=True)):
        report_progress(msg("Writing the report"), number, len(sections))
        writer = SheetWriter(book, sheet, section, charts)
        if number:
            writer.write(section.title, None)
        else:
            writer.write(document.title, document.subtitle)
    book.close()
    return content.getvalue()

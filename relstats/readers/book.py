"""Any table file as a book of sheets. Its kind is told by its content, never by its name."""

import io
import os
import re
from collections.abc import Iterator, Sequence
from functools import partial

from relstats.messages import InputError, Place, msg, nearest_spelling
from relstats.readers.cells import Decimal, Sheet
from relstats.readers.encoding import find_encoding
from relstats.readers.files import FilePath, read_bytes
from relstats.readers.formats.source import SheetSource, loaded, refusing_damage
from relstats.readers.vocabulary import label_key

_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_BARE_XLS = (b"\x09\x00\x04\x00", b"\x09\x02\x06\x00", b"\x09\x04\x06\x00", b"\x09\x08")
_EXCEL_XML = b"urn:schemas-microsoft-com:office:spreadsheet"
_FLAT_ODS = b"application/vnd.oasis.opendocument.spreadsheet"
_HEAD_BYTES = 20_000


class Book:
    """A text file or a DataFrame is a book of one sheet, which has no name."""

    def __init__(self, file: str | None, sources: Sequence[SheetSource]) -> None:
        self.file = file
        self.sources = sources

    @property
    def names(self) -> list[str]:
        return [source.name for source in self.sources if source.name is not None]

    def sheets(self) -> Iterator[Sheet]:
        return (source.load() for source in self.sources)

    def sheet(self, name: str) -> Sheet:
        """The sheet with this name, whatever its case, or else with this number."""
        if not self.names:
            problem = msg("there are no sheets here, so “{name}” cannot be chosen.", name=name)
            raise InputError(problem, Place(self.file))
        found = [source for source in self.sources if source.name == name] or [
            source for source in self.sources if label_key(source.name or "") == label_key(name)
        ]
        found = found or [s for n, s in enumerate(self.sources, 1) if str(n) == name]
        if not found:
            hint = nearest_spelling(name, self.names)
            problem = msg("there is no sheet “{name}”. {hint}", name=name, hint=hint)
            raise InputError(problem, Place(self.file))
        return found[0].load()


def open_book(
    source: object,
    encoding: str | None = None,
    separator: str | None = None,
    decimal: Decimal | None = None,
) -> Book:
    """Open a path or a DataFrame. The other arguments matter for text files alone."""
    if not isinstance(source, str | os.PathLike):
        from relstats.readers.formats.frame import frame_sheet

        return Book(None, [loaded(frame_sheet(source))])
    file, content = os.fspath(source), read_bytes(source)
    if content.startswith((_ZIP, _COMPOUND_FILE, *_BARE_XLS)):
        with refusing_damage(Place(file)):
            return Book(file, _binary_sheets(content, file))
    if content.startswith(b"%PDF"):
        raise _not_a_table(file)
    head = _markup_head(content)
    found = find_encoding(content, encoding or _declared_encoding(content, head), Place(file))
    if head:
        with refusing_damage(Place(file)):
            return Book(file, _markup_sheets(content.decode(found.name), head, file))
    from relstats.readers.formats.delimited import text_sheet

    return Book(file, [loaded(text_sheet(content, found, file, separator, decimal))])


def is_workbook(path: FilePath) -> bool:
    """Whether a file is a spreadsheet's own, and not text, YAML or some other XML."""
    content = read_bytes(path)
    head = _markup_head(content)
    is_binary = content.startswith((_ZIP, _COMPOUND_FILE, *_BARE_XLS))
    return is_binary or _EXCEL_XML in head or _FLAT_ODS in head


def _binary_sheets(content: bytes, file: str) -> list[SheetSource]:
    if not content.startswith(_ZIP):
        from relstats.readers.formats.xls import xls_sheets

        return xls_sheets(content, file)
    from relstats.readers.formats.archive import open_archive

    archive = open_archive(content, Place(file))
    members = {name.replace("\\", "/").lower() for name in archive.namelist()}
    if "xl/workbook.xml" in members:
        from relstats.readers.formats.xlsx import xlsx_sheets

        return xlsx_sheets(content, archive, file)
    if "content.xml" in members:
        from relstats.readers.formats.ods import ods_sheets

        return ods_sheets(partial(archive.open, "content.xml"), file)
    raise _not_a_table(file)


def _markup_head(content: bytes) -> bytes:
    """The start of an XML or HTML file as ASCII, and nothing for any other file."""
    head = content[:_HEAD_BYTES].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    return head if re.match(rb"<[?!a-zA-Z][^<>]*>", head) else b""


def _declared_encoding(content: bytes, head: bytes) -> str | None:
    match = re.search(rb"""(?:encoding|charset)=["']?([\w-]+)""", head[:2000])
    name = match[1].decode() if match else "utf"
    try:
        # Exports often say UTF-8 and are not, so that claim is put to the usual test.
        return None if name.lower().startswith("utf") or not content.decode(name) else name
    except (LookupError, UnicodeError):
        return None


def _markup_sheets(text: str, head: bytes, file: str) -> list[SheetSource]:
    if re.search(rb"<(?:html|body)\b", head, re.IGNORECASE) or head[:6].lower() == b"<table":
        from relstats.readers.formats.web_table import html_sheets

        return html_sheets(text, file)
    utf8 = re.sub(r"^\s*<\?xml[^>]*>", "", text).lstrip().encode()
    if _EXCEL_XML in head:
        from relstats.readers.formats.excel_xml import excel_xml_sheets

        return excel_xml_sheets(utf8, file)
    if _FLAT_ODS in head:
        from relstats.readers.formats.ods import ods_sheets

        return ods_sheets(partial(io.BytesIO, utf8), file)
    raise _not_a_table(file)


def _not_a_table(file: str) -> InputError:
    return InputError(
        msg("this kind of file cannot be read. Save the table as .xlsx or .csv."), Place(file)
    )

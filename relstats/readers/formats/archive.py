"""The zip archives and XML that modern workbooks are made of, opened within the limits."""

import io
import zipfile
from collections.abc import Callable, Iterator
from typing import IO
from xml.etree.ElementTree import Element, iterparse

from defusedxml import DefusedXmlException, ElementTree

from relstats.messages import InputError, Place, msg
from relstats.readers import limits


def open_archive(content: bytes, place: Place) -> zipfile.ZipFile:
    archive = zipfile.ZipFile(io.BytesIO(content))
    if sum(entry.file_size for entry in archive.infolist()) > limits.UNPACKED_BYTES:
        raise InputError(
            msg(
                "the workbook unpacks to more than the limit of {limit} MB. Save the log alone, "
                "as CSV.",
                limit=limits.UNPACKED_BYTES // limits.MEGABYTE,
            ),
            place,
        )
    return archive


def xml_events(open_stream: Callable[[], IO[bytes]], place: Place) -> Iterator[tuple[str, Element]]:
    """The start and the end of each element. A document that declares entities is refused."""
    # Entities are declared before the root, so the slow, guarded parser need go no further.
    with open_stream() as stream:
        try:
            next(ElementTree.iterparse(stream, ("start",)))
        except DefusedXmlException:
            problem = msg("the file declares XML entities, which are not read. Save it as .xlsx.")
            raise InputError(problem, place) from None
    with open_stream() as stream:
        yield from iterparse(stream, ("start", "end"))


def local_name(tag: str) -> str:
    return tag.rpartition("}")[2]


def attributes(element: Element) -> dict[str, str]:
    """An element's attributes without their namespaces."""
    return {local_name(name): value for name, value in element.attrib.items()}

"""What a worker process is asked to do. Uploads stay in memory, and nothing else can be read."""

import json
import pickle
from collections.abc import Mapping
from dataclasses import dataclass
from importlib import import_module
from typing import Any

from relstats.data.progress import report_progress
from relstats.messages import msg
from relstats.readers.encoding import read_text
from relstats.readers.given import only_files
from relstats.readers.options import read_options
from relstats.readers.preview import preview_log
from relstats.report.documents import document_of
from relstats.report.files import render
from relstats.report.language import wording_for
from relstats.web.table_view import SHOWN_ROWS, TableView, table_view
from relstats.web.tasks import TASKS

Files = Mapping[str, bytes]


@dataclass(frozen=True)
class Report:
    """A finished run. `document` stays pickled until a worker writes it in another format."""

    lang: str
    html: bytes
    json: bytes
    document: bytes
    unread_files: tuple[str, ...]


def warm_up() -> None:
    """Load the slow libraries while the user is still choosing a file."""
    for name in ("life.analysis", "report.documents.analysis", "report.writers.html"):
        import_module(f"relstats.{name}")


def run(task: str, files: Files, main: str | None, values: Mapping[str, Any], lang: str) -> Report:
    with only_files(files):
        result = TASKS[task].perform(main, **values)
        report_progress(msg("Writing the report"))
        document = document_of(result)
        content = result.to_dict(wording_for(lang))
    read = {main, *(path.name for path in result.input_files())}
    text = json.dumps(content, ensure_ascii=False, allow_nan=False, indent=1)
    return Report(
        lang,
        render(document, "html", lang),
        text.encode(errors="backslashreplace"),
        pickle.dumps(document),
        tuple(name for name in files if name not in read),
    )


def write(document: bytes, file_format: str, lang: str) -> bytes:
    return render(pickle.loads(document), file_format, lang)


def preview(files: Files, main: str, values: Mapping[str, Any]) -> TableView:
    with only_files(files):
        return table_view(preview_log(main, read_options(values), SHOWN_ROWS))


def decode(files: Files, main: str) -> str:
    with only_files(files):
        return read_text(main)

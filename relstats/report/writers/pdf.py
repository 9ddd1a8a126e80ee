"""PDF, set by Typst from a fixed template. The report reaches it only as data."""

import json
import shutil
import tempfile
from dataclasses import asdict
from pathlib import Path

import matplotlib
import typst

from relstats.report.document import Document
from relstats.report.language import Language
from relstats.report.writers.typesetting import Medium, manuscript_of

_PAPER = Medium("svg", on_paper=True, most_rows=60)
_TEMPLATE = Path(__file__).parent / "templates" / "report.typ"


def render(document: Document, language: Language) -> bytes:
    manuscript = manuscript_of(document, language, _PAPER)
    with tempfile.TemporaryDirectory(prefix="relstats-") as name:
        folder = Path(name)
        pictures: list[Path] = []

        def stored(picture: bytes) -> str:
            pictures.append(folder / f"{len(pictures)}.svg")
            pictures[-1].write_bytes(picture)
            return pictures[-1].name

        text = json.dumps(asdict(manuscript), default=stored)
        (folder / "report.json").write_text(text, encoding="utf-8")
        source = shutil.copyfile(_TEMPLATE, folder / _TEMPLATE.name)
        # matplotlib's DejaVu fonts supply the signs that Typst's own lack.
        fonts = str(Path(matplotlib.get_data_path(), "fonts", "ttf"))
        content: bytes = typst.compile(str(source), root=name, font_paths=[fonts])
    return content

"""Reading the catalogues. They are read as they are kept, so there is nothing to compile."""

from collections.abc import Mapping
from functools import cache
from pathlib import Path

from babel.messages.pofile import read_po

FOLDER = Path(__file__).parent
TRANSLATED = ("ru", "uk")

AREAS: dict[str, tuple[str, ...]] = {
    "core": ("",),
    "report": ("report/",),
    "life": ("life/",),
    "readers": ("readers/", "examples/logs"),
    "acceptance": (
        "acceptance/",
        "cli/commands/plan",
        "cli/commands/accept",
        "report/documents/plan",
        "report/documents/verdict",
        "report/documents/acceptance",
        "examples/acceptance",
    ),
    "system": (
        "system/",
        "cli/commands/system",
        "cli/commands/allocate",
        "report/documents/system",
        "report/documents/allocation",
        "examples/systems",
        "examples/model_form",
    ),
    "dynamic": ("system/dynamic", "report/documents/system/dynamic", "examples/state_graphs"),
    "web": ("web/", "cli/commands/serve"),
}
"""How the paths of each area's source begin. The longest match wins."""

Key = tuple[str, str | None]
"""An English template, and its plural if it has one."""

Forms = tuple[str, ...]


@cache
def translations(language: str) -> Mapping[Key, Forms]:
    return merged(language)


def merged(language: str) -> dict[Key, Forms]:
    """All areas together. Where two hold one message, the earlier area's translation is used."""
    return {key: forms for area in reversed(AREAS) for key, forms in read(language, area).items()}


def read(language: str, area: str) -> dict[Key, Forms]:
    """The finished translations of one catalogue."""
    path = catalogue_path(language, area)
    if not path.exists():
        return {}
    with path.open("rb") as file:
        catalogue = read_po(file, ignore_obsolete=True, abort_invalid=True)
    finished: dict[Key, Forms] = {}
    for entry in catalogue:
        key = (entry.id, None) if isinstance(entry.id, str) else (entry.id[0], entry.id[1])
        forms = (entry.string,) if isinstance(entry.string, str) else tuple(entry.string or ())
        if entry.id and forms and all(forms) and not entry.fuzzy:
            finished[key] = forms
    return finished


def catalogue_path(language: str, area: str) -> Path:
    return FOLDER / language / f"{area}.po"

"""Keeping the catalogues in step with the source."""

import ast
import hashlib
import io
from collections.abc import Iterator, Mapping
from pathlib import Path
from string import Formatter

from babel.messages.catalog import Catalog
from babel.messages.pofile import write_po

from relstats.report.translations.catalogues import (
    AREAS,
    FOLDER,
    TRANSLATED,
    Forms,
    Key,
    catalogue_path,
    merged,
)

PACKAGE = FOLDER.parent.parent
_TEMPLATE_COUNTS = {"msg": 1, "counted": 2}
_PLURAL_FORMS = 3
_HEADER = """\
# Model-made translations of relstats. The terms are those of docs/terms.md.
msgid ""
msgstr ""
"Language: {language}\\n"
"MIME-Version: 1.0\\n"
"Content-Type: text/plain; charset=utf-8\\n"
"Content-Transfer-Encoding: 8bit\\n"
"Plural-Forms: nplurals=3; plural=(n%10==1 && n%100!=11 ? 0 : "
"n%10>=2 && n%10<=4 && (n%100<12 || n%100>14) ? 1 : 2);\\n"

"""


def messages_of(area: str) -> dict[Key, str]:
    """Each message in an area's source, and the first file that holds it."""
    found: dict[Key, str] = {}
    for name in sorted(path.relative_to(PACKAGE).as_posix() for path in PACKAGE.rglob("*.py")):
        if area_of(name) == area:
            for key in messages_in(PACKAGE / name):
                found.setdefault(key, name)
    return found


def area_of(name: str) -> str:
    matches = [
        (len(start), area) for area in AREAS for start in AREAS[area] if name.startswith(start)
    ]
    return max(matches)[1]


def messages_in(path: Path) -> Iterator[Key]:
    tree = ast.parse(path.read_text(encoding="utf-8"))
    calls = [node for node in ast.walk(tree) if isinstance(node, ast.Call)]
    templates_taken = {
        name.asname or name.name: _TEMPLATE_COUNTS[name.name]
        for node in ast.walk(tree)
        if isinstance(node, ast.ImportFrom)
        for name in node.names
        if name.name in _TEMPLATE_COUNTS
    }
    for call in sorted(calls, key=lambda call: (call.lineno, call.col_offset)):
        count = templates_taken.get(getattr(call.func, "id", ""), 0)
        if not count:
            continue
        texts = [str(part.value) for part in call.args[:count] if isinstance(part, ast.Constant)]
        if len(texts) != count:
            raise ValueError(f"{path}:{call.lineno}: a template must be a literal string")
        signs = "".join(words for words, *_ in Formatter().parse(texts[0]))
        if "“" in signs or any(sign.isalpha() for sign in signs):
            yield texts[0], texts[1] if count == 2 else None


def fault_in(key: Key, forms: Forms | None) -> str | None:
    """What is wrong with a translation, if anything."""
    if not forms or not all(forms):
        return "not translated"
    expected = 1 if key[1] is None else _PLURAL_FORMS
    if len(forms) != expected:
        return f"needs {expected} forms, but has {len(forms)}"
    wanted = _fields(key[0]) | _fields(key[1] or "")
    for form in forms:
        try:
            given = _fields(form)
        except ValueError as error:
            return str(error)
        # The first form serves 21 and 31 too, so it may need a count where English has none.
        if not wanted <= given <= wanted | ({"count:"} if key[1] else set()):
            return f"has the fields {sorted(given)}, but needs {sorted(wanted)}"
    return None


def update(area: str, additions: Mapping[str, Mapping[Key, Forms]]) -> list[Key]:
    """Rewrite an area's catalogues from its source. Give the messages that still need work."""
    messages = messages_of(area)
    unfinished: dict[Key, None] = {}
    for language in TRANSLATED:
        known = merged(language) | dict(additions.get(language, {}))
        _write(language, area, messages, known)
        unfinished |= {key: None for key in messages if fault_in(key, known.get(key))}
    return list(unfinished)


def tag_of(key: Key) -> str:
    """A short name for a message, which stays the same while its English does."""
    return hashlib.sha256(repr(key).encode()).hexdigest()[:8]


def _fields(template: str) -> set[str]:
    parsed = Formatter().parse(template)
    return {f"{name}:{style}" for _, name, style, _ in parsed if name is not None}


def _write(
    language: str, area: str, messages: Mapping[Key, str], known: Mapping[Key, Forms]
) -> None:
    if not messages:
        return
    catalogue = Catalog(language)
    for (singular, plural), source in messages.items():
        forms = known.get((singular, plural), ("",) * _PLURAL_FORMS)
        if plural is None:
            entry = catalogue.add(singular, forms[0], auto_comments=[source])
        else:
            # A context keeps gettext from merging this with a plain message of the same words.
            context = "counted" if (singular, None) in messages else None
            entry = catalogue.add(
                (singular, plural), forms, auto_comments=[source], context=context
            )
        entry.flags.clear()
    entries = io.BytesIO()
    write_po(entries, catalogue, width=100, omit_header=True)
    text = _HEADER.format(language=language) + entries.getvalue().decode().rstrip() + "\n"
    catalogue_path(language, area).write_text(text, encoding="utf-8", newline="\n")

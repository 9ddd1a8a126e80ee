"""Bring an area's catalogues up to date, and list the messages that still need translating.

The catalogues can be filled in any gettext editor, or from a UTF-8 file with a line a message:

    TAG Russian || Ukrainian

A counted message has three forms in each language, for 1, 2 and 5, with " | " between them.
"""

import argparse
import sys
from pathlib import Path

from relstats.report.translations.catalogues import AREAS, TRANSLATED, Forms, Key
from relstats.report.translations.upkeep import fault_in, messages_of, tag_of, update


def _read_additions(area: str, path: Path) -> dict[str, dict[Key, Forms]]:
    tagged = [(tag_of(key), key) for key in messages_of(area)]
    additions: dict[str, dict[Key, Forms]] = {language: {} for language in TRANSLATED}
    for line in filter(str.strip, path.read_text(encoding="utf-8-sig").splitlines()):
        tag, _, rest = line.strip().partition(" ")
        texts = rest.replace("\\n", "\n").split(" || ")
        matches = [key for full, key in tagged if full.startswith(tag)]
        if len(matches) != 1 or len(texts) != len(TRANSLATED):
            print(f"{tag}: needs one message, and one text for each language", file=sys.stderr)
            continue
        (key,) = matches
        for language, text in zip(TRANSLATED, texts, strict=True):
            forms = tuple(form.strip() for form in (text.split(" | ") if key[1] else [text]))
            if fault := fault_in(key, forms):
                print(f"{tag} ({language}): {fault}", file=sys.stderr)
            else:
                additions[language][key] = forms
    return additions


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="python -m relstats.report.translations",
        description=__doc__,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("area", choices=list(AREAS))
    parser.add_argument("file", nargs="?", type=Path, help="translations to add")
    given = parser.parse_args()
    unfinished = update(given.area, _read_additions(given.area, given.file) if given.file else {})
    for key in unfinished:
        print(tag_of(key), " | ".join(filter(None, key)).replace("\n", "\\n"))
    print(f"{len(unfinished)} left to translate", file=sys.stderr)
    return 1 if unfinished else 0


if __name__ == "__main__":
    sys.exit(main())

from pathlib import Path

import pytest

from tests.cli.public_names import commands, offered, options_of, promised

REFERENCE = (Path(__file__).parents[2] / "docs" / "commands.md").read_text(encoding="utf-8")


def test_no_public_name_is_lost_and_none_is_added_unrecorded():
    now = offered()
    assert promised() - now == set(), "users' programs rely on these names"
    assert now - promised() == set(), "record them: python -m tests.cli.public_names"


@pytest.mark.parametrize(
    ("name", "command"), list(commands()), ids=lambda each: getattr(each, "name", each)
)
def test_the_reference_has_every_option(name, command):
    shared, *sections = REFERENCE.split("\n## ")
    own = next(section for section in sections if f"`{name}`" in section.splitlines()[0])
    words = set((shared + own).replace("`", " ").split())
    assert set(options_of(command)) <= words

"""Every example by name, and how one is copied out of the package."""

import shutil
import tempfile
from pathlib import Path

from relstats.examples import acceptance, analysis, logs, state_graphs, systems
from relstats.examples.example import Example
from relstats.messages import ENGLISH, InputError, Place, Wording, msg, nearest_spelling


def all_examples() -> dict[str, Example]:
    modules = analysis, logs, systems, state_graphs, acceptance
    return {example.name: example for module in modules for example in module.EXAMPLES}


def example_named(name: str) -> Example:
    known = all_examples()
    by_spelling = {each.replace("-", "_"): example for each, example in known.items()}
    key = Path(name).stem.lower().replace("-", "_")
    if key not in by_spelling:
        hint = nearest_spelling(name, known)
        raise InputError(msg("There is no example named “{name}”. {hint}", name=name, hint=hint))
    return by_spelling[key]


def datasets_folder() -> Path:
    """Inside an installed package, and beside it in a checkout."""
    here = Path(__file__).parent
    return here / "datasets" if (here / "datasets").is_dir() else here.parent.parent / "datasets"


def copy_example(example: Example, folder: Path, wording: Wording = ENGLISH) -> list[Path]:
    """A file that is already there is never replaced: the user may have filled it in."""
    with tempfile.TemporaryDirectory() as scratch:
        origin = datasets_folder() if example.write is None else Path(scratch)
        if example.write is not None:
            example.write(origin / example.files[0], wording)
        pairs = [(origin / name, folder / name) for name in example.files]
        for source, target in pairs:
            if target.exists() and not _is_same(source, target):
                raise InputError(
                    msg("a file of this name is already here. Move it, or work in another folder."),
                    Place(file=str(target)),
                )
        for source, target in pairs:
            _copy_if_missing(source, target)
    return [target for _, target in pairs]


def _is_same(source: Path, target: Path) -> bool:
    return target.is_file() and target.read_bytes() == source.read_bytes()


def _copy_if_missing(source: Path, target: Path) -> None:
    try:
        if not target.exists():
            shutil.copyfile(source, target)
    except OSError as error:
        problem = msg("the example cannot be written here: {cause}.", cause=error.strerror)
        raise InputError(problem, Place(file=str(target))) from None

"""Model files: each format becomes a `Model`."""

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from relstats.system.building import with_parameters, with_top
from relstats.system.description.recipe import Recipe
from relstats.system.model import Model


def read_model(
    path: str | os.PathLike[str],
    *,
    parameters: Mapping[str, float] | None = None,
    top: str | None = None,
) -> Model:
    """Read YAML, a workbook, Open-PSA `.xml` or Galileo `.dft`, and fit the laws that need it.

    `parameters` replace the file's own. `top` names a block or gate to take as the whole system.
    """
    model = _read(Path(path))
    return with_parameters(with_top(model, top) if top else model, parameters or {})


def _read(path: Path) -> Model:
    suffix = path.suffix.lower()
    if suffix == ".dft":
        from relstats.system.dynamic.galileo import read_galileo

        return read_galileo(path)
    if suffix not in (".yaml", ".yml"):
        from relstats.readers.book import is_workbook

        if is_workbook(path):
            from relstats.system.files.workbook import workbook_description

            root, notes = workbook_description(path)
            return replace(Recipe.of(root, path), notes=notes).model()
    if suffix in (".xml", ".opsa"):
        from relstats.system.files.open_psa import read_open_psa

        return read_open_psa(path)
    from relstats.system.files.yaml_model import yaml_description

    root, notes = yaml_description(path)
    return replace(Recipe.of(root, path), notes=notes).model()

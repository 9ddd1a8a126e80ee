"""Read a test description: YAML, a workbook, or the same keys from Python."""

import os
from collections.abc import Mapping
from pathlib import Path

from relstats.acceptance.description import Description
from relstats.acceptance.description_keys import Origin, describe
from relstats.acceptance.description_sheet import workbook_keys
from relstats.acceptance.keys import Keys
from relstats.readers.book import is_workbook
from relstats.readers.yaml_file import read_yaml

DescriptionSource = str | os.PathLike[str] | Mapping[str, object]


def read_description(source: DescriptionSource, confidence: float | None = None) -> Description:
    if not isinstance(source, str | os.PathLike):
        return describe(Keys(source), Origin(), confidence)
    path = Path(source)
    if is_workbook(path):
        return describe(*workbook_keys(path), confidence)
    document = read_yaml(path)
    keys = Keys(document.data, lambda at: document.place(*at), lambda at: document.typed_text(*at))
    return describe(keys, Origin(path), confidence)

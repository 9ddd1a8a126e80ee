"""The text of a model file."""

import os

from relstats.messages import InputError, Place, msg
from relstats.readers.encoding import find_encoding
from relstats.readers.files import FilePath, read_bytes


def model_text(path: FilePath, limit: int) -> str:
    content = read_bytes(path, limit)
    try:
        return content.decode(find_encoding(content, None, Place(os.fspath(path))).name)
    except InputError as error:
        # The advice for a log does not fit: a model has no --encoding, and is no table.
        problem = msg("the text cannot be read. Save the model again as plain text in UTF-8.")
        raise InputError(problem, error.place) from None

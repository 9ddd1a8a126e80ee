"""Reading users' files: file → sheet of cells → table with roles → Log."""

from relstats.readers.logs import read_log
from relstats.readers.options import ReadOptions, read_options
from relstats.readers.table import EmptyLogError

__all__ = ["EmptyLogError", "ReadOptions", "read_log", "read_options"]

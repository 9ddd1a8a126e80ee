"""Stage two of reading: a sheet of cells becomes a table whose columns have roles."""

from relstats.readers.table.column import Column
from relstats.readers.table.search import find_table, table_of
from relstats.readers.table.table import EmptyLogError, Table

__all__ = ["Column", "EmptyLogError", "Table", "find_table", "table_of"]

"""Stage one of reading: each kind of file becomes sheets of cells."""

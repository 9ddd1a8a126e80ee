"""Stage three of reading: a table with roles becomes lives, repair times and histories."""

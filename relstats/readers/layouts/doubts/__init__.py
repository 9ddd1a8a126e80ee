"""Checks that a table which could be read also means what it was read as."""

"""The values that every part of the toolkit passes around."""

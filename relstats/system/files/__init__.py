"""Model files: each format becomes a `Model`."""

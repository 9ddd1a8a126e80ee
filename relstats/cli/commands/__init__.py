"""One module a command, each with a `register(app)`.

A module imports its numerical libraries inside its command, so that `--help` starts at once.
"""

"""From what the user wrote, in a file or in Python, to a `Model`."""

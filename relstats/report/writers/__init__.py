"""One module a format, each with `render(document, language) -> bytes`."""

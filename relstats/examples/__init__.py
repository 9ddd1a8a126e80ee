"""Worked examples and blank workbooks: what `relstats example` offers."""

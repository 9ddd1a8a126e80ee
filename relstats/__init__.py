"""Reliability test data: from a failure log to a result that you can sign."""

__version__ = "0.1.0"

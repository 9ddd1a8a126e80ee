"""Acceptance testing: design a test, and judge its results."""

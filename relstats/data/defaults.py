"""Defaults that the command line shows without loading the numerical libraries."""

DEFAULT_SEED = 27002
DEFAULT_CONFIDENCE = 0.9
DEFAULT_RESAMPLES = 999

"""Confidence bounds: exact where a method is exact, and from the likelihood ratio elsewhere."""

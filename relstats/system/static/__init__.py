"""Exact figures of systems whose components do not affect one another."""

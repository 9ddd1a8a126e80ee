"""What a read log holds, in a form that a test can spell out."""

import numpy as np


def lives(log_or_sample):
    """Sorted failures and suspensions, one entry for each unit. An interval is a pair."""
    sample = log_or_sample.groups[0].sample if hasattr(log_or_sample, "groups") else log_or_sample
    rows = np.repeat(np.round([sample.lower, sample.upper], 6).T, sample.count, axis=0).tolist()
    failures = [low if low == high else (low, high) for low, high in sorted(rows) if high < np.inf]
    return failures, sorted(low for low, high in rows if high == np.inf)


def codes(log, level=None):
    return {note.code for note in log.notes if level in (None, note.level)}

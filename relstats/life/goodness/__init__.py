"""Tests of fit whose p-values allow for the parameters having been estimated.

Samples are simulated from the fitted law, observed as the real one was, and fitted again.
"""

from relstats.life.goodness.results import (
    AndersonDarlingTest,
    KolmogorovTest,
    PearsonCell,
    PearsonTest,
)
from relstats.life.goodness.trial import Trial, anderson_darling, kolmogorov, pearson

__all__ = [
    "AndersonDarlingTest",
    "KolmogorovTest",
    "PearsonCell",
    "PearsonTest",
    "Trial",
    "anderson_darling",
    "kolmogorov",
    "pearson",
]

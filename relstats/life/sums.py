"""Sums of weights by bin."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from relstats.laws import Floats


def sums_by(bins: NDArray[np.intp], weights: ArrayLike, size: int = 0) -> Floats:
    """`numpy.bincount`, giving floats even where there is nothing to count."""
    return np.asarray(np.bincount(bins, np.asarray(weights, float), size), float)

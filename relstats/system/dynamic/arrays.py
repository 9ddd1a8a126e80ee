"""Names for the kinds of array used here."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from relstats.laws import Floats

Flags = NDArray[np.bool_]
Ints = NDArray[np.signedinteger[Any]]
Sparse = Any
"""A `scipy.sparse` array in compressed rows. scipy ships no types."""

__all__ = ["Flags", "Floats", "Ints", "Sparse"]

"""Histories of repairable assets."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from relstats.laws import Floats


@dataclass(frozen=True, eq=False)
class EventLog:
    """When each asset failed, by its operating age: time spent in repair does not count.

    Asset `i` is named `assets[i]` and was watched from age 0 to `end[i]`. Failure `j` befell
    asset `asset[j]` at `age[j]`; failures are sorted by asset, then by age. `ends_at_failure[i]`
    is true where the log gives no end of observation, so that the last failure is the end.
    """

    assets: tuple[str, ...]
    end: Floats
    ends_at_failure: NDArray[np.bool_]
    asset: NDArray[np.intp]
    age: Floats

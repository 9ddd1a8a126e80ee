"""What the ways of estimating a law share."""

from collections.abc import Callable
from typing import NamedTuple

from relstats.data.sample import Mask
from relstats.laws import Law
from relstats.life.likelihood.rows import Rows
from relstats.messages import InputError


class FitError(InputError):
    """This law cannot be fitted to this sample, though others may be."""


class Estimated(NamedTuple):
    """A batch of laws: one for each sample under the mask."""

    law: Law
    found: Mask


Estimator = Callable[[Rows], Estimated]

"""The normal law. It gives some probability to negative lives; the truncated normal does not."""

from numpy.typing import ArrayLike

from relstats.laws.law import Parameter
from relstats.laws.location_scale import LocationScale
from relstats.laws.standard import NORMAL
from relstats.messages import msg


class Normal(LocationScale):
    name = "normal"
    title = msg("normal")
    signature = (
        Parameter("mean", msg("mean μ"), "time", positive=False),
        Parameter("sd", msg("standard deviation σ"), "time"),
    )
    standard = NORMAL

    def __init__(self, mean: ArrayLike, sd: ArrayLike) -> None:
        super().__init__(mean, sd)

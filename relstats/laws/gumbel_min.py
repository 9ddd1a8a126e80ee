"""The law of the smallest extreme value: reliability exp(-exp((t - location) / scale))."""

from numpy.typing import ArrayLike

from relstats.laws.law import Parameter
from relstats.laws.location_scale import LocationScale
from relstats.laws.standard import EXTREME
from relstats.messages import msg


class GumbelMin(LocationScale):
    name = "gumbel_min"
    title = msg("Gumbel (smallest extreme value)")
    signature = (
        Parameter("location", msg("location μ"), "time", positive=False),
        Parameter("scale", msg("scale σ"), "time"),
    )
    standard = EXTREME

    def __init__(self, location: ArrayLike, scale: ArrayLike) -> None:
        super().__init__(location, scale)

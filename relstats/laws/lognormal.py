"""The lognormal law: log(t) is normal, with mean mu and standard deviation sigma."""

from numpy.typing import ArrayLike

from relstats.laws.law import Parameter, Values
from relstats.laws.location_scale import LogLocationScale
from relstats.laws.standard import NORMAL
from relstats.messages import msg


class Lognormal(LogLocationScale):
    name = "lognormal"
    title = msg("lognormal")
    signature = (
        Parameter("mu", msg("mean of ln t, μ"), "log_time", positive=False),
        Parameter("sigma", msg("standard deviation of ln t, σ")),
    )
    standard = NORMAL

    def __init__(self, mu: ArrayLike, sigma: ArrayLike) -> None:
        super().__init__(mu, sigma)

    def _density_at_zero(self) -> Values:
        return 0.0

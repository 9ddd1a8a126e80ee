"""The Weibull law: reliability exp(-(t / scale) ** shape)."""

from relstats.laws.law import Parameter
from relstats.laws.location_scale import ShapeScale
from relstats.laws.standard import EXTREME
from relstats.messages import msg


class Weibull(ShapeScale):
    name = "weibull"
    title = msg("Weibull")
    signature = (Parameter("shape", msg("shape β")), Parameter("scale", msg("scale η"), "time"))
    standard = EXTREME

"""The loglogistic law: reliability 1 / (1 + (t / scale) ** shape)."""

from relstats.laws.law import Parameter
from relstats.laws.location_scale import ShapeScale
from relstats.laws.standard import LOGISTIC
from relstats.messages import msg


class Loglogistic(ShapeScale):
    name = "loglogistic"
    title = msg("loglogistic")
    signature = (Parameter("shape", msg("shape β")), Parameter("scale", msg("scale α"), "time"))
    standard = LOGISTIC

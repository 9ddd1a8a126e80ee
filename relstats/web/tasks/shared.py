"""Fields that several forms have."""

from relstats.data.defaults import DEFAULT_CONFIDENCE, DEFAULT_SEED
from relstats.data.units import UNITS
from relstats.messages import msg
from relstats.web import entries
from relstats.web.fields import Choice, Number, Numbers

AUTOMATIC = msg("automatic")
MORE = msg("More settings")
UNIT_LABELS = {name: unit.label for name, unit in UNITS.items()}

CONFIDENCE = Number("confidence", msg("Confidence level"), entries.share, usual=DEFAULT_CONFIDENCE)
SIDED = Choice(
    "sided",
    msg("Confidence bounds"),
    {"": msg("on both sides"), "lower": msg("on the pessimistic side only")},
)
SEED = Number("seed", msg("Seed of the simulations"), entries.whole, usual=DEFAULT_SEED)
TIMES = Numbers(
    "time",
    msg("Give the figures at these times"),
    keyword="times",
    hint=msg("For example: 500; 1000"),
)

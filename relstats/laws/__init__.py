"""Life laws. Each is declared once, in a file of its own."""

from relstats.laws.exponential import Exponential
from relstats.laws.gamma import Gamma
from relstats.laws.gumbel_min import GumbelMin
from relstats.laws.law import Floats, Law, Values
from relstats.laws.loglogistic import Loglogistic
from relstats.laws.lognormal import Lognormal
from relstats.laws.normal import Normal
from relstats.laws.rayleigh import Rayleigh
from relstats.laws.truncated_normal import TruncatedNormal
from relstats.laws.weibull import Weibull
from relstats.laws.weibull3 import Weibull3
from relstats.messages import InputError, msg, nearest_spelling

_USUAL: tuple[type[Law], ...] = (
    Exponential,
    Normal,
    TruncatedNormal,
    Lognormal,
    Weibull,
    Gamma,
    Rayleigh,
)
DEFAULT_LAWS = tuple(law.name for law in _USUAL)
_ON_REQUEST: tuple[type[Law], ...] = (Weibull3, Loglogistic, GumbelMin)
LAWS = {law.name: law for law in _USUAL + _ON_REQUEST}


def law_named(name: str) -> type[Law]:
    key = name.strip().lower().replace("-", "_").replace(" ", "_")
    if key not in LAWS:
        hint = nearest_spelling(name, LAWS)
        raise InputError(msg("There is no law named “{name}”. {hint}", name=name, hint=hint))
    return LAWS[key]


__all__ = [
    "DEFAULT_LAWS",
    "LAWS",
    "Exponential",
    "Floats",
    "Gamma",
    "GumbelMin",
    "Law",
    "Loglogistic",
    "Lognormal",
    "Normal",
    "Rayleigh",
    "TruncatedNormal",
    "Values",
    "Weibull",
    "Weibull3",
    "law_named",
]

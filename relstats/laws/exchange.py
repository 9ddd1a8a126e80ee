"""Laws to and from scipy's frozen distributions and the `reliability` package's objects."""

import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import Any

import numpy as np

from relstats.laws.exponential import Exponential
from relstats.laws.foreign import Foreign, arguments_of
from relstats.laws.gamma import Gamma
from relstats.laws.gumbel_min import GumbelMin
from relstats.laws.law import Law
from relstats.laws.loglogistic import Loglogistic
from relstats.laws.lognormal import Lognormal
from relstats.laws.normal import Normal
from relstats.laws.rayleigh import Rayleigh
from relstats.laws.truncated_normal import TruncatedNormal
from relstats.laws.weibull import Weibull
from relstats.laws.weibull3 import Weibull3
from relstats.messages import InputError, msg

# A scipy law's name, and its shapes, loc and scale.
_TO_SCIPY: dict[str, Callable[..., tuple[str, tuple[float, ...], float, float]]] = {
    "exponential": lambda rate: ("expon", (), 0, 1 / rate),
    "normal": lambda mean, sd: ("norm", (), mean, sd),
    "truncated_normal": lambda mu, sigma: ("truncnorm", (-mu / sigma, np.inf), mu, sigma),
    "lognormal": lambda mu, sigma: ("lognorm", (sigma,), 0, np.exp(mu)),
    "weibull": lambda shape, scale: ("weibull_min", (shape,), 0, scale),
    "gamma": lambda shape, scale: ("gamma", (shape,), 0, scale),
    "rayleigh": lambda sigma: ("rayleigh", (), 0, sigma),
    "weibull3": lambda shape, scale, threshold: ("weibull_min", (shape,), threshold, scale),
    "loglogistic": lambda shape, scale: ("fisk", (shape,), 0, scale),
    "gumbel_min": lambda location, scale: ("gumbel_l", (), location, scale),
}

_FROM_ZERO: dict[str, Callable[..., Law]] = {
    "expon": lambda scale: Exponential(1 / scale),
    "lognorm": lambda sigma, scale: Lognormal(np.log(scale), sigma),
    "weibull_min": Weibull,
    "gamma": Gamma,
    "erlang": Gamma,
    "rayleigh": Rayleigh,
    "fisk": Loglogistic,
}

# A class of the `reliability` package, and its keywords.
_TO_RELIABILITY: dict[str, Callable[..., tuple[str, dict[str, float]]]] = {
    "exponential": lambda rate: ("Exponential", {"Lambda": rate}),
    "normal": lambda mean, sd: ("Normal", {"mu": mean, "sigma": sd}),
    "lognormal": lambda mu, sigma: ("Lognormal", {"mu": mu, "sigma": sigma}),
    "weibull": lambda shape, scale: ("Weibull", {"alpha": scale, "beta": shape}),
    "gamma": lambda shape, scale: ("Gamma", {"alpha": scale, "beta": shape}),
    "rayleigh": lambda sigma: ("Weibull", {"alpha": sigma * np.sqrt(2), "beta": 2}),
    "weibull3": lambda shape, scale, threshold: (
        "Weibull",
        {"alpha": scale, "beta": shape, "gamma": threshold},
    ),
    "loglogistic": lambda shape, scale: ("Loglogistic", {"alpha": scale, "beta": shape}),
    "gumbel_min": lambda location, scale: ("Gumbel", {"mu": location, "sigma": scale}),
}

_FROM_RELIABILITY: dict[str, Callable[[Any], tuple[str, tuple[float, ...], float, float]]] = {
    "Exponential": lambda law: ("expon", (), law.gamma, 1 / law.Lambda),
    "Normal": lambda law: ("norm", (), law.mu, law.sigma),
    "Lognormal": lambda law: ("lognorm", (law.sigma,), law.gamma, np.exp(law.mu)),
    "Weibull": lambda law: ("weibull_min", (law.beta,), law.gamma, law.alpha),
    "Gamma": lambda law: ("gamma", (law.beta,), law.gamma, law.alpha),
    "Loglogistic": lambda law: ("fisk", (law.beta,), law.gamma, law.alpha),
    "Gumbel": lambda law: ("gumbel_l", (), law.mu, law.sigma),
    "Beta": lambda law: ("beta", (law.alpha, law.beta), 0, 1),
}


def as_law(source: object) -> Law:
    """A law from a law, a frozen continuous scipy distribution, or a `reliability` distribution.

    A distribution that is none of our laws is wrapped, and works wherever a given law does.
    """
    if isinstance(source, Law):
        return source
    package = type(source).__module__.partition(".")[0]
    if package == "scipy" and hasattr(source, "dist") and hasattr(source, "pdf"):
        frozen: Any = source
        if hasattr(frozen.dist, "pdf"):
            return _from_scipy(*arguments_of(frozen)) or Foreign(frozen)
    if package == "reliability":
        given = getattr(source, "distribution", source)
        if describe := _FROM_RELIABILITY.get(getattr(given, "name", "")):
            return _from_scipy(*describe(given)) or Foreign(_frozen(*describe(given)))
    raise InputError(
        msg(
            "A {kind} is not a life law. Give a relstats law, a frozen continuous scipy "
            "distribution, or a single distribution of the reliability package.",
            kind=type(source).__name__,
        )
    )


def to_scipy(law: Law) -> Any:
    """The same law as a frozen scipy distribution."""
    if isinstance(law, Foreign):
        return law.frozen
    return _frozen(*_TO_SCIPY[law.name](**law.parameters))


def to_reliability(law: Law) -> Any:
    """The same law as an object of the `reliability` package."""
    if law.name not in _TO_RELIABILITY or law.parameters.get("threshold", 0) < 0:
        raise InputError(msg("The reliability package has no such law. Use to_scipy."))
    name, keywords = _TO_RELIABILITY[law.name](**law.parameters)
    with _settings_kept():
        try:
            distributions = import_module("reliability.Distributions")
        except ModuleNotFoundError:
            raise InputError(
                msg("The reliability package is not installed. Run: pip install reliability")
            ) from None
        return getattr(distributions, f"{name}_Distribution")(**keywords)


def _frozen(name: str, shapes: tuple[float, ...], loc: float, scale: float) -> Any:
    return getattr(import_module("scipy.stats"), name)(*shapes, loc=loc, scale=scale)


def _from_scipy(name: str, shapes: tuple[float, ...], loc: float, scale: float) -> Law | None:
    if loc == 0 and name in _FROM_ZERO:
        return _FROM_ZERO[name](*shapes, scale)
    if name in ("norm", "gumbel_l"):
        return Normal(loc, scale) if name == "norm" else GumbelMin(loc, scale)
    if name in ("weibull_min", "expon"):
        return Weibull3(shapes[0] if shapes else 1.0, scale, loc)
    if (
        name == "truncnorm"
        and np.isinf(shapes[1])
        and np.isclose(shapes[0] * scale, -loc, 1e-12, 0)
    ):
        return TruncatedNormal(loc, scale)
    return None


@contextmanager
def _settings_kept() -> Iterator[None]:
    """Importing `reliability` silences warnings and changes how pandas prints, for everyone."""
    if "reliability" in sys.modules:
        yield
        return
    import pandas as pd

    names = [f"display.{name}" for name in ("float_format", "max_columns", "max_rows", "width")]
    options: list[Any] = [part for name in names for part in (name, pd.get_option(name))]
    with warnings.catch_warnings(), np.errstate(), pd.option_context(*options):
        yield

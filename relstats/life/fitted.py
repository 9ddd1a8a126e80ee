"""A law fitted to a sample, which finds its confidence bounds when they are asked for."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING, Literal

import numpy as np
from numpy.typing import ArrayLike

from relstats.data.defaults import DEFAULT_CONFIDENCE, DEFAULT_SEED
from relstats.data.estimate import Confidence, Estimate, Method, Sided, require_share
from relstats.data.result import plain
from relstats.data.sample import Sample
from relstats.laws import Floats, Law
from relstats.laws.standard import log_complement
from relstats.life.bounds.bounder import Bounder, Ends, Lean
from relstats.life.bounds.chi_square import CHI_SQUARE, ChiSquareBounds
from relstats.life.estimators.estimator import Estimator
from relstats.life.likelihood.quantities import (
    BLife,
    MeanLife,
    Parameter,
    Quantity,
    Reliability,
    Unreliability,
)
from relstats.life.likelihood.rows import Rows
from relstats.messages import InputError, Note, msg, nearest_spelling

if TYPE_CHECKING:
    import pandas as pd

FitMethod = Literal["mle", "moments", "rank"]

FIXED = Method("fixed", msg("fixed, not estimated"))


@dataclass(frozen=True, eq=False)
class Workings:
    """What a fit keeps so as to be bounded and tested.

    `sample` is the one that was fitted, after the rule for times of 0. `bounder` takes the tail
    probability, and gives None where there are no bounds.
    """

    sample: Sample
    estimator: Estimator
    bounder: Callable[[float], Bounder | None]
    quantities: Mapping[str, Parameter]


@dataclass(frozen=True, eq=False)
class Fit:
    """With no failures there is no estimate: `law` then never fails, and only bounds exist."""

    law: Law
    sample: Sample
    method: FitMethod
    fixed: Mapping[str, float]
    notes: tuple[Note, ...]
    workings: Workings = field(repr=False)

    @property
    def parameters(self) -> dict[str, float]:
        return self.law.parameters

    @property
    def free_parameters(self) -> int:
        return len(self.law.signature) - len(self.fixed)

    @property
    def has_estimate(self) -> bool:
        return self.sample.failures > 0 or not self.free_parameters

    @cached_property
    def loglik(self) -> float:
        """On the scale of time, so that laws can be compared."""
        return _log_likelihood(self.law, Rows.of(self.workings.sample))

    @property
    def aicc(self) -> float | None:
        """None where the sample has too few units for the correction."""
        free, spare = self.free_parameters, self.sample.size - self.free_parameters - 1
        return 2 * free * (1 + (free + 1) / spare) - 2 * self.loglik if spare > 0 else None

    def parameter(
        self, name: str, confidence: float = DEFAULT_CONFIDENCE, sided: Sided = "two"
    ) -> Estimate:
        if name not in self.parameters:
            hint = nearest_spelling(name, self.parameters)
            raise InputError(msg("The law has no parameter “{name}”. {hint}", name=name, hint=hint))
        return self._one(self.workings.quantities[name], confidence, sided)

    def mean_life(self, confidence: float = DEFAULT_CONFIDENCE, sided: Sided = "two") -> Estimate:
        return self._one(MeanLife(), confidence, sided)

    def b_life(
        self, failed: float = 0.1, confidence: float = DEFAULT_CONFIDENCE, sided: Sided = "two"
    ) -> Estimate:
        """The time by which this share of the units fails: 0.1 gives B10."""
        require_share(failed, msg("The share of failed units"))
        return self._one(BLife(np.array([failed], float)), confidence, sided)

    def reliability(
        self, time: float, confidence: float = DEFAULT_CONFIDENCE, sided: Sided = "two"
    ) -> Estimate:
        return self._one(Reliability(checked_times([time])), confidence, sided)

    def unreliability(
        self, time: float, confidence: float = DEFAULT_CONFIDENCE, sided: Sided = "two"
    ) -> Estimate:
        return self._one(Unreliability(checked_times([time])), confidence, sided)

    def hazard(
        self, time: float, confidence: float = DEFAULT_CONFIDENCE, sided: Sided = "two"
    ) -> Estimate:
        """The failure rate at an age. It has bounds where the law's shape is known."""
        asked = Confidence(confidence, sided)
        value = float(self.law.hazard(checked_times([time]))[0]) if self.has_estimate else None
        bounder = self.workings.bounder(asked.tail)
        if not isinstance(bounder, ChiSquareBounds):
            return Estimate(value)
        worst, best = (law.hazard(time) for law in bounder.extremes(asked.tail))
        return asked.estimate(value, best, worst, CHI_SQUARE, higher_is_worse=True)

    def band(
        self, times: ArrayLike, confidence: float = DEFAULT_CONFIDENCE, sided: Sided = "two"
    ) -> tuple[Floats, Floats]:
        """Lower and upper bounds on the reliability at each time; NaN where there is none."""
        asked = Confidence(confidence, sided)
        ages = np.array(times, dtype=float).ravel()
        # A law that allows negative lives is drawn there too.
        checked_times(ages if self._starts_at_zero else np.abs(ages))
        (found,) = self.estimates([Reliability(ages)], asked)
        lower, upper = np.array([[each.lower, each.upper] for each in found], float).T
        return lower, upper

    def draws(
        self, count: int, seed: int | Sequence[int] = DEFAULT_SEED, lean: Lean = "pessimistic"
    ) -> Law:
        """A batch of laws, scattered as the truth may be, to carry bounds into a system."""
        if not self.free_parameters:
            return type(self.law)(*(np.full(count, value) for value in self.parameters.values()))
        bounder = self.workings.bounder(0.05)
        if bounder is None:
            raise InputError(
                msg("The likelihood of this law has no maximum, so it has no confidence bounds.")
            )
        return bounder.draws(count, np.random.default_rng(seed), lean)

    def estimates(
        self, quantities: Sequence[Quantity], confidence: Confidence
    ) -> list[list[Estimate]]:
        """Every figure of several quantities, which costs little more than one."""
        bounder = self.workings.bounder(confidence.tail)
        wanted = [quantity for quantity in quantities if not self._is_fixed(quantity)]
        asked = [self._after_start(quantity) for quantity in wanted]
        found = bounder.ends(asked, confidence.tail) if bounder and wanted else []
        ends = {id(quantity): each for quantity, each in zip(wanted, found, strict=False)}
        return [self._estimates(q, ends.get(id(q)), confidence) for q in quantities]

    def _one(self, quantity: Quantity, confidence: float, sided: Sided) -> Estimate:
        return self.estimates([quantity], Confidence(confidence, sided))[0][0]

    def _after_start(self, quantity: Quantity) -> Quantity:
        """At time 0 the reliability is certain, and no search could settle: ask for another."""
        if isinstance(quantity, Reliability) and self._starts_at_zero:
            stand_in = self.workings.sample.midpoints.max()
            return replace(quantity, time=np.where(quantity.time == 0, stand_in, quantity.time))
        return quantity

    @cached_property
    def _starts_at_zero(self) -> bool:
        return bool(self.law.quantile(0.0) == 0)

    def _is_fixed(self, quantity: Quantity) -> bool:
        return isinstance(quantity, Parameter) and quantity.name in self.fixed

    def _estimates(
        self, quantity: Quantity, ends: Ends | None, confidence: Confidence
    ) -> list[Estimate]:
        values = np.atleast_1d(quantity.of(self.law)).tolist()
        if ends is None:
            basis = FIXED if self._is_fixed(quantity) or not self.free_parameters else None
            return [Estimate(value, basis=basis) for value in values]
        lower, upper = ends.lower, ends.upper
        if isinstance(quantity, Reliability) and self._starts_at_zero:
            lower, upper = np.where(quantity.time == 0, values, [lower, upper])
        is_worse = isinstance(quantity, Unreliability) or getattr(quantity, "name", "") == "rate"
        return [
            confidence.estimate(
                value if self.has_estimate else None,
                low,
                high,
                ends.method,
                higher_is_worse=is_worse,
            )
            for value, low, high in zip(values, lower, upper, strict=True)
        ]

    def figures(
        self, times: ArrayLike = (), confidence: float = DEFAULT_CONFIDENCE, sided: Sided = "two"
    ) -> dict[str, Estimate]:
        """Each parameter, "mean_life", "b10" and "reliability(T)", at about the cost of one."""
        ages = checked_times(times)
        named = {**self.workings.quantities, "mean_life": MeanLife(), "b10": BLife(np.array([0.1]))}
        quantities = [*named.values(), *([Reliability(ages)] if ages.size else [])]
        found = chain.from_iterable(self.estimates(quantities, Confidence(confidence, sided)))
        names = [*named, *(f"reliability({age:.12g})" for age in ages)]
        return dict(zip(names, found, strict=True))

    def to_dict(self) -> dict[str, object]:
        """The parameters, mean life and B10, with two-sided 90% bounds."""
        figures = self.figures()
        parameters = {name: figures.pop(name) for name in self.parameters}
        scores = {"loglik": self.loglik, "aicc": self.aicc, "notes": self.notes}
        return dict(plain({"law": self.law.name, "parameters": parameters, **figures, **scores}))

    def to_frame(self) -> "pd.DataFrame":
        import pandas as pd

        rows = {name: estimate.content() for name, estimate in self.figures().items()}
        return pd.DataFrame.from_dict(rows, orient="index")

    def _repr_html_(self) -> str:
        return f"<p>{self.law!r}</p>{self.to_frame().to_html()}"


def checked_times(times: ArrayLike) -> Floats:
    values = np.array(times, dtype=float).ravel()
    is_bad = ~(np.isfinite(values) & (values >= 0))
    if is_bad.any():
        raise InputError(
            msg(
                "A time is a finite number, 0 or more, but {value} was given.",
                value=f"{values[is_bad][0]:g}",
            )
        )
    return values


@np.errstate(all="ignore")
def _log_likelihood(law: Law, rows: Rows) -> float:
    total = 0.0
    for block in rows:
        if block.kind == "exact":
            terms = law.log_density(block.time)
        elif block.kind == "before":
            terms = law.log_unreliability(block.time)
        elif block.since is not None:
            earlier = law.log_reliability(block.since)
            terms = earlier + log_complement(law.log_reliability(block.time) - earlier)
        else:
            terms = law.log_reliability(block.time) * (-1 if block.kind == "entered" else 1)
        total += float(np.vecdot(terms, block.weight)[0])
    return total

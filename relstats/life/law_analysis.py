"""One law's share of an analysis: its fit, figures with their bounds, and tests."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from relstats.data.estimate import Estimate
from relstats.data.sample import Sample
from relstats.life.fitted import Fit
from relstats.life.fitting import fit
from relstats.life.goodness import AndersonDarlingTest, KolmogorovTest, PearsonTest, Trial
from relstats.life.likelihood.quantities import BLife, MeanLife, Quantity, Reliability
from relstats.life.settings import Settings


@dataclass(frozen=True)
class Point:
    time: float
    reliability: Estimate
    hazard: Estimate


@dataclass(frozen=True)
class Life:
    """The time by which `percent` of the units fail."""

    percent: float
    life: Estimate


@dataclass(frozen=True, eq=False)
class TestedFit:
    fit: Fit
    kolmogorov: KolmogorovTest
    pearson: PearsonTest
    anderson_darling: AndersonDarlingTest
    is_rejected: bool
    """By Kolmogorov's test or by Pearson's. Anderson and Darling's only warns."""

    __test__ = False

    @property
    def name(self) -> str:
        return self.fit.law.name

    @property
    def is_tested(self) -> bool:
        return self.kolmogorov.p_value is not None or self.pearson.p_value is not None


@dataclass(frozen=True, eq=False)
class LawAnalysis(TestedFit):
    parameters: Mapping[str, Estimate]
    mean_life: Estimate
    b10: Estimate
    b_lives: tuple[Life, ...]
    points: tuple[Point, ...]

    def content(self) -> dict[str, object]:
        return {
            "parameters": self.parameters,
            "loglik": self.fit.loglik if self.fit.has_estimate else None,
            "aicc": self.fit.aicc if self.fit.has_estimate else None,
            "mean_life": self.mean_life,
            "b10": self.b10,
            "b_lives": self.b_lives,
            "points": self.points,
            "kolmogorov": self.kolmogorov,
            "pearson": self.pearson,
            "anderson_darling": self.anderson_darling,
            "rejected": self.is_rejected,
        }


def fit_and_test(sample: Sample, law: str, settings: Settings) -> TestedFit:
    fitted = fit(
        sample,
        law,
        method=settings.method,
        fixed=settings.fixed_for(law),
        bounds=settings.bounds,
        seed=settings.seed,
    )
    trial = Trial(fitted, settings.resamples, settings.seed)
    kolmogorov, pearson = trial.kolmogorov(), trial.pearson(settings.edges)
    is_rejected = any(test.rejects(settings.significance) for test in (kolmogorov, pearson))
    return TestedFit(fitted, kolmogorov, pearson, trial.anderson_darling(), is_rejected)


def with_figures(tested: TestedFit, settings: Settings) -> LawAnalysis:
    fitted, times = tested.fit, np.array(settings.times, float)
    parameters = fitted.workings.quantities
    quantities: list[Quantity] = [MeanLife(), BLife(np.array([10, *settings.percents]) / 100)]
    quantities += [*parameters.values(), *([Reliability(times)] if times.size else [])]
    (mean_life,), (b10, *lives), *others = fitted.estimates(quantities, settings.confidence)
    reliabilities = others.pop() if times.size else []
    points = zip(times.tolist(), reliabilities, strict=True)
    return LawAnalysis(
        **vars(tested),
        parameters={name: figures[0] for name, figures in zip(parameters, others, strict=True)},
        mean_life=mean_life,
        b10=b10,
        b_lives=tuple(map(Life, settings.percents, lives)),
        points=tuple(
            Point(
                time,
                reliability,
                fitted.hazard(time, settings.confidence.level, settings.confidence.sided),
            )
            for time, reliability in points
        ),
    )

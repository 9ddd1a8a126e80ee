"""The laws and the ways of observing them in the calibration study, and one trial of each."""

from collections.abc import Callable

import numpy as np

import relstats as rs
from relstats.laws import Law

LAWS: dict[str, Law] = {
    "exponential": rs.laws.Exponential(0.001),
    "weibull": rs.laws.Weibull(2, 1000),
    "normal": rs.laws.Normal(1000, 150),
    "lognormal": rs.laws.Lognormal(7, 0.6),
    "gamma": rs.laws.Gamma(3, 300),
    "truncated_normal": rs.laws.TruncatedNormal(1000, 400),
}
LEVEL = 0.1

Design = Callable[[Law, np.random.Generator], rs.Sample]


def complete(units: int) -> Design:
    return lambda law, generator: rs.Sample.from_times(law.random(units, generator))


def _watched(lives: np.ndarray, ends: np.ndarray | float) -> rs.Sample:
    ends = np.broadcast_to(ends, lives.shape)
    return rs.Sample.from_times(lives[lives <= ends], ends[lives > ends])


def failure_stopped(failures: int, units: int) -> Design:
    def observe(law: Law, generator: np.random.Generator) -> rs.Sample:
        lives = np.sort(law.random(units, generator))
        return _watched(lives, lives[failures - 1])

    return observe


def time_stopped(expected: int, units: int) -> Design:
    return lambda law, generator: _watched(
        law.random(units, generator), law.quantile(expected / units)
    )


def randomly_censored(units: int) -> Design:
    """Each unit is withdrawn at a time drawn from its own law, so that half of them fail."""
    return lambda law, generator: _watched(*law.random((2, units), generator))


def grouped(units: int, inspections: int, last: float) -> Design:
    """Evenly spaced inspections, from when 10% have failed until the share `last` has."""

    def observe(law: Law, generator: np.random.Generator) -> rs.Sample:
        edges = np.linspace(*law.quantile([0.1, last]), inspections)
        cell = np.searchsorted(edges, law.random(units, generator))
        counts = np.bincount(cell, minlength=inspections + 1)
        return rs.Sample.from_intervals([0, *edges], [*edges, np.inf], counts)

    return observe


def entering_late(units: int) -> Design:
    """Units of all ages are watched for one stretch of the calendar."""

    def observe(law: Law, generator: np.random.Generator) -> rs.Sample:
        entry = generator.uniform(0, law.quantile(0.6), units)
        hazard = generator.standard_exponential(units) - law.log_reliability(entry)
        lives, ends = law.time_at_log_reliability(-hazard), entry + law.sd
        upper = np.where(lives <= ends, lives, np.inf)
        return rs.Sample.from_intervals(np.minimum(lives, ends), upper, entry=entry)

    return observe


def inspected_apart(units: int) -> Design:
    """Each unit is inspected four times, at a period of its own, so that intervals overlap."""

    def observe(law: Law, generator: np.random.Generator) -> rs.Sample:
        period = law.mean * generator.uniform(0.2, 0.5, units)
        passed = np.minimum(law.random(units, generator) // period, 4)
        return rs.Sample.from_intervals(
            passed * period, np.where(passed < 4, (passed + 1) * period, np.inf)
        )

    return observe


def rounded(units: int) -> Design:
    def observe(law: Law, generator: np.random.Generator) -> rs.Sample:
        step = law.sd / 5
        return rs.Sample.from_times(step * np.round(law.random(units, generator) / step))

    return observe


DESIGNS: dict[str, Design] = {
    "complete, 5": complete(5),
    "complete, 10": complete(10),
    "complete, 30": complete(30),
    "failure-stopped, 5 of 20": failure_stopped(5, 20),
    "time-stopped, 5 of 20": time_stopped(5, 20),
    "time-stopped, 40 of 60": time_stopped(40, 60),
    "randomly censored, 10 of 20": randomly_censored(20),
    "grouped, 40 in 6 intervals": grouped(40, 6, 0.9),
}
FURTHER_DESIGNS: dict[str, Design] = {
    "entering late, 40": entering_late(40),
    "inspected apart, 40": inspected_apart(40),
    "rounded to 0.2 sd, 100": rounded(100),
    "randomly censored, 1000 of 2000": randomly_censored(2000),
}


def trial(law: Law, sample: rs.Sample, seed: int, resamples: int) -> dict[str, bool]:
    """Which bounds missed the truth, and which tests rejected it. What has no answer is absent."""
    try:
        fit = rs.fit(sample, law.name)
    except rs.FitError:
        return {"no estimate": True}
    median = law.quantile(0.5)
    truths = [*law.parameters.values(), law.mean, law.quantile(0.1), 0.5]
    names = [*law.parameters, "mean", "B10", "reliability"]
    estimates = [*fit.figures([median]).values()]
    estimates.append(rs.fit(sample, law.name, bounds="fisher").b_life(0.1))
    outcome = {"no estimate": not fit.has_estimate}
    for name, truth, estimate in zip(
        [*names, "Fisher B10"], [*truths, truths[-2]], estimates, strict=True
    ):
        outcome[f"{name} lower"] = estimate.lower is not None and estimate.lower > truth
        outcome[f"{name} upper"] = estimate.upper is not None and estimate.upper < truth
    outcome["bound lost"] = any(None in (each.lower, each.upper) for each in estimates[:-1])
    for test in (rs.kolmogorov, rs.pearson, rs.anderson_darling):
        p_value = test(fit, resamples=resamples, seed=seed).p_value
        if p_value is not None:
            outcome[test.__name__] = p_value <= LEVEL
    return outcome


def tally(law: str, design: str, samples: int, resamples: int = 99) -> dict[str, tuple[int, int]]:
    """For each outcome: how often it came about, and in how many samples it could have."""
    designs = DESIGNS | FURTHER_DESIGNS
    cell = [list(LAWS).index(law), list(designs).index(design)]
    generator = np.random.default_rng(cell)
    totals: dict[str, tuple[int, int]] = {}
    for seed in range(samples):
        sample = designs[design](LAWS[law], generator)
        for name, happened in trial(LAWS[law], sample, seed, resamples).items():
            count, chances = totals.get(name, (0, 0))
            totals[name] = count + bool(happened), chances + 1
    return totals

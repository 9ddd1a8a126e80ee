"""Samples of every kind, and a likelihood written from scipy alone to check ours against."""

import numpy as np
from scipy import optimize

import relstats as rs

INF = np.inf
TWO_PARAMETERS = ["weibull", "normal", "lognormal", "gamma", "truncated_normal"]
ALL_BUT_THRESHOLD = [*TWO_PARAMETERS, "exponential", "rayleigh", "loglogistic", "gumbel_min"]

COMPLETE = rs.Sample.from_times([283.2, 386.2, 561.2, 721.8, 733.8, 370.8, 329.0, 839.9])
STOPPED = rs.Sample.from_times([346.5, 346.5, 355.5, 450.9, 623.8], [623.8] * 15)
CENSORED = rs.Sample.from_times([310, 120, 450, 450, 800, 560, 690], [200, 450, 900, 900, 610])
BELTS = rs.Sample.from_intervals(
    np.arange(0, 900, 150), np.arange(150, 901, 150), [1, 4, 14, 17, 3, 1]
)
# Exact, suspended, left-censored, inspected, and entering late.
AWKWARD = rs.Sample.from_intervals(
    [400, 0, 250, 700, 520, 300, 610, 0, 820],
    [400, 300, 600, INF, 520, INF, 900, 500, 820],
    [2, 1, 3, 2, 1, 1, 2, 1, 1],
    entry=[0, 0, 100, 0, 350, 50, 0, 200, 0],
)
KINDS = {"complete": COMPLETE, "censored": CENSORED, "grouped": BELTS, "awkward": AWKWARD}


def reference_loglik(law, sample):
    peer = rs.to_scipy(law)
    since = np.maximum(sample.lower, sample.entry)
    reached = np.where(since > 0, peer.sf(since), 1.0)
    with np.errstate(divide="ignore"):
        terms = np.where(
            sample.is_exact, peer.logpdf(sample.lower), np.log(reached - peer.sf(sample.upper))
        )
    return sample.count @ (terms - np.where(sample.entry > 0, peer.logsf(sample.entry), 0))


def reference_profile(build, sample, around):
    """The highest log-likelihood over the laws `build(x)`, for x within a factor of 30."""
    found = optimize.minimize_scalar(
        lambda x: -max(reference_loglik(build(around * np.exp(x)), sample), -1e6),
        bracket=(-0.2, 0.2),
    )
    return -found.fun


def random_sample(generator):
    size = generator.integers(8, 25)
    lives = 500 * generator.weibull(generator.uniform(1.5, 4), size)
    kind = generator.integers(0, 4, size)
    kind[:4] = 0
    lower = np.select([kind == 1, kind == 2], [lives * 0.8, lives * 0.7], lives)
    upper = np.select([kind == 1, kind == 2], [INF, lives * 1.2], lives)
    entry = np.where(kind == 3, lives * 0.3, 0)
    return rs.Sample.from_intervals(lower, upper, generator.integers(1, 4, size), entry=entry)

"""Which bounds a fit gets."""

from typing import Literal

from relstats.data.sample import Sample
from relstats.laws.standard import EXTREME, NORMAL
from relstats.life.bounds.bounder import Bounder
from relstats.life.bounds.chi_square import ChiSquareBounds
from relstats.life.bounds.correction import Correction
from relstats.life.bounds.fisher import FisherBounds
from relstats.life.bounds.likelihood_ratio import LikelihoodRatioBounds
from relstats.life.bounds.peak import Peak
from relstats.life.bounds.pivots import PivotalBounds
from relstats.life.bounds.student import StudentBounds
from relstats.life.likelihood.location_scale import LocationScaleFamily
from relstats.life.likelihood.rows import Rows
from relstats.life.schemes import scheme_of
from relstats.life.schemes.scheme import MOST_FAILURES

BoundsChoice = Literal["auto", "fisher", "likelihood_ratio"]

_MOST_ROWS = 5000
"""Only distinct intervals cannot be condensed, and this many make the Fisher bounds accurate."""
_LEAST_PIVOTAL_TAIL = 0.0005


def bounder_for(
    peak: Peak, sample: Sample, choice: BoundsChoice, seed: int, tail: float = 0.05
) -> Bounder:
    if choice == "fisher" or peak.rows.width > _MOST_ROWS:
        return FisherBounds(peak)
    if choice == "likelihood_ratio":
        return LikelihoodRatioBounds(peak)
    family, problem = peak.family, peak.problem
    if not isinstance(family, LocationScaleFamily) or sample.has_intervals:
        return _corrected(peak, sample)
    if problem.holds_shape and family.standard is EXTREME and family.is_logarithmic:
        spread = float(family.spread(problem.held_at))
        rows = Rows.of(sample)
        return ChiSquareBounds.of(family.law_type, spread, rows, sample.is_failure_stopped)
    if problem.held is None and sample.is_failure_stopped:
        theta = peak.theta[:, 0]
        if family.standard is NORMAL and sample.is_complete:
            return StudentBounds(family, theta, sample.size, _corrected(peak, sample))
        if sample.failures <= MOST_FAILURES and tail >= _LEAST_PIVOTAL_TAIL:
            return PivotalBounds(family, theta, sample.size, sample.failures, seed)
    return _corrected(peak, sample)


def _corrected(peak: Peak, sample: Sample) -> Bounder:
    return LikelihoodRatioBounds(peak, Correction.of(peak, scheme_of(sample)))

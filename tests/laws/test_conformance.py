"""One examination that every law passes."""

import mpmath
import numpy as np
import pytest
from scipy import integrate, stats

from relstats import InputError
from relstats import laws as own
from relstats.laws.gamma_tails import outer_tail

PAIRS = [
    (own.Exponential(0.004), stats.expon(scale=250)),
    (own.Normal(500, 80), stats.norm(500, 80)),
    (own.TruncatedNormal(300, 200), stats.truncnorm(-1.5, np.inf, 300, 200)),
    (own.TruncatedNormal(-900, 300), stats.truncnorm(3, np.inf, -900, 300)),
    (own.Lognormal(6, 0.7), stats.lognorm(0.7, scale=np.exp(6))),
    (own.Weibull(0.6, 400), stats.weibull_min(0.6, scale=400)),
    (own.Weibull(7, 400), stats.weibull_min(7, scale=400)),
    (own.Gamma(0.4, 900), stats.gamma(0.4, scale=900)),
    (own.Gamma(2500, 0.2), stats.gamma(2500, scale=0.2)),
    (own.Rayleigh(300), stats.rayleigh(scale=300)),
    (own.Weibull3(1.8, 400, 120), stats.weibull_min(1.8, 120, 400)),
    (own.Loglogistic(3.5, 400), stats.fisk(3.5, scale=400)),
    (own.GumbelMin(500, 40), stats.gumbel_l(500, 40)),
]
SHARES = np.array([1e-6, 0.01, 0.3, 0.5, 0.9, 0.9999])

each_law = pytest.mark.parametrize(("law", "peer"), PAIRS, ids=[repr(law) for law, _ in PAIRS])


def test_every_law_is_examined():
    assert {law.name for law, _ in PAIRS} == set(own.LAWS)


@each_law
def test_agrees_with_scipy(law, peer):
    times = peer.ppf(SHARES)
    assert law.quantile(SHARES) == pytest.approx(times, rel=1e-7, abs=0)
    assert law.unreliability(times) == pytest.approx(peer.cdf(times), rel=1e-8, abs=0)
    assert law.reliability(times) == pytest.approx(peer.sf(times), rel=1e-9, abs=0)
    assert law.density(times) == pytest.approx(peer.pdf(times), rel=1e-9, abs=0)
    assert law.hazard(times) == pytest.approx(peer.pdf(times) / peer.sf(times), rel=1e-9, abs=0)
    assert (law.mean, law.sd) == pytest.approx((peer.mean(), peer.std()), rel=1e-9)


@each_law
def test_both_tails_keep_their_digits(law, peer):
    early = 1e-12 if law.name == "weibull3" else 1e-100
    assert law.unreliability(law.quantile(early)) == pytest.approx(early, rel=1e-6, abs=0)
    assert law.reliability(law.reliable_life(1e-200)) == pytest.approx(1e-200, rel=1e-7, abs=0)


@each_law
def test_hazard_integrates_to_log_reliability_beyond_underflow(law, peer):
    start = law.reliable_life(1e-250)
    step = 300 / law.hazard(start)
    gathered = integrate.quad(law.hazard, start, start + step)[0]
    fallen = law.log_reliability(start) - law.log_reliability(start + step)
    assert fallen == pytest.approx(gathered, rel=1e-7)


@each_law
def test_ends_of_the_range(law, peer):
    assert (law.reliability(np.inf), law.unreliability(np.inf), law.density(np.inf)) == (0, 1, 0)
    assert law.reliability(0) == pytest.approx(peer.sf(0), rel=1e-12)
    assert list(law.quantile([0, 1])) == pytest.approx(peer.support(), abs=1e-9)


@each_law
def test_a_change_of_unit_changes_only_the_scale(law, peer):
    assert law.rescaled(24).quantile(SHARES) == pytest.approx(24 * law.quantile(SHARES), rel=1e-9)


@each_law
def test_random_lives_follow_the_law(law, peer):
    assert stats.kstest(law.random(4000, np.random.default_rng(3)), peer.cdf).pvalue > 0.01


@each_law
def test_a_batch_is_its_members(law, peer):
    members = [law, law.rescaled(1.01)]
    batch = type(law)(*np.transpose([list(each.parameters.values()) for each in members]))
    times = peer.ppf(SHARES)
    together = batch.select(np.s_[:, None]).hazard(times)
    assert together == pytest.approx(np.array([each.hazard(times) for each in members]))


@pytest.mark.parametrize("shape", [0.02, 0.7, 3, 400, 1e5])
@pytest.mark.parametrize("deviations", [-30, -2, 0.1, 1.5, 40])
def test_gamma_tail_and_its_shape_derivatives_against_mpmath(shape, deviations):
    x = shape * np.exp(deviations / np.sqrt(shape + 9))
    tail = outer_tail(np.array([shape]), np.array([x]))

    def log_ratio(k):
        if tail.is_lower[0]:
            return mpmath.log(mpmath.hyp1f1(1, k + 1, x, maxterms=10**6) / k)
        scale = 1 / (x - shape + np.sqrt(shape))
        cuts = [0, scale, 10 * scale, 100 * scale, mpmath.inf]
        return mpmath.log(mpmath.quad(lambda u: (1 + u) ** (k - 1) * mpmath.exp(-x * u), cuts))

    with mpmath.workdps(30):
        step = mpmath.mpf(shape) ** 0.5 * min(shape, 1) * mpmath.mpf("1e-6")
        low, middle, high = (log_ratio(shape + side * step) for side in (-1, 0, 1))
        exact = middle, (high - low) / (2 * step), (high - 2 * middle + low) / step**2
    assert [part[0] for part in tail[1:]] == pytest.approx([float(e) for e in exact], rel=1e-6)


@pytest.mark.parametrize("values", [(0, 100), (-1, 100), (2, -5), (np.nan, 1)])
def test_impossible_parameters_are_refused(values):
    with pytest.raises(InputError, match="must be above 0"):
        own.Weibull(*values)

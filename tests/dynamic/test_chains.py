"""The chain solvers against arithmetic of many digits, closed forms, and one another."""

import math

import mpmath
import numpy as np
import pytest
from scipy import sparse, stats

from relstats.system.dynamic.chains.course import Course
from relstats.system.dynamic.chains.elimination import eliminate
from relstats.system.dynamic.chains.gauss_seidel import sweep_until_settled
from relstats.system.dynamic.chains.long_run import long_run, mean_time_to_leave
from relstats.system.dynamic.chains.squaring import by_squaring
from relstats.system.dynamic.chains.uniformization import Steps
from relstats.system.dynamic.limits import NotConvergedError
from relstats.system.dynamic.quadrature import area_under, integrals

ENOUGH = 1e10


def close(expected, rel=1e-9):
    return pytest.approx(expected, rel=rel, abs=0)


def birth_death(births, deaths):
    return sparse.diags_array([births, deaths], offsets=[1, -1], format="csr", dtype=float)


def first(size):
    return np.eye(1, size)[0]


def stiff_chain(seed, size=7):
    random = np.random.default_rng(seed)
    upward = np.triu(10 ** random.uniform(-9, -5, (size, size)), 1)
    downward = np.tril(10 ** random.uniform(-1, 1, (size, size)), -1)
    leak = np.zeros(size)
    leak[-1] = 1e-6
    return sparse.csr_array(np.tril(upward, 2) + downward), leak


def exact_generator(rates, leak):
    generator = mpmath.matrix(rates.toarray().tolist())
    for state, lost in enumerate(leak):
        generator[state, state] = -mpmath.fsum(generator[state, :]) - lost
    return generator


def sweeping(rates, leak, source):
    return sweep_until_settled(rates, leak, source, ENOUGH)


def stepping(rates, leak, start, gauges, times):
    return Steps(rates, leak, start, gauges).at(times, ENOUGH)


@pytest.mark.parametrize("solver", [eliminate, sweeping])
@pytest.mark.parametrize("seed", range(3))
def test_time_in_each_state_keeps_its_digits(solver, seed):
    rates, leak = stiff_chain(seed)
    with mpmath.workdps(80):
        exact = [float(one) for one in (-(exact_generator(rates, leak) ** -1))[0, :]]
    assert exact[0] > 1e20
    assert solver(rates, leak, first(7)) == close(exact)


@pytest.mark.parametrize("solver", [eliminate, sweeping])
def test_long_run_of_a_birth_death_chain(solver):
    mass = solver(birth_death([1e-3] * 40, [1.0] * 40), None, None)
    assert mass / mass[0] == close(1e-3 ** np.arange(41))


def test_long_run_survives_ratios_beyond_the_range_of_floats():
    shares = long_run(birth_death([1e3] * 200, [1.0] * 200), first(201)).probabilities
    assert shares[-2:] == close([0.999e-3, 0.999])


def test_sweeps_leave_a_cycle_that_runs_against_them():
    size = 6
    backwards = sparse.csr_array((np.arange(1.0, 7), (range(size), np.roll(range(size), 1))))
    mass = sweeping(backwards, None, None)
    assert mass * np.arange(1, 7) == close([mass[0]] * size)


def test_sweeps_do_not_take_a_slow_drift_for_convergence():
    two_pairs = birth_death([1, 1e-11, 1], [1, 3e-11, 1])
    with pytest.raises(NotConvergedError, match="did not converge"):
        sweep_until_settled(two_pairs, None, None, 5e7)
    assert long_run(two_pairs, first(4)).probabilities == close([3 / 8, 3 / 8, 1 / 8, 1 / 8])


def test_reducible_chain_ends_in_each_closed_set_by_its_chance():
    ways = {(0, 1): 1, (0, 2): 3, (2, 3): 1, (3, 2): 2}
    rates = sparse.csr_array((list(ways.values()), tuple(zip(*ways, strict=True))), dtype=float)
    found = long_run(rates, first(4))
    assert found.probabilities == close([0, 1 / 4, 1 / 2, 1 / 4])
    assert found.endings == 2
    assert mean_time_to_leave(rates, np.array([0, 1.0, 0, 0]), first(4)) == math.inf


@pytest.mark.parametrize("solver", [by_squaring, stepping])
def test_stiff_chain_in_time_keeps_its_digits(solver):
    rates, leak = stiff_chain(5)
    times = np.array([0, 1e-4, 3.0, 700.0, 1e9, 1e24])
    gauges = sparse.csr_array(np.vstack([np.eye(7), leak]))
    now, so_far = solver(rates, leak, first(7), gauges, times)
    for at, time in enumerate(times):
        with mpmath.workdps(90):
            exact = mpmath.expm(exact_generator(rates, leak) * time)[0, :]
            assert now[:7, at] == close([float(one) for one in exact])
            assert so_far[7, at] == close(float(1 - mpmath.fsum(exact)))


@pytest.mark.parametrize("solver", [by_squaring, stepping])
def test_both_tails_of_erlangs_law(solver):
    size, times = 60, np.array([0.5, 60.0, 400.0])
    leak = first(size)[::-1]
    gauges = sparse.csr_array(np.array([np.ones(size), leak]))
    now, so_far = solver(birth_death([1] * 59, [0] * 59), leak, first(size), gauges, times)
    assert now[0] == close(stats.gamma.sf(times, size))
    assert so_far[1] == close(stats.gamma.cdf(times, size))


def test_a_large_chain_that_has_not_settled_gives_no_number():
    size = 4000
    rates = birth_death([1] * (size - 1), [1] * (size - 1))
    course = Course(rates, np.zeros(size), first(size), sparse.csr_array(first(size)[None]))
    with pytest.raises(NotConvergedError, match="had not settled"):
        course.at(np.array([1e9]), allowance=1e7)


def test_integrals_meet_a_pole_a_peak_and_a_heavy_tail():
    laws = stats.weibull_min(0.3), stats.weibull_min(60, scale=3)
    ends = np.array([0, 2.9, 50])
    found = integrals(lambda times: np.array([law.pdf(times) for law in laws]), ends, 1.0)
    assert found == close(np.array([law.cdf(ends) for law in laws]))
    assert area_under(lambda times: (1 + times) ** -2.0, 1e-3) == close(1)
    assert area_under(lambda times: 1 / (1 + times), 1.0) == math.inf

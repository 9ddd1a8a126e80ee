"""The incomplete gamma function in logarithms, with its derivatives in the shape.

A derivative of log P in the shape is a moment of log X within that tail, so one quadrature gives
the value and both derivatives, and it does not underflow however remote the tail.
"""

from typing import NamedTuple

import numpy as np
from scipy import special

from relstats.laws.law import Values

# A double-exponential rule for integrals over (0, inf) of a function that decays on a scale of 1.
_STEP = 0.2
_GRID = np.arange(-3.2, 4.01, _STEP)
_NODES = np.exp(_GRID - np.exp(-_GRID))
_WEIGHTS = _STEP * _NODES * (1 + np.exp(-_GRID))
_ROWS_AT_ONCE = 1024


class Tail(NamedTuple):
    """The tail on the far side of x from the bulk of a gamma variate X of scale 1."""

    is_lower: Values
    log_ratio: Values
    """log of the tail's probability over the density of log X at log x."""
    mean: Values
    """Of log(X / x) within the tail; so is `variance`."""
    variance: Values


def outer_tail(shape: Values, x: Values) -> Tail:
    shape, x = np.broadcast_arrays(shape, x)
    is_lower = x < shape + 1
    moments = np.empty((3, x.size))
    shapes, xs = shape.ravel(), x.ravel()
    for side, integrand in ((is_lower, _below), (~is_lower, _above)):
        rows = np.flatnonzero(side)
        for start in range(0, rows.size, _ROWS_AT_ONCE):
            part = rows[start : start + _ROWS_AT_ONCE]
            reach, offset, height = integrand(shapes[part, None], xs[part, None])
            mass = height @ _WEIGHTS
            height *= offset
            mean = height @ _WEIGHTS / mass
            height *= offset
            moments[:, part] = np.log(mass * reach[:, 0]), mean, height @ _WEIGHTS / mass - mean**2
    log_ratio, mean, variance = moments.reshape(3, *x.shape)
    return Tail(is_lower, log_ratio, mean, variance)


def _below(shape: Values, x: Values) -> tuple[Values, Values, Values]:
    """Integrate over log(X / x)."""
    reach = 1 / (np.maximum(shape - x, 0) + np.minimum(shape, np.sqrt(shape)))
    offset = -reach * _NODES
    height = np.expm1(offset)
    height *= -x
    height += shape * offset
    return reach, offset, np.exp(height, out=height)


def _above(shape: Values, x: Values) -> tuple[Values, Values, Values]:
    """Integrate over X / x - 1."""
    reach = 1 / (x - shape + np.sqrt(shape))
    excess = reach * _NODES
    offset = np.log1p(excess)
    return reach, offset, np.exp((shape - 1) * offset - x * excess)


def log_density_of_log(shape: Values, log_over_mean: Values) -> Values:
    """log of the density of log X, where X / shape = exp(log_over_mean); exact for a huge shape."""
    at_mean = shape * np.log(shape) - shape - special.gammaln(shape)
    if np.any(shape >= 50):
        large = np.maximum(shape, 50.0)
        series = (1 / 12 - (1 / 360 - 1 / (1260 * large**2)) / large**2) / large
        at_mean = np.where(shape < 50, at_mean, 0.5 * np.log(large / (2 * np.pi)) - series)
    return at_mean + shape * (log_over_mean - np.expm1(log_over_mean))

"""Finding, for a batch of figures at once, where each one's signed root reaches its target."""

from collections.abc import Callable

import numpy as np

from relstats.data.sample import Mask
from relstats.laws import Floats

SignedRoot = Callable[[Floats, Mask], Floats]
"""Rises with the figure, through about 0 at its estimate; NaN where it cannot be computed.

Only the members under the mask are needed.
"""

_TOLERANCE = 2e-4
_GROWTH = 3.0
_ITERATIONS = 70


@np.errstate(all="ignore")
def solve_roots(
    signed_root: SignedRoot, estimate: Floats, error: Floats, target: Floats, limits: Floats
) -> Floats:
    """A secant search within brackets. A root beyond `limits` is infinite, and one lost is NaN."""
    low, high = np.full((2, estimate.size), [[-np.inf], [np.inf]])
    is_low_sure, is_high_sure = np.zeros((2, estimate.size), bool)
    answer = np.full(estimate.size, np.nan)
    going = np.isfinite(estimate) & (error > 0) & np.isfinite(error)
    last, last_miss = estimate, -target
    point = estimate + error * np.copysign(np.clip(np.abs(target), 0.3, 2.0), target)
    for _ in range(_ITERATIONS):
        point = np.where(going, np.clip(point, *limits), estimate)
        miss = signed_root(point, going) - target
        is_known = ~np.isnan(miss)
        is_over = np.where(is_known, miss > 0, point > estimate)
        low, high = np.where(is_over, low, point), np.where(is_over, point, high)
        is_low_sure = np.where(is_over, is_low_sure, is_known)
        is_high_sure = np.where(is_over, is_known, is_high_sure)
        secant = point - miss * (point - last) / (miss - last_miss)
        is_inside = (secant >= low) & (secant <= high)
        is_endless = is_known & np.where(is_over, point <= limits[0], point >= limits[1])
        is_pinched = high - low < 1e-5 * (error + np.abs(point - estimate))
        outcomes = [
            (np.abs(miss) < _TOLERANCE, np.where(is_inside, secant, point)),
            (is_endless, np.where(is_over, -np.inf, np.inf)),
            (is_pinched, np.where(is_low_sure & is_high_sure, point, np.nan)),
        ]
        for is_settled, value in outcomes:
            answer = np.where(going & is_settled, value, answer)
            going &= ~is_settled
        if not going.any():
            break
        reach = (_GROWTH - 1) * np.maximum(np.abs(point - estimate), error)
        outward = point + np.where(is_over, -reach, reach)
        fallback = np.where(np.isfinite(high - low), (low + high) / 2, outward)
        is_slow = np.isfinite(high - low) & (np.abs(miss) > 0.7 * np.abs(last_miss))
        is_usable = is_inside & ~is_slow & (np.abs(secant - point) < reach) & (secant != point)
        last, last_miss = np.where(is_known, point, last), np.where(is_known, miss, last_miss)
        point = np.where(is_usable, secant, fallback)
    return answer

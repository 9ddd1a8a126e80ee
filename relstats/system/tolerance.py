"""The tolerance of a sum of normally distributed parts, by the three-sigma rule."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from relstats.messages import InputError, msg


@dataclass(frozen=True)
class Stack:
    """The sum lies within `nominal` ± `tolerance` for 99.73% of assemblies.

    `worst_case` is the tolerance if every part stood at its own limit on the same side.
    """

    nominal: float
    tolerance: float
    worst_case: float

    @property
    def sd(self) -> float:
        return self.tolerance / 3

    @property
    def relative(self) -> float:
        return self.tolerance / abs(self.nominal) if self.nominal else math.inf

    def share_within(self, lower: float, upper: float) -> float:
        """The share of assemblies whose sum lies between two limits."""
        if upper < lower:
            raise InputError(msg("The lower limit lies above the upper one."))
        if not self.tolerance:
            return float(lower <= self.nominal <= upper)
        low, high = ((limit - self.nominal) / (self.sd * math.sqrt(2)) for limit in (lower, upper))
        low, high = (low, high) if low + high > 0 else (-high, -low)
        return (math.erfc(low) - math.erfc(high)) / 2


def sum_tolerance(parts: Iterable[tuple[float, float]], *, relative: bool = False) -> Stack:
    """`parts` are independent, each (nominal, tolerance), and each tolerance is three sigmas.

    With `relative`, a tolerance is a fraction of its nominal. A negative nominal is subtracted.
    """
    pairs = [(float(nominal), float(tolerance)) for nominal, tolerance in parts]
    if not pairs or not all(math.isfinite(n) and 0 <= t < math.inf for n, t in pairs):
        raise InputError(
            msg("A sum needs parts, each with a finite nominal and a tolerance of 0 or more.")
        )
    tolerances = [t * abs(n) if relative else t for n, t in pairs]
    return Stack(math.fsum(n for n, _ in pairs), math.hypot(*tolerances), math.fsum(tolerances))

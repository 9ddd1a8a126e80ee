"""A function of the two working parameters, carried with its first and second derivatives."""

from typing import NamedTuple

import numpy as np

from relstats.laws import Values
from relstats.laws.standard import Slopes, log_complement


class Jet(NamedTuple):
    """`p` marks a derivative in the position, and `s` one in the shape."""

    value: Values
    p: Values
    s: Values
    pp: Values
    ps: Values
    ss: Values

    def plus(self, other: "Jet") -> "Jet":
        return Jet(*(mine + theirs for mine, theirs in zip(self, other, strict=True)))

    def minus(self, other: "Jet") -> "Jet":
        return Jet(*(mine - theirs for mine, theirs in zip(self, other, strict=True)))

    def through(self, outer: Slopes) -> "Jet":
        """The chain rule, given a function and its derivatives at this value."""
        value, slope, curve = outer
        return Jet(
            value,
            slope * self.p,
            slope * self.s,
            slope * self.pp + curve * self.p * self.p,
            slope * self.ps + curve * self.p * self.s,
            slope * self.ss + curve * self.s * self.s,
        )

    def complement(self) -> "Jet":
        """log(1 - P), where this is log P."""
        odds = np.exp(self.value) / -np.expm1(self.value)
        # The odds may be near 1e300, so they meet a small factor before they are squared.
        p, s = -odds * self.p, -odds * self.s
        return Jet(
            log_complement(self.value),
            p,
            s,
            p * (self.p - p) - odds * self.pp,
            p * (self.s - s) - odds * self.ps,
            s * (self.s - s) - odds * self.ss,
        )

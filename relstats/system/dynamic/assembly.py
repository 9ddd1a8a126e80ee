"""The figures of a system from those of its independent parts."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cached_property
from typing import TypeVar

import numpy as np

from relstats.system.dynamic.arrays import Floats
from relstats.system.dynamic.chain import Chain
from relstats.system.dynamic.chains.course import FULL_ALLOWANCE
from relstats.system.dynamic.figures import QUEUE_FIGURES, Balance, FirstFailure, Presence
from relstats.system.dynamic.layout import Layout
from relstats.system.dynamic.phases import mean_from_zero
from relstats.system.dynamic.quadrature import area_under, integrals
from relstats.system.dynamic.splitting import Split
from relstats.system.static.structure import Structure

_Reading = TypeVar("_Reading")


class Item:
    """One item on its own. Only what follows a repair needs its `chain`."""

    def __init__(self, layout: Layout, chain: Chain | None) -> None:
        (item,) = layout.nodes
        self._works, self._failed = item.chance or (1.0, 0.0)
        self._life = None if item.life is None else layout.clocks[item.life].law
        self._causes = [name for name, _ in layout.causes]
        self._chain = chain

    def first_failure(self, times: Floats, allowance: float = FULL_ALLOWANCE) -> FirstFailure:
        life, zeros = self._life, np.zeros(len(times))
        failed = self._failed + self._works * (life.unreliability(times) if life else zeros)
        density = self._works * (life.density(times) if life else zeros)
        return FirstFailure(
            self._works * (life.reliability(times) if life else zeros + 1),
            failed,
            density,
            *(dict.fromkeys(self._causes, values) for values in (failed, density, zeros)),
        )

    def presence(self, times: Floats, allowance: float = FULL_ALLOWANCE) -> Presence:
        if self._chain is not None:
            return self._chain.presence(times, allowance)
        first = self.first_failure(times)
        return Presence(first.reliability, first.unreliability)

    def mission(self, times: Floats) -> Floats:
        if self._chain is not None:
            return self._chain.mission(times)
        return np.full(len(times), self.balance().availability)

    def balance(self) -> Balance:
        if self._chain is not None:
            return self._chain.balance()
        up, down = (0.0, 1.0) if self._life else (self._works, self._failed)
        means = dict.fromkeys(QUEUE_FIGURES, 0.0) | {"mean_failed": down}
        return Balance(up, down, 0.0, means, is_single=not up * down)

    def mttf(self) -> float:
        if not self._works:
            return 0.0
        return np.inf if self._life is None else self._works * mean_from_zero(self._life)

    def may_never_fail(self) -> bool:
        return self._life is None and self._works > 0


class Assembly:
    """Identical parts are one object under several names, and are solved once."""

    def __init__(self, split: Split, parts: Mapping[str, Chain | Item], scale: float) -> None:
        self._structure = Structure(split.top, split.blocks)
        self._parts = parts
        self._scale = scale

    def first_failure(self, times: Floats, allowance: float = FULL_ALLOWANCE) -> FirstFailure:
        first = self._without_totals(times, allowance)
        names = list(first.cause_density)
        if not names:
            return first

        def densities(at: Floats) -> Floats:
            return np.array(list(self._without_totals(at, allowance).cause_density.values()))

        at_start = self._causes_at_start()
        totals = zip(names, integrals(densities, times, self._scale), strict=True)
        return replace(first, causes={name: at_start[name] + total for name, total in totals})

    def presence(self, times: Floats, allowance: float = FULL_ALLOWANCE) -> Presence:
        each = self._each(lambda part: part.presence(times, allowance))
        chances = {name: (one.availability, one.unavailability) for name, one in each.items()}
        return Presence(*self._structure.evaluate(chances))

    def mission(self, times: Floats) -> Floats:
        each = self._each(lambda part: part.mission(times))
        return self._structure.evaluate({name: (one, 1 - one) for name, one in each.items()})[0]

    def balance(self) -> Balance:
        each = self._each(lambda part: part.balance())
        chances = {name: (one.availability, one.unavailability) for name, one in each.items()}
        up, down = self._structure.evaluate(chances)
        slopes = self._structure.slopes(chances)
        return Balance(
            float(up),
            float(down),
            sum(float(slope) * each[name].frequency for name, slope in slopes.items()),
            {name: sum(one.means[name] for one in each.values()) for name in QUEUE_FIGURES},
            is_single=all(one.is_single for one in each.values()),
        )

    def mttf(self) -> float:
        return self._mttf

    @cached_property
    def _mttf(self) -> float:
        lasting = self._each(lambda part: float(part.may_never_fail()))
        if self._structure.evaluate({name: (one, 1 - one) for name, one in lasting.items()})[0]:
            return np.inf

        def reliability(times: Floats) -> Floats:
            each = self._each(lambda part: part.first_failure(times))
            return self._structure.evaluate(_chances(each))[0]

        return area_under(reliability, self._scale)

    def _without_totals(self, times: Floats, allowance: float) -> FirstFailure:
        each = self._each(lambda part: part.first_failure(times, allowance))
        works, failed = self._structure.evaluate(_chances(each))
        slopes = self._structure.slopes(_chances(each))
        with np.errstate(invalid="ignore"):
            flows = {name: slope * each[name].density for name, slope in slopes.items()}
            by_cause = {}
            for name, one in each.items():
                for cause, density in one.cause_density.items():
                    # A cause also counts when it is present as another part fails.
                    others = sum(flow for other, flow in flows.items() if other != name)
                    share = one.cause_waiting[cause] / np.maximum(one.reliability, 1e-300)
                    by_cause[cause] = slopes[name] * density + share * others
        return FirstFailure(works, failed, sum(flows.values(), 0 * times), cause_density=by_cause)

    def _causes_at_start(self) -> dict[str, float]:
        each = self._each(lambda part: part.first_failure(np.zeros(1)))
        found = {}
        for name, one in each.items():
            for cause, chance in one.causes.items():
                others = self._structure.evaluate(
                    _chances(each) | {name: (np.ones(1), np.zeros(1))}
                )
                found[cause] = float((chance + one.cause_waiting[cause] * others[1])[0])
        return found

    def _each(self, read: Callable[[Chain | Item], _Reading]) -> dict[str, _Reading]:
        readings = {part: read(part) for part in dict.fromkeys(self._parts.values())}
        return {name: readings[part] for name, part in self._parts.items()}


def _chances(each: Mapping[str, FirstFailure]) -> dict[str, tuple[Floats, Floats]]:
    return {name: (one.reliability, one.unreliability) for name, one in each.items()}

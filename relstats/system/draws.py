"""Draws of a model's fitted laws, from the confidence distributions of their fits."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Literal

import numpy as np

from relstats.laws import Law
from relstats.system.fitted import FittedLaw
from relstats.system.model import Component, Model

Lean = Literal["pessimistic", "optimistic"]
Drawn = Mapping[FittedLaw, Law]

_EARLY, _LATE = 0.15, 0.7
_OPPOSITE: dict[Lean, Lean] = {"pessimistic": "optimistic", "optimistic": "pessimistic"}


class Draws:
    """Each fit is drawn apart from the others, and all that use one fit share its draws."""

    def __init__(self, model: Model, seed: int, pool_size: int = 20_000) -> None:
        self.model, self._pool_size = model, pool_size
        seeds = np.random.SeedSequence(seed).generate_state(len(model.fits)).tolist()
        self._seeds = dict(zip(model.fits, seeds, strict=True))
        self._pools: dict[tuple[FittedLaw, Lean], Law] = {}

    @property
    def leans(self) -> tuple[Lean, ...]:
        """Both are needed only where a count of failures leaves the distribution in doubt."""
        fits = self.model.fits
        is_same = all(self._pool(f, "pessimistic") == self._pool(f, "optimistic") for f in fits)
        return ("pessimistic",) if is_same else ("pessimistic", "optimistic")

    def laws(self, count: int, lean: Lean) -> dict[FittedLaw, Law]:
        """The first draw has every law at its median. The rest are a Latin hypercube: evenly
        spaced picks from each sorted pool, in a random order."""
        picks = ((np.arange(count - 1) + 0.5) * self._pool_size / (count - 1)).astype(int)
        drawn = {}
        for fitted, seed in self._seeds.items():
            pool = self._pool(fitted, lean)
            shuffled = np.random.default_rng([seed, count]).permutation(picks)
            drawn[fitted] = pool.select(
                np.concatenate([[_median_draw(pool, self._pool_size)], shuffled])
            )
        return drawn

    def at_both_ends(self, tail: float) -> dict[FittedLaw, Law]:
        """Two draws: every law that far from its short end, and then from its long one."""
        picks = (np.array([tail, 1 - tail]) * (self._pool_size - 1)).astype(int)
        return {fitted: self._pool(fitted, "pessimistic").select(picks) for fitted in self._seeds}

    def models(self, drawn: Drawn, count: int) -> Iterator[Model]:
        """One plain model for each draw. Fits that are not in `drawn` keep their estimates."""
        model = self.model
        assert model.recipe is not None
        for index in range(count):
            laws = {fitted: batch.select(index) for fitted, batch in drawn.items()}
            yield replace(model, fits=(), **model.recipe.redrawn(model, laws))

    def components(self, drawn: Drawn, count: int) -> Mapping[str, Component]:
        """The components, with a batch of laws wherever the draws reach."""
        model = self.model
        assert model.recipe is not None
        if not model.rated:
            batched: Mapping[str, Component] = model.recipe.redrawn(model, drawn)["components"]
            return batched
        each = [one.components for one in self.models(drawn, count)]
        return {name: _stacked([one[name] for one in each]) for name in model.components}

    def _pool(self, fitted: FittedLaw, lean: Lean) -> Law:
        if (fitted, lean) not in self._pools:
            # A fit leans pessimistic towards short times, and a short repair is good news.
            own_lean = lean if fitted.role == "life" else _OPPOSITE[lean]
            pool = fitted.fit.draws(self._pool_size, self._seeds[fitted], lean=own_lean)
            self._pools[fitted, lean] = pool.select(
                np.argsort(pool.quantile(_EARLY), kind="stable")
            )
        return self._pools[fitted, lean]


def _median_draw(pool: Law, size: int) -> int:
    """The pool is sorted by an early quantile. Near its middle, take the middle of a late one."""
    near = np.arange(size // 2 - size // 200, size // 2 + size // 200 + 1)
    late = pool.select(near).quantile(_LATE)
    return int(near[np.argsort(late, kind="stable")[len(near) // 2]])


def _stacked(components: list[Component]) -> Component:
    def batch(laws: list[Law | None]) -> Law | None:
        rows = [list(law.parameters.values()) for law in laws if law is not None]
        return type(laws[0])(*np.array(rows).T) if laws[0] is not None else None

    first = components[0]
    return replace(
        first,
        life=batch([one.life for one in components]),
        repair=batch([one.repair for one in components]),
        chance=first.chance and tuple(np.array([one.chance for one in components]).T),
    )

"""Figures and their standard errors from random histories."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from relstats.data.progress import report_progress
from relstats.messages import Message, msg
from relstats.system.dynamic.answer import Answer
from relstats.system.dynamic.arrays import Floats
from relstats.system.dynamic.figures import MTTF, QUEUE_FIGURES, Figures, Key, Wanted
from relstats.system.dynamic.histories import Process, Stretch
from relstats.system.dynamic.limits import NotConvergedError

DEFAULT_TOLERANCE = 0.005
FULL_EFFORT = 4e8
"""For each of the three experiments, in items and gates times events: several seconds."""

_FIRST_BATCH = 1000
_CELLS_AT_ONCE = 500_000
_EVENT_OVERHEAD = 10_000
_WARM_UP, _WINDOW = 6, 20
_DRIFT = 4.5

Reading = tuple[Figures, Figures]
"""Figures, and the standard error of each."""


@dataclass
class Simulator:
    """Each experiment goes on until its standard errors are within `tolerance`, relatively.

    It also stops when its `effort` is spent. That is counted and not timed, so a seed gives the
    same figures on any machine.
    """

    process: Process
    seed: int
    tolerance: float = DEFAULT_TOLERANCE
    effort: float = FULL_EFFORT
    histories: int = 0

    def answer(self, wanted: Wanted) -> Answer:
        times = np.array(wanted.times, float)
        experiments: list[Callable[[], Reading]] = []
        if wanted.first_failure:
            experiments.append(self._mean_life)
        if len(times):
            experiments.append(lambda: self.at_times(times, wanted.recovery))
        if wanted.recovery:
            experiments.append(lambda: self._long_run(times))
        figures: Figures = {}
        errors: Figures = {}
        reasons = []
        for experiment in experiments:
            try:
                values, spreads = experiment()
            except NotConvergedError as error:
                reasons.append(error.reason)
                continue
            figures |= values
            errors |= _relative(values, spreads)
        simulated = frozenset(figures)
        return Answer(
            "simulation",
            figures,
            errors,
            tuple(reasons),
            simulated=simulated,
            histories=self.histories,
        )

    def at_times(self, times: Floats, with_recovery: bool) -> Reading:
        causes = self.process.cause_names

        def observe(count: int, stretches: Iterator[Stretch]) -> Floats:
            first = np.full(count, np.inf)
            present = np.zeros((len(causes), count), bool)
            is_down = np.zeros((len(times), count), bool)
            for stretch in stretches:
                down = np.flatnonzero(stretch.is_down)
                which = stretch.histories[down]
                is_first = np.isinf(first[which])
                first[which[is_first]] = stretch.start[down[is_first]]
                present[:, which[is_first]] = stretch.causes[:, down[is_first]]
                covers = (stretch.start[down] <= times[:, None]) & (
                    times[:, None] < stretch.end[down]
                )
                is_down[:, which] |= covers
            has_failed = first <= times[:, None]
            rows = [has_failed, is_down, *(has_failed & cause for cause in present)]
            return np.array([row.sum(axis=1) for row in rows], float)

        def read(counts: Floats, total: int) -> Reading:
            named = {("unreliability", None): counts[0], ("reliability", None): total - counts[0]}
            if with_recovery:
                named |= {
                    ("unavailability", None): counts[1],
                    ("availability", None): total - counts[1],
                }
            pairs = [
                *named.items(),
                *zip([("causes", name) for name in causes], counts[2:], strict=True),
            ]
            shares = {
                Key(name, at, item): float(count / total)
                for (name, item), row in pairs
                for at, count in enumerate(row)
            }
            return shares, {key: math.sqrt(p * (1 - p) / total) for key, p in shares.items()}

        too_long = msg("The histories up to the time asked for are too long to simulate.")
        return self._repeat(1, float(times.max()), not with_recovery, observe, read, too_long)

    def _mean_life(self) -> Reading:
        if not self.process.has_variance:
            raise NotConvergedError(msg("A law's tail is too heavy for a mean to be simulated."))

        def observe(count: int, stretches: Iterator[Stretch]) -> Floats:
            lives = np.full(count, np.inf)
            for stretch in stretches:
                lives[stretch.histories[stretch.is_down]] = stretch.start[stretch.is_down]
            return np.array([lives.sum(), lives @ lives])

        def read(sums: Floats, total: int) -> Reading:
            mean, square = (sums / total).tolist()
            spread = math.sqrt(max(square - mean**2, 0) / (total - 1)) if mean < math.inf else 0.0
            return {MTTF: mean}, {MTTF: spread}

        too_rare = msg("The system fails too rarely for its mean time to failure to be simulated.")
        return self._repeat(2, math.inf, True, observe, read, too_rare)

    def _long_run(self, times: Floats) -> Reading:
        """Each history is watched through one window, after a warm-up."""
        process = self.process
        window = _WINDOW * max(process.settling_time, process.cycle) or 1.0
        missions = np.flatnonzero(times <= 5 * window)
        opening = max(_WARM_UP * process.settling_time, times[missions].max(initial=0))
        closing = opening + window
        too_slow = msg("The system settles too slowly for its long run to be simulated.")
        if not math.isfinite(closing):
            raise NotConvergedError(too_slow)

        def observe(count: int, stretches: Iterator[Stretch]) -> Floats:
            # Rows: 1, up, down, failures, down in the first half, the missions, the head counts.
            sums = np.zeros((5 + len(missions) + len(QUEUE_FIGURES), count))
            up_since, was_down = np.zeros(count), np.zeros(count, bool)
            for stretch in stretches:
                which, is_down = stretch.histories, stretch.is_down
                start, end = np.maximum(stretch.start, opening), np.minimum(stretch.end, closing)
                if (end > opening).any():
                    length = np.maximum(end - start, 0)
                    early = np.maximum(np.minimum(end, opening + window / 2) - start, 0)
                    has_failed = is_down & ~was_down[which] & (stretch.start >= opening)
                    # Up for so long after a random moment is as likely as up for so long before.
                    ready = np.maximum(start, up_since[which] + times[missions, None])
                    rows = [
                        length,
                        length * ~is_down,
                        length * is_down,
                        has_failed,
                        early * is_down,
                    ]
                    rows += [*(np.maximum(end - ready, 0) * ~is_down)]
                    rows += [*(process.head_counts(stretch.states) * length)]
                    sums[: len(rows), which] += np.array(rows)
                up_since[which[is_down]] = stretch.end[is_down]
                was_down[which] = is_down
            return np.asarray(np.vstack([sums.sum(axis=1), sums @ sums.T]))

        def read(sums: Floats, total: int) -> Reading:
            ratios = {Key("availability"): (1, 0), Key("unavailability"): (2, 0)}
            if sums[0, 3]:
                ratios |= {Key("mean_up_time"): (1, 3), Key("mean_down_time"): (2, 3)}
            keys = [Key("mission_availability", int(at)) for at in missions]
            keys += [Key(name) for name in QUEUE_FIGURES if sums[0, -len(QUEUE_FIGURES)]]
            ratios |= {key: (5 + row, 0) for row, key in enumerate(keys)}
            found = {key: _ratio(sums, *rows) for key, rows in ratios.items()}
            if sums[0, 2]:
                early, spread = _ratio(sums, 4, 2)
                if sums[0, 3] >= 100 and abs(early - 0.5) > _DRIFT * spread + 1e-9:
                    raise NotConvergedError(too_slow)
            return {k: one[0] for k, one in found.items()}, {k: one[1] for k, one in found.items()}

        return self._repeat(3, closing, False, observe, read, too_slow)

    def _repeat(
        self,
        stream: int,
        until: float,
        to_failure: bool,
        observe: Callable[[int, Iterator[Stretch]], Floats],
        read: Callable[[Floats, int], Reading],
        too_long: Message,
    ) -> Reading:
        """`observe` turns a batch of histories into sums, which add up over the batches."""
        random = np.random.default_rng([self.seed, stream])
        width = self.process.width + 12
        spent, total, needed = 0.0, 0, math.inf

        def counted(count: int) -> Iterator[Stretch]:
            nonlocal spent
            for stretch in self.process.run(count, until, to_failure, random):
                spent += len(stretch.histories) * width + _EVENT_OVERHEAD
                # Only the first batch is ever given up: dropping a long one would bias the rest.
                if not total and spent > 2 * self.effort:
                    raise NotConvergedError(too_long)
                report_progress(
                    msg("Simulating"), int(spent), int(max(min(needed, self.effort), spent))
                )
                yield stretch

        count = min(_FIRST_BATCH, max(100, _CELLS_AT_ONCE // width))
        sums = observe(count, counted(count))
        while True:
            total += count
            figures, spreads = read(sums, total)
            worst = max(_relative(figures, spreads).values())
            if any(not value for key, value in figures.items() if key.name.startswith("un")):
                worst = math.inf
            needed = spent * min(worst / self.tolerance, 1e6) ** 2
            if worst <= self.tolerance or spent >= self.effort:
                self.histories = max(self.histories, total)
                return figures, spreads
            more = total * (min(needed, self.effort) / spent - 1)
            count = int(
                max(count if total == count else 100, min(1.1 * more, _CELLS_AT_ONCE / width))
            )
            sums = sums + observe(count, counted(count))


def _ratio(sums: Floats, top: int, bottom: int) -> tuple[float, float]:
    """A ratio of two totals, and its standard error. The sums of products follow the totals."""
    totals, products = sums[0], sums[1:]
    ratio = totals[top] / totals[bottom]
    squares = products[top, top] - 2 * ratio * products[top, bottom]
    squares += ratio**2 * products[bottom, bottom]
    return float(ratio), math.sqrt(max(squares, 0)) / float(totals[bottom])


def _relative(figures: Figures, spreads: Figures) -> Figures:
    return {key: spreads[key] / value if value else 0.0 for key, value in figures.items()}

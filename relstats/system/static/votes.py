"""Gates over independent inputs, in closed form. They answer what a `Diagram` answers."""

from dataclasses import dataclass

import numpy as np

from relstats.laws import Floats
from relstats.system.static.diagram import FAILED, WORKS


@dataclass(frozen=True, eq=False)
class Chain:
    """In series or in parallel: in the state `unanimous` only when all of its inputs are.

    `counts` has the number of instances of each input.
    """

    unanimous: int
    counts: Floats

    @property
    def size(self) -> int:
        return len(self.counts)

    def chances(self, inputs: Floats) -> Floats:
        return self._pair((self.counts[:, None] * self._logs(inputs)).sum(0))

    def slopes(self, inputs: Floats) -> Floats:
        return np.exp(self._log_others(inputs))

    def conditionals(self, inputs: Floats) -> Floats:
        given = np.zeros((self.size, 2, 2))
        given[:, self.unanimous] = self._pair(self._log_others(inputs)[:, 0]).T
        given[:, 1 - self.unanimous, 1 - self.unanimous] = 1
        return given

    @np.errstate(divide="ignore", invalid="ignore")
    def _logs(self, inputs: Floats) -> Floats:
        agrees, differs = inputs[:, self.unanimous], inputs[:, 1 - self.unanimous]
        return np.where(differs < 0.5, np.log1p(-differs), np.log(agrees))

    def _log_others(self, inputs: Floats) -> Floats:
        logs, counts = self._logs(inputs), self.counts[:, None]
        others = (counts - 1) * np.where(counts > 1, logs, 0)
        whole = counts * logs
        others[1:] += np.cumsum(whole[:-1], 0)
        others[:-1] += np.cumsum(whole[:0:-1], 0)[::-1]
        return others

    def _pair(self, log_unanimous: Floats) -> Floats:
        pair = np.stack([np.exp(log_unanimous), 0.0 - np.expm1(log_unanimous)])
        return pair if self.unanimous == WORKS else pair[::-1]


@dataclass(frozen=True, eq=False)
class Quorum:
    """Fails with `threshold` of `count` instances of its one input; 1 < threshold < count."""

    threshold: int
    count: int
    size = 1

    def chances(self, inputs: Floats) -> Floats:
        return _binomial_tails(self.threshold, self.count, inputs[0])

    def slopes(self, inputs: Floats) -> Floats:
        from scipy.special import betaln, xlog1py, xlogy

        works, failed = inputs[0]
        down, up = self.threshold - 1, self.count - self.threshold
        logs = np.where(
            failed < 0.5,
            xlogy(down, failed) + xlog1py(up, -failed),
            xlog1py(down, -works) + xlogy(up, works),
        )
        return np.exp(logs - betaln(down + 1, up + 1))[None] / self.count  # type: ignore[no-any-return]

    def conditionals(self, inputs: Floats) -> Floats:
        needed = (self.threshold, self.threshold - 1)
        return np.array([[_binomial_tails(k, self.count - 1, inputs[0])[:, 0] for k in needed]])


def _binomial_tails(threshold: int, count: int, pair: Floats) -> Floats:
    from scipy.special import betainc, betaincc

    k, spare = threshold, count - threshold + 1
    is_rare = pair[FAILED] < 0.5
    a, b = np.where(is_rare, k, spare), np.where(is_rare, spare, k)
    rarer = np.minimum(pair[WORKS], pair[FAILED])
    reached = betainc(a, b, rarer)
    missed = 1 - reached
    # betaincc is slow, and needed only where that subtraction loses digits.
    lossy = missed < 1e-3
    missed[lossy] = betaincc(a[lossy], b[lossy], rarer[lossy])
    return np.where(is_rare, [missed, reached], [reached, missed])

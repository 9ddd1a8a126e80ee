"""How a sample was observed, so that others can be simulated in the same way."""

from weakref import WeakKeyDictionary

from relstats.data.sample import Sample
from relstats.life.life_table import life_table
from relstats.life.schemes.grid import Grid
from relstats.life.schemes.scheme import Scheme
from relstats.life.schemes.stopped import FailureStopped
from relstats.life.schemes.watched import Watched

_MOST_CELLS = 128

_known: WeakKeyDictionary[Sample, Scheme] = WeakKeyDictionary()


def scheme_of(sample: Sample) -> Scheme:
    """Every law that is fitted to a sample shares its scheme."""
    if sample not in _known:
        table = life_table(sample)
        if table is not None and table.failed.size <= _MOST_CELLS:
            _known[sample] = Grid.of(table)
        elif sample.is_failure_stopped:
            _known[sample] = FailureStopped.of(sample)
        else:
            _known[sample] = Watched.of(sample)
    return _known[sample]

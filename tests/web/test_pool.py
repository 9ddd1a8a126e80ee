"""Jobs that overrun, are abandoned, crash or go wrong."""

import multiprocessing
import os
import tempfile
from functools import partial
from pathlib import Path

import pytest

from relstats.messages import InputError
from relstats.web.pool import Pool

# One long step of C code, which no thread and no signal handler could interrupt.
ENDLESS = partial(sum, range(10**15))


@pytest.fixture
def pool():
    pool = Pool(60, warm_up=os.getpid)
    yield pool
    pool.close()


def living():
    return [process.pid for process in multiprocessing.active_children()]


def test_a_job_that_overruns_is_ended_and_its_scratch_files_go(pool):
    worker, scratch = pool.run(os.getpid), Path(pool.run(tempfile.mkdtemp))
    assert worker in living()
    assert scratch.exists()
    pool.time_limit = 0.3
    with pytest.raises(InputError, match="--time-limit"):
        pool.run(ENDLESS)
    assert worker not in living()
    assert not scratch.parent.exists()
    pool.time_limit = 60
    assert pool.run(partial(sum, [1, 2])) == 3


def test_a_job_that_nobody_waits_for_is_ended_and_holds_up_no_other(pool):
    worker = pool.run(os.getpid)
    steps = pool.follow(ENDLESS)
    next(steps)
    other = pool.run(os.getpid)
    steps.close()
    assert living() == [other] != [worker]


def test_a_crash_is_reported_and_the_next_job_runs(pool):
    with pytest.raises(InputError, match="without an answer"):
        pool.run(partial(os._exit, 1))
    assert pool.run(partial(sum, [1, 2])) == 3


def test_a_fault_of_ours_is_not_blamed_on_the_data(pool):
    with pytest.raises(InputError, match=r"fault in relstats.*ZeroDivisionError"):
        pool.run(partial(divmod, 1, 0))


def test_a_closed_pool_starts_nothing(pool):
    pool.prepare()
    pool.close()
    with pytest.raises(InputError):
        pool.run(os.getpid)
    assert living() == []

import random

import pytest

from relstats.messages import InputError
from relstats.readers import ReadOptions, read_log
from tests.readers.random_logs import Scribe, random_truth
from tests.readers.seen import lives


@pytest.mark.parametrize("seed", range(400))
def test_a_random_log_in_a_random_spelling_reads_back(tmp_path, seed):
    chance = random.Random(seed)
    truth = random_truth(chance)
    Scribe(chance).write(truth, tmp_path / "log")
    log = read_log(tmp_path / "log", ReadOptions(**truth.options))
    assert (log.reading.layout, log.unit) == (truth.layout, "h")
    assert lives(log) == (sorted(truth.failures), sorted(truth.suspensions))


@pytest.mark.parametrize("seed", range(200))
def test_a_damaged_file_is_read_or_refused_but_never_crashes(tmp_path, seed):
    chance, path = random.Random(seed), tmp_path / "log"
    truth = random_truth(chance)
    Scribe(chance).write(truth, path)
    content = bytearray(path.read_bytes())
    for _ in range(chance.randint(1, 6)):
        start = chance.randrange(len(content))
        content[start : start + chance.randint(0, 30)] = chance.choice(
            [b"", b'"', b"\n", b";", b"-", b"9e9"]
        )
    path.write_bytes(content)
    try:
        outcome = read_log(path, ReadOptions(skip_bad_rows=True)).reading.rows_used
    except InputError as error:
        outcome = str(error)
    assert outcome

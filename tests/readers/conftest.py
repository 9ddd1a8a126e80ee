import pytest

from relstats.messages import InputError
from relstats.readers import read_log, read_options


@pytest.fixture
def read(tmp_path):
    """Read a log from its text, in which ¶ ends a line."""

    def read(text, saved_as="utf-8", **options):
        path = tmp_path / "log.csv"
        path.write_bytes((text.replace("¶", "\n") + "\n").encode(saved_as))
        return read_log(path, read_options(options))

    return read


@pytest.fixture
def refusal(read):
    """The message with which a log is refused."""

    def refusal(text, **options):
        with pytest.raises(InputError) as raised:
            read(text, **options)
        return str(raised.value)

    return refusal

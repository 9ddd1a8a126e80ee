"""The user's own words, listed in a message."""

from collections.abc import Iterable
from itertools import islice

from relstats.messages import Text, msg


def quoted(texts: Iterable[str], most: int = 30) -> list[Text]:
    """Each text in the quotation marks of the reader's language. A long list is cut short."""
    shown: list[Text] = [msg("“{text}”", text=text) for text in islice(texts, most + 1)]
    return shown if len(shown) <= most else [*shown[:most], "…"]

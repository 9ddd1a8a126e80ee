"""How large a model may be. Past a limit, the run is refused at once."""

from relstats.messages import InputError


class TooLargeError(InputError):
    """The model is sound, but too large for the method."""


MAX_COMPONENTS = 100_000
"""Named components and blocks."""

MAX_COPIES = 10**9
"""Copies in one `n * X`. The exact solver counts them and never lists them."""

MAX_LISTED_ITEMS = 100_000
"""Items and gates once every copy is listed, as the state graph and the simulation need."""

MAX_NESTING = 60
"""Brackets inside one expression. Named blocks may nest to any depth."""

MAX_DIAGRAM_NODES = 12_000_000
"""Nodes held while one decision diagram is built: about 1 GiB at most."""

MAX_DIAGRAM_VARIABLES = 20_000
"""Items that shared components tie into one decision diagram."""

MAX_NETWORK_STATES = 2**23
"""Partial states while the diagram of one network is built."""

MAX_FRONTIER = 64
"""Nodes of a network that are open at once while it is swept: the bits of a word."""

MAX_SWEEP_RUNS = 1000

MAX_UNITS = 1000
"""Units in parallel that an allocation may give one component."""

MAX_DESIGNS = 2_000_000
"""Partial designs that an allocation holds at once."""

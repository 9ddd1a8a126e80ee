"""Links of a network that can carry nothing, most often through a slip in a node's name."""

from collections import Counter

from relstats.system.expression import SINK, SOURCE, Link, Network, nodes_reached


def idle_links(network: Network) -> list[Link]:
    """Those that are cut off from either end, and those that lead to a dead end."""
    ahead = nodes_reached(network, SOURCE)
    behind = nodes_reached(network, SINK, backwards=True)
    degrees = Counter(node for link in network.links for node in (link.start, link.end))
    dead_ends = {node for node, degree in degrees.items() if degree == 1} - {SOURCE, SINK}
    useful = (ahead & behind) - dead_ends
    return [link for link in network.links if not {link.start, link.end} <= useful]

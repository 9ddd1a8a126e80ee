"""A state graph that the model gives directly."""

from collections import Counter
from collections.abc import Iterator

import numpy as np
from scipy import sparse

from relstats.messages import InputError, Note, msg
from relstats.system.dynamic.arrays import Flags, Sparse
from relstats.system.dynamic.chain import Chain, Naming
from relstats.system.dynamic.chains.long_run import reachable
from relstats.system.model import Model, StateGraph

_NAMES_SHOWN = 20


def given_chain(graph: StateGraph) -> Chain:
    size = len(graph.states)
    rates = _matrix(graph, [one.rate for one in graph.transitions])
    naming = Naming(list(graph.states), np.arange(size))
    is_up = np.array(list(graph.states.values()), bool)
    return Chain(rates, np.eye(1, size)[0], is_up, naming=naming).trimmed()


def check_graph(model: Model, graph: StateGraph) -> Iterator[Note]:
    """Refuse states that no transition leads to, and point out what may be a slip."""
    first = next(iter(graph.states))
    stranded = _unreached(graph, _matrix(graph, [1.0] * len(graph.transitions)))
    if stranded:
        problem = msg(
            "These states are unreachable from the initial state “{first}”: {names}. Add a "
            "transition that leads to each, or remove it.",
            first=first,
            names=stranded[:_NAMES_SHOWN],
        )
        raise InputError(problem, model.places.get(stranded[0]) or model.places.get(""))
    idle = _unreached(graph, _matrix(graph, [one.rate for one in graph.transitions]))
    if idle:
        text = msg(
            "These states are never reached, because the rates that lead to them are 0: {names}.",
            names=idle[:_NAMES_SHOWN],
        )
        yield Note("unreachable_states", "warning", text)
    if not graph.states[first]:
        text = msg(
            "The initial state “{name}” is down, so the first failure is at time 0.", name=first
        )
        yield Note("starts_down", "warning", text)
    if all(graph.states.values()):
        yield Note("no_down_state", "warning", msg("No state is down, so the system never fails."))
    pairs = Counter(f"{one.source} → {one.target}" for one in graph.transitions)
    repeated = [pair for pair, count in pairs.items() if count > 1]
    if repeated:
        text = msg(
            "These transitions are listed more than once, and their rates were added: {names}.",
            names=repeated[:_NAMES_SHOWN],
        )
        yield Note("transitions_added", "warning", text)


def _matrix(graph: StateGraph, rates: list[float]) -> Sparse:
    number = {name: position for position, name in enumerate(graph.states)}
    ends = [(number[one.source], number[one.target]) for one in graph.transitions]
    sources, targets = np.array(ends, np.int32).reshape(-1, 2).T
    matrix = sparse.csr_array((np.array(rates, float), (sources, targets)), (len(number),) * 2)
    matrix.eliminate_zeros()
    return matrix


def _unreached(graph: StateGraph, rates: Sparse) -> list[str]:
    is_reached: Flags = reachable(rates, np.arange(len(graph.states)) == 0)
    return [name for name, found in zip(graph.states, is_reached, strict=True) if not found]

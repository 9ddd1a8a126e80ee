"""From a layout to chains: the whole graph where it is small or cannot be split, else its parts."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from relstats.laws import Law
from relstats.system.dynamic.answer import Answer
from relstats.system.dynamic.arrays import Flags
from relstats.system.dynamic.assembly import Assembly, Item
from relstats.system.dynamic.chain import Chain, Naming
from relstats.system.dynamic.details import Listing, Part, State
from relstats.system.dynamic.figures import Subject, Wanted, measure
from relstats.system.dynamic.generation import generate
from relstats.system.dynamic.graph import Graph
from relstats.system.dynamic.labels import name_states, node_names
from relstats.system.dynamic.layout import Clock, Layout
from relstats.system.dynamic.limits import MAX_LISTED_STATES, MAX_STATES, TooLargeError
from relstats.system.dynamic.phases import Phases, exact_phases
from relstats.system.dynamic.space import Reach, Space
from relstats.system.dynamic.splitting import Split, split

Fits = Mapping[tuple[bool, Law], Phases]
"""The phases of each law that needs fitting, as a life (true) or as a repair."""

_KEPT_STATES = 200_000


@dataclass
class Workshop:
    """Makes chains, and keeps their graphs for other rates: other phases, or other draws."""

    limit: int = MAX_STATES
    is_merging: bool = True
    _graphs: dict[object, tuple[Graph, Naming | None] | TooLargeError] = field(default_factory=dict)

    def graph(
        self, layout: Layout, fits: Fits, level: int | None = None, limit: int = MAX_STATES
    ) -> tuple[Graph, Naming | None]:
        counts = tuple(len(phases_of(clock, fits)) for clock in layout.clocks)
        limit = min(limit, self.limit)
        key = layout, tuple(node.label for node in layout.nodes), counts, level, limit
        found = self._graphs.get(key)
        if found is None:
            space = Space(layout, counts, Reach(level, self.is_merging))
            try:
                graph = generate(space, limit)
                found = graph, name_states(space, graph)
            except TooLargeError as error:
                found = TooLargeError(error.reason)
            if isinstance(found, TooLargeError) or len(found[0]) <= _KEPT_STATES:
                self._graphs[key] = found
        if isinstance(found, TooLargeError):
            raise TooLargeError(found.reason)
        return found

    def chain(self, layout: Layout, fits: Fits, limit: int = MAX_STATES) -> Chain:
        return chain_of(layout, fits, *self.graph(layout, fits, None, limit))


def phases_of(clock: Clock, fits: Fits) -> Phases:
    return exact_phases(clock.law) or fits[clock.is_life, clock.law]


def chain_of(
    layout: Layout, fits: Fits, graph: Graph, naming: Naming | None, kept: Flags | None = None
) -> Chain:
    return Chain(
        graph.rates([phases_of(clock, fits) for clock in layout.clocks], kept),
        graph.start,
        graph.is_up,
        {name: flags for (name, _), flags in zip(layout.causes, graph.causes, strict=True)},
        {
            "mean_failed": graph.failed,
            "mean_in_repair": graph.in_repair,
            "mean_waiting": graph.waiting,
        },
        naming,
    ).trimmed()


def plan_parts(layout: Layout, wanted: Wanted, workshop: Workshop) -> Split | None:
    """The parts to solve. None for the whole, which is preferred while its states can be listed."""
    parts = split(layout, for_first_failure=wanted.first_failure)
    if parts is not None and all(exact_phases(clock.law) for clock in layout.clocks):
        try:
            workshop.graph(layout, {}, limit=MAX_LISTED_STATES)
        except TooLargeError:
            return parts
        return None
    return parts


def needs_chain(layout: Layout) -> bool:
    return len(layout.nodes) > 1 or bool(layout.repairable or layout.loads)


def solve_by_chains(
    layout: Layout, parts: Split | None, wanted: Wanted, workshop: Workshop, fits: Fits
) -> Answer:
    if parts is None:
        whole = workshop.chain(layout, fits)
        return answer_from(whole, wanted, _subject(layout, whole))
    keys = {
        name: (part, tuple(clock.law for clock in part.clocks))
        for name, part in parts.parts.items()
    }
    solved: dict[object, Chain | Item] = {}
    listed = []
    for key, copies in Counter(keys.values()).items():
        part = key[0]
        chain = workshop.chain(part, fits) if needs_chain(part) else None
        solved[key] = _subject(part, chain)
        if chain is not None:
            name = node_names(part, [item.name or "" for item in part.items])[part.top]
            listed.append(Part(name, copies, len(chain), list_graph(chain)))
    lives = [clock.law for clock in layout.clocks if clock.is_life]
    scale = min((float(law.reliable_life(law.reliability(0) / 2)) for law in lives), default=1.0)
    assembly = Assembly(parts, {name: solved[key] for name, key in keys.items()}, scale)
    figures, reasons = measure(assembly, wanted)
    count = sum(part.state_count for part in listed) or None
    return Answer(
        "markov",
        figures,
        reasons=tuple(reasons),
        subject=assembly,
        state_count=count,
        parts=tuple(listed),
    )


def _subject(layout: Layout, chain: Chain | None) -> Chain | Item:
    """The first failure of a lone item follows from its law exactly, with no phases."""
    is_lone = len(layout.nodes) == 1 and not layout.loads
    return Item(layout, chain) if is_lone or chain is None else chain


def answer_from(chain: Chain, wanted: Wanted, subject: Subject | None = None) -> Answer:
    figures, reasons = measure(subject or chain, wanted)
    return Answer("markov", figures, reasons=tuple(reasons), subject=chain, state_count=len(chain))


def list_graph(chain: Chain) -> Listing | None:
    if chain.naming is None:
        return None
    names, groups = chain.naming.names, chain.naming.groups
    entries = chain.rates.tocoo()
    pairs = groups[entries.row] * len(names) + groups[entries.col]
    pairs, first, kind = np.unique(pairs, return_index=True, return_inverse=True)
    # A transition has one rate if every phase of its source has it, and has the same.
    sizes = np.bincount(groups, minlength=len(names))
    is_constant = np.bincount(kind, minlength=len(pairs)) == sizes[pairs // len(names)]
    is_constant[kind[entries.data != entries.data[first][kind]]] = False
    is_up = np.bincount(groups, chain.is_up, len(names)) > 0
    at_start = np.bincount(groups, chain.start, len(names))
    return Listing(
        tuple(map(State, names, is_up.tolist(), at_start.tolist())),
        tuple(
            (*divmod(int(pair), len(names)), float(rate) if has_rate else None)
            for pair, rate, has_rate in zip(pairs, entries.data[first], is_constant, strict=True)
            if pair % (len(names) + 1)
        ),
        chain.naming.is_merged,
    )

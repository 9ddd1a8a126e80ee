"""Random small models, and their answers by going through every state. Shares no product code."""

import itertools
import math
from dataclasses import dataclass

import numpy as np


@dataclass
class RandomModel:
    """A node is a name, ("copies", n, body), ("network", links) or (word, k, inputs)."""

    failed: dict
    blocks: dict
    top: object

    def keys(self):
        return {
            "components": {name: {"probability": q} for name, q in self.failed.items()},
            "blocks": {name: text(node) for name, node in self.blocks.items()}
            | {"top": text(self.top)},
            "failure": "top",
        }

    def truth_table(self):
        """The items, as (name, copy), the failed items in each state, and the failed states."""
        items = {}
        self._has_failed(self.top, (), lambda item: items.setdefault(item, np.zeros(1, bool)))
        if len(items) > 11:
            return None
        states = np.array(list(itertools.product([False, True], repeat=len(items))))
        columns = dict(zip(items, states.T, strict=True))
        return list(items), states, self._has_failed(self.top, (), columns.get)

    def _has_failed(self, node, copy, state_of):
        if isinstance(node, str):
            if node in self.blocks:
                return self._has_failed(self.blocks[node], copy, state_of)
            return state_of((node, copy))
        if node[0] == "network":
            return self._is_cut(node[1], copy, state_of)
        word, k, parts = node
        inputs = []
        for part in parts:
            if part[0] == "copies":
                scopes = [(*copy, (id(part), number)) for number in range(part[1])]
                inputs += [self._has_failed(part[2], scope, state_of) for scope in scopes]
            else:
                inputs.append(self._has_failed(part, copy, state_of))
        down, width = np.sum(inputs, axis=0), len(inputs)
        return {
            "or": down > 0,
            "series": down > 0,
            "and": down == width,
            "parallel": down == width,
            "at_least": down >= k,
            "k_of_n": width - down < k,
            "not": down == 0,
            "xor": down % 2 == 1,
        }[word]

    def _is_cut(self, links, copy, state_of):
        works = [~self._has_failed(link[3], copy, state_of) for link in links]
        reached = {
            node: np.full(len(works[0]), node == "in") for link in links for node in link[1:3]
        }
        for _ in reached:
            for (kind, start, end, _), is_up in zip(links, works, strict=True):
                reached[end] |= reached[start] & is_up
                if kind == "link":
                    reached[start] |= reached[end] & is_up
        return ~reached["out"]


def text(node):
    if isinstance(node, str):
        return node
    if node[0] == "copies":
        return f"{node[1]} * {text(node[2])}"
    if node[0] == "network":
        return f"network({', '.join(f'{k}({a}, {b}, {text(x)})' for k, a, b, x in node[1])})"
    word, k, parts = node
    return (
        f"{word}({f'{k}, ' if word in ('at_least', 'k_of_n') else ''}{', '.join(map(text, parts))})"
    )


def random_links(rng, count, element):
    nodes = ["in", *"uvwx"[: rng.randint(1, 4)], "out"]
    way = ["in", *rng.sample(nodes[1:-1], rng.randint(0, min(2, len(nodes) - 2))), "out"]
    pairs = list(itertools.pairwise(way))
    pairs += [rng.sample(nodes, 2) for _ in range(count - len(pairs))]
    rng.shuffle(pairs)
    return [
        (rng.choice(["link", "link", "arc"]), a, b, element(i)) for i, (a, b) in enumerate(pairs)
    ]


def random_model(rng, coherent):
    """A model of at most 11 items, with its truth table."""
    words = ["or", "series", "and", "parallel", "at_least", "k_of_n", "network"]
    words += [] if coherent else ["not", "xor"]

    def node(names, depth):
        if depth == 0 or rng.random() < 0.2:
            return rng.choice(names)
        word = rng.choice(words)
        if word == "network":
            return word, random_links(
                rng, rng.randint(3, 6), lambda _: node(names, min(depth - 1, 1))
            )
        if word == "not":
            return word, 0, [node(names, depth - 1)]
        parts = [node(names, depth - 1) for _ in range(rng.randint(1, 4))]
        parts = [("copies", rng.randint(1, 4), p) if rng.random() < 0.15 else p for p in parts]
        width = sum(part[1] if part[0] == "copies" else 1 for part in parts)
        return word, rng.randint(1, width), parts

    while True:
        failed = {name: rng.uniform(0.02, 0.9) for name in "abcdefgh"[: rng.randint(2, 8)]}
        blocks = {}
        for name in ("B1", "B2"):
            blocks[name] = node([*failed, *blocks], 2)
        model = RandomModel(failed, blocks, node([*failed, *blocks], rng.randint(1, 3)))
        if table := model.truth_table():
            return model, table


def random_network(rng):
    """Independent links, which take the direct route through the frontier method."""
    links = random_links(rng, rng.randint(4, 11), lambda index: f"e{index}")
    model = RandomModel({link[3]: rng.uniform(0.02, 0.9) for link in links}, {}, ("network", links))
    return model, model.truth_table()


def state_chances(states, failed):
    return np.where(states, failed, 1 - np.asarray(failed)).prod(axis=1)


def minimal_cuts(states, is_down):
    cuts = []
    for state in sorted(states[is_down].tolist(), key=sum):
        cut = frozenset(np.flatnonzero(state).tolist())
        if not any(smaller <= cut for smaller in cuts):
            cuts.append(cut)
    return cuts


def cut_chance(cut, failed):
    return math.prod(failed[index] for index in cut)

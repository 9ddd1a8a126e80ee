"""Small random models with every kind of rule, and like items among them so that states merge."""

import random

from relstats.system.building import make_model


class _Maker:
    def __init__(self, seed, is_repaired, wears):
        self.random = random.Random(seed)
        self.is_repaired = is_repaired
        self.wears = wears
        self.components = {}
        self.single = []
        self.size = 0

    def item(self, copies=1):
        choice = self.random.choice
        name = f"c{len(self.components)}"
        component = {"life": {"rate": choice([0.5, 0.5, 1.0])}, "dormancy": choice([0, 0, 0.3, 1])}
        if self.wears and self.random.random() < 0.4:
            component["life"] = {"law": "gamma", "shape": 2, "scale": 0.8}
        if self.is_repaired and self.random.random() < 0.95:
            component["repair"] = {"rate": choice([2, 2, 3])}
            if self.wears and self.random.random() < 0.3:
                component["repair"] = {"law": "gamma", "shape": 2, "scale": 0.2}
        elif self.random.random() < 0.1:
            component = {"reliability": 0.8}
        self.components[name] = component
        self.size += copies
        if copies == 1:
            self.single.append(name)
        return name

    def inputs(self, depth, copies):
        if self.random.random() < 0.5:
            count = self.random.choice([2, 2, 3])
            return [f"{count} * {self.part(depth - 1, copies * count)}"]
        return [self.part(depth - 1, copies) for _ in range(2)]

    def part(self, depth, copies=1):
        if depth == 0 or self.size + 2 * copies > 5 or (depth == 1 and self.random.random() < 0.4):
            return self.item(copies)
        word = self.random.choice(
            ["and", "or", "and", "at_least", "spare", "spare", "pand", "shared"]
        )
        if word == "shared":
            spare, top = self.item(copies), self.random.choice(["and", "or", "pand"])
            return f"{top}({', '.join(f'spare({self.item(copies)}, {spare})' for _ in range(2))})"
        inputs = self.inputs(depth, copies)
        if word == "at_least":
            reused = self.random.choice(self.single) if self.single and copies == 1 else None
            inputs = ["2", *inputs, reused or self.item(copies)]
        if word == "spare" and self.random.random() < 0.4:
            inputs.append("switch=0.7")
        return f"{word}({', '.join(inputs)})"

    def keys(self):
        choice, chance = self.random.choice, self.random.random
        keys = {"failure": self.part(2), "components": self.components}
        aged = [name for name, component in self.components.items() if "life" in component]
        if aged and chance() < 0.3:
            target = choice(aged)
            condition = choice([name for name in self.single if name != target] or [self.item()])
            sense = choice(["while_up", "while_down"])
            keys["loads"] = [{"component": target, "factor": choice([0.3, 3]), sense: condition}]
        if aged and chance() < 0.3:
            victims = self.random.sample(aged, min(2, len(aged)))
            cause = choice([name for name in self.single if name not in victims] or [self.item()])
            keys["triggers"] = {cause: victims}
        if self.single and chance() < 0.4:
            keys["causes"] = {"suspect": choice(self.single)}
        if self.is_repaired:
            names = self.random.sample(sorted(self.components), min(2, len(self.components)))
            keys["repair"] = {"when_down": choice(["run", "run", "stop"])}
            if chance() < 0.75:
                keys["repair"] |= {
                    "crews": choice([1, 1, 2]),
                    "priority": choice(["fifo", "lifo", names]),
                }
        return keys


def random_keys(seed, wears=False):
    """Two in three are repaired. With `wears`, some laws are Erlang's, whose phases are exact."""
    for attempt in range(1000):
        maker = _Maker(1000 * seed + attempt, seed % 3 != 0, wears)
        keys = maker.keys()
        if maker.size <= 6:
            return keys
    raise AssertionError("no small model")


def random_model(seed, wears=False):
    return make_model(**random_keys(seed, wears))

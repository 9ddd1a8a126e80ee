"""The one model that every model file becomes, and that every solver reads."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from relstats.laws import Law
from relstats.messages import Note, Place
from relstats.system.expression import Expression, Gate, reached_from
from relstats.system.validation import validate

if TYPE_CHECKING:
    from relstats.system.description.recipe import Recipe
    from relstats.system.fitted import FittedLaw

ORDERED_WORDS = frozenset({"standby", "spare", "pand"})
"""Gates whose state depends on the history of their inputs."""


@dataclass(frozen=True)
class Component:
    """Has a `life`, or a fixed `chance`: (works, has failed), each with its own digits.

    Correction factors are already in `life`. A Galileo event may have both: it has failed from
    the start by `chance`, and otherwise lives by `life`. A house event is a setting of the tree,
    true or false by its `chance`, and no part of any cut set.
    """

    name: str
    life: Law | None = None
    chance: tuple[float, float] | None = None
    repair: Law | None = None
    dormancy: float = 0.0
    costs: Mapping[str, float] = field(default_factory=dict)
    factor: float = 1.0
    label: str | None = None
    max_units: int | None = None
    is_house_event: bool = False


@dataclass(frozen=True)
class RepairRules:
    """`crews` of None is one for each component. A listed `priority` names components."""

    crews: int | None = None
    priority: Literal["fifo", "lifo"] | tuple[str, ...] = "fifo"
    when_down: Literal["run", "stop"] = "run"


@dataclass(frozen=True)
class Load:
    """`component` ages `factor` times as fast while `condition` has failed, or while it has not."""

    component: str
    factor: float
    condition: Expression
    while_down: bool


@dataclass(frozen=True)
class Trigger:
    """When `cause` fails, so do the components named in `victims`."""

    cause: Expression
    victims: tuple[str, ...]


@dataclass(frozen=True)
class Transition:
    source: str
    target: str
    rate: float
    place: Place | None = None


@dataclass(frozen=True)
class StateGraph:
    """`states` says of each whether it is up. The first is the initial one."""

    states: Mapping[str, bool]
    transitions: tuple[Transition, ...]


@dataclass(frozen=True, eq=False)
class Model:
    """A system, checked as it is made. It has either `top`, its failure, or a `graph`.

    The members of each of the `sequences` can fail only in that order. `places` tells where things
    stand in the file, by name, and under "" for `top`. `fits` and `recipe` let the model be made
    again with other parameters, or with other draws of its fitted laws.
    """

    components: Mapping[str, Component]
    top: Expression | None = None
    blocks: Mapping[str, Expression] = field(default_factory=dict)
    graph: StateGraph | None = None
    repair: RepairRules = field(default_factory=RepairRules)
    loads: tuple[Load, ...] = ()
    triggers: tuple[Trigger, ...] = ()
    sequences: tuple[tuple[Expression, ...], ...] = ()
    causes: Mapping[str, Expression] = field(default_factory=dict)
    is_fault_tree: bool = False
    name: str | None = None
    unit: str | None = None
    parameters: Mapping[str, float] = field(default_factory=dict)
    notes: tuple[Note, ...] = ()
    files: tuple[Path, ...] = ()
    places: Mapping[str, Place] = field(default_factory=dict, repr=False)
    fits: "tuple[FittedLaw, ...]" = field(default=(), repr=False)
    recipe: "Recipe | None" = field(default=None, repr=False)
    has_ranges: bool = False
    rated: frozenset[str] = frozenset()
    """The components whose rates some formula uses."""

    def __post_init__(self) -> None:
        validate(self)

    def expressions(self) -> Iterator[Expression]:
        """Every expression that bears on the system, `top` first."""
        if self.top is not None:
            yield self.top
        yield from self.causes.values()
        yield from (load.condition for load in self.loads)
        yield from (trigger.cause for trigger in self.triggers)
        yield from (member for sequence in self.sequences for member in sequence)

    @property
    def has_independent_lives(self) -> bool:
        """Whether the system's state follows from components that do not affect one another."""
        if self.top is None or self.loads or self.triggers or self.sequences:
            return False
        ties_repairs = self.repair.crews is not None or self.repair.when_down == "stop"
        if ties_repairs and any(component.repair for component in self.components.values()):
            return False
        nodes = reached_from(self.top, self.blocks)
        return not any(isinstance(node, Gate) and node.word in ORDERED_WORDS for node in nodes)

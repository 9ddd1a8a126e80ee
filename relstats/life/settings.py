"""What a user can say about how a sample is to be analysed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, get_args

from relstats.data.defaults import DEFAULT_RESAMPLES, DEFAULT_SEED
from relstats.data.estimate import Confidence, require_share
from relstats.laws import DEFAULT_LAWS, LAWS, law_named
from relstats.life.bounds.choice import BoundsChoice
from relstats.life.fitted import FitMethod, checked_times
from relstats.life.fitting import checked_parameters, require_choice
from relstats.life.goodness.trial import require_resamples
from relstats.life.intervals import checked_edges
from relstats.messages import InputError, msg, nearest_spelling

Selection = Literal["aicc", "order"]


@dataclass(frozen=True)
class Settings:
    """The analysis options of `relstats analyze`.

    A key of `fixed` is a parameter's name, for every law that has one so named, or `law.name`.
    """

    laws: Sequence[str] = DEFAULT_LAWS
    method: FitMethod = "mle"
    fixed: Mapping[str, float] = field(default_factory=dict)
    select: Selection = "aicc"
    significance: float = 0.1
    edges: Sequence[float] | None = None
    times: Sequence[float] = ()
    percents: Sequence[float] = ()
    """B-lives to give besides B10, in per cent failed."""
    confidence: Confidence = field(default_factory=Confidence)
    bounds: BoundsChoice = "auto"
    resamples: int = DEFAULT_RESAMPLES
    seed: int = DEFAULT_SEED

    def __post_init__(self) -> None:
        names = tuple(dict.fromkeys(law_named(name).name for name in self.laws))
        object.__setattr__(self, "laws", names or DEFAULT_LAWS)
        require_choice(self.method, get_args(FitMethod))
        require_choice(self.select, get_args(Selection))
        require_choice(self.bounds, get_args(BoundsChoice))
        require_share(self.significance, msg("The significance level"))
        require_resamples(self.resamples)
        if self.significance * (self.resamples + 1) < 1:
            raise InputError(
                msg(
                    "No test could reject at the level {level:6} with {resamples} resamples. "
                    "Ask for more with --resamples.",
                    level=self.significance,
                    resamples=self.resamples,
                )
            )
        checked_times(self.times)
        if self.edges is not None:
            checked_edges(self.edges)
        if not all(0 < percent < 100 for percent in self.percents):
            raise InputError(msg("A B-life is named by a percentage between 0 and 100: 10 is B10."))
        self._check_fixed()

    def _check_fixed(self) -> None:
        pairs = [(law, each.name) for law in self.laws for each in LAWS[law].signature]
        known = dict.fromkeys([name for _, name in pairs] + [".".join(pair) for pair in pairs])
        for name in self.fixed:
            if name not in known:
                raise InputError(
                    msg(
                        "None of the chosen laws has a parameter “{name}” to fix. {hint}",
                        name=name,
                        hint=nearest_spelling(name, known),
                    )
                )
        for law in self.laws:
            checked_parameters(LAWS[law], self.fixed_for(law))

    def content(self) -> dict[str, object]:
        return {**vars(self), "confidence": self.confidence.level, "sided": self.confidence.sided}

    def fixed_for(self, law: str) -> dict[str, float]:
        keys = [(p.name, key) for p in LAWS[law].signature for key in (p.name, f"{law}.{p.name}")]
        return {name: self.fixed[key] for name, key in keys if key in self.fixed}

"""The analysis of one group of a log: its lives, modes, repairs and trend."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from relstats.data.estimate import Estimate
from relstats.data.log import Group, Layout
from relstats.life.field.availability import observed_availability
from relstats.life.field.forecast import Forecast, forecasts
from relstats.life.field.modes import (
    OTHER_MODES,
    Combination,
    ModeShare,
    combination,
    pareto,
    samples_by_mode,
)
from relstats.life.field.recurrence import Recurrence, recurrence_of, trend_notes
from relstats.life.sample_analysis import SampleAnalysis, analyze_sample
from relstats.life.settings import Settings
from relstats.messages import Note, msg

_ABOUT_B10 = ("laws_indistinguishable", "rival_bound_lower")
"""The shortest tenth of the repairs matters to no one."""


@dataclass(frozen=True, eq=False)
class GroupAnalysis:
    """`notes` holds those of `lives`, and the warnings of the modes and the repairs."""

    name: str
    lives: SampleAnalysis
    pareto: tuple[ModeShare, ...]
    modes: Mapping[str, SampleAnalysis]
    combined: Combination | None
    repair: SampleAnalysis | None
    availability: Estimate | None
    recurrence: Recurrence | None
    forecast: tuple[Forecast, ...]
    notes: tuple[Note, ...]

    def content(self) -> dict[str, object]:
        parts = {key: value for key, value in vars(self).items() if key != "lives"}
        return {"name": self.name, **self.lives.content(), **parts}


def analyze_group(group: Group, layout: Layout | None, settings: Settings) -> GroupAnalysis:
    sample, confidence = group.sample, settings.confidence
    lives = analyze_sample(sample, settings)
    shares = pareto(sample)
    modes = {
        mode: analyze_sample(own, settings) if len(shares) > 1 else lives
        for mode, own in samples_by_mode(sample, shares).items()
    }
    fits = [each.best.fit for each in modes.values() if each.best]
    is_combined = len(fits) == len(modes) > 1
    # Edges, times and fixed parameters were given for the lives, and do not suit the repairs.
    for_repairs = replace(settings, fixed={}, edges=None, times=())
    repair = analyze_sample(group.repairs, for_repairs) if group.repairs else None
    recurrence = recurrence_of(group.events, confidence) if group.events else None
    notes = (
        *(trend_notes(recurrence, settings.significance) if recurrence else ()),
        *lives.notes,
        *_survivor_notes(group, layout),
        *(_mode_notes(group, modes) if len(modes) > 1 else ()),
        *(_repair_notes(repair) if repair else ()),
    )
    return GroupAnalysis(
        name=group.name,
        lives=lives,
        pareto=pareto(sample, group.modes_without_life) if group.modes_without_life else shares,
        modes=modes,
        combined=combination(fits, settings.times, confidence, settings.seed)
        if is_combined
        else None,
        repair=repair,
        availability=observed_availability(group, confidence),
        recurrence=recurrence,
        forecast=forecasts(lives.best.fit, settings.times, confidence, settings.seed)
        if lives.best
        else (),
        notes=notes,
    )


def _survivor_notes(group: Group, layout: Layout | None) -> Iterator[Note]:
    if group.sample.suspensions or layout is None:
        return
    several_assets = group.events is not None and len(group.events.assets) > 1
    if layout == "dated_lives" or several_assets:
        message = msg(
            "The log holds no survivors. If some units were still running when it ended, leaving "
            "them out makes the lives look shorter than they are: add them."
        )
        yield Note("no_survivors", "warning", message)
    elif group.events is None:
        message = msg(
            "Every unit in the log failed. If others are still running, add them as suspensions: "
            "without them the lives look shorter than they are."
        )
        yield Note("no_survivors", "info", message)


def _mode_notes(group: Group, modes: Mapping[str, SampleAnalysis]) -> Iterator[Note]:
    message = msg(
        "In each mode's fit, failures by the other modes are suspensions. "
        "That takes the modes to act independently."
    )
    yield Note("independent_modes", "info", message)
    if group.sample.has_intervals:
        message = msg(
            "A unit that failed by another mode within an interval is taken as suspended at the "
            "interval's start, so each mode's lives come out somewhat short."
        )
        yield Note("modes_in_intervals", "warning", message)
    if OTHER_MODES in modes:
        message = msg("The rarest modes are fitted together, as “{name}”.", name=OTHER_MODES)
        yield Note("modes_pooled", "info", message)
    rejected = [mode for mode, each in modes.items() if each.choice.all_rejected]
    if rejected:
        message = msg("The tests reject every law for these modes: {modes}.", modes=rejected)
        yield Note("all_laws_rejected", "warning", message)
    if few := [
        mode for mode, each in modes.items() if any(n.code == "few_failures" for n in each.notes)
    ]:
        message = msg("These modes have too few failures to confirm any law: {modes}.", modes=few)
        yield Note("few_failures", "warning", message)


def _repair_notes(repair: SampleAnalysis) -> Iterator[Note]:
    for note in repair.notes:
        if note.level == "warning" and note.code not in _ABOUT_B10:
            yield replace(note, message=msg("Repair times: {note}", note=note.message))

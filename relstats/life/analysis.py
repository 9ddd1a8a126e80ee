"""From a failure log to its whole analysis."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from relstats.data.defaults import DEFAULT_CONFIDENCE, DEFAULT_RESAMPLES, DEFAULT_SEED
from relstats.data.estimate import Confidence, Sided
from relstats.data.log import Group, Log, Reading
from relstats.data.progress import report_progress, unwatched
from relstats.data.result import Result
from relstats.data.sample import Sample
from relstats.life.bounds.choice import BoundsChoice
from relstats.life.field.comparison import LogRank, log_rank
from relstats.life.fitted import FitMethod, checked_times
from relstats.life.group_analysis import GroupAnalysis, analyze_group
from relstats.life.settings import Selection, Settings
from relstats.messages import InputError, Note, counted, msg
from relstats.readers.options import read_options

if TYPE_CHECKING:
    import pandas as pd

_MANY_GROUPS = 20
_RESAMPLES_FOR_MANY = 199
_GROUPS_NAMED = 3


@dataclass(frozen=True, eq=False)
class Analysis(Result):
    """`notes` gathers the warnings of all groups, and each group has its own in full."""

    kind = "analysis"

    groups: tuple[GroupAnalysis, ...]
    unit: str | None
    reading: Reading | None
    settings: Settings
    log_rank: LogRank | None
    notes: tuple[Note, ...]

    def content(self) -> Mapping[str, object]:
        keys = "unit", "notes", "reading", "settings", "log_rank", "groups"
        return {key: getattr(self, key) for key in keys}

    def to_frame(self) -> "pd.DataFrame":
        """One row for each law fitted to each group."""
        import pandas as pd

        return pd.DataFrame([row for group in self.groups for row in _law_rows(group)])

    def input_files(self) -> tuple[Path, ...]:
        return (Path(self.reading.file),) if self.reading and self.reading.file else ()


def _law_rows(group: GroupAnalysis) -> Iterator[dict[str, object]]:
    for name, law in group.lives.fits.items():
        figures = {"mean_life": law.mean_life, "b10": law.b10}
        yield {
            "group": group.name,
            "law": name,
            "best": law is group.lives.best,
            "rejected": law.is_rejected,
            "parameters": {key: estimate.value for key, estimate in law.parameters.items()},
            **{key: law.content()[key] for key in ("loglik", "aicc")},
            "kolmogorov_p": law.kolmogorov.p_value,
            "pearson_p": law.pearson.p_value,
            **{
                f"{key}{suffix}": value
                for key, each in figures.items()
                for suffix, value in (
                    ("", each.value),
                    ("_lower", each.lower),
                    ("_upper", each.upper),
                )
            },
        }


def analyze(
    source: "str | PathLike[str] | pd.DataFrame | Sample",
    *,
    laws: str | Sequence[str] = (),
    method: FitMethod = "mle",
    fixed: Mapping[str, float] | None = None,
    select: Selection = "aicc",
    significance: float = 0.1,
    edges: Sequence[float] | None = None,
    times: float | Sequence[float] = (),
    percents: float | Sequence[float] = (),
    confidence: float = DEFAULT_CONFIDENCE,
    sided: Sided = "two",
    bounds: BoundsChoice = "auto",
    resamples: int | None = None,
    seed: int = DEFAULT_SEED,
    **reading: Any,
) -> Analysis:
    """Read a log, describe it, fit and test the laws, and choose one.

    The keywords are the options of `relstats analyze`. Those for reading are `sheet`, `columns`,
    `failure`, `where`, `by`, `since`, `until`, `dates`, `input_unit`, `unit`, `encoding`,
    `decimal`, `separator` and `skip_bad_rows`.
    """
    settings = Settings(
        laws=(laws,) if isinstance(laws, str) else tuple(laws),
        method=method,
        fixed=dict(fixed or {}),
        select=select,
        significance=significance,
        edges=None if edges is None else tuple(edges),
        times=tuple(checked_times(times).tolist()),
        percents=tuple(np.array(percents, float).ravel().tolist()),
        confidence=Confidence(confidence, sided),
        bounds=bounds,
        resamples=DEFAULT_RESAMPLES if resamples is None else resamples,
        seed=seed,
    )
    log = _read(source, reading)
    if resamples is None and len(log.groups) > _MANY_GROUPS and significance >= 0.05:
        settings = replace(settings, resamples=_RESAMPLES_FOR_MANY)
    return analyze_log(log, settings)


def _read(source: "str | PathLike[str] | pd.DataFrame | Sample", reading: Mapping[str, Any]) -> Log:
    if not isinstance(source, Sample):
        from relstats.readers import read_log

        return read_log(source, read_options(reading))
    if reading:
        raise InputError(
            msg("A Sample is already read, so these do not apply: {names}.", names=list(reading))
        )
    return Log((Group("all", source),), source.unit)


def analyze_log(log: Log, settings: Settings) -> Analysis:
    layout = log.reading.layout if log.reading else None
    if len(log.groups) == 1:
        groups = [analyze_group(log.groups[0], layout, settings)]
        return Analysis(
            tuple(groups), log.unit, log.reading, settings, None, log.notes + groups[0].notes
        )
    groups = []
    for done, group in enumerate(log.groups):
        report_progress(msg("Analysing the groups"), done, len(log.groups))
        with unwatched():
            groups.append(analyze_group(group, layout, settings))
    comparison = log_rank([group.sample for group in log.groups], settings.significance)
    notes = (*log.notes, *_gathered_notes(groups))
    return Analysis(tuple(groups), log.unit, log.reading, settings, comparison, notes)


def _gathered_notes(groups: Sequence[GroupAnalysis]) -> Iterator[Note]:
    """A kind of note that many groups share is given once, with their number."""
    alike: dict[tuple[str, str, str], list[tuple[str, Note]]] = defaultdict(list)
    for group in groups:
        for note in group.notes:
            alike[note.code, note.level, note.message.template].append((group.name, note))
    for noted in alike.values():
        (name, first), count = noted[0], len(noted)
        if all(note == first for _, note in noted) and count == len(groups):
            yield first
        elif count > _GROUPS_NAMED:
            message = counted(
                "In {count} group, such as “{name}”: {note}",
                "In {count} groups, such as “{name}”: {note}",
                count=count,
                name=name,
                note=first.message,
            )
            yield replace(first, message=message)
        else:
            for name, note in noted:
                yield replace(
                    note, message=msg("Group “{name}”: {note}", name=name, note=note.message)
                )

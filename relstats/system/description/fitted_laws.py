"""A life or a repair time that is fitted to a log."""

import os
from collections.abc import Hashable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from relstats.data.log import Log
from relstats.data.sample import Sample
from relstats.laws import law_named
from relstats.messages import InputError, Note, msg
from relstats.readers.given import given_content
from relstats.readers.options import OPTION_KEYS
from relstats.system.description import keys
from relstats.system.description.calculator import Calculator
from relstats.system.description.entry import Entry
from relstats.system.description.model_logs import no_repair_times, read_source, sample_of
from relstats.system.fitted import FittedLaw, Role

if TYPE_CHECKING:
    from relstats.life.fitted import Fit


class FitStore:
    """Reads each log and makes each fit once, however often the model is rebuilt.

    Paths are relative to `folder`. A log that names no unit is taken to be in `unit`.
    """

    def __init__(self, folder: Path, unit: str | None) -> None:
        self.folder, self.unit = folder, unit
        self._logs: dict[tuple[Hashable, Role], Log] = {}
        self._fits: dict[Hashable, FittedLaw] = {}

    def given(self, fit: "Fit", name: str, role: Role) -> FittedLaw:
        fitted = FittedLaw(name, role, fit, fit.sample.unit, notes=tuple(fit.notes))
        return self._fits.setdefault(id(fit), fitted)

    def fitted(self, entry: Entry, name: str, role: Role, numbers: Calculator) -> FittedLaw:
        named = entry.named(sorted({*keys.FITTED_LAW, *OPTION_KEYS} - {"from_"}))
        with entry["law"].blamed():
            law = law_named(entry["law"].text()).name if entry["law"] else None
        fixed = {key: numbers.number(value) for key, value in entry["fix"].named().items()}
        if fixed and not law:
            raise entry["fix"].error(
                msg("“{name}” needs “law”, to say whose parameter it is.", name="fix")
            )
        source = entry["data"].value
        path = self._path(entry["data"]) if isinstance(source, str | os.PathLike) else None
        given = {key: item.value for key, item in named.items() if key not in keys.FITTED_LAW}
        log_key = (os.path.normpath(path) if path else id(source), repr(sorted(given.items())))
        key = (log_key, role, law, tuple(sorted(fixed.items())))
        if key not in self._fits:
            with entry.blamed():
                if (log_key, role) not in self._logs:
                    self._logs[log_key, role] = read_source(path or source, given, role)
                    self._check_roles(log_key)
                log = self._logs[log_key, role]
                sample = replace(sample_of(log, role), unit=log.unit or self.unit)
                fit, doubts = _fit(sample, law, fixed)
            sheet = log.reading.sheet if log.reading else None
            notes = (*log.notes, *doubts)
            self._fits[key] = FittedLaw(name, role, fit, log.unit, path, sheet, not law, notes)
        return self._fits[key]

    def _check_roles(self, log_key: Hashable) -> None:
        """One column of times cannot be both the lives and the repair times."""
        lives, repairs = self._logs.get((log_key, "life")), self._logs.get((log_key, "repair"))
        if lives and repairs and repairs.groups[0].repairs is None:
            columns = [log.reading and log.reading.columns for log in (lives, repairs)]
            if columns[0] == columns[1]:
                raise no_repair_times()

    def _path(self, entry: Entry) -> Path:
        path = self.folder / entry.text()
        with entry.blamed():
            if given_content(path) is not None:
                return path
        if not os.path.exists(path):  # noqa: PTH110 (Path.exists raises on a name that is too long)
            # A model written on Windows has backslashes.
            path = self.folder / entry.text().replace("\\", "/")
        if not os.path.exists(path):  # noqa: PTH110
            problem = msg(
                "The log “{path}” was not found. Its path is taken from the model's folder.",
                path=entry.text(),
            )
            raise entry.error(problem)
        return path


def notes_on(fitted: FittedLaw) -> list[Note]:
    """What was assumed in reading and fitting, each note with its component's name."""
    # A system has its own warning for a log with no failures.
    notes = [note for note in fitted.notes if note.code != "no_failures"]
    if fitted.was_chosen:
        text = msg("No law was named, so the best was chosen: {law}.", law=fitted.fit.law.title)
        notes.append(Note("law_chosen", "info", text))
    owner = (
        msg("Life of “{name}”", name=fitted.name)
        if fitted.role == "life"
        else msg("Repair time of “{name}”", name=fitted.name)
    )
    return [
        replace(note, message=msg("{place}: {problem}", place=owner, problem=note.message))
        for note in notes
    ]


def _fit(
    sample: Sample, law: str | None, fixed: dict[str, float]
) -> tuple["Fit", tuple[Note, ...]]:
    """The whole analysis is run, so that a law that the tests reject is not used in silence."""
    from relstats.life.sample_analysis import analyze_sample
    from relstats.life.settings import Settings

    analysis = analyze_sample(sample, Settings(laws=[law] if law else [], fixed=fixed))
    if analysis.best is None:
        raise InputError(next(iter(analysis.skipped.values())))
    return analysis.best.fit, tuple(dict.fromkeys((*analysis.best.fit.notes, *analysis.notes)))

"""A test description from its keys. YAML, a workbook and Python all give the same ones."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Any

from relstats.acceptance.boundary_table import BoundaryTable, read_boundaries
from relstats.acceptance.checks import MOST_FAILURES
from relstats.acceptance.description import (
    FORMAT_VERSION,
    Description,
    Entry,
    InputFile,
    Paperwork,
    Procedure,
    Signer,
)
from relstats.acceptance.failure_list import FailureLog, listed_failures, with_withdrawals
from relstats.acceptance.keys import Keys
from relstats.acceptance.plan_types import PLAN_TYPES, PlanType, plan_type_named
from relstats.acceptance.requirement_keys import read_requirement
from relstats.acceptance.sequential_design import MOST_SEQUENTIAL_FAILURES
from relstats.messages import InputError, Note, msg
from relstats.readers.quoting import quoted
from relstats.readers.vocabulary import unit_named

TOP_KEYS = (
    *("version", "item", "serial_numbers", "unit", "plan", "requirement"),
    *("failures", "withdrawals", "data", "elapsed", "report"),
)
PLAN_KEYS = ("type", "units", "duration", "failures", "total_time", "accept_failures", "boundaries")
REPORT_KEYS = tuple(part.name for part in fields(Paperwork))
_DATE_KEYS = ("date", "started", "finished")


@dataclass(frozen=True)
class Origin:
    """Where the keys came from. A workbook may hold the log and the boundaries on its sheets.

    `own_log` names the sheet of the log, and `own_table` reads the boundaries, given the name
    of their sheet or None. `possible_logs` names every sheet that could hold a log.
    """

    file: Path | None = None
    own_log: Callable[[], str | None] = lambda: None
    own_table: Callable[[str | None, bool], BoundaryTable | None] = lambda _name, _trials: None
    possible_logs: Callable[[], Sequence[str]] = tuple

    def resolved(self, path: str | os.PathLike[str]) -> Path:
        # A description written on Windows is read anywhere.
        named = Path(path.replace("\\", "/") if isinstance(path, str) else path)
        return self.file.parent / named if self.file else named


def describe(keys: Keys, origin: Origin, confidence: float | None = None) -> Description:
    if not keys.is_mapping:
        raise keys.error(
            msg("This is not a test description: it needs the keys “plan” and “requirement”.")
        )
    check_version(keys["version"])
    keys.only(TOP_KEYS)
    notes: list[Note] = []
    plan_keys = keys["plan"].required(msg("It says how the test was run."))
    procedure, table_files = _procedure(plan_keys, origin, notes)
    unit = keys["unit"].text()
    unit = unit and (unit_named(unit) or unit)
    log = _failure_log(keys, origin, procedure.type, unit)
    log = with_withdrawals(log, keys["withdrawals"], procedure.type)
    unit = unit or log.unit
    _refuse_repeats(log.entries, procedure.type)
    asked = keys["requirement"].required(msg("It says what the test has to show."))
    requirement = read_requirement(asked, procedure, unit, confidence, notes)
    files = dict.fromkeys([*([origin.file] if origin.file else []), *log.files, *table_files])
    return Description(
        procedure=procedure,
        requirement=requirement,
        entries=tuple(sorted(log.entries, key=lambda entry: entry.moment)),
        elapsed=_elapsed(keys["elapsed"], procedure.type),
        item=keys["item"].text(),
        serial_numbers=keys["serial_numbers"].text(", "),
        unit=None if procedure.type.is_pass_fail else unit,
        paperwork=_paperwork(keys["report"]),
        inputs=tuple(map(InputFile.of, files)),
        notes=(*notes, *log.notes),
        place=plan_keys.place,
    )


def check_version(version: Keys) -> None:
    given = version.count(least=1)
    if given is not None and given > FORMAT_VERSION:
        raise version.error(
            msg(
                "This test description is in format {given}, and this relstats reads format "
                "{known}. Upgrade relstats.",
                given=given,
                known=FORMAT_VERSION,
            )
        )


def _procedure(keys: Keys, origin: Origin, notes: list[Note]) -> tuple[Procedure, tuple[Path, ...]]:
    keys.only(PLAN_KEYS)
    named = keys["type"].required(msg("Choose from: {names}.", names=list(PLAN_TYPES)))
    with named.blamed():
        kind, spelling_notes = plan_type_named(named.text(",") or "")
    notes += spelling_notes
    _check_plan_keys(keys, kind)
    units = keys["units"].count(least=1)
    most = MOST_SEQUENTIAL_FAILURES if kind.is_sequential else MOST_FAILURES
    procedure = Procedure(
        kind,
        units,
        keys["duration"].positive(),
        keys["failures"].count(1, most),
        keys["total_time"].positive(),
        keys["accept_failures"].count(0, most),
    )
    _check_counts(keys, procedure)
    table = _table(keys["boundaries"], origin, kind) if kind.is_sequential else None
    if table is None:
        return procedure, ()
    if procedure.failures not in (None, table.boundaries.accept_failures + 1):
        raise keys["failures"].error(
            msg("“failures” does not agree with the last row of the boundaries. Drop it.")
        )
    notes += table.notes
    return replace(procedure, boundaries=table.boundaries), table.files


def _check_plan_keys(keys: Keys, kind: PlanType) -> None:
    needed = [*kind.limits] if kind.is_sequential and kind.is_pass_fail else ["units", *kind.limits]
    allowed = {"type", "units", *needed}
    if kind.is_sequential:
        allowed |= {"boundaries", "failures"}
    elif kind.is_pass_fail or {"duration", "total_time"} & set(kind.limits):
        allowed.add("accept_failures")
    for key in needed:
        keys[key].required(msg("The plan {name} needs: {keys}.", name=kind.name, keys=needed))
    for key in keys.names():
        if keys[key] and key not in allowed:
            raise keys[key].error(
                msg(
                    "The plan {name} has no “{key}”. Drop it, or choose another type of plan.",
                    name=kind.name,
                    key=key,
                )
            )


def _check_counts(keys: Keys, plan: Procedure) -> None:
    is_limited = not (plan.type.is_replaced or plan.type.is_sequential)
    units = plan.units if is_limited else None
    if units and plan.failures and plan.failures > units:
        raise keys["failures"].error(
            msg(
                "The plan waits for more failures ({failures}) than there are units ({units}), "
                "but failed units are not replaced.",
                failures=plan.failures,
                units=units,
            )
        )
    last = plan.failures or units
    if last and plan.accept_failures is not None and plan.accept_failures >= last:
        raise keys["accept_failures"].error(
            msg("“accept_failures” must be below {last}, or no test could fail.", last=last)
        )


def _table(keys: Keys, origin: Origin, kind: PlanType) -> BoundaryTable | None:
    given: Any = keys.value if keys else None
    own = origin.own_table(keys.text(), kind.is_pass_fail) if not keys.is_list else None
    if own is not None or given is None:
        return own
    with keys.blamed():
        is_path = isinstance(given, str | os.PathLike)
        return read_boundaries(origin.resolved(given) if is_path else given, kind.is_pass_fail)


def _failure_log(keys: Keys, origin: Origin, kind: PlanType, unit: str | None) -> FailureLog:
    data, listed = keys["data"], keys["failures"]
    options: dict[str, Any] = {"file": data.value if data else None}
    if data.is_mapping:
        options = {key: data[key].value for key in data.names()}
    source = options.pop("file", None)
    is_own = source is None and origin.file is not None
    if is_own and (sheet := options.get("sheet") or origin.own_log()):
        source, options["sheet"] = origin.file, sheet
    elif isinstance(source, str | os.PathLike):
        source = origin.resolved(source)
    elif data and not hasattr(source, "columns"):
        raise data.error(msg("“data” names the file of the failure log, as “data: log.xlsx”."))
    if source is None:
        listed.required(
            msg("List the failures, write [] if there were none, or name a “data” file.")
        )
        return listed_failures(listed, kind)
    # The table reader is loaded only for the tests that need it.
    from relstats.acceptance.failure_log import logged_failures

    with data.blamed():
        log = logged_failures(source, options, kind, unit)
    if listed and (log.entries or not is_own):
        raise listed.error(msg("Failures are given both here and in a log. Keep one of them."))
    if listed:
        return listed_failures(listed, kind)
    if is_own and not (log.entries or data["sheet"]):
        return replace(log, notes=(*log.notes, *_unread_sheets(origin, options["sheet"])))
    return log


def _unread_sheets(origin: Origin, empty_log: str) -> list[Note]:
    """A test must not pass in silence because its failures stand on the wrong sheet."""
    unread = [name for name in origin.possible_logs() if name != empty_log]
    doubt = msg(
        "No failure is counted, as the sheet “{sheet}” lists none. These sheets were not read: "
        "{names}. If one of them is the failure log, name it in “data.sheet”.",
        sheet=empty_log,
        names=quoted(unread, most=len(unread)),
    )
    return [Note("sheets_not_read", "warning", doubt)] if unread else []


def _refuse_repeats(entries: Sequence[Entry], kind: PlanType) -> None:
    """A trial fails once, and so does a unit that is not replaced."""
    if kind.is_replaced:
        return
    first: dict[object, Entry] = {}
    for entry in entries:
        name = entry.time if kind.is_pass_fail else entry.serial
        # The units of one counted row share its cells.
        is_same_row = name in first and entry.place.row and first[name].place == entry.place
        if name is None or first.setdefault(name, entry) is entry:
            continue
        if kind.is_pass_fail:
            raise InputError(msg("Trial {trial} is listed twice.", trial=name), entry.place)
        if not is_same_row and entry.is_failure and first[name].is_failure:
            problem = msg(
                "The unit “{name}” fails twice, but failed units are not replaced in this plan. "
                "Correct the log, or choose a plan with replacement.",
                name=name,
            )
            raise InputError(problem, entry.place)


def _elapsed(keys: Keys, kind: PlanType) -> float | None:
    if kind.is_pass_fail:
        return keys.count()
    return 0.0 if keys and keys.number() == 0 else keys.positive()


def _paperwork(keys: Keys) -> Paperwork:
    keys.only(REPORT_KEYS)
    values: dict[str, Any] = {
        key: keys[key].day() if key in _DATE_KEYS else keys[key].text()
        for key in REPORT_KEYS
        if key != "signers"
    }
    return Paperwork(**values, signers=tuple(map(_signer, keys["signers"].items())))


def _signer(keys: Keys) -> Signer:
    if not keys.is_mapping:
        return Signer(keys.text(), None)
    keys.only(("role", "name"))
    return Signer(keys["role"].text(), keys["name"].text())

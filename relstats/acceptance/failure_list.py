"""Failures that are listed in the test description itself."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path

from relstats.acceptance.checks import MOST_FAILURES
from relstats.acceptance.description import Entry
from relstats.acceptance.keys import Keys
from relstats.acceptance.plan_types import PlanType
from relstats.messages import Message, Note, msg

_MARKS = {"true", "yes", "y", "1", "x", "+", "v", "✓", "да", "так", "х", "истина"}
_BLANKS = {"false", "no", "n", "0", "-", "–", "—", "n/a", "нет", "ні", "ложь"}
_COUNTED = {
    *("counted", "counts", "relevant", "chargeable", "учтен", "учитывается", "учитываемый"),
    *("учитывать", "зачетный", "враховано", "враховується", "врахований", "врахована"),
}


@dataclass(frozen=True)
class FailureLog:
    entries: tuple[Entry, ...]
    unit: str | None = None
    notes: tuple[Note, ...] = ()
    files: tuple[Path, ...] = ()


def says_yes(text: str | None) -> bool:
    return text is not None and text.casefold().rstrip(".") in _MARKS


def says_no(text: str | None) -> bool:
    return text is not None and text.casefold().rstrip(".") in _BLANKS


def is_no_reason(text: str | None) -> bool:
    """In place of a reason to set a failure aside, people write "no", or that it does count."""
    word = (text or "").casefold().rstrip(".").replace("ё", "е")
    return text is None or says_no(text) or word in _COUNTED


def reason_needed() -> Message:
    return msg("A failure is set aside only with a reason. Write why it is not relevant.")


def listed_failures(failures: Keys, kind: PlanType) -> FailureLog:
    if failures and not (failures.is_list or failures.is_mapping):
        return _counted(failures, kind)
    entries = [_entry(item, kind, is_failure=True) for item in failures.items()]
    notes = []
    if not is_in_order(entries):
        doubt = msg(
            "The failures are not listed in order of time, and were sorted. Each must be a time "
            "on the test's clock, not the time since the failure before, with a point for decimals."
        )
        notes.append(Note("failures_sorted", "warning", doubt))
    return FailureLog(tuple(entries), notes=tuple(notes))


def with_withdrawals(log: FailureLog, withdrawals: Keys, kind: PlanType) -> FailureLog:
    if kind.is_pass_fail and withdrawals:
        raise withdrawals.error(
            msg("A pass/fail test has no “withdrawals”. Leave those units out of its trials.")
        )
    listed = [_entry(item, kind, is_failure=False) for item in withdrawals.items()]
    if listed and not all(entry.is_failure for entry in log.entries):
        raise withdrawals.error(
            msg("Units that did not fail are given both here and in the log. Keep one of them.")
        )
    return replace(log, entries=(*log.entries, *listed))


def is_in_order(entries: Sequence[Entry]) -> bool:
    times = [entry.time for entry in entries if entry.is_failure and entry.time is not None]
    return all(earlier <= later for earlier, later in pairwise(times))


def _counted(failures: Keys, kind: PlanType) -> FailureLog:
    if kind.is_pass_fail and not kind.is_sequential:
        count = failures.count(most=MOST_FAILURES) or 0
        return FailureLog(tuple(Entry(None, place=failures.place) for _ in range(count)))
    if failures.value in (0, "0"):
        return FailureLog(())
    raise failures.error(
        msg(
            "This plan needs the moment of each failure, not their number. List them as "
            "[120, 450], or in a failure log."
        )
    )


def _entry(keys: Keys, kind: PlanType, *, is_failure: bool) -> Entry:
    if not keys.is_mapping:
        return Entry(_moment(keys, kind), is_failure, place=keys.place)
    when = "trial" if kind.is_pass_fail else "time"
    keys.only([when, "serial", "date", "description", *["not_relevant"] * is_failure])
    time = None
    if keys[when] or kind.is_sequential or not kind.is_pass_fail:
        time = _moment(keys[when].required(msg("Each entry must say when it happened.")), kind)
    excuse = keys["not_relevant"]
    reason = excuse.text()
    if says_yes(reason) or ("not_relevant" in keys.names() and reason is None):
        raise excuse.error(reason_needed())
    return Entry(
        time,
        is_failure,
        keys["serial"].text(),
        keys["description"].text(),
        keys["date"].day(),
        None if is_no_reason(reason) else reason,
        keys.place,
    )


def _moment(keys: Keys, kind: PlanType) -> float:
    if kind.is_pass_fail:
        return keys.required(msg("Each entry must say when it happened.")).count(least=1) or 0
    time = keys.number()
    if time < 0:
        raise keys.error(msg("{value:10} cannot be a time on the test's clock.", value=time))
    return time

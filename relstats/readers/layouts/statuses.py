"""A status column as the answer to one question for each record: did the unit fail?"""

import numpy as np

from relstats.data.sample import Mask
from relstats.messages import InputError, Message, Text, msg, nearest_spelling
from relstats.readers.cells import Cell, Indices, Unreadable, cell_text, distinct
from relstats.readers.layouts.ledger import Ledger
from relstats.readers.quoting import quoted
from relstats.readers.status_words import (
    explained_codes,
    is_plain_status,
    legend_of,
    status_meaning,
    value_key,
)
from relstats.readers.table import Column
from relstats.readers.table.kinds import cell_kind, is_nothing

_WORDS_SHOWN = 8


def read_failures(column: Column, ledger: Ledger, needed: Mask | bool = True) -> Mask:
    """Which records are failures. Those `needed` whose status is not known are rejected."""
    values, codes = distinct(column.cells)
    if ledger.options.failure:
        verdicts = _by_stated_words(values, column, ledger)
    elif column.kind == "date":
        return _by_dates(values, codes, column, ledger)
    else:
        verdicts = _by_known_words(values, column, ledger)
    is_unknown = np.array([verdict is None for verdict in verdicts])[codes]
    is_blank = np.array([cell is None for cell in values])[codes]
    for kind in (is_blank, ~is_blank):
        ledger.reject(is_unknown & needed & kind, lambda i: _unknown(column.cells[i]), column)
    _note_reading(values, verdicts, column, ledger)
    return np.array([verdict is True for verdict in verdicts])[codes]


def _by_dates(values: list[Cell], codes: Indices, column: Column, ledger: Ledger) -> Mask:
    kinds = np.array([cell_kind(cell) for cell in values])[codes]
    ledger.reject(~np.isin(kinds, ("date", "empty")), lambda i: _unknown(column.cells[i]), column)
    text = msg(
        "Units with a date in “{column}” are taken as failed, and the others as still running.",
        column=column.name,
    )
    ledger.note("status_from_dates", "warning", text)
    return np.asarray(kinds == "date")


def _by_stated_words(values: list[Cell], column: Column, ledger: Ledger) -> list[bool | None]:
    keys = [value_key(cell) for cell in values]
    wanted = {value_key(word or None): word for word in ledger.options.failure}
    missing = [word for key, word in wanted.items() if key not in keys]
    for word in missing:
        hint = nearest_spelling(word, sorted({cell_text(cell) for cell in values[:5000]} - {""}))
        problem = msg("no row has the value “{value}”. {hint}", value=word, hint=hint)
        if len(missing) == len(wanted):
            raise InputError(problem, ledger.table.place(None, column))
        ledger.note(
            "failure_word_unused", "warning", ledger.table.place(None, column).locate(problem)
        )
    return [
        None if isinstance(cell, Unreadable) else key in wanted
        for cell, key in zip(values, keys, strict=True)
    ]


def _by_known_words(values: list[Cell], column: Column, ledger: Ledger) -> list[bool | None]:
    asks_failed = column.strength("failed_flag", "failures")
    asks_survived = column.strength("survived_flag", "suspensions")
    yes = asks_survived <= asks_failed
    is_question = max(asks_failed, asks_survived) > column.strength("status")
    is_failure = {"failed": True, "survived": False, "planned": False, "yes": yes, "no": not yes}
    if is_question:
        is_failure |= {"plus": yes, "minus": not yes}
    if ledger.table.layout in ("events_by_age", "stoppages"):
        is_failure["repaired"] = True
    legend = legend_of(column.header) or _legend_in_margin(values, ledger)
    verdict = {c: legend.get(value_key(c), is_failure.get(status_meaning(c) or "")) for c in values}
    said = set(verdict.values()) - {None}
    letters = [cell for cell in values if len(cell_text(cell)) == 1 and is_plain_status(cell)]
    if len(said) == 1 and len(set(map(value_key, letters))) > 1 and not legend:
        # C and S may be "complete" and "suspended"; R and S, "replaced" and "suspended".
        verdict |= dict.fromkeys(letters)
    # Where only one outcome is ever marked, an empty cell is the other.
    marks_survivors = said == {False} and ledger.table.layout == "lives"
    if said == {yes} if is_question else marks_survivors:
        blanks = [cell for cell in values if verdict[cell] is None and is_nothing(cell)]
        verdict |= dict.fromkeys(blanks, said == {False})
    return list(verdict.values())


def _legend_in_margin(values: list[Cell], ledger: Ledger) -> dict[str, bool]:
    """A title or a footnote that explains the codes. A dash alone, as in "Line 1 - up", is none."""
    margin = ledger.table.margin
    legend = explained_codes("; ".join(margin))
    if len(set(legend.values())) < 2:
        legend = legend_of("; ".join(line for line in margin if "=" in line))
    return {} if set(legend).isdisjoint(map(value_key, values)) else legend


def _unknown(cell: Cell) -> Message:
    if isinstance(cell, Unreadable):
        return cell.problem
    if cell is None:
        return msg(
            "the status is empty. Fill it in, or name the values that are failures with --failure."
        )
    return msg(
        "the status “{value}” is not known. Correct it, or name the values that are failures with "
        "--failure.",
        value=cell_text(cell),
    )


def _note_reading(
    values: list[Cell], verdicts: list[bool | None], column: Column, ledger: Ledger
) -> None:
    """Say how the values were read, unless each is a word that can mean nothing else."""
    read = [(cell, v) for cell, v in zip(values, verdicts, strict=True) if v is not None]
    if all(is_plain_status(cell) for cell, _ in read) and not ledger.options.failure:
        return

    def words(verdict: bool) -> list[Text]:
        texts = (cell_text(cell) for cell, said in read if said is verdict)
        return quoted(texts, _WORDS_SHOWN) or ["—"]

    is_guess = (
        not ledger.options.failure
        and any(
            not is_plain_status(cell)
            and status_meaning(cell) in (None, "failed", "survived", "planned")
            for cell, _ in read
        )
        and not legend_of(column.header)
    )
    text = msg(
        "In the column “{column}”, failures are: {failures}. Not failures: {others}.",
        column=column.name,
        failures=words(True),
        others=words(False),
    )
    ledger.note("status_values", "warning" if is_guess else "info", text)

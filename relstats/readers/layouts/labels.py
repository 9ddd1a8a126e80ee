"""Columns of names: assets, modes and groups. Spellings of one name are one name."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import NDArray

from relstats.data.sample import Mask
from relstats.messages import InputError, Message, msg, nearest_spelling
from relstats.readers.cells import Cell, Indices, Unreadable, cell_text, distinct
from relstats.readers.layouts.ledger import Ledger
from relstats.readers.status_words import value_key
from relstats.readers.table import Column
from relstats.readers.vocabulary import label_key, meanings_of, words_of

WHOLE_LOG = "all"
NO_NAME = "—"

_DITTO_MARKS = frozenset({"//", '"', "''", "«", "»", "“", "”", "〃", "||"})
_BETWEEN_NAMES = re.compile(r" ?[,;/+&] ?| (?:and|и|і|та) ")
_LONGEST_DITTO = 13
_MOST_NAMES_COMPARED = 5000


@dataclass(frozen=True)
class Labels:
    """Record `i` is called `names[codes[i]]`. Names are sorted, and "" is an empty cell."""

    names: list[str]
    codes: Indices

    @property
    def is_empty(self) -> Mask:
        return np.array([not name for name in self.names])[self.codes]

    def texts(self) -> NDArray[np.object_]:
        return np.array(self.names, dtype=object)[self.codes]


def read_labels(column: Column, ledger: Ledger) -> Labels:
    values, codes = _without_dittos(*distinct(column.cells))
    ledger.reject(
        np.array([isinstance(cell, Unreadable) for cell in values])[codes],
        partial(_problem, column),
        column,
    )
    texts = [
        " ".join(cell_text(cell).split()) if cell not in ("-", "–", "—") else "" for cell in values
    ]
    keys = [label_key(text) for text in texts]
    if len(set(keys)) < len(set(texts)):
        texts = _commonest_spellings(texts, keys, np.bincount(codes).tolist(), column, ledger)
    names = sorted(set(texts))
    code_of = {name: code for code, name in enumerate(names)}
    return Labels(names, np.array([code_of[text] for text in texts], dtype=np.intp)[codes])


def read_assets(ledger: Ledger) -> Labels:
    """The asset of each record. A log with no such column is one asset."""
    column = ledger.table.roles.get("asset")
    if column is None:
        text = msg(
            "No column names the asset, so the whole log is taken as one. If it covers several, "
            "give --column asset=HEADER."
        )
        ledger.note("one_asset", "warning", text)
        return Labels(["1"], np.zeros(len(ledger.table), dtype=np.intp))
    assets = read_labels(column, ledger)
    _warn_of_like_names(assets, column, ledger)
    _warn_of_listed_names(assets, column, ledger)
    is_empty = assets.is_empty
    written = assets.codes[~is_empty]
    if (
        is_empty.any()
        and not is_empty[0]
        and np.unique(written).size == written.size
        and is_empty.mean() > 0.25
    ):
        text = msg(
            "Each name in “{column}” is written once, so it is taken to hold for the empty cells "
            "below it.",
            column=column.name,
        )
        ledger.note("names_filled_down", "warning", text)
        return Labels(assets.names, written[np.cumsum(~is_empty) - 1])
    ledger.reject(is_empty, msg("the cell is empty, but the asset is needed. Fill it in."), column)
    return assets


def read_modes(ledger: Ledger) -> NDArray[np.object_] | None:
    """Each record's failure mode: from its own column, or from several --failure words."""
    roles = ledger.table.roles
    column = roles.get("mode") or (roles.get("status") if len(ledger.options.failure) > 1 else None)
    return None if column is None else read_labels(column, ledger).texts()


def modes_of(
    modes: NDArray[np.object_] | None, records: Indices, is_failure: Mask
) -> NDArray[np.object_] | None:
    if modes is None:
        return None
    chosen = np.where(is_failure, modes[records], "")
    return chosen if (chosen != "").any() else None


def modes_among(modes: NDArray[np.object_] | None, records: Indices) -> tuple[str, ...]:
    return () if modes is None else tuple(modes[records].tolist())


def read_groups(ledger: Ledger) -> Labels:
    if ledger.options.by is None:
        return Labels([WHOLE_LOG], np.zeros(len(ledger.table), dtype=np.intp))
    column = ledger.table.column(ledger.options.by)
    if column is ledger.table.roles.get("asset") and ledger.table.layout in (
        "stoppages",
        "events_by_age",
    ):
        return read_assets(ledger)
    groups = read_labels(column, ledger)
    if (groups.is_empty & ledger.active).any():
        text = msg(
            "Rows with nothing in “{column}” form the group “{name}”.",
            column=column.name,
            name=NO_NAME,
        )
        ledger.note("unnamed_group", "warning", text)
    return Labels([name or NO_NAME for name in groups.names], groups.codes)


def split_groups(groups: Labels, records: Indices) -> list[tuple[str, Indices]]:
    """Each group's name, and which of `records` belong to it, as positions among them."""
    codes = groups.codes[records]
    order = np.argsort(codes, kind="stable")
    present, starts = np.unique(codes[order], return_index=True)
    parts = np.split(order, starts[1:])
    return [(groups.names[code], part) for code, part in zip(present, parts, strict=False)]


def apply_filters(ledger: Ledger) -> None:
    """Keep the records that have one of the wanted values in each --where column."""
    for header, given in ledger.options.where.items():
        column = ledger.table.column(header)
        values, codes = distinct(column.cells)
        keys = [value_key(cell) for cell in values]
        wanted = [given] if isinstance(given, str) else list(given)
        for value in wanted:
            if value_key(value or None) not in keys:
                hint = nearest_spelling(
                    value, sorted({cell_text(cell) for cell in values[:5000]} - {""})
                )
                problem = msg("no row has the value “{value}”. {hint}", value=value, hint=hint)
                raise InputError(problem, ledger.table.place(None, column))
        chosen = {value_key(value or None) for value in wanted}
        is_unreadable = np.array([isinstance(cell, Unreadable) for cell in values])
        ledger.keep_only((np.array([key in chosen for key in keys]) | is_unreadable)[codes])
        ledger.reject(is_unreadable[codes], partial(_problem, column), column)


def flag_duplicates(ledger: Ledger, *keys: NDArray[np.generic]) -> None:
    """Flag records that repeat an earlier one in every cell but the row number."""
    records = np.flatnonzero(ledger.active)
    order = records[np.lexsort([key[records] for key in keys])]
    is_tied = np.logical_and.reduce([key[order][1:] == key[order][:-1] for key in keys])
    tied = np.union1d(order[1:][is_tied], order[:-1][is_tied])
    columns = [column.cells for column in ledger.table.columns if not column.is_row_number]
    first_seen: dict[tuple[object, ...], int] = {}
    original = np.full(len(ledger.table), -1)
    for record in tied.tolist():
        first = first_seen.setdefault(tuple(cells[record] for cells in columns), record)
        original[record] = first if first != record else -1
    rows = ledger.table.rows
    ledger.flag(
        original >= 0, lambda i: msg("The row repeats row {row}.", row=int(rows[original[i]]))
    )


def _without_dittos(values: list[Cell], codes: Indices) -> tuple[list[Cell], Indices]:
    """A ditto mark stands for the name above it. With none above, it is empty."""
    is_ditto = np.array([_is_ditto(cell) for cell in values], dtype=bool)
    if not is_ditto.any():
        return values, codes
    sources = np.maximum.accumulate(np.where(is_ditto[codes], 0, np.arange(codes.size)))
    return distinct([None if is_ditto[code] else values[code] for code in codes[sources].tolist()])


def _is_ditto(cell: Cell) -> bool:
    if not isinstance(cell, str) or len(cell) > _LONGEST_DITTO:
        return False
    return cell.strip("-–— ") in _DITTO_MARKS or "ditto" in meanings_of("rows", cell)


def _warn_of_listed_names(assets: Labels, column: Column, ledger: Ledger) -> None:
    known = set(assets.names)
    for name in assets.names:
        if len(parts := _BETWEEN_NAMES.split(name)) > 1 and known.issuperset(parts):
            text = msg(
                "“{name}” in “{column}” is taken as one more asset. If it means several, give "
                "each a row of its own.",
                name=name,
                column=column.name,
            )
            ledger.note("names_listed", "warning", text)
            return


def _warn_of_like_names(assets: Labels, column: Column, ledger: Ledger) -> None:
    """Two spellings of one asset would split its history in two."""
    first_seen: dict[tuple[str, ...], str] = {}
    for name in assets.names[:_MOST_NAMES_COMPARED]:
        words = tuple(word for word in words_of(label_key(name.replace("№", " "))) if word != "#")
        if (first := first_seen.setdefault(words, name)) != name:
            text = msg(
                "In the column “{column}”, “{first}” and “{second}” are taken as two assets. If "
                "they are one, spell them alike.",
                column=column.name,
                first=first,
                second=name,
            )
            ledger.note("names_alike", "warning", text)
            return


def _problem(column: Column, record: int) -> Message:
    cell = column.cells[record]
    assert isinstance(cell, Unreadable)
    return cell.problem


def _commonest_spellings(
    texts: list[str], keys: list[str], counts: list[int], column: Column, ledger: Ledger
) -> list[str]:
    spellings: dict[str, Counter[str]] = {}
    for text, key, count in zip(texts, keys, counts, strict=True):
        spellings.setdefault(key, Counter())[text] += count
    chosen = {key: max(sorted(tally), key=tally.__getitem__) for key, tally in spellings.items()}
    first, second, *_ = next(tally for tally in spellings.values() if len(tally) > 1)
    note = msg(
        "In the column “{column}”, spellings such as “{first}” and “{second}” are taken as one "
        "name.",
        column=column.name,
        first=first,
        second=second,
    )
    ledger.note("spellings_joined", "info", note)
    return [chosen[key] for key in keys]

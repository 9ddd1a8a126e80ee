"""The columns of a test's log that the ordinary reader has no role for."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from relstats.acceptance.failure_list import is_no_reason, reason_needed, says_no, says_yes
from relstats.messages import InputError, Place, msg
from relstats.readers.cells import Cell, Unreadable, as_cell, cell_text
from relstats.readers.table import Column, Table
from relstats.readers.vocabulary import fold

NAMEABLE = ("not_relevant", "serial", "date", "description")
# The first pattern that a header matches gives its meaning.
_HEADERS = {
    "not_relevant": re.compile(
        r"(not|non) ?(relevant|counted|chargeable)|irrelevant|exclu"
        r"|не ?(учит|учет|учтен|зачет|засчит|врах|облік|залік|зарахов)|исключ|виключ"
    ),
    "relevant": re.compile(r"relevant|^counted$|chargeable|учитыва|зачетн|врахов|заліков"),
    "reason": re.compile(r"^(reason|justification|причина|основание|обоснование|підстава)$"),
    "serial": re.compile(
        r"serial|^s n$|^sn$|^unit( id| no)?$|заводск|заводськ|^зав |серийн|серійн"
    ),
    "date": re.compile(r"^date|^дата"),
    "description": re.compile(r"descri|symptom|comment|remark|описан|опис|примеч|приміт|проявлен"),
}


class ExtraColumns:
    """A serial number, a date, a description, and why a failure is not relevant."""

    def __init__(self, table: Table, named: Mapping[str, Any]) -> None:
        self._position = {int(row): position for position, row in enumerate(table.rows)}
        self._columns: dict[str, Column] = {}
        for column in table.columns:
            words = fold(column.header)
            meaning = next((name for name, form in _HEADERS.items() if form.search(words)), None)
            if meaning is not None:
                self._columns.setdefault(meaning, column)
        for meaning in NAMEABLE:
            if named.get(meaning) is not None:
                self._columns[meaning] = table.column(cell_text(as_cell(named[meaning])))
        self.positions = {column.position for column in self._columns.values()}
        for meaning, role in (("serial", "asset"), ("description", "mode")):
            if role in table.roles:
                self._columns.setdefault(meaning, table.roles[role])

    @property
    def rows(self) -> list[int]:
        return list(self._position)

    def cell(self, meaning: str, row: int) -> Cell:
        column = self._columns.get(meaning)
        cell: Cell = column.cells[self._position[row]] if column else None
        return cell

    def text(self, meaning: str, row: int) -> str | None:
        return cell_text(self.cell(meaning, row)) or None

    def excuse(self, row: int, place: Place) -> str | None:
        """Why the failure in this row is not relevant, if it is not."""
        for meaning in ("not_relevant", "relevant"):
            if isinstance(cell := self.cell(meaning, row), Unreadable):
                raise InputError(cell.problem, place)
        reason, relevant = self.text("not_relevant", row), self.text("relevant", row)
        if not (says_yes(reason) or is_no_reason(reason)):
            return reason
        if relevant is not None and not (says_yes(relevant) or says_no(relevant)):
            problem = msg(
                "“{value}” does not say whether the failure counts. Write yes or no.",
                value=relevant,
            )
            raise InputError(problem, replace(place, column=self._columns["relevant"].header))
        if not (says_yes(reason) or says_no(relevant)):
            return None
        if self.text("reason", row) is None:
            raise InputError(reason_needed(), place)
        return self.text("reason", row)

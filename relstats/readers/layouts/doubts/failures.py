"""Signs that some of the dated rows taken as failures are other events."""

import numpy as np

from relstats.data.sample import Mask
from relstats.messages import msg
from relstats.readers.cells import Cell, cell_text
from relstats.readers.layouts.doubts.unused import unused_columns
from relstats.readers.layouts.ledger import Ledger
from relstats.readers.status_words import status_meaning
from relstats.readers.table import Column
from relstats.readers.vocabulary import meanings_of

_ROWS_LOOKED_AT = 5000
_MOST_CATEGORIES = 50


def check_failures(is_failure: Mask, ledger: Ledger) -> None:
    """Planned stops, inspections, restarts and cancelled orders that no status sets apart."""
    roles = ledger.table.roles
    if "status" in ledger.options.columns or ledger.options.failure:
        return
    records = np.flatnonzero(is_failure & ledger.active)[:_ROWS_LOOKED_AT].tolist()
    for column in [*unused_columns(ledger), *filter(None, [roles.get("mode")])]:
        values = list(dict.fromkeys(column.cells[record] for record in records))
        if len(values) < _MOST_CATEGORIES and (odd := _other_events(values, column)):
            text = msg(
                "Rows with “{value}” in the column “{header}” are taken as failures. If they are "
                'not, give --column "status={header}" and name the failures with --failure.',
                header=column.name,
                value=cell_text(odd[0]) or "—",
            )
            ledger.note("doubtful_failures", "warning", text)
            return


def _other_events(values: list[Cell], column: Column) -> list[Cell]:
    said = {cell: status_meaning(cell) for cell in values}
    asked = status_meaning(column.header)
    if "yes" in said.values() and set(said.values()) <= {"yes", "no", None} and len(said) <= 3:
        # The header is the question: "Planned", "Breakdown".
        if asked == "planned":
            return [cell for cell in values if said[cell] == "yes"]
        if asked == "failed":
            return [cell for cell in values if said[cell] != "yes"]
    # "Down" and "up" in turn are the two ends of one stoppage.
    others = ("planned", "survived") if "failed" in said.values() else ("planned",)
    return [
        cell
        for cell in values
        if len(cell_text(cell)) > 1
        and (said[cell] in others or "other_event" in meanings_of("rows", cell_text(cell)))
    ]

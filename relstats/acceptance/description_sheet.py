"""A test description on a sheet: a column of keys, with each value in the cell to its right.

The keys are those of the YAML form, as `plan.units`. Labels and hints in other columns are for
people, so a workbook is read alike in every language.
"""

import re
from pathlib import Path
from typing import Any

from relstats.acceptance.boundary_table import BoundaryTable, checked_table, sheet_rows
from relstats.acceptance.description_keys import (
    PLAN_KEYS,
    REPORT_KEYS,
    TOP_KEYS,
    Origin,
    check_version,
)
from relstats.acceptance.keys import KeyPath, Keys
from relstats.acceptance.requirement_keys import B_LIFE_KEY, REQUIREMENT_KEYS
from relstats.messages import InputError, Place, msg, nearest_spelling
from relstats.readers.book import Book, open_book
from relstats.readers.cells import Cell, Sheet, cell_text, column_letter
from relstats.readers.formats.source import loaded
from relstats.readers.options import ReadOptions
from relstats.readers.table import table_of
from relstats.readers.vocabulary import label_key

_SECTIONS = {"plan": PLAN_KEYS, "requirement": REQUIREMENT_KEYS, "report": REPORT_KEYS}
_FULL_KEYS = [
    *(key for key in TOP_KEYS if key not in _SECTIONS),
    *(f"{section}.{key}" for section, keys in _SECTIONS.items() for key in keys),
]
# A key may drop its section, unless the top level has one of that name.
_PATHS = {key.split(".")[-1]: key for key in reversed(_FULL_KEYS)} | {
    key: key for key in _FULL_KEYS
}
_SIGNER = re.compile(r"(?:report\.)?signers\.(\d)\.(role|name)")


def workbook_keys(path: Path) -> tuple[Keys, Origin]:
    sheets = list(open_book(path).sheets())
    found = [
        (sum(_path_of(cell) is not None for cell in set(cells[:200])), number, position)
        for number, sheet in enumerate(sheets)
        for position, cells in enumerate(sheet.columns[:-1])
    ]
    score, number, column = max(found, key=lambda hit: hit[0], default=(0, 0, 0))
    if score < 2:
        raise InputError(
            msg(
                "No sheet describes a test. It needs a column of keys such as plan.type, with "
                "their values to the right. “relstats example blank_test” gives a form to fill in."
            ),
            Place(str(path)),
        )
    others = [sheet for sheet in sheets if sheet is not sheets[number] and any(sheet.rows())]
    origin = Origin(
        path,
        lambda: _log_sheet(others),
        lambda name, trials: _table(others, name, trials),
        lambda: [sheet.name or "" for sheet in _possible_logs(others)],
    )
    return _keys(sheets[number], column), origin


def _path_of(cell: Cell) -> KeyPath | None:
    key = cell_text(cell).lower().rstrip(": ").replace(" ", "_")
    if signer := _SIGNER.fullmatch(key):
        return "report", "signers", signer[1], signer[2]
    if B_LIFE_KEY.fullmatch(key.removeprefix("requirement.")):
        return "requirement", key.removeprefix("requirement.")
    if key.startswith("data."):
        return tuple(key.split(".", 2))
    return tuple(_PATHS[key].split(".")) if key in _PATHS else None


def _keys(sheet: Sheet, column: int) -> Keys:
    values: dict[KeyPath, Cell] = {}
    places: dict[KeyPath, Place] = {}
    unknown: list[InputError] = []
    for row, cells in sheet.rows():
        key, value, path = cell_text(cells[column]), cells[column + 1], _path_of(cells[column])
        place = sheet.place(row, column_letter(column + 1))
        if path is not None and path not in values:
            places[path] = place
        if value is None:
            continue
        if path in values:
            raise InputError(msg("“{name}” is given twice. Keep one.", name=key), place)
        if path is not None:
            values[path] = value
        elif places or "." in key:
            # Whatever stands above the first key is a title or a header.
            unknown.append(_unknown_key(key, value, place))
    check_version(Keys(values.get(("version",)), lambda _: places[("version",)], path=("version",)))
    if unknown:
        raise unknown[0]

    def locate(path: KeyPath) -> Place:
        nearest = (places.get(path[:length]) for length in range(len(path), 0, -1))
        return next(filter(None, nearest), sheet.place())

    return Keys(_nested(values), locate)


def _unknown_key(key: str, value: Cell, place: Place) -> InputError:
    if not key:
        return InputError(msg("“{value}” has no key to its left.", value=cell_text(value)), place)
    hint = nearest_spelling(key, _PATHS)
    return InputError(msg("“{name}” is not a key here. {hint}", name=key, hint=hint), place)


def _nested(values: dict[KeyPath, Cell]) -> dict[str, Any]:
    root: dict[Any, Any] = {"plan": {}, "requirement": {}}
    for path, value in sorted(values.items(), key=lambda item: len(item[0])):
        *sections, key = ("data", "file") if path == ("data",) else path
        branch = root
        for section in sections:
            if not isinstance(branch.get(section), dict):
                branch[section] = {}
            branch = branch[section]
        branch[key] = value
    if isinstance(root.get("withdrawals"), str):
        root["withdrawals"] = [time for time in root["withdrawals"].split(";") if time.strip()]
    signers = root.get("report", {}).get("signers")
    if isinstance(signers, dict):
        root["report"]["signers"] = [signers[number] for number in sorted(signers)]
    return root


def _possible_logs(others: list[Sheet]) -> list[Sheet]:
    return [sheet for sheet in others if sheet_rows(sheet) is None]


def _log_sheet(others: list[Sheet]) -> str | None:
    logs = _possible_logs(others)
    if len(logs) > 1:
        logs = [sheet for sheet in logs if _is_headed_as_a_log(sheet)] or logs
    if len(logs) > 1:
        raise InputError(
            msg(
                "Several sheets could be the failure log: {names}. Name it in “data.sheet”.",
                names=[sheet.name for sheet in logs],
            ),
            Place(logs[0].file),
        )
    return logs[0].name if logs else None


def _is_headed_as_a_log(sheet: Sheet) -> bool:
    table = table_of(Book(sheet.file, [loaded(sheet)]), ReadOptions())
    return any(column.header and column.meanings for column in table.roles.values())


def _table(others: list[Sheet], name: str | None, is_discrete: bool) -> BoundaryTable | None:
    for sheet in others:
        is_named = name is not None and label_key(sheet.name or "") == label_key(name)
        rows = sheet_rows(sheet) if is_named or name is None else None
        if rows or is_named:
            return checked_table(rows or [], is_discrete, sheet.place())
    return None

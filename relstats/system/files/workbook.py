"""A model kept in a workbook: a sheet for each part of the YAML file, and the logs beside them."""

import os
from collections.abc import Iterator, Sequence
from itertools import dropwhile
from pathlib import Path
from typing import Any

from relstats.messages import InputError, Note, Place, msg, nearest_spelling
from relstats.readers.book import open_book
from relstats.readers.cells import Cell, Sheet, cell_text, column_letter
from relstats.readers.numbers import parse_number, require_number
from relstats.readers.vocabulary import fold, label_key
from relstats.readers.yaml_file import parse_yaml
from relstats.system.description.entry import Entry, Key
from relstats.system.files import workbook_words as words
from relstats.system.files.workbook_words import Words, key_for

Keys = tuple[Key, ...]
Row = dict[str, tuple[Cell, Place]]
"""The cells of a row that are not empty, by the keys of their columns."""

_TEXTS = {"name", "unit", "label", "law", "data", "structure", "failure", "component", "from", "to"}


def workbook_description(path: Path) -> tuple[Entry, tuple[Note, ...]]:
    reader = _Reader(path)
    return Entry(reader.data, reader.locate), reader.notes()


class _Reader:
    def __init__(self, path: Path) -> None:
        self.path, self.book = path, open_book(path)
        self.data: dict[str, Any] = {}
        self.places: dict[Keys, Place] = {(): Place(str(path))}
        self.unused = {label_key(name): name for name in self.book.names}
        self.logs = dict(self.unused)
        parts: dict[str, str] = {}
        for name in self.book.names:
            if part := key_for(name, words.SHEETS):
                if parts.setdefault(part, name) != name:
                    raise InputError(msg("“{name}” is defined twice.", name=name), self.places[()])
                del self.unused[label_key(name)]
        if "model" not in parts:
            problem = msg(
                "This workbook has no sheet “Model”. For a blank model workbook, run: relstats "
                "example blank_model"
            )
            raise InputError(problem, self.places[()])
        for part in words.COLUMNS:
            for row in _rows(self.book.sheet(parts[part]), part) if part in parts else ():
                self._read_row(part, row)

    def locate(self, *path: Key) -> Place:
        prefixes = (path[:length] for length in range(len(path), -1, -1))
        return next(self.places[prefix] for prefix in prefixes if prefix in self.places)

    def notes(self) -> tuple[Note, ...]:
        if not self.unused:
            return ()
        text = msg(
            "These sheets are neither parts of the model nor logs that it uses: {names}.",
            names=list(self.unused.values()),
        )
        return (Note("unused_sheets", "warning", text),)

    def _read_row(self, part: str, row: Row) -> None:
        if part == "model":
            if "value" in row:
                key = _known(*_required(row, part, "key"), words.MODEL_KEYS)
                self._put(tuple(key.split(".")), *row["value"])
        elif part == "components":
            self._component(row)
        elif part in ("loads", "transitions"):
            self._listed(part, row)
        else:
            name = cell_text(_required(row, part, "name")[0])
            cell, place = _required(row, part, "value")
            value: object = cell_text(cell)
            if part == "states":
                value = _known(cell, place, words.STATES)
            elif part == "triggers":
                value = _names(cell)
            elif part == "parameters":
                value = _value(cell, place)
            self._store((part, name), value, place)

    def _listed(self, part: str, row: Row) -> None:
        items = self.data.setdefault(part, [])
        keys = words.COLUMNS[part] if part == "transitions" else row
        values = {}
        for position, key in enumerate(keys):
            cell, place = _required(row, part, key)
            values[key] = _value(cell, place) if key in ("rate", "factor") else cell_text(cell)
            self.places[part, len(items), position if part == "transitions" else key] = place
            self.places.setdefault((part, len(items)), place)
        items.append(list(values.values()) if part == "transitions" else values)

    def _component(self, row: Row) -> None:
        cell, place = _required(row, "components", "name")
        owner = ("components", cell_text(cell))
        self._store(owner, {}, place)
        for key, (cell, place) in row.items():
            if key in ("life", "repair"):
                for name, value in _keys_in(cell, place).items():
                    self._store((*owner, key, name), value, place)
            elif key == "reliability" and "life.at" in row:
                self._put((*owner, "life", key), cell, place)
            elif key != "name":
                self._put((*owner, *key.split(".", 1)), cell, place)
        component = self.data["components"][owner[1]]
        for role in ("life", "repair"):
            if "data" in component.get(role, {}):
                self._find_log(component[role], self.locate(*owner, role, "data"))

    def _find_log(self, law: dict[str, object], place: Place) -> None:
        source = str(law["data"])
        if label_key(source) in self.logs:
            law.update(data=self.path.name, sheet=self.logs[label_key(source)])
        elif "." not in source and not os.path.exists(self.path.parent / source):  # noqa: PTH110
            hint = nearest_spelling(source, self.book.names)
            problem = msg(
                "The log “{name}” is neither a sheet of this workbook nor a file beside it. {hint}",
                name=source,
                hint=hint,
            )
            raise InputError(problem, place)
        if law["data"] == self.path.name:
            self.unused.pop(label_key(str(law.get("sheet"))), None)

    def _put(self, path: Keys, cell: Cell, place: Place) -> None:
        key = path[-1]
        value: object
        if key == "priority":
            names = _names(cell)
            value = names[0] if len(names) == 1 and names[0].lower() in ("fifo", "lifo") else names
        elif key in _TEXTS and "costs" not in path[2:3] and not hasattr(cell, "problem"):
            value = cell_text(cell)
        else:
            value = _value(cell, place)
        self._store(path, value, place)

    def _store(self, path: Keys, value: object, place: Place) -> None:
        owner = self.data
        for length, key in enumerate(path[:-1], 1):
            owner = owner.setdefault(str(key), {})
            self.places.setdefault(path[:length], place)
        if path[-1] in owner:
            raise InputError(msg("“{name}” is defined twice.", name=path[-1]), place)
        owner[str(path[-1])] = value
        self.places[path] = place


def _rows(sheet: Sheet, part: str) -> Iterator[Row]:
    rows = _below_titles(sheet, part)
    number, cells = next(rows, (0, []))
    headers = [cell_text(cell) for cell in cells]
    keys = [_column(h, part, sheet.place(number, h)) if h else None for h in headers]
    for position, key in enumerate(keys):
        if key not in (None, "comment") and key in keys[:position]:
            problem = msg("“{name}” is defined twice.", name=headers[position])
            raise InputError(problem, sheet.place(number, headers[position]))
    for number, cells in rows:
        row: Row = {}
        for position, (key, cell) in enumerate(zip(keys, cells, strict=True)):
            place = sheet.place(number, headers[position] or column_letter(position))
            if cell is not None and key is None:
                raise InputError(msg("This column has a value but no header."), place)
            if cell is not None and key not in (None, "comment"):
                row[str(key)] = cell, place
        if row:
            yield row


def _below_titles(sheet: Sheet, part: str) -> Iterator[tuple[int, Sequence[Cell]]]:
    """A title is a lone cell that is no header. A row of the model always has more than one."""

    def is_title(row: tuple[int, Sequence[Cell]]) -> bool:
        texts = [cell_text(cell) for cell in row[1] if cell is not None]
        return len(texts) == 1 and not key_for(texts[0], words.COLUMNS[part])

    # With nothing below them, lone cells may be a model typed without headers: let them be refused.
    rows = list(sheet.rows())
    return iter(list(dropwhile(is_title, rows)) or rows)


def _column(header: str, part: str, place: Place) -> str:
    word, colon, cost = header.partition(":")
    is_cost = colon and cost.strip() and fold(word) in map(fold, (*words.COST, "costs"))
    if part == "components" and is_cost:
        return f"costs.{cost.strip()}"
    return _known(header, place, {**words.COLUMNS[part], **words.COMMENT})


def _known(cell: Cell, place: Place, table: Words) -> str:
    text = cell_text(cell)
    if key := key_for(text, table):
        return key
    names = [name for names in table.values() for name in names if name.isascii() == text.isascii()]
    hint = nearest_spelling(text, dict.fromkeys(names))
    raise InputError(msg("“{name}” is not a key here. {hint}", name=text, hint=hint), place)


def _required(row: Row, part: str, key: str) -> tuple[Cell, Place]:
    if key not in row:
        place = next(iter(row.values()))[1]
        problem = msg(
            "This row needs a value in the column “{name}”.", name=_header(part, key, place)
        )
        raise InputError(problem, Place(place.file, place.sheet, place.row))
    return row[key]


def _header(part: str, key: str, place: Place) -> str:
    """In the language of the sheet's own name."""
    names = words.SHEETS[part]
    return words.COLUMNS[part][key][names.index(place.sheet) if place.sheet in names else 0]


def _value(cell: Cell, place: Place) -> object:
    """A number, a formula over parameters, or a list of them with semicolons between."""
    if not isinstance(cell, str):
        return require_number(cell, place)
    number = parse_number(cell)
    if number is not None:
        return number
    if ";" in cell and "(" not in cell:
        return [_value(item.strip(), place) for item in cell.strip("[]").split(";") if item.strip()]
    return _yaml(cell, place) if cell.startswith("[") else cell


def _names(cell: Cell) -> list[str]:
    items = cell_text(cell).strip("[]").replace(";", ",").split(",")
    return [item.strip() for item in items if item.strip()]


def _keys_in(cell: Cell, place: Place) -> dict[str, object]:
    text = cell_text(cell)
    keys = _yaml(text if text.startswith("{") or "\n" in text else f"{{{text}}}", place)
    if not isinstance(keys, dict) or None in keys.values():
        problem = msg(
            "“{text}” should be keys with values, as in “shape: 1.3, scale: 9000”, with a point "
            "for decimals.",
            text=text[:60],
        )
        raise InputError(problem, place)
    return keys


def _yaml(text: str, place: Place) -> object:
    try:
        return parse_yaml(text).data
    except InputError as error:
        raise InputError(error.problem, place) from None

"""A column under its header: what the header says, and what the cells look like."""

from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice, pairwise

from relstats.readers.cells import Cell, column_letter
from relstats.readers.lives import read_life
from relstats.readers.status_words import is_plain_status, status_meaning
from relstats.readers.table.kinds import Kind, cell_kind, column_kind
from relstats.readers.unit_words import Scale, scale_named, split_header
from relstats.readers.vocabulary import find_phrases

SAMPLE_CELLS = 300
PARTIAL, WHOLE = 1.0, 2.0
"""The strength of a meaning that is a part of a header, and of one that is all of it."""

_OPPOSITE = {"failed_flag": "survived_flag", "survived_flag": "failed_flag"}


@dataclass(eq=False)
class Column:
    """`sample` is the first cells that are not empty; `cells` is filled once the table is chosen.

    `titles` are the header's cells from top to bottom. `clock` is the column that holds the
    time of day of this column's dates; with `shares_day`, one date serves several such times.
    """

    position: int
    titles: tuple[str, ...]
    sample: list[Cell]
    language: str | None = None
    cells: list[Cell] = field(default_factory=list)
    clock: "Column | None" = None
    shares_day: bool = False

    @cached_property
    def header(self) -> str:
        unit = scale_named(self.titles[-1]) if len(self.titles) > 1 else None
        if unit is None:
            return " ".join(self.titles)
        name = " ".join(self.titles[:-1])
        return name if split_header(name)[1] == unit else f"{name}, {self.titles[-1].strip('()[]')}"

    @property
    def name(self) -> str:
        """How messages call the column."""
        return self.header or column_letter(self.position)

    @property
    def scale(self) -> Scale:
        return split_header(self.header, self.language)[1]

    @cached_property
    def meanings(self) -> dict[str, float]:
        """Each meaning of the header, with its strength."""
        found = _meanings(self.header, self.language)
        if len(self.titles) > 1:
            last = _meanings(self.titles[-1], self.language)
            found |= {
                name: last[name] for name in ("lower", "upper", "start", "end") if name in last
            }
            # A wide title above the header must not take its meaning away.
            found = last if "other" in found and "other" not in last else found or last
        if "other" in found:
            return {"other": PARTIAL}
        if self.scale.unit and found.get("count") == WHOLE:
            # "N, cycles" is a life.
            found = {}
        if not found and self.scale.unit:
            return {"unit_only": WHOLE if scale_named(self.header) else PARTIAL}
        return found

    @cached_property
    def kind(self) -> Kind:
        return column_kind(self.sample)

    @cached_property
    def numbers(self) -> list[float]:
        lives = (read_life(cell, "point") for cell in self.sample if cell_kind(cell) == "number")
        return [life.lower for life in lives if life]

    @cached_property
    def is_flag(self) -> bool:
        """Holds only ones and zeros, apart from a total below them."""
        values = (
            self.numbers[:-1] if self.numbers[-1:] == [sum(self.numbers[:-1])] else self.numbers
        )
        return self.kind == "number" and set(values) <= {0.0, 1.0}

    @cached_property
    def is_row_number(self) -> bool:
        if "row_number" in self.meanings:
            return True
        return not self.meanings and self.counts_up

    @cached_property
    def counts_up(self) -> bool:
        """Holds 1, 2, 3 and so on, or the same from 0."""
        has_steps_of_one = all(b == a + 1 for a, b in pairwise(self.numbers))
        return len(self.numbers) > 2 and self.numbers[0] in (0, 1) and has_steps_of_one

    @cached_property
    def known_statuses(self) -> float:
        """The share of cells that hold a known status value."""
        known = sum(status_meaning(cell) is not None for cell in self.sample)
        return known / len(self.sample) if self.sample else 0.0

    @cached_property
    def has_status_words(self) -> bool:
        """Holds words that would be a status under any header."""
        plain = sum(map(is_plain_status, self.sample))
        return plain > 0.7 * len(self.sample)

    @cached_property
    def repeats(self) -> bool:
        cells = self.cells or self.sample
        # A name written once above several rows leaves empty cells below it.
        return any(len(set(part)) < len(part) for part in (cells[:SAMPLE_CELLS], cells))

    def forget_sample(self) -> None:
        """Judge the column anew by its records, now that totals and remarks are known."""
        filled = (cell for cell in self.cells if cell is not None)
        self.sample, self.clock = list(islice(filled, SAMPLE_CELLS)), None
        self.forget_header()

    def forget_header(self) -> None:
        """Drop whatever was worked out from the titles and the sample."""
        for name, value in vars(Column).items():
            if isinstance(value, cached_property):
                vars(self).pop(name, None)

    def strength(self, *meanings: str) -> float:
        return max((self.meanings.get(meaning, 0.0) for meaning in meanings), default=0.0)


def _meanings(header: str, language: str | None) -> dict[str, float]:
    words, scale = split_header(header, language)
    variants = [words]
    # In "failures_h" or "From km", the unit is not set apart.
    if scale.unit and len(words) > 1 and scale_named(words[-1]):
        variants.append(words[:-1])
    found: dict[str, float] = {}
    for variant in variants:
        hits = find_phrases("headers", variant)
        if variant is not words and found:
            hits = [hit for hit in hits if hit.phrase.is_whole]
        negated = {hit.end for hit in hits if hit.phrase.meaning == "negation"}
        for hit in hits:
            meaning = hit.phrase.meaning
            meaning = _OPPOSITE.get(meaning, meaning) if hit.start in negated else meaning
            strength = WHOLE if hit.end - hit.start == len(variant) else PARTIAL
            found[meaning] = max(found.get(meaning, 0.0), strength)
    return found

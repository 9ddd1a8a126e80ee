"""The neutral document: what a report says, as data. Each format is one writer of it."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Literal

from relstats.data.estimate import Estimate
from relstats.laws import Floats
from relstats.messages import Text

Style = Literal["text", "count", "number", "exact", "probability", "percent", "date"]
"""A `percent` is held as a fraction: 0.9 shows as 90%. An `exact` number is not rounded."""


@dataclass(frozen=True)
class Number:
    """A number with a style of its own, or a `key` by which formulas refer to it.

    `place` is the power of ten of the last digit to show: -2 gives hundredths.
    """

    value: float | None
    _: KW_ONLY
    style: Style | None = None
    place: int | None = None
    key: str | None = None


@dataclass(frozen=True)
class Formula(Number):
    """An Excel formula, in English and without "=", and the value that we computed for it.

    Only a workbook shows the formula. It refers to other cells by key, in square brackets:

    - `[size]`: the number with that key, or this row's cell in the column with that key;
    - `[n:previous]`, `[n:next]`: the cell above or below in column `n`;
    - `[n:all]`, `[n:so_far]`, `[n:onward]`: the column, whole, down to this row, or from it;
    - `[cells.n]`: the whole column `n` of the table with the key `cells`.
    """

    text: str


@dataclass(frozen=True)
class Input(Number):
    """A cell of the workbook in which the reader types a number between `low` and `high`."""

    low: float = 0.0
    high: float | None = None


Cell = Text | float | int | Number | dt.date | None
"""A number stays a number in a workbook. None and NaN are an empty cell."""


@dataclass(frozen=True)
class Heading:
    text: Text


@dataclass(frozen=True)
class Paragraph:
    text: Text
    role: Literal["conclusion", "plain", "warning", "remark", "formula", "item"] = "plain"


@dataclass(frozen=True)
class Fields:
    """Labelled values, one a line. A value of None leaves a blank to be filled in by hand."""

    rows: Sequence[tuple[Text, Cell]]
    title: Text | None = None


@dataclass(frozen=True)
class Figure:
    """`against` is a required value: rounding never makes a figure meet it, or cross it."""

    label: Text
    estimate: Estimate
    unit: Text | None = None
    style: Style = "number"
    against: float | None = None


@dataclass(frozen=True)
class Figures:
    """Estimates with their bounds and methods, shown to the digits that the bounds justify."""

    rows: Sequence[Figure]
    title: Text | None = None


@dataclass(frozen=True)
class Column:
    header: Text
    style: Style = "number"
    unit: Text | None = None
    key: str | None = None


@dataclass(frozen=True)
class Table:
    """Pages show the ends of a long table and say so; a workbook holds all of it."""

    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]
    title: Text | None = None
    stressed_rows: Sequence[int] = ()
    key: str | None = None


@dataclass(frozen=True)
class Axis:
    """`ticks` replaces the usual marks: probability paper is a linear axis marked in per cent."""

    label: Text
    unit: Text | None = None
    log: bool = False
    low: float | None = None
    high: float | None = None
    ticks: Sequence[tuple[float, Text]] = ()
    whole_numbers: bool = False


@dataclass(frozen=True)
class Series:
    """One thing drawn. An empty label keeps it out of the legend.

    `bars` has one more x than y: the edges. `band` runs from y to `y_upper`. `steps` holds each y
    until the next x.
    """

    label: Text
    x: Floats | Sequence[float]
    y: Floats | Sequence[float]
    shape: Literal["line", "dashed", "points", "polygon", "steps", "bars", "band"] = "line"
    y_upper: Floats | Sequence[float] | None = None


@dataclass(frozen=True)
class Chart:
    """`name` is the fixed name by which Python asks for this plot."""

    name: str
    title: Text
    x: Axis
    y: Axis
    series: Sequence[Series]


@dataclass(frozen=True)
class Ranking:
    """Named bars, longest first. With `cumulative`, a Pareto chart."""

    name: str
    title: Text
    labels: Sequence[Text]
    values: Sequence[float]
    axis: Axis
    cumulative: bool = False


@dataclass(frozen=True)
class Node:
    """`and` and `or` are the gate symbols, with room for a label as short as "2/3"."""

    key: str
    label: Text
    shape: Literal["box", "circle", "gate", "and", "or", "point"] = "box"
    shaded: bool = False


@dataclass(frozen=True)
class Edge:
    source: str
    target: str
    label: Text | None = None
    arrow: bool = True


@dataclass(frozen=True)
class Drawing:
    """A block diagram, fault tree or state graph, laid out by the writer."""

    name: str
    title: Text
    nodes: Sequence[Node]
    edges: Sequence[Edge]
    direction: Literal["right", "down"] = "right"


@dataclass(frozen=True)
class Signatures:
    """A line to sign for each (role, name). A name of None stays blank."""

    signers: Sequence[tuple[Text, str | None]]


Block = Heading | Paragraph | Fields | Figures | Table | Chart | Ranking | Drawing | Signatures


@dataclass(frozen=True)
class Section:
    """A sheet of the workbook, a chapter elsewhere. `appendix` marks long listings."""

    title: Text
    blocks: Sequence[Block]
    appendix: bool = False
    workbook_only: bool = False


@dataclass(frozen=True)
class Document:
    """The first section opens with the conclusion.

    Every page ends with `footer`, or else the title, and "Page n of m".
    """

    title: Text
    sections: Sequence[Section]
    subtitle: Text | None = None
    footer: Text | None = None

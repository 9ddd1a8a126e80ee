"""The neutral document: what a report says, as data. Each format is one writer of it."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from relstats.data.estimate import Estimate
from relstats.laws import Floats
from relstats.messages import Text

Cell = Text | float | int | dt.date | None
"""A number stays a number in a workbook. None and NaN are an empty cell."""

Style = Literal["text", "count", "number", "probability", "percent", "date"]


@dataclass(frozen=True)
class Heading:
    text: Text


@dataclass(frozen=True)
class Paragraph:
    text: Text
    role: Literal["conclusion", "plain", "warning", "remark", "formula"] = "plain"


@dataclass(frozen=True)
class Fields:
    """Labelled values, one a line. A value of None leaves a blank to be filled in by hand."""

    rows: Sequence[tuple[Text, Cell]]
    title: Text | None = None


@dataclass(frozen=True)
class Figure:
    label: Text
    estimate: Estimate
    unit: Text | None = None
    style: Style = "number"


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


@dataclass(frozen=True)
class Table:
    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]
    title: Text | None = None
    stressed_rows: Sequence[int] = ()


@dataclass(frozen=True)
class Axis:
    """`ticks` replaces the usual marks: probability paper is a linear axis marked in per cent."""

    label: Text
    unit: Text | None = None
    log: bool = False
    low: float | None = None
    high: float | None = None
    ticks: Sequence[tuple[float, Text]] = ()


@dataclass(frozen=True)
class Series:
    """One thing drawn. `bars` has one more x than y: the edges. `band` runs from y to `y_upper`."""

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
    key: str
    label: Text
    shape: Literal["box", "circle", "gate", "point"] = "box"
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


@dataclass(frozen=True)
class Document:
    """The first section opens with the conclusion."""

    title: Text
    sections: Sequence[Section]
    subtitle: Text | None = None

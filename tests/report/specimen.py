"""A document with every kind of block in it, and the awkward text that users really type."""

import datetime as dt

import numpy as np

from relstats.data.estimate import Estimate, Method
from relstats.messages import msg
from relstats.report.document import (
    Axis,
    Chart,
    Column,
    Document,
    Drawing,
    Edge,
    Fields,
    Figure,
    Figures,
    Formula,
    Input,
    Node,
    Paragraph,
    Ranking,
    Section,
    Series,
    Signatures,
    Table,
)

AWKWARD = [
    "=1+1",
    "<b>bold</b> & <script>x</script>",
    "#panic() *a* _b_ @c",
    r"$\frac$ \N {x}",
    "<r>x</r>",
    "Лист1!A1",
    "_Насос «Ї»",
]


def diagram():
    names = ["valve", "pump 1", "pump 2", "filter 2", "pump 3", "relay"]
    nodes = [Node(name, name) for name in names] + [Node(key, "", "point") for key in "iabo"]
    chains = [
        ["i", "valve", "a", "pump 1", "b", "relay", "o"],
        ["a", "pump 2", "filter 2", "b"],
        ["a", "pump 3", "b"],
    ]
    edges = [
        Edge(*chain[at : at + 2], arrow=False) for chain in chains for at in range(len(chain) - 1)
    ]
    return Drawing("diagram", "Block diagram", nodes, edges)


def tree():
    nodes = [Node("top", "No feed"), Node("or", "", "or"), Node("both", "Both pumps")]
    nodes += [Node("and", "", "and"), Node("vote", "2/3", "gate")]
    nodes += [Node(name, name, "circle") for name in AWKWARD[:6]]
    pairs = [("top", "or"), ("or", "both"), ("both", "and"), ("or", "vote"), ("or", AWKWARD[0])]
    pairs += [("and", name) for name in AWKWARD[1:3]] + [("vote", name) for name in AWKWARD[3:6]]
    return Drawing("tree", "Fault tree", nodes, [Edge(*p, arrow=False) for p in pairs], "down")


def state_graph():
    nodes = [Node(name, name, "circle", name == "down") for name in ("both", "A", "B", "down")]
    pairs = [("both", "A"), ("both", "B"), ("A", "down"), ("B", "down")]
    edges = [Edge(a, b, "0.002") for a, b in pairs] + [Edge(b, a, "$μ$") for a, b in pairs]
    return Drawing("states", "State graph", nodes, [*edges, Edge("both", "down", "1e-5")])


def curves():
    time = np.linspace(0, 1000, 50)
    curve = np.exp(-time / 700)
    series = [
        Series(AWKWARD[0], time, curve**1.3, "band", curve**0.7),
        Series(AWKWARD[3], time, curve),
        Series(AWKWARD[6], time[::6], curve[::6] ** 1.1, "steps"),
        Series(AWKWARD[5], time[::5], [np.nan, np.inf, *curve[10::5]], "points"),
        Series("limit", [0, 1000], [0.5, 0.5], "dashed"),
    ]
    return Chart("curves", AWKWARD[0], Axis(msg("Quantity"), AWKWARD[3]), Axis(AWKWARD[5]), series)


def specimen(rows=5):
    exact = Method("exact", msg("exponential"))
    figures = [
        Figure("Mean life", Estimate(26296.8, 12345.6, 98765.4, exact), "h"),
        Figure("Availability", Estimate(0.9999997), style="probability"),
        Figure("Rate", Estimate(2.3456e-5, 1.1e-5, float("inf"), exact), "1/h"),
    ]
    working = Table(
        [Column("n", "count", key="n"), Column("sum", "count"), Column("share", "percent")],
        [
            [n, Formula(n * (n + 1) / 2, "SUM([n:so_far])"), Formula(n / rows, "[n]/[size]")]
            for n in range(1, rows + 1)
        ],
        "Working",
        stressed_rows=[1],
        key="work",
    )
    summary = [
        Paragraph(" ".join(AWKWARD), "conclusion"),
        Paragraph("A control sign \x1b[31m and a lone surrogate \udc80.", "warning"),
        Figures(figures, "Figures"),
        Fields([("Date", dt.date(2025, 3, 1)), ("By hand", None), ("Text", AWKWARD[0])]),
        Table([Column(AWKWARD[0], "text"), Column("x")], [[text, None] for text in AWKWARD]),
        curves(),
        Ranking("pareto", "Pareto", AWKWARD, [3, 9, 1, 4, 2, 2, 7], Axis("Count"), True),
        Ranking("ranking", "Ranking", AWKWARD[:3], [0.1, 0.03, 0.5], Axis("Importance")),
        Signatures([("Tested by", AWKWARD[0]), ("Approved by", None)]),
    ]
    calculator = [
        Fields(
            [
                ("Time", Input(100, key="time")),
                ("Size", Formula(rows, "COUNT([work.n])", key="size", style="count")),
                (
                    "R",
                    Formula(np.exp(-1), "1-WEIBULL.DIST([time],2,100,TRUE)", style="probability"),
                ),
            ]
        )
    ]
    sections = [
        Section("Summary", summary),
        Section("'a/b: [c]*? and a very long name indeed'", [working]),
        Section(
            "'a/b: [c]*? and a very long name indeed, again'", [diagram(), tree(), state_graph()]
        ),
        Section("History", calculator, workbook_only=True),
    ]
    return Document("R&D <i>report</i> #1", sections, AWKWARD[3])

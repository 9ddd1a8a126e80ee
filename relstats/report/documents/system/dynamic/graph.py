"""The states: drawn, listed, written as equations, and followed in time."""

from collections.abc import Iterator

import numpy as np

from relstats.messages import Message, Text, msg
from relstats.report.document import (
    Axis,
    Block,
    Cell,
    Chart,
    Column,
    Drawing,
    Edge,
    Heading,
    Node,
    Paragraph,
    Series,
    Table,
)
from relstats.report.documents.system.names import at_time, rate_unit, time_unit
from relstats.system.dynamic.details import DynamicDetails, Listing
from relstats.system.model import Model
from relstats.system.result import SystemResult

_MOST_DRAWN, _MOST_ARROWS, _MOST_IN_A_ROW = 16, 48, 9
_MOST_EQUATIONS = 12
_MOST_ROWS, _MOST_ON_A_SCREEN = 3000, 8
_MOST_PARTS, _MOST_TIMES, _MOST_LINES = 6, 4, 6
_LONGEST_LEGEND = 24
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def graph_blocks(result: SystemResult, details: DynamicDetails) -> list[Block]:
    model = result.model
    if details.listing is not None:
        return [*_listed(details.listing, model, "state_graph"), *_on_merging(details)]
    if details.parts:
        columns = [
            Column(msg("Part"), "text"),
            Column(msg("Identical copies"), "count"),
            Column(msg("States"), "count"),
        ]
        text = msg(
            "The system falls into parts that do not affect one another. Each part below has a "
            "state graph of its own, in which “the system” means that part."
        )
        rows: list[list[Cell]] = [
            [part.name, part.copies, part.state_count] for part in details.parts[:_MOST_ROWS]
        ]
        blocks: list[Block] = [Paragraph(text), Table(columns, rows)]
        listed = [part for part in details.parts if part.listing and len(part.listing.states) > 2]
        for number, part in enumerate(listed[:_MOST_PARTS], 1):
            assert part.listing is not None
            blocks += [Heading(part.name), *_listed(part.listing, model, f"state_graph_{number}")]
        return [*blocks, *_on_merging(details)]
    if result.solution.state_count and not details.truncation:
        text = msg(
            "The graph is too large to draw or to list (states: {number}).",
            number=result.solution.state_count,
        )
        return [Paragraph(text)]
    return []


def probabilities(result: SystemResult, details: DynamicDetails) -> list[Block]:
    listing, traces = details.listing, details.states
    if listing is None:
        return []
    blocks: list[Block] = []
    if traces is not None:
        values = list(traces.values.values())
        peaks = np.array([one.max() for one in values])
        down = [index for index in np.argsort(-peaks) if not listing.states[index].is_up][:2]
        ranked = dict.fromkeys([*down, *np.argsort(-peaks)])
        shown = sorted([index for index in ranked if peaks[index] > 0][:_MOST_LINES])
        is_steep = peaks[shown].min() < 0.02 * peaks.max()
        # On a logarithmic axis the rise from zero would take up all the height.
        floor = peaks[shown].min() / 1000 if is_steep else -1
        series = [
            Series(
                _legend_name(result.model, listing, index),
                traces.time,
                np.where(values[index] > floor, values[index], np.nan),
            )
            for index in shown
        ]
        across = Axis(msg("Time"), time_unit(result.model), low=0, high=float(traces.time[-1]))
        up = Axis(msg("Probability"), log=is_steep, low=None if is_steep else 0)
        blocks.append(Chart("states", msg("State probabilities"), across, up, series))
        text = msg("The chart shows the likeliest states. In the table, down states are in bold.")
        blocks.append(Paragraph(text, "remark"))
    return [*blocks, *_probability_table(result, listing)]


def brief_probabilities(result: SystemResult, details: DynamicDetails) -> list[Block]:
    if details.listing is None or len(details.listing.states) > _MOST_ON_A_SCREEN:
        return []
    return _probability_table(result, details.listing)


def _probability_table(result: SystemResult, listing: Listing) -> list[Block]:
    offered = [
        (at_time(msg("Probability"), point.time, result.model), point.states)
        for point in result.points[:_MOST_TIMES]
    ]
    offered.append((msg("In the long run"), result.steady.states if result.steady else {}))
    shown = [(header, states) for header, states in offered if states]
    columns = [Column(msg("No."), "text"), Column(msg("State"), "text")]
    columns += [Column(header, "probability") for header, _ in shown]
    rows: list[list[Cell]] = [
        [f"S{index}", state.label, *(states[str(state.label)].value for _, states in shown)]
        for index, state in enumerate(listing.states[:_MOST_ROWS])
    ]
    down = [index for index, state in enumerate(listing.states[:_MOST_ROWS]) if not state.is_up]
    return [Table(columns, rows, stressed_rows=down)] if shown else []


def _short_name(model: Model, listing: Listing, index: int) -> Text:
    return listing.states[index].label if model.graph else f"S{index}"


def _legend_name(model: Model, listing: Listing, index: int) -> Text:
    label = listing.states[index].label
    if model.graph or len(str(label)) > _LONGEST_LEGEND:
        return _short_name(model, listing, index)
    return msg("{name} ({state})", name=f"S{index}", state=label)


def _on_merging(details: DynamicDetails) -> list[Block]:
    if not details.is_merged:
        return []
    text = msg(
        "States that differ only in which of some identical items has failed are one state. In a "
        "label, a/b stands for any one of such items."
    )
    return [Paragraph(text, "remark")]


def _listed(listing: Listing, model: Model, name: str) -> Iterator[Block]:
    states, transitions = listing.states, listing.transitions
    has_rates = all(rate is not None for _, _, rate in transitions)
    if len(states) <= _MOST_DRAWN and len(transitions) <= _MOST_ARROWS:
        yield _drawing(listing, name)
        yield Paragraph(
            msg("Down states are shaded. The numbers on the arrows are rates."), "remark"
        )
    if not has_rates:
        text = msg(
            "Where no rate is given, it depends on age: such a state stands for many phases."
        )
        yield Paragraph(text, "remark")
    columns = [
        Column(msg("No."), "text"),
        Column(msg("State"), "text"),
        Column(msg("The system is"), "text"),
        Column(msg("Probability at the start"), "probability"),
    ]
    rows: list[list[Cell]] = [
        [f"S{index}", state.label, msg("up") if state.is_up else msg("down"), state.at_start]
        for index, state in enumerate(states[:_MOST_ROWS])
    ]
    width = 4 if states[0].at_start < 1 else 3
    yield Table(columns[:width], [row[:width] for row in rows], msg("States"))
    if has_rates and transitions and len(states) <= _MOST_EQUATIONS:
        yield Heading(msg("Kolmogorov equations"))
        yield from (Paragraph(_equation(listing, index), "formula") for index in range(len(states)))
    columns = [
        Column(msg("From the state"), "text"),
        Column(msg("To the state"), "text"),
        Column(msg("Transition rate"), unit=rate_unit(model)),
    ]
    rows = [
        [_short_name(model, listing, source), _short_name(model, listing, target), rate]
        for source, target, rate in transitions[:_MOST_ROWS]
    ]
    yield Table(columns, rows, msg("Transitions"))
    if max(len(states), len(transitions)) > _MOST_ROWS:
        yield Paragraph(msg("Each table is cut after row {last}.", last=_MOST_ROWS), "remark")


def _drawing(listing: Listing, name: str) -> Drawing:
    nodes = [
        Node(str(index), f"S{index}", "circle", shaded=not state.is_up)
        for index, state in enumerate(listing.states)
    ]
    edges = [
        Edge(str(source), str(target), None if rate is None else msg("{value}", value=rate))
        for source, target, rate in listing.transitions
    ]
    is_row = all(abs(source - target) == 1 for source, target, _ in listing.transitions)
    direction = "down" if is_row and len(nodes) > _MOST_IN_A_ROW else "right"
    return Drawing(name, msg("State graph"), nodes, edges, direction)  # type: ignore[arg-type]


def _equation(listing: Listing, state: int) -> Message:
    def symbol(index: int) -> str:
        return "P" + str(index).translate(_SUBSCRIPTS)

    def term(rate: float, index: int) -> Message:
        return msg("{rate:6}·{symbol}", rate=rate, symbol=symbol(index))

    outflow = sum(rate or 0.0 for source, _, rate in listing.transitions if source == state)
    terms = [
        term(rate or 0.0, source) for source, target, rate in listing.transitions if target == state
    ]
    total: Text = terms[0] if terms else "0"
    for one in terms[1:]:
        total = msg("{first} + {second}", first=total, second=one)
    if outflow and terms:
        total = msg("{first} − {second}", first=total, second=term(outflow, state))
    elif outflow:
        total = msg("−{value}", value=term(outflow, state))
    return msg("d{symbol}/dt = {total}", symbol=symbol(state), total=total)

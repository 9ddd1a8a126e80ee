"""The parts of a system's report that come from its state graph or its simulation."""

from relstats.messages import msg
from relstats.report.document import Block, Fields, Number, Section
from relstats.report.documents.system.dynamic import accuracy, causes, graph
from relstats.report.documents.system.dynamic.causes import sweep_blocks
from relstats.system.dynamic.details import DynamicDetails
from relstats.system.result import SystemResult

__all__ = ["sections", "summary_blocks", "sweep_blocks"]


def sections(result: SystemResult) -> list[Section]:
    details = result.solution.details
    if not isinstance(details, DynamicDetails):
        return []
    chances = graph.probabilities(result, details)
    title = msg("State probabilities") if chances else msg("Repair crews")
    offered = [
        Section(msg("Causes of failure"), causes.blocks(result, details)),
        Section(msg("State graph"), graph.graph_blocks(result, details)),
        Section(title, [*chances, *_crews(details)]),
        Section(msg("Truncation"), accuracy.truncation(result, details)),
        Section(
            msg("Accuracy"), [*accuracy.phases(details), *accuracy.simulation(result, details)]
        ),
    ]
    return [section for section in offered if section.blocks]


def summary_blocks(result: SystemResult) -> list[Block]:
    details = result.solution.details
    if not isinstance(details, DynamicDetails):
        return []
    if result.settings.truncate and details.truncation:
        return [accuracy.level_table(result, details.truncation[-8:])]
    if result.model.graph is not None:
        return graph.brief_probabilities(result, details)
    return _crews(details) if result.model.repair.crews else []


def _crews(details: DynamicDetails) -> list[Block]:
    means = details.repair
    if not means:
        return []
    rows = [
        (msg("Mean number of failed items"), Number(means["mean_failed"])),
        (msg("Mean number waiting for a crew"), Number(means["mean_waiting"])),
        (msg("Utilisation of the crews"), Number(means["crew_utilisation"], style="percent")),
    ]
    return [Fields(rows, msg("Repair in the long run (crews: {crews})", crews=int(means["crews"])))]
